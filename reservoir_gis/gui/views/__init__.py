"""Private. Plots, tables and previews that speak to the document or start jobs."""

"""Private. Writing a survey's data for other programs."""

"""Finding soundings that are unlikely to be the bed."""

"""Private. Bringing maps and comparisons up to date."""

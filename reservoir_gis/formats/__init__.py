"""Private. One reader or writer a format, and coordinate systems."""

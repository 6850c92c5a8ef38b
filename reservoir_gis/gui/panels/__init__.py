"""Private. The panels beside the map."""

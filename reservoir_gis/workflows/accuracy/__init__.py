"""Private. Testing a map, or a layer's attributes, against a standard."""

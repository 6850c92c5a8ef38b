"""Private. Plain immutable data, in float64 metres: x east, y north, z bed elevation, up positive."""

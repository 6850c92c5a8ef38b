"""Private. The analyses under the map. Each is built when it is first opened."""

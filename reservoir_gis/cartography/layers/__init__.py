"""Private. The layers that a map is stacked from: adding them, and their features in the map's system."""

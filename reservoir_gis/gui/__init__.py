"""Private. The window. Its state is one `Document`, which panels observe; they never call each other."""

"""Private. The map in the window: two renderers behind one canvas, and the tools that work on it."""

"""Private. A project as tables that can be typed or pasted into."""

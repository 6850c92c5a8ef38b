"""Outlines, contours and range lines: the shapes of a reservoir in plan."""

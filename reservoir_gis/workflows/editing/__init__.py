"""Private. Changing a reservoir by hand: its levels, soundings, boundary, breaklines and sections."""

"""Survey lines and the boat's track: finding them, their crossings and their timing."""

"""Finding the soundings near a place."""

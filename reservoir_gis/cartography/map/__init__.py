"""The map: its scene, its layers and its furniture, on screen and as a picture."""

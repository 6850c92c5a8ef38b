"""The land above the shore: its heights, from a terrain or from the banks' slope, and how it floods."""

"""Private. Correcting a whole survey: draft, speed of sound, delay, level offsets and an RTK track."""

"""Offsets and shifts that imitate silt: between two surveys, and between a survey and its waterline."""

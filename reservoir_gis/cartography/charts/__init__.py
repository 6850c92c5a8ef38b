"""Plots on paper and in files."""

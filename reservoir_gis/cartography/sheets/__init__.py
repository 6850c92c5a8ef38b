"""Sheets for printing and signing: maps and cross-sections at a true scale."""

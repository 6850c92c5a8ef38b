"""The survey report as a PDF or a Word file."""

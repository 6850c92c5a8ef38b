"""Private. What every other workflow stands on: a survey's inputs, its lines, and what is out of date."""

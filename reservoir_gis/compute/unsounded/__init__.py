"""The water that a survey did not reach, and what could lie there."""

"""Private. What a user asks for, start to end. The window and the command line both call these."""

"""Private. Dialogs."""

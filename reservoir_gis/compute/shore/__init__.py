"""Private. What the shoreline says about the bed. docs/methods.md explains the model."""

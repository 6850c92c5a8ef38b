"""Private. The project file, NAME.rgis: SQLite, holding data only. docs/project-format.md describes it."""

"""Private. What the report and the section sheets say."""

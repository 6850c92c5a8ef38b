"""Private. What surveyors keep in tables: field books, monuments, RTK tracks, capacity tables and check points."""

"""Private. From the user's files to a reservoir and its surveys."""

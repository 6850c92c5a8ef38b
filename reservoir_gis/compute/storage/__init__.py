"""Area and capacity by level, today and in the future."""

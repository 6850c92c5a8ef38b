"""Private. The one reader of every table: bytes, then cells, then a header, then typed columns."""

"""Private. Readers of files that are plain tables: delimited text and workbooks."""

"""Private. What menus and buttons do: ask the user, run a workflow as a job, and put the result in the document."""

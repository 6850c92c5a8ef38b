"""Private. The command line: one thin module a command. Each imports its workflow only when it runs."""

"""Private. The request that loads a survey's files, for the window, the commands and the API alike."""

"""Where to sound: lines at a spacing, or those that most reduce the error of the map."""

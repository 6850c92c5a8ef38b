"""Private. What every layer needs: errors, messages, progress, threads, compilation, safe writing."""

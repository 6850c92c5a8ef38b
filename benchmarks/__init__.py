"""Speed, memory and accuracy against peers, measured in one run: `python3 run.py bench [NAMES]`."""

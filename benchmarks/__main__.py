"""Runs each named benchmark, or all of them, in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
if unknown := set(sys.argv[1:]) - set(known):
    raise SystemExit(f"No benchmark {', '.join(unknown)}. There are: {', '.join(known)}.")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the program does
codes = []
for name in sys.argv[1:] or known:
    print(f"\n{name}", flush=True)
    codes.append(subprocess.call([sys.executable, "-m", f"benchmarks.bench_{name}"]))
raise SystemExit(any(codes))

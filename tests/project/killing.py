"""Kills a saving process at random moments. Prints how often the project was whole, and how often a save was cut."""

import itertools
import os
import signal
import sys
import time
from pathlib import Path

import numpy as np

from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.project.locking import Claim

path, random, size = Path(sys.argv[1]) / "a.rgis", np.random.default_rng(0), 50_000
versions = [
    Project.of(Scope.of().with_survey(year=2000 + n, soundings=Soundings(np.zeros((size, 2)), np.full(size, float(n)))))
    for n in (0, 1)
]
start = time.perf_counter()
save_project(versions[0], path)
duration, whole, interrupted = time.perf_counter() - start, 0, 0
for _ in range(int(sys.argv[2]) if len(sys.argv) > 2 else 100):
    child = os.fork()
    if not child:
        for version in itertools.cycle(versions):
            save_project(version, path)
    time.sleep(random.uniform(0.2, 3) * duration)
    os.kill(child, signal.SIGKILL)
    os.waitpid(child, 0)
    interrupted += len(list(path.parent.iterdir())) > 1
    with Claim(path):  # which clears what the killed save left
        survey = open_project(path).shown.survey
    whole += len(survey.soundings) == size and bool((survey.soundings.z == survey.year - 2000).all())
print(whole, interrupted)

"""Stepping through the lines of a million soundings, with another year of as many beside them."""

import time

import numpy as np
from PySide6.QtWidgets import QApplication

from benchmarks.measure import bar, open_window, survey_scope
from reservoir_gis.model.project import Project
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey

scope = survey_scope(1_000_000)
now = scope.survey.soundings
earlier = Survey(year=2000, soundings=Soundings(now.xy + 1, now.z - 1))
window, wait = open_window()
window.context.document.open(Project.of(scope.with_reservoir(surveys=(earlier, scope.survey))))
wait()
start = time.perf_counter()
tab = window.drawer.open_tab("lines")
while tab.lines is None:
    time.sleep(0.005)
    QApplication.processEvents()
found = time.perf_counter() - start
wait()
steps = []
for place in range(1, 21):
    start = time.perf_counter()
    tab.step(1)
    tab.repaint()
    steps.append(1000 * (time.perf_counter() - start))
    assert tab.place == place and len(tab.profile.points) > 19_000
    wait()
detail = f"slowest {max(steps):.0f} ms; {len(tab.lines)} lines found in {found:.1f} s"
bar("stepping to the next line, until its profile is painted", np.median(steps), "ms", at_most=100, detail=detail)
window.context.jobs.close()

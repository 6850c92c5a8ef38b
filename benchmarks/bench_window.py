"""Start-up, the first map, and panning."""

import os
import subprocess
import sys
import tempfile
import time

import numpy as np
from PySide6.QtWidgets import QApplication

from benchmarks.measure import bar, open_window, seconds, survey_scope
from reservoir_gis.model.project import Project
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

START = "import os\nfrom benchmarks.measure import open_window\nwindow, wait = open_window()\n"
FIRST_MAP = """
from reservoir_gis.workflows.importing.examples import demo_example
window.projects.open_example(demo_example)
wait()
assert window.canvas.scene.raster
"""


def run(code, **environment):
    subprocess.run([sys.executable, "-c", code + "os._exit(0)"], env=os.environ | environment, check=True)


bar("the window is up", seconds(lambda: run(START)), "s", at_most=2)
with tempfile.TemporaryDirectory() as cache:
    first = seconds(lambda: run(START + FIRST_MAP, NUMBA_CACHE_DIR=cache), 1)
bar("from launch to the demo's map, with nothing compiled", first, "s", at_most=20)

project = Project.of(bring_up_to_date(survey_scope(100_000, method="idw", cell=2.5), Purpose.MAP))
window, wait = open_window()
window.canvas.setFixedSize(1200, 800)
window.context.document.open(project)
wait()
window.canvas.zoom(2.5)  # the bed fills the canvas
wait()
frames, shown = [], []
window.canvas.renderer.frameSwapped.connect(lambda: shown.append(True))
for step in range(60):
    start = time.perf_counter()
    shown.clear()
    window.canvas.set_view(window.canvas.view.panned(3, 2 if step % 20 < 10 else -2))
    while not shown:
        QApplication.processEvents()
    frames.append(1000 * (time.perf_counter() - start))
bar(
    "panning four million cells at 1200 x 800",
    np.median(frames),
    "ms",
    at_most=60,
    detail=f"slowest {max(frames):.0f} ms",
)
window.context.jobs.close()

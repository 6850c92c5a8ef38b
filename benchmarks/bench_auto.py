"""The automatic method: the whole command against release 0.1.0 in the same run, and the waits in the window."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QApplication

from benchmarks.measure import SHARED, bar, faster, open_window, seconds, survey_lines, valley_scope
from reservoir_gis.gui.commands.mapping import start_map
from reservoir_gis.model.project import Project
from reservoir_gis.support.progress import SILENT
from reservoir_gis.workflows.editing.soundings import with_excluded
from reservoir_gis.workflows.importing.files import load_soundings, read_boundary
from reservoir_gis.workflows.updating.warm_up import warm_up

ROOT, RELEASED = Path(__file__).resolve().parent.parent, "3bf3a3a"
BRANCHING = SHARED / "truth" / "branching"

if not SHARED.exists():
    print("  skipped: the cases in ../shared are absent")
    raise SystemExit


def command(source, arguments, folder):
    """With compiled bytecode, as an installed program has."""
    environment = os.environ | {"PYTHONPATH": str(source), "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    words = [sys.executable, "-m", "reservoir_gis", "grid", *arguments, "--shore-level", "183", "--out", "bed.tif"]
    return partial(subprocess.run, words, cwd=folder, env=environment, check=True, capture_output=True)


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    archive = subprocess.check_output(["git", "archive", RELEASED, "reservoir_gis"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / "released", filter="data")
    np.savetxt(
        folder / "large.csv", np.column_stack(survey_lines(100_000)), "%.3f", ",", header="x,y,elevation", comments=""
    )
    (folder / "square.csv").write_text("x,y\n0,0\n5000,0\n5000,5000\n0,5000\n")
    cases = {
        "branching": ([BRANCHING / "soundings.csv", "--boundary", BRANCHING / "shoreline.geojson"], 4),
        "100,000 soundings to a million cells": (["large.csv", "--boundary", "square.csv", "--cell", "5"], 2),
    }
    for title, (arguments, runs) in cases.items():
        faster(title, *(seconds(command(source, arguments, folder), runs) for source in (ROOT, folder / "released")), 2)

window, wait = open_window()
document = window.context.document
shoreline = read_boundary(BRANCHING / "shoreline.geojson").outlines[0].shape
warm_up(SILENT)
document.open(Project.of(valley_scope(shoreline, 183.0, {"": load_soundings(BRANCHING / "soundings.csv").soundings})))
wait()
start = time.perf_counter()
start_map(window.context)
while window.context.scope.survey.bed is None or not window.canvas.settled:
    QApplication.processEvents()
    time.sleep(0.001)
bar("a first bed in the window", time.perf_counter() - start, "s", at_most=1)
wait()
window.context.edit("", with_excluded(window.context.scope, np.arange(500, 505), True))
wait()
bar("a remake after an exclusion", seconds(lambda: (start_map(window.context), wait()), 1), "s", at_most=1.5)
window.close()

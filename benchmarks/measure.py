"""Timing, peak memory, simulated inputs and the printing of bars."""

import subprocess
import sys
import time
from pathlib import Path

import numpy as np

SHARED = Path(__file__).resolve().parents[2] / "shared"


def seconds(work, repeats=3):
    """The best of several runs, so that compilation and cold caches do not count."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def peak_megabytes(code):
    """Peak resident memory of a new process that runs the code. Linux only."""
    probe = "\nprint(next(line.split()[1] for line in open('/proc/self/status') if line.startswith('VmHWM')))"
    return int(subprocess.check_output([sys.executable, "-c", code + probe]).split()[-1]) * 1024 / 1e6


def bar(name, value, unit, at_least=None, at_most=None, detail=""):
    met = value >= at_least if at_most is None else value <= at_most
    goal = f">= {at_least}" if at_most is None else f"<= {at_most}"
    print(f"  {'met   ' if met else 'MISSED'} {name}: {value:.4g} {unit} (bar {goal})  {detail}", flush=True)


def faster(name, ours, peer, at_least):
    bar(name, peer / ours, "x", at_least=at_least, detail=f"{ours:.3g} s against {peer:.3g} s")


def survey_lines(count, lines=50, size=5000.0):
    """Simulated soundings on wavering north-south lines over a square."""
    random = np.random.default_rng(0)
    x = np.repeat((np.arange(lines) + 0.5) * size / lines, count // lines) + random.normal(0, 1, count)
    y = np.tile(np.linspace(0, size, count // lines), lines)
    z = 150 + 20 * np.sin(x / 700) * np.cos(y / 900) + 3 * np.sin((x + y) / 130) + random.normal(0, 0.05, count)
    return np.column_stack([x, y]), z


def survey_scope(count, offset=(585_000.0, 9_110_000.0), **settings):
    """A reservoir with one simulated survey. The keywords are those of the method."""
    from reservoir_gis.model.reservoir import Coordinates, Reservoir
    from reservoir_gis.model.scope import Scope
    from reservoir_gis.model.settings import MethodSettings
    from reservoir_gis.model.soundings import Soundings

    xy, z = survey_lines(count)
    empty = Scope.of(Reservoir(coordinates=Coordinates("EPSG:32749")), MethodSettings(**settings))
    return empty.with_survey(soundings=Soundings(xy + offset, z), water_level=183.0)


def valley_scope(shoreline, level, surveys, **settings):
    """A reservoir whose boundary is a waterline, with soundings by the key of each survey."""
    from reservoir_gis.model.boundary import Boundary, Waterline
    from reservoir_gis.model.reservoir import Coordinates, Reservoir
    from reservoir_gis.model.scope import Scope
    from reservoir_gis.model.settings import MethodSettings
    from reservoir_gis.model.survey import Survey

    own = tuple(Survey(key, soundings=soundings, waterline=Waterline(level)) for key, soundings in surveys.items())
    reservoir = Reservoir(coordinates=Coordinates("EPSG:32749"), boundary=Boundary(shoreline), surveys=own)
    return Scope.of(reservoir, MethodSettings(**settings))


def open_window():
    """A real window, and a function that waits until it is idle."""
    from PySide6.QtWidgets import QApplication

    from reservoir_gis.gui.app import prepare
    from reservoir_gis.gui.window import MainWindow

    application = QApplication([])
    prepare(application)
    window = MainWindow()
    window.show()

    def wait():
        application.processEvents()
        while not (window.context.jobs.idle and window.canvas.settled):
            time.sleep(0.001)
            application.processEvents()
        application.processEvents()

    wait()
    return window, wait

"""What the format libraries would say or leave behind, in a fresh interpreter as a user's script has."""

import os
import subprocess
import sys
from pathlib import Path

import reservoir_gis

# rasterio warns of a picture with no coordinates, and pyogrio of a layer that is written with no system.
WARNINGS_SCRIPT = """
import threading, warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
import numpy as np, pyogrio.raw, rasterio, shapely

with warnings.catch_warnings(action="ignore"):
    with rasterio.open("plain.tif", "w", driver="GTiff", width=4, height=4, count=1, dtype="uint8") as file:
        file.write(np.ones((1, 4, 4), "uint8"))
shown = []
warnings.showwarning = lambda message, category, *_: shown.append((threading.current_thread().name, category.__name__))
warnings.simplefilter("always")

import reservoir_gis
from reservoir_gis.formats.libraries import own_rasterio
from reservoir_gis.formats.rasters.images import is_image
from reservoir_gis.formats.vectors.writing import write_features
from reservoir_gis.model.features import Features

def ours(number):
    assert is_image(Path("plain.tif"))
    write_features(Path(f"{number}.gpkg"), Features("points", np.full((1, 2), 5e5)))

def theirs():
    shown.clear()
    rasterio.open("plain.tif").close()
    pyogrio.raw.write("own.gpkg", shapely.to_wkb([shapely.Point(0, 0)]), [], [], geometry_type="Point")
    assert shown == [("MainThread", "NotGeoreferencedWarning"), ("MainThread", "UserWarning")], shown
    shown.clear()

def busy(inside, done):
    with own_rasterio():
        inside.set()
        done.wait(60)

ours(0)
assert not shown, shown
theirs()
warnings.simplefilter("always")  # in front of any filter of ours
with ThreadPoolExecutor(4) as pool:
    list(pool.map(ours, range(1, 17)))
    assert not shown, shown
    inside, done = threading.Event(), threading.Event()
    pool.submit(busy, inside, done)
    inside.wait(60)
    try:
        theirs()
    finally:
        done.set()
"""

DRAWING_SCRIPT = """
import os, sys
from pathlib import Path
from reservoir_gis.formats.readers import open_layer
from reservoir_gis.formats.vectors.drafts import write_drafts
from reservoir_gis.model.draft import Draft

assert "ezdxf" not in sys.modules
page = Draft()
page.line([(1000, 0), (2000, -777.25)])
write_drafts(path := Path("a.dxf"), [page], 10, 0, 1)
path.write_text(path.read_text().replace("777.25", "777,25"))  # which ezdxf logs
assert open_layer(path)[0].bounds == (1000, 0, 2000, 777)
assert "XDG_CACHE_HOME" not in os.environ
"""


def run(script, folder, **variables):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    environment |= {"PYTHONPATH": str(Path(reservoir_gis.__file__).parents[1]), **variables}
    done = subprocess.run([sys.executable, "-c", script], cwd=folder, env=environment, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def test_a_script_keeps_its_own_warnings_while_our_threads_are_quiet(tmp_path):
    assert run(WARNINGS_SCRIPT, tmp_path) == (0, "")


def test_drawings_load_their_library_late_print_nothing_and_leave_the_home_alone(tmp_path):
    home = tmp_path / "home"
    home.mkdir()
    assert run(DRAWING_SCRIPT, tmp_path, HOME=str(home), USERPROFILE=str(home)) == (0, "")
    assert not list(home.iterdir())

"""IDW against SciPy and gdal_grid."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pyogrio.raw
import shapely
from scipy.spatial import cKDTree

from benchmarks.measure import bar, faster, peak_megabytes, seconds, survey_lines
from reservoir_gis import IDW, Grid

xy, z = survey_lines(100_000)
grid = Grid.covering((0, 0, 5000, 5000), 5)


def ours():
    return IDW(12).fit(xy, z).grid(grid).z


def with_scipy():
    distance, near = cKDTree(xy).query(np.stack(np.meshgrid(grid.x, grid.y), axis=-1), 12, workers=-1)
    weights = 1 / distance**2
    return (weights * z[near]).sum(axis=-1) / weights.sum(axis=-1)


def gdal_seconds(folder):
    points = shapely.to_wkb(shapely.points(np.column_stack([xy, z])))
    pyogrio.raw.write(folder / "p.shp", points, [], [], geometry_type="Point Z", crs="EPSG:32749")
    # 60 m is about the least radius that reaches 12 points from every cell, and so the fastest.
    command = "gdal_grid -q --config GDAL_NUM_THREADS ALL_CPUS -a invdistnn:power=2:max_points=12:radius=60"
    command += " -txe 0 5000 -tye 5000 0 -outsize 1000 1000 p.shp out.tif"
    return seconds(lambda: subprocess.run(command.split(), cwd=folder, check=True), 2)


np.testing.assert_allclose(ours(), with_scipy())
own = seconds(ours, 5)
faster("100,000 soundings to a million cells, against SciPy", own, seconds(with_scipy), 3)
if shutil.which("gdal_grid"):
    with tempfile.TemporaryDirectory() as name:
        faster("the same, against gdal_grid", own, gdal_seconds(Path(name)), 20)
else:
    print("  skipped: gdal_grid is not installed")
LARGE = """
from benchmarks.measure import survey_scope
from reservoir_gis.workflows.mapping.maps import make_map
from reservoir_gis.workflows.storage.curve import storage_of
storage_of(make_map(survey_scope(1_000_000, method="idw", cell=2.5, neighbours=12)))
"""
bar("a million soundings to four million cells", peak_megabytes(LARGE), "MB", at_most=1000)

"""Sediment between surveys at two pool levels, and whether the exported cells add up to the stated figures.

Everything goes through the commands, and the grids are added up with rasterio alone, as a checker would.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import rasterio

from benchmarks.measure import SHARED, bar

VALLEYS = "puerto_rico", "himachal", "gabon", "colorado", "eno", "rif"

if not SHARED.exists():
    print("  skipped: the cases in ../shared are absent")
    raise SystemExit


def run(*words):
    command = [sys.executable, "-m", "reservoir_gis", *map(str, words), "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True, text=True).stdout)


def summed(path, values):
    """The sum over a grid's cells of a function of their values, times a cell's area."""
    with rasterio.open(path) as grid:
        return float(np.nansum(values(grid.read(1).astype(float)))) * grid.res[0] * grid.res[1]


def missed(path, level, stated):
    """By how many percent the cells below a level miss a stated volume."""
    return 100 * abs(summed(path, lambda z: np.maximum(level - z, 0)) / stated - 1)


errors, held, gross, dead, net = [], [], [], [], []
with tempfile.TemporaryDirectory() as scratch:
    bed, change = Path(scratch, "bed.tif"), Path(scratch, "change.tif")
    for name in VALLEYS:
        folder = SHARED / "truth" / name
        facts = json.loads((folder / "case.json").read_text())
        level, silt = facts["shore_level"], facts["volume_m3"] - facts["volume_m3_later"]
        found = run(
            *("sediment", folder / "soundings_low.csv", folder / "soundings_dense_later.csv", "--out", change),
            *("--boundary", folder / "shoreline_low.geojson", "--shore-level", facts["low_shore_level"]),
            *("--later-boundary", folder / "shoreline.geojson", "--later-shore-level", level),
            *("--terrain", folder / "terrain_low.tif", "--crs", facts["crs"]),
        )
        low, high = found["net_interval_m3"]
        errors.append(100 * (found["net_m3"] / silt - 1))
        held.append(low <= silt <= high)
        net.append(100 * abs(summed(change, lambda rise: rise) / found["net_m3"] - 1))

        found = run(
            *("grid", folder / "soundings.csv", "--boundary", folder / "shoreline.geojson", "--out", bed),
            *("--shore-level", level, "--low-water", facts["dead_level"], "--crs", facts["crs"]),
        )
        gross.append(missed(bed, level, found["volume_m3"]))
        dead.append(missed(bed, facts["dead_level"], found["dead_m3"]))
        print(f"  {name:12}{errors[-1]:+6.1f}%   {100 * (low / silt - 1):+.0f}% to {100 * (high / silt - 1):+.0f}%")

bar("two pool levels: error of the net sediment", np.abs(errors).mean(), "%", at_most=15)
bar("its intervals that hold, of 6", sum(held), "", at_least=5)
bar("the cells against the gross storage, at worst", max(gross), "%", at_most=0.2)
bar("the cells against the dead storage, at worst", max(dead), "%", at_most=0.5)
bar("the cells against the net sediment, at worst", max(net), "%", at_most=0.5)

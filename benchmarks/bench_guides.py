"""An earlier bed as a guide for the later survey of the six valleys."""

from dataclasses import replace

import numpy as np
import scipy

from benchmarks.measure import SHARED, bar, valley_scope
from reservoir_gis.model.grid import sample
from reservoir_gis.workflows.importing.files import load_soundings, read_boundary
from reservoir_gis.workflows.mapping.earlier_bed import with_earlier_bed_file
from reservoir_gis.workflows.mapping.maps import make_map

VALLEYS = "puerto_rico", "himachal", "gabon", "colorado", "eno", "rif"
BARS = {"soundings_dense_same.csv": 0.5, "predam.tif": 0.85, "another valley": 1.03, "flat": 1.03}

if not SHARED.exists():
    print("  skipped: the cases in ../shared are absent")
    raise SystemExit


def unguided(folder):
    boundary = read_boundary(folder / "shoreline.geojson").outlines[0].shape
    return valley_scope(boundary, 183.0, {"": load_soundings(folder / "soundings_later.csv").soundings}, cell=5)


def score(scope, truth):
    """The RMSE, and the share of the bed within the 95% band."""
    surface = make_map(scope).surface
    errors = sample(surface.grid, surface.z, truth.xy) - truth.z
    return np.sqrt(np.nanmean(errors**2)), np.mean(
        errors**2 < 1.96**2 * sample(surface.grid, surface.variance, truth.xy)
    )


folders, found = [SHARED / "truth" / name for name in VALLEYS], {name: [] for name in BARS}
terrains = [with_earlier_bed_file(unguided(each), [each / "predam.tif"]).survey.earlier_bed for each in folders]
for index, folder in enumerate(folders):
    scope, truth, own = unguided(folder), load_soundings(folder / "truth_later.csv").soundings, terrains[index]
    other = terrains[index - 1].z
    stretched = scipy.ndimage.zoom(other, np.divide(own.z.shape, other.shape), order=1)
    dense = with_earlier_bed_file(scope, [folder / "soundings_dense_same.csv"]).survey.earlier_bed
    guides = dense, own, replace(own, z=stretched), replace(own, z=np.full(own.z.shape, 183.0))
    plain = score(scope, truth)[0]
    for name, guide in zip(BARS, guides):
        rmse, band = score(scope.with_survey(earlier_bed=guide), truth)
        found[name].append((rmse / plain, band))
for name, most in BARS.items():
    ratios, bands = np.transpose(found[name])
    detail = f"{ratios.round(2)}, in the band {(100 * bands).round()}"
    bar(
        f"RMSE over that with no guide: {name}",
        ratios.max() if most > 1 else ratios.mean(),
        "",
        at_most=most,
        detail=detail,
    )
bar("the worst case", max(ratio for each in found.values() for ratio, _ in each), "", at_most=1.05)

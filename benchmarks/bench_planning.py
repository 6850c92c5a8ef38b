"""Planned lines against the six valleys' own, at the same total length. Both are sounded on the true bed."""

import json

import numpy as np
import scipy

from benchmarks.measure import SHARED, bar, valley_scope
from reservoir_gis.compute.geometry.outline import points_along
from reservoir_gis.compute.planning.chords import stations
from reservoir_gis.model.grid import sample
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import NO_SOUNDINGS
from reservoir_gis.workflows.importing.files import load_soundings, read_boundary
from reservoir_gis.workflows.mapping.maps import make_map
from reservoir_gis.workflows.planning.figures import figures_of
from reservoir_gis.workflows.planning.lines import laid_out
from reservoir_gis.workflows.storage.curve import CapacityCurve, storage_of

VALLEYS = "puerto_rico", "himachal", "gabon", "colorado", "eno", "rif"
LEVEL = 183.0

if not SHARED.exists():
    print("  skipped: the cases in ../shared are absent")
    raise SystemExit


def surveyed(scope, truth, xy):
    """The map from sounding those places. The bed between its known points is a smooth surface through them."""
    rim, origin = points_along(scope.reservoir.boundary.shape, 5), truth.xy[0]
    known = np.r_[truth.xy, rim] - origin, np.r_[truth.z, np.full(len(rim), LEVEL)]
    z = scipy.interpolate.CloughTocher2DInterpolator(*known, LEVEL)(xy - origin)
    return make_map(scope.with_survey(soundings=Soundings(xy, z)))


def rmse(bed, truth):
    return np.sqrt(np.nanmean((sample(bed.surface.grid, bed.surface.z, truth.xy) - truth.z) ** 2))


ratios = []
for name in VALLEYS:
    folder = SHARED / "truth" / name
    own, truth = (load_soundings(folder / f"{each}.csv").soundings for each in ("soundings", "truth"))
    boundary = read_boundary(folder / "shoreline.geojson").outlines[0].shape
    scope = valley_scope(boundary, LEVEL, {"": NO_SOUNDINGS}, cell=5)
    step = np.median(np.hypot(*np.diff(own.xy, axis=0).T))
    found = figures_of(laid_out(scope, length=len(own) * step), outlook=False)
    xy = np.concatenate([stations(line.xy, np.arange(step / 2, line.length, step)) for line in found.plan.lines])
    bed, volume = surveyed(scope, truth, xy), json.loads((folder / "case.json").read_text())["volume_m3"]
    ratios.append(rmse(bed, truth) / rmse(surveyed(scope, truth, own.xy), truth))
    stated, error = (
        CapacityCurve(storage_of(bed), bed.error_of_mean, bed.leeway).below(LEVEL).margin,
        storage_of(bed).volume(LEVEL) - volume,
    )
    print(
        f"  {name}: {found.effort.count} lines, {found.effort.length:.0f} of {len(own) * step:.0f} m, "
        f"{found.crossings} crossings, RMSE ratio {ratios[-1]:.2f}; interval expected {found.effort.margin:.1%}, "
        f"then stated {stated / volume:.1%}; volume off by {error / volume:+.1%}"
    )
bar("mean RMSE over that from the valleys' own lines", np.mean(ratios), "", at_most=0.95)

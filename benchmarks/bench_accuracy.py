"""Every method against beds that are known everywhere. `--quick` runs only the automatic method."""

import json
import sys
import time

import numpy as np
import scipy

from benchmarks.beds import Case, simulated_cases
from benchmarks.measure import SHARED, bar, valley_scope
from reservoir_gis.compute.geometry.outline import points_along
from reservoir_gis.model.grid import sample
from reservoir_gis.model.settings import method_names
from reservoir_gis.workflows.importing.files import load_soundings, read_boundary
from reservoir_gis.workflows.mapping.maps import make_map
from reservoir_gis.workflows.storage.curve import storage_of

BARS = {"canyon": (0.52, 5), "branching": (0.52, 3), "basin": (1.0, 3), "bend": (1.0, None)}

# The ratios of release 0.1.0.
RELEASED = {
    "ageri": 0.779, "basin": 0.955, "bend": 0.747, "branching": 0.483, "brombach": 0.872, "canyon": 0.473,
    "colorado": 0.447, "eno": 0.518, "gabon": 0.557, "himachal": 0.636, "joux": 0.689, "puerto_rico": 0.692,
    "rif": 0.836,
}  # fmt: skip


def shared_cases():
    for folder in sorted(SHARED.glob("truth/*/")):
        name = folder.name
        facts, truth = json.loads((folder / "case.json").read_text()), load_soundings(folder / "truth.csv").soundings
        shoreline, soundings = (
            read_boundary(folder / "shoreline.geojson").outlines[0].shape,
            load_soundings(folder / "soundings.csv").soundings,
        )
        peers = {peer: (scores["rmse_m"], scores["volume_error_percent"]) for peer, scores in facts["peers"].items()}
        yield Case(name, soundings, shoreline, facts["shore_level"], truth.xy, truth.z, facts.get("volume_m3"), peers)


def scipy_peers(case):
    """Given the shoreline as points, as the published peers were."""
    shore = points_along(case.shoreline, case.shoreline.length / 900)
    xy, z = np.r_[case.soundings.xy, shore] - shore[0], np.r_[case.soundings.z, np.full(len(shore), case.level)]
    found = {
        "scipy_thin_plate": scipy.interpolate.RBFInterpolator(xy, z, smoothing=3)(case.xy - shore[0]),
        "scipy_nearest": scipy.interpolate.griddata(case.soundings.xy, case.soundings.z, case.xy, "nearest"),
    }
    depth = (case.level - case.z).sum()
    return {
        name: (np.sqrt(np.mean((values - case.z) ** 2)), 100 * (case.z - values).sum() / depth)
        for name, values in found.items()
    }


def score(case, method):
    scope = valley_scope(case.shoreline, case.level, {"": case.soundings}, method=method)
    start = time.perf_counter()
    bed = make_map(scope)
    seconds, surface = time.perf_counter() - start, bed.surface
    errors = sample(surface.grid, surface.z, case.xy) - case.z
    known = np.isfinite(errors)
    volume = 100 * (storage_of(bed).volume(case.level) / case.volume - 1) if case.volume else np.nan
    inside = (
        np.nan
        if surface.variance is None
        else 100 * np.mean((errors**2 <= 1.96**2 * sample(surface.grid, surface.variance, case.xy))[known])
    )
    return np.sqrt(np.mean(errors[known] ** 2)), float(volume), inside, seconds


def report(case):
    peers = case.peers or scipy_peers(case)
    best = min(rmse for rmse, _ in peers.values())
    ours = {method: score(case, method) for method in (["auto"] if "--quick" in sys.argv else method_names())}
    print(f"\n  {case.name:24}RMSE (m)   ratio  volume %  in band %  seconds")
    for name, (rmse, *rest) in (ours | {f"peer: {peer}": scores for peer, scores in peers.items()}).items():
        figures = ("-" if value is None or np.isnan(value) else f"{value:.1f}" for value in rest)
        print(f"  {name:24}{rmse:8.3f}{rmse / best:8.3f}" + "".join(f"{figure:>10}" for figure in figures))
    ratio, volume = BARS.get(case.name, (1.0 if "lake" in case.name or case.peers else 0.75, 5))
    rmse, error, inside, seconds = ours["auto"]
    bar("auto, RMSE over the best peer's", rmse / best, "", at_most=ratio)
    if volume:
        bar("volume error", abs(error), "%", at_most=volume)
    bar("share of the bed within the 95% band, off 94.5", abs(inside - 94.5), "points", at_most=4.5)
    bar("time", seconds, "s", at_most=15)
    return rmse / best


if __name__ == "__main__":
    if not SHARED.exists():
        print("  skipped: the cases in ../shared/truth are absent")
    if ratios := {each.name: report(each) for each in shared_cases()}:
        print()
        bar(f"the mean ratio over {len(ratios)} beds", np.mean(list(ratios.values())), "", at_most=0.64)
        bar("the greatest rise over 0.1.0", max(ratios[name] - RELEASED[name] for name in RELEASED), "", at_most=0.03)
    for each in simulated_cases():
        report(each)

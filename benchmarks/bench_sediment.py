"""Sediment between surveys of every layout, and dead storage, on the six valleys that have a dense survey."""

import json
import time
from collections import Counter, defaultdict

import numpy as np

from benchmarks.measure import SHARED, bar, valley_scope
from reservoir_gis.support.memo import forget_all
from reservoir_gis.workflows.importing.files import load_soundings, read_boundary
from reservoir_gis.workflows.mapping.maps import make_map
from reservoir_gis.workflows.sediment.budget import sediment_of
from reservoir_gis.workflows.sediment.comparing import compare
from reservoir_gis.workflows.storage.curve import CapacityCurve, storage_of

VALLEYS = "puerto_rico", "himachal", "gabon", "colorado", "eno", "rif"
LAYOUTS = "dense_same", "dense_later", "later", "other_later"
# Half the intervals of release 0.1.0, which subtracted two maps: in % of the capacity, and of the silt.
SUBTRACTED = {"dense_same": (6.47, 10.04, 10.41, 4.19, 9.19, 5.86), "dense_later": (58.0, 64.0, 37.1, 54.0, 75.2, 74.7)}

if not SHARED.exists():
    print("  skipped: the cases in ../shared are absent")
    raise SystemExit


def compared(folder, facts, *names):
    """The scope that compares the first survey with the second, and the seconds that it took."""
    surveys = {name: load_soundings(folder / f"{name}.csv").soundings for name in names}
    scope = valley_scope(read_boundary(folder / "shoreline.geojson").outlines[0].shape, facts["shore_level"], surveys)
    start = time.perf_counter()
    return compare(scope, names), time.perf_counter() - start


errors, widths, held, dead, times = defaultdict(list), defaultdict(list), Counter(), [], []
for name in VALLEYS:
    folder = SHARED / "truth" / name
    facts = json.loads((folder / "case.json").read_text())
    capacity, silt, row = facts["volume_m3"], facts["volume_m3"] - facts["volume_m3_later"], f"  {name:12}"
    pairs = {layout: ("soundings", f"soundings_{layout}") for layout in LAYOUTS}
    for layout, pair in (pairs | {"dense first": ("soundings_dense_same", "soundings_later")}).items():
        scope, taken = compared(folder, facts, *pair)
        reservoir = scope.reservoir
        found, (true, unit) = sediment_of(reservoir), (0, capacity) if layout == "dense_same" else (silt, silt)
        errors[layout].append(100 * (found.net.value - true) / unit)
        widths[layout].append(100 * found.net.margin / unit)
        held[layout] += found.net.plus(-true).may_be_none
        row += f"{errors[layout][-1]:+8.1f} ±{widths[layout][-1]:4.1f}" + "*"[
            : len(reservoir.comparison.findings)
        ].ljust(1)
        if layout == "dense_later":
            forget_all()
            start = time.perf_counter()
            bed, _ = (make_map(scope.at(key)) for key in pair)
            times.append(2 * taken / (time.perf_counter() - start))

    mapped = CapacityCurve(storage_of(bed), bed.error_of_mean, bed.leeway).below(facts["dead_level"])
    dead.append(100 * np.array([mapped.value - facts["dead_m3"], mapped.margin]) / facts["dead_m3"])
    held["dead"] += mapped.plus(-facts["dead_m3"]).may_be_none
    print(f"{row}   dead {dead[-1][0]:+5.1f} ±{dead[-1][1]:4.1f}", flush=True)

size = {layout: np.abs(found).mean() for layout, found in errors.items()}
bar("an unchanged bed, against a dense survey", size["dense_same"], "% of capacity", at_most=1)
for layout in ("dense_later", "later", "dense first"):
    bar(f"error of the net sediment, {layout}", size[layout], "%", at_most=12)
print(f"         error of the net sediment, other_later: {size['other_later']:.1f} %")
bar("intervals that hold, of 24", sum(held[each] for each in LAYOUTS), "", at_least=21)
for layout, before in SUBTRACTED.items():
    ratios = np.divide(widths[layout], before)
    bar(f"the interval over that of 0.1.0, {layout}", ratios.mean(), "", at_most=0.5, detail=ratios.round(2))
bias, _ = np.transpose(dead)
bar("mean bias of the dead storage", abs(bias.mean()), "%", at_most=8, detail=f"{bias.mean():+.1f}%")
bar("its intervals that hold, of 6", held["dead"], "", at_least=5)
bar("a comparison's time over one map's", np.median(times), "", at_most=2.5)

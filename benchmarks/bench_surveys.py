"""Volume intervals and net sediment against the known beds, and each method on a real survey's held-out lines."""

import json

from benchmarks.measure import SHARED, bar, valley_scope
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.model.inputs import inputs_of
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.workflows.geostatistics.evaluating import evaluate_each, every_method
from reservoir_gis.workflows.importing.coordinates import frame_of
from reservoir_gis.workflows.importing.files import load_soundings, read_boundary
from reservoir_gis.workflows.importing.into_reservoir import with_boundary, with_soundings
from reservoir_gis.workflows.mapping.maps import make_map
from reservoir_gis.workflows.sediment.budget import sediment_of
from reservoir_gis.workflows.sediment.comparing import compare
from reservoir_gis.workflows.storage.curve import CapacityCurve, storage_of

if not SHARED.exists():
    print("  skipped: the cases in ../shared are absent")
    raise SystemExit

for name in ("canyon", "branching", "basin"):
    folder = SHARED / "truth" / name
    facts = json.loads((folder / "case.json").read_text())
    level, files = facts["shore_level"], sorted(folder.glob("soundings*.csv"))
    surveys = {file.stem: load_soundings(file).soundings for file in files}
    scope = valley_scope(read_boundary(folder / "shoreline.geojson").outlines[0].shape, level, surveys)
    bed = make_map(scope.at(files[0].stem))
    full = CapacityCurve(storage_of(bed), bed.error_of_mean, bed.leeway).below(level)
    volume, margin = full.value, full.margin
    bar(f"{name}: half the volume's interval", 100 * margin / volume, "%", at_most=12)
    bar(f"{name}: the volume's error over that", abs(volume - facts["volume_m3"]) / margin, "", at_most=1)
    if len(surveys) == 2:
        found = sediment_of(compare(scope, tuple(surveys)).reservoir)
        error = 100 * (found.net.value / (facts["volume_m3"] - facts["volume_m3_later"]) - 1)
        bar(f"{name}: error of the net sediment", abs(error), "%", at_most=12, detail=f"{error:+.1f}%")

folder = SHARED / "surveys" / "caputh"
scope = with_boundary(Scope.of(), read_boundary(folder / "waterbody.shp"))
options = ImportOptions(columns=("lon", "lat", "depth_m"))
scope = with_soundings(scope, [load_soundings(folder / "soundings.csv", options, frame_of(scope.reservoir))])
results = evaluate_each(inputs_of(scope.reservoir, scope.survey), every_method(MethodSettings()), "line", 0)
errors = {result.settings.method.value: round(result.scores.rmse, 3) for result in results}
bar(
    "caputh: auto's RMSE on held-out lines over the least",
    errors["auto"] / min(errors.values()),
    "",
    at_most=1,
    detail=errors,
)

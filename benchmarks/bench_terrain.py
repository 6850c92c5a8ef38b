"""Storage at flood level from a survey with the water down: with a terrain, with no boundary, and with no terrain."""

import json

import numpy as np

from benchmarks.measure import SHARED, bar
from reservoir_gis.model.boundary import Waterline
from reservoir_gis.model.scope import Scope
from reservoir_gis.workflows.importing.files import load_soundings, read_boundary
from reservoir_gis.workflows.importing.into_reservoir import with_boundary, with_soundings
from reservoir_gis.workflows.storage.curve import CapacityCurve, storage_of, whole_storage
from reservoir_gis.workflows.terrain.editing import with_terrain_shoreline
from reservoir_gis.workflows.terrain.loading import with_terrain_files
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

VALLEYS = ("puerto_rico", "himachal", "gabon", "colorado", "eno", "rif")


def with_map(scope):
    return bring_up_to_date(scope, Purpose.MAP)


def error_of(scope, storage, facts):
    """In percent of the true storage, and whether the 95% interval holds that."""
    level, true = facts["flood_level"], facts["flood_m3"]
    error = float(storage.volume(level)) - true
    return 100 * error / true, abs(error) <= CapacityCurve(
        storage, scope.survey.bed.error_of_mean, scope.survey.bed.leeway
    ).below(level).margin


def errors_in(folder):
    facts, terrain = json.loads((folder / "case.json").read_text()), [folder / "terrain_low.tif"]
    sounded = with_soundings(Scope.of(), [load_soundings(folder / "soundings_low.csv")])
    bounded = with_boundary(sounded, read_boundary(folder / "shoreline_low.geojson"))
    mapped = with_map(bounded.with_survey(waterline=Waterline(facts["low_shore_level"])))
    scopes = {
        "terrain": with_map(with_terrain_files(mapped, terrain)),
        "terrain, no boundary": with_map(with_terrain_shoreline(with_terrain_files(sounded, terrain))),
        "banks continued": mapped,
    }
    errors = {
        name: error_of(scope, whole_storage(scope.reservoir, scope.survey), facts) for name, scope in scopes.items()
    }
    return errors | {"vertical walls": error_of(mapped, storage_of(mapped.survey.bed), facts)}


if SHARED.exists():
    found = [errors_in(SHARED / "truth" / name) for name in VALLEYS]
    for way in found[0]:
        errors, held = np.array([each[way] for each in found]).T
        listed = " ".join(f"{error:+5.1f}" for error in errors)
        print(f"  {way:22} {listed}  mean size {np.abs(errors).mean():.1f}%; {held.sum():.0f} of 6 intervals hold")
    bar("storage at flood level, with a terrain", np.mean([abs(each["terrain"][0]) for each in found]), "%", at_most=2)

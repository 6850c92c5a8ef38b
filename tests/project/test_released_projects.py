"""Projects that a release saved open with nothing made again, and give the figures that the release gave for them.

tests/data/version-2-compared.rgis was saved by 0.2.0: a simulated bowl with a terrain, a survey of elevations, and one
from two files that are both named log.csv.
"""

from dataclasses import replace

import numpy as np
import pytest

from reservoir_gis.model.boundary import Waterline
from reservoir_gis.model.levels import OperatingLevels
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import SourceFile
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.workflows.core.currency import comparison_is_current, is_stale
from reservoir_gis.workflows.editing.soundings import with_excluded
from reservoir_gis.workflows.mapping.findings import map_findings
from reservoir_gis.workflows.sediment.budget import sediment_of
from reservoir_gis.workflows.storage.capacity import capacity_of
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date
from tests.helpers import ROOT, shared

COMPARED = ROOT / "tests" / "data" / "version-2-compared.rgis"
SAME = 1e-6  # version 1 kept its grids as float64, and saving again rounds them to float32
# For each reservoir: every survey's gross storage with its margin, and then the net deposit with its margin.
SAVED_FIGURES = {
    "version-1": [([(7831139.08, 764974.98), (6683544.59, 476923.74)], (850761.74, 185790.15))],
    "version-2-caputh": [([(2046719.01, 33290.81)], None)],
    "version-2-demo": [([(58876822.15, 2128992.51), (57197150.60, 2114428.36)], (1679671.55, 192387.22))],
    "version-2-two-reservoirs": [
        ([(1119052637.89, 29134547.78), (1071193298.97, 26448940.11)], (47859338.92, 12619535.52)),
        ([(12003858.29, 441009.78), (10633063.76, 243073.33)], (1370794.53, 374498.93)),
    ],
}


def assert_nothing_is_made_again(scope):
    for key in scope.reservoir.keys:
        for purpose in Purpose:
            assert bring_up_to_date(scope.at(key), purpose).reservoir is scope.reservoir, purpose


@pytest.mark.parametrize("saved_again", [False, True])
@pytest.mark.parametrize("name", SAVED_FIGURES)
def test_a_released_project_gives_its_saved_figures(name, saved_again, tmp_path):
    project = open_project(shared(f"released/{name}.rgis"))
    if saved_again:
        save_project(project, tmp_path / "again.rgis")
        project = open_project(tmp_path / "again.rgis")
    for reservoir, (capacities, net) in zip(project.reservoirs, SAVED_FIGURES[name], strict=True):
        scope = Scope.of(reservoir, project.settings)
        assert_nothing_is_made_again(scope)
        for key, expected in zip(reservoir.keys, capacities, strict=True):
            gross = capacity_of(scope.at(key)).gross
            assert (gross.value, gross.margin) == pytest.approx(expected, rel=SAME)
        if net:
            sediment = sediment_of(reservoir)
            assert (sediment.net.value, sediment.net.margin) == pytest.approx(net, rel=SAME)


def test_version_2_keeps_its_results():
    scope = open_project(COMPARED).shown
    assert_nothing_is_made_again(scope)
    capacities = [capacity_of(scope.at(key)).gross.value for key in scope.reservoir.keys]
    assert capacities == pytest.approx([7857827.18, 8249775.16], rel=1e-6)
    sediment = sediment_of(scope.reservoir)
    assert (sediment.net.value, sediment.net.margin) == pytest.approx((-391947.97, 286340.68), rel=1e-4)


def test_an_older_map_says_why_it_will_change_and_then_why_it_has():
    scope = open_project(COMPARED).shown
    assert "older-map" in {each.key for each in map_findings(scope)}
    remade = bring_up_to_date(scope, Purpose.COMPARISON, pair=scope.reservoir.comparison.keys)
    said = {each.key for each in map_findings(remade)}
    assert "older-map-remade" in said and "older-map" not in said


def test_version_2_gives_up_the_facts_that_only_its_findings_held():
    scope = open_project(COMPARED).shown
    earlier, later = scope.reservoir.surveys
    assert scope.survey is earlier
    assert later.source.files == (SourceFile("log.csv", 0.2), SourceFile("log.csv", 0.8))
    assert (earlier.waterline, later.waterline) == (Waterline(182.88, from_terrain=True), Waterline(182.0))
    assert (scope.reservoir.levels, earlier.own_levels) == (OperatingLevels(171, 183), None)
    assert later.own_levels == OperatingLevels(170, 183) and later.cleaning.excluded.tolist() == [3]


def test_a_migrated_result_still_notices_a_change():
    scope = open_project(COMPARED).shown
    other = with_excluded(scope.at(scope.reservoir.keys[1]), np.array([5]), True).at(scope.key)
    for changed in (other, replace(scope, settings=replace(scope.settings, cell=25.0))):
        assert is_stale(changed) and not comparison_is_current(changed)

"""Surveys on different lines, of a bowl with ridges that sparse lines cannot see."""

import itertools

import numpy as np
import pytest
import shapely

from reservoir_gis.model.boundary import Boundary, Waterline
from reservoir_gis.model.levels import OperatingLevels
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.support.declaring import Topic
from reservoir_gis.support.findings import on_topic, warnings_in
from reservoir_gis.workflows.core.currency import is_stale
from reservoir_gis.workflows.editing.outlines import with_sounded_boundary
from reservoir_gis.workflows.sediment.budget import sediment_of
from reservoir_gis.workflows.sediment.comparing import compare, comparison_findings
from reservoir_gis.workflows.sediment.levels import sediment_map
from reservoir_gis.workflows.sediment.results import history, sediment_results
from reservoir_gis.workflows.storage.curve import storage_of
from tests.helpers import CENTRE, DEPTH, LEVEL, RADIUS, bowl_depth, bowl_lines, bowl_shore, shared, with_comparison

AREA = np.pi * RADIUS**2
SHORE = shapely.MultiPolygon([bowl_shore()])


def relief(xy):
    x, y = (xy - CENTRE).T
    return bowl_depth(xy) * (1 + 0.3 * np.sin(x / 45) * np.cos(y / 110))


def survey(year, xy, filled=0.0):
    """Silt takes the share `filled` of the paraboloid's depth."""
    z = LEVEL - relief(xy) + filled * bowl_depth(xy)
    return Survey(str(year), year, soundings=Soundings(xy, z), waterline=Waterline(LEVEL))


def compared(*surveys, method="idw", levels=OperatingLevels(low_water=170.0)):
    reservoir = Reservoir(levels=levels, boundary=Boundary(SHORE), surveys=surveys)
    return with_comparison(Scope.of(reservoir, MethodSettings(method, cell=10)))


@pytest.mark.parametrize(("method", "dense_first"), [("auto", False), ("shore", True), ("idw", False), ("tin", True)])
def test_a_sparse_and_a_dense_survey_give_the_silt_and_not_the_relief(method, dense_first):
    layouts = bowl_lines(190), bowl_lines(20)
    earlier, later = layouts[::-1] if dense_first else layouts
    scope = compared(survey(2004, earlier), survey(2014, later, 0.1), method=method)
    found, true = sediment_of(scope.reservoir), 0.1 * AREA * DEPTH / 2
    assert found.net.value == pytest.approx(true, rel=0.03 if method in ("auto", "shore") else 0.1)
    assert found.net.plus(-true).may_be_none and found.life.least < found.life.years < found.life.most
    assert not [each for each in comparison_findings(scope) if each.weight == "doubt"]


def test_each_of_three_years_has_one_capacity_and_they_differ_by_the_sediment(tmp_path):
    years = survey(1994, bowl_lines(190)), survey(2004, bowl_lines(190), 0.05), survey(2014, bowl_lines(20), 0.15)
    save_project(Project.of(compared(*years)), tmp_path / "a.rgis")
    scope = open_project(tmp_path / "a.rgis").shown
    assert with_comparison(scope) is scope
    volumes = [float(storage_of(each.bed).volume(LEVEL)) for each in scope.reservoir.surveys]
    assert history(scope)[0].columns[2].values == pytest.approx(volumes, rel=1e-9)
    assert -np.diff(volumes) == pytest.approx(np.array([0.05, 0.1]) * AREA * DEPTH / 2, rel=0.1)
    for a, b in itertools.combinations(range(3), 2):
        again = compare(scope, (years[a].key, years[b].key)).reservoir
        assert sediment_of(again).net.value == pytest.approx(volumes[a] - volumes[b], rel=1e-4)


def test_a_bed_of_a_comparison_is_out_of_date_when_the_other_survey_changes():
    scope = compared(survey(2004, bowl_lines(190)), survey(2014, bowl_lines(50), 0.1))
    earlier = scope.at("2004")
    assert not is_stale(earlier)
    assert is_stale(earlier.replacing(scope.at("2014").survey.with_cleaning(excluded=np.array([5]))))


def test_lines_that_lie_far_apart_are_the_first_thing_said():
    between = bowl_lines(190) + np.array([95, 0])
    scope = compared(survey(2004, bowl_lines(190)), survey(2014, between[bowl_depth(between) > 0]))
    assert warnings_in(comparison_findings(scope))[0].key == "lines-too-far-apart"
    assert "too far apart" in sediment_results(scope)[2][0]


def test_only_what_lies_below_high_water_is_sediment():
    xy = bowl_lines(20)
    before = LEVEL - bowl_depth(xy)
    after = np.where(before > 178, before + 3, before)  # a road was built along the bank
    pair = (Survey(str(n), n, soundings=Soundings(xy, z)) for n, z in enumerate((before, after), 2000))
    reservoir = compared(*pair, method="tin", levels=OperatingLevels(high_water=177.0)).reservoir
    assert abs(sediment_of(reservoir).net.value) < 0.001 * AREA and np.nanmax(reservoir.comparison.change) > 2.9
    assert np.nanpercentile(np.abs(sediment_map(reservoir).change), 99) < 0.01


def test_dry_land_has_no_change_and_is_not_averaged_into_the_silt():
    xy = bowl_lines(20)
    pair = (Survey(str(n), n, soundings=Soundings(xy, LEVEL - bowl_depth(xy) + n - 2000)) for n in (2000, 2001))
    mapped = sediment_map(compared(*pair, method="tin", levels=OperatingLevels(high_water=LEVEL - DEPTH / 2)).reservoir)
    assert np.isfinite(mapped.change).sum() * 10**2 == pytest.approx(AREA / 2, rel=0.02)
    assert np.nanmean(mapped.change) == pytest.approx(0.95, abs=0.01)  # the last metre of depth is filled by half


def test_each_year_shows_the_test_of_its_own_lines():
    scope = compared(survey(2004, bowl_lines(190)), survey(2014, bowl_lines(40), 0.1), method="auto")
    sparse, dense = (on_topic(each.bed.findings, Topic.CHOICE_OF_METHOD)[0] for each in scope.reservoir.surveys)
    assert sparse["error"]["length"].value > 3 * dense["error"]["length"].value


def test_taking_the_outline_as_the_boundary_changes_no_method():
    reservoir = Reservoir(surveys=(survey(2004, bowl_lines(100)), survey(2014, bowl_lines(100), 0.1)))
    scope = Scope.of(reservoir, MethodSettings(cell=20))
    before, after = (sediment_of(with_comparison(each).reservoir).net for each in (scope, with_sounded_boundary(scope)))
    assert (after.value, *after.interval) == pytest.approx((before.value, *before.interval), rel=0.01)


def test_the_released_project_keeps_its_maps_and_gets_one_capacity_a_year_when_compared_again():
    scope = open_project(shared("released/version-1.rgis")).shown
    assert with_comparison(scope) is scope
    assert "two-capacities" in {each.key for each in comparison_findings(scope)}
    agreed = compare(scope, scope.reservoir.comparison.keys).reservoir
    earlier, later = (float(storage_of(each.bed).volume(183)) for each in agreed.compared)
    assert earlier - later == pytest.approx(sediment_of(agreed).net.value, rel=1e-4)


@pytest.mark.parametrize(
    ("files", "options", "net", "within"),
    [
        (("field/bend_2010.csv", "field/bend_2020.csv"), "--method idw --water-level 88", 36_257, 0.2),
        (("field/bend_2005.csv", "field/bend_2020_2.csv"), "--high-water 100 --method tin --cell 5", 70_000, 0.2),
        (("surveys/sefidrud/2003.csv", "surveys/sefidrud/2018.csv"), "--high-water 271.8", 43e6, 0.3),
    ],
)
def test_resurveys_with_no_shoreline(cli, files, options, net, within):
    found = cli("sediment", *map(shared, files), *options.split())
    assert found["net_m3"] == pytest.approx(net, rel=within)
    assert found["earlier_m3"] - found["later_m3"] == pytest.approx(found["net_m3"])

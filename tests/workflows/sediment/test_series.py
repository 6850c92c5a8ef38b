"""Surveys on different lines, of a bowl with ridges that sparse lines cannot see."""

import itertools

import numpy as np
import pytest
import shapely

from reservoir_gis.cartography.drawing.lettering import CENTRE
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.support.findings import warnings_in
from reservoir_gis.workflows.mapping.maps import is_stale, storage_of
from reservoir_gis.workflows.sediment.budget import sediment_of
from reservoir_gis.workflows.sediment.comparing import compare, comparison_findings, sediment_map, with_comparison
from reservoir_gis.workflows.sediment.results import history, sediment_results
from tests.helpers import DEPTH, LEVEL, RADIUS, bowl_depth, bowl_lines, bowl_shore, shared

AREA = np.pi * RADIUS**2
SHORE = shapely.MultiPolygon([bowl_shore()])


def relief(xy):
    x, y = (xy - CENTRE).T
    return bowl_depth(xy) * (1 + 0.3 * np.sin(x / 45) * np.cos(y / 110))


def survey(year, xy, filled=0.0, **more):
    """Silt takes the share `filled` of the paraboloid's depth."""
    z = LEVEL - relief(xy) + filled * bowl_depth(xy)
    return Survey(str(year), year, soundings=Soundings(xy, z), shore_level=LEVEL, low_water=170.0, **more)


def compared(*surveys, method="idw", boundary=SHORE):
    return with_comparison(
        Project((Reservoir(boundary=boundary, surveys=surveys),), settings=MethodSettings(method, cell=10))
    )


@pytest.mark.parametrize(("method", "dense_first"), [("auto", False), ("shore", True), ("idw", False), ("tin", True)])
def test_a_sparse_and_a_dense_survey_give_the_silt_and_not_the_relief(method, dense_first):
    layouts = bowl_lines(190), bowl_lines(20)
    earlier, later = layouts[::-1] if dense_first else layouts
    project = compared(survey(2004, earlier), survey(2014, later, 0.1), method=method)
    found, true = sediment_of(project.reservoir), 0.1 * AREA * DEPTH / 2
    assert found.net == pytest.approx(true, rel=0.03 if method in ("auto", "shore") else 0.1)
    assert abs(found.net - true) < found.margin and found.life[1] < found.life[0] < found.life[2]
    assert not [each for each in comparison_findings(project) if each.weight == "doubt"]


def test_each_of_three_years_has_one_capacity_and_they_differ_by_the_sediment(tmp_path):
    years = survey(1994, bowl_lines(190)), survey(2004, bowl_lines(190), 0.05), survey(2014, bowl_lines(20), 0.15)
    save_project(compared(*years), tmp_path / "a.rgis")
    project = open_project(tmp_path / "a.rgis")
    assert with_comparison(project) is project
    volumes = [float(storage_of(each.bed).volume(LEVEL)) for each in project.reservoir.surveys]
    assert history(project)[0].columns[2].values == pytest.approx(volumes, rel=1e-9)
    assert -np.diff(volumes) == pytest.approx(np.array([0.05, 0.1]) * AREA * DEPTH / 2, rel=0.1)
    for a, b in itertools.combinations(range(3), 2):
        again = compare(project.reservoir, years[a].key, years[b].key, project.settings)
        assert sediment_of(again).net == pytest.approx(volumes[a] - volumes[b], rel=1e-4)


def test_a_bed_of_a_comparison_is_out_of_date_when_the_other_survey_changes():
    project = compared(survey(2004, bowl_lines(190)), survey(2014, bowl_lines(50), 0.1))
    assert not is_stale(project)
    assert is_stale(project.with_keyed_survey("2014", excluded=np.array([5])))


def test_lines_that_lie_far_apart_are_the_first_thing_said():
    between = bowl_lines(190) + np.array([95, 0])
    project = compared(survey(2004, bowl_lines(190)), survey(2014, between[bowl_depth(between) > 0]))
    assert warnings_in(comparison_findings(project))[0].key == "lines-too-far-apart"
    assert "too far apart" in sediment_results(project)[2][0]


def test_only_what_lies_below_high_water_is_sediment():
    xy = bowl_lines(20)
    before = LEVEL - bowl_depth(xy)
    after = np.where(before > 178, before + 3, before)  # a road was built along the bank
    pair = (
        Survey(str(n), n, soundings=Soundings(xy, z), high_water=177.0) for n, z in enumerate((before, after), 2000)
    )
    reservoir = compared(*pair, method="tin").reservoir
    assert abs(sediment_of(reservoir).net) < 0.001 * AREA and np.nanmax(reservoir.comparison.change) > 2.9
    assert np.nanpercentile(np.abs(sediment_map(reservoir).change), 99) < 0.01


def test_the_released_project_gets_one_capacity_a_year_and_keeps_its_sediment():
    project = open_project(shared("released/version-1.rgis"))
    agreed = with_comparison(project).reservoir
    earlier, later = (float(storage_of(each.bed).volume(183)) for each in agreed.compared)
    assert agreed.comparison is project.reservoir.comparison
    assert earlier - later == pytest.approx(sediment_of(project.reservoir).net, rel=1e-4)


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

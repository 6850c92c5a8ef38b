"""One quantity has one value, however it is asked for. The beds are a simulated paraboloid, whose volumes are known."""

import subprocess
import sys
from dataclasses import dataclass, replace

import numpy as np
import pytest
import shapely

import reservoir_gis
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.model.boundary import Waterline
from reservoir_gis.model.corrections import Corrections
from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import Method, MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.support.fingerprint import fingerprint
from reservoir_gis.support.memo import remember
from reservoir_gis.workflows.core.currency import is_stale
from reservoir_gis.workflows.correcting.setting import with_corrections
from reservoir_gis.workflows.importing.coordinates import with_crs
from reservoir_gis.workflows.loading.request import Destination, LoadRequest, load
from reservoir_gis.workflows.mapping.shortcuts import Remaker
from reservoir_gis.workflows.storage.areas import volumes_within
from reservoir_gis.workflows.storage.capacity import capacity_of
from reservoir_gis.workflows.storage.curve import LARGE_SURVEY
from reservoir_gis.workflows.storage.sections import section
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date
from tests.helpers import (
    CENTRE,
    DEPTH,
    LEVEL,
    RADIUS,
    ROOT,
    bowl_depth,
    bowl_lines,
    bowl_shore,
    pdf_text,
    scope_of,
    silting_bowl,
    with_comparison,
    with_map,
    write_bowl,
    write_bowl_grid,
    write_rows,
)


def bowl(settings=MethodSettings(cell=20), shore_level=LEVEL):
    xy = bowl_lines(200)
    return scope_of(Soundings(xy, LEVEL - bowl_depth(xy)), bowl_shore(), shore_level, settings)


@pytest.fixture
def project_file(cli, tmp_path):
    """A project of one survey, with four levels within four metres."""
    shore, depths = write_bowl(tmp_path)
    cli("project", "new", tmp_path / "a.rgis", "--name", "Bowl")
    levels = "--water-level", 182, "--low-water", 180, "--high-water", 183, "--flood-level", 183.5
    cli("project", "add", tmp_path / "a.rgis", "--year", 2010, "--soundings", depths, "--boundary", shore, *levels)
    project = open_project(tmp_path / "a.rgis")
    save_project(replace(project, settings=MethodSettings(Method.IDW, 20, neighbours=9)), tmp_path / "a.rgis")
    return tmp_path / "a.rgis"


def test_close_levels_are_all_named_in_a_section_and_a_report(cli, project_file):
    line = shapely.LineString([CENTRE - 400, CENTRE + 400])
    named = [series for series in section(open_project(project_file).shown, line, "")[1].series if series.tags]
    assert sorted(series.y[0] for series in named) == [180, 182, 183, 183.5]
    assert len({series.x[1] for series in named}) == 4
    assert "183.00 m, the reservoir holds" in pdf_text(
        cli("report", project_file, "--out", project_file.with_suffix(".pdf"))["files"][0]
    )


def test_a_report_on_surveys_that_cannot_be_compared_leaves_that_out(cli, project_file, tmp_path):
    elsewhere = write_rows(tmp_path / "far.csv", "x,y,depth", bowl_lines() + 5000, bowl_depth(bowl_lines()))
    cli("project", "add", project_file, "--year", 2020, "--soundings", elsewhere, "--water-level", 182)
    assert "inside the boundary" in cli("sediment", project_file, fails=True)
    text = pdf_text(cli("report", project_file, "--year", 2010, "--out", tmp_path / "a.pdf")["files"][0])
    assert "the reservoir holds" in text and "The surveys cannot be compared" in text
    assert "Sediment by storage zone" not in text


@pytest.mark.parametrize(
    ("options", "method", "cell", "words"),
    [
        ((), "idw", 20, "9 reference points"),
        (("--cell", 25), "idw", 25, "9 reference points"),
        (("--power", 3), "idw", 20, "9 reference points, power 3"),
        (("--method", "auto"), "auto", 20, "Automatic"),
    ],
)
def test_an_option_changes_only_its_own_setting(cli, project_file, options, method, cell, words):
    result = cli("grid", project_file, *options, "--out", project_file.with_suffix(".tif"))
    assert (result["method"], result["cell"]) == (method, cell) and words in result["description"]


def test_files_of_one_name_keep_their_own_drafts(tmp_path):
    scope = Scope.of()
    for place, draft in enumerate((0.2, 0.8)):
        (tmp_path / str(place)).mkdir()
        xy = CENTRE + 100 * place + np.array([(0, 0), (10, 0), (20, 0)])
        path = write_rows(tmp_path / str(place) / "log.csv", "x,y,depth", xy, np.full(3, 10.0))
        options = ImportOptions(water_level=100, draft=draft)
        destination = Destination.ADD if place else Destination.REPLACE
        scope = load(scope, LoadRequest(soundings=[path], options=options, destination=destination)).scope
    assert scope.survey.soundings.z == pytest.approx([89.8] * 3 + [89.2] * 3)
    assert with_corrections(scope, Corrections(draft=0.5)).survey.soundings.z == pytest.approx([89.5] * 6)


def test_a_year_has_one_capacity_whatever_is_asked_for_first():
    scope = silting_bowl()
    earlier, later = scope.reservoir.surveys
    off_its_lines = later.soundings.xy + np.array([20, 0])
    wet = bowl_depth(off_its_lines) > 0
    scope = scope.with_survey(soundings=Soundings(off_its_lines[wet], -bowl_depth(off_its_lines[wet], 18))).at(
        earlier.key
    )
    alone = with_map(scope.with_reservoir(surveys=(earlier,)))
    joined_later = alone.with_reservoir(surveys=(alone.survey, scope.reservoir.surveys[1]))
    assert not is_stale(alone) and is_stale(joined_later)

    wanted = capacity_of(bring_up_to_date(scope, Purpose.REPORT)).dead
    for start in (scope, joined_later):
        for purpose in (Purpose.MAP, Purpose.EVERY_MAP, Purpose.COMPARISON, Purpose.FORECAST):
            assert capacity_of(bring_up_to_date(start, purpose)).dead == wanted
    assert capacity_of(bring_up_to_date(scope, Purpose.MAP, remaker=Remaker())).dead == wanted


@pytest.mark.parametrize("method", [Method.AUTO, Method.IDW])
@pytest.mark.parametrize("level", [LEVEL - 15, LEVEL - 5, LEVEL, LEVEL + 2])
def test_areas_add_up_to_the_lake(method, level):
    scope = with_map(bowl(MethodSettings(method, 20)))
    lake = capacity_of(scope, level)
    x, y = CENTRE
    whole, west, east = (
        volumes_within(scope, shapely.box(left, y - 900, right, y + 900), level, None)
        for left, right in ((x - 900, x + 900), (x - 900, x + 133), (x + 133, x + 900))
    )
    assert whole.volume == pytest.approx(lake.volume.value, rel=1e-5)
    assert whole.water_area == pytest.approx(lake.area, rel=2e-3)
    assert west.volume + east.volume == pytest.approx(whole.volume, rel=1e-4)


def test_more_pings_on_the_same_lines_leave_the_interval_as_it_is():
    """The error is made between the lines. One survey is just small enough to be used whole, and one is thinned."""
    eastings = [-440, -360, -230, -140, -20, 80, 150, 260, 350, 455]  # uneven, so that no two lines are equally near
    margins = []
    for step in (0.2, 0.1):
        x, y = np.meshgrid(eastings, np.arange(-500, 500, step), indexing="ij")
        xy = np.column_stack([x.ravel(), y.ravel()]) + CENTRE
        xy = xy[bowl_depth(xy) > 0]
        assert (len(xy) > LARGE_SURVEY) == (step == 0.1)
        soundings = Soundings(xy, LEVEL - bowl_depth(xy), np.unique(xy[:, 0], return_inverse=True)[1])
        scope = with_map(scope_of(soundings, bowl_shore(), LEVEL, MethodSettings(Method.IDW, cell=20)))
        margins.append(capacity_of(scope, LEVEL).volume.margin)
    assert margins[1] == pytest.approx(margins[0], rel=0.05)


def test_dredging_over_the_shore_is_the_same_at_any_water_level():
    scope = with_map(bowl())
    area = shapely.Point(CENTRE).buffer(RADIUS + 100)
    dredged = {volumes_within(scope, area, level, LEVEL - 10).dredging for level in (LEVEL - 5, LEVEL, LEVEL + 3)}
    # Down to half its depth, a paraboloid leaves an eighth of the cylinder around it to be dug.
    assert len(dredged) == 1 and dredged.pop() == pytest.approx(np.pi * RADIUS**2 * DEPTH / 8, rel=0.05)


def test_a_map_with_a_terrain_in_another_system_opens_up_to_date(tmp_path):
    land = write_bowl_grid(tmp_path / "land.tif", reach=700, empty=None)
    scope = load(with_crs(bowl(MethodSettings(Method.IDW, 20)), "EPSG:32749"), LoadRequest(terrain=[land])).scope
    save_project(Project.of(with_map(with_crs(scope, "EPSG:32750"))), tmp_path / "a.rgis")
    opened = open_project(tmp_path / "a.rgis").shown
    assert opened.reservoir.terrain and opened.survey.bed and not is_stale(opened)


def test_a_surveys_own_waterline_bounds_and_pins_its_map():
    # The paraboloid at half its depth has half the area, and a quarter of the volume.
    shore = shapely.MultiPolygon([shapely.Point(CENTRE).buffer(RADIUS / 2**0.5, quad_segs=90)])
    scope = with_map(bowl().with_survey(waterline=Waterline(LEVEL - DEPTH / 2, shore)))
    assert scope.survey.bed.outline is shore
    assert capacity_of(scope).volume.value == pytest.approx(np.pi * RADIUS**2 * DEPTH / 8, rel=0.05)


def test_a_new_setting_changes_no_fingerprint_until_it_is_used():
    @dataclass(frozen=True)
    class LaterSettings(MethodSettings):
        smoothing: float = 1.0

    today = fingerprint(settings=MethodSettings(Method.IDW, cell=25))
    assert fingerprint(settings=LaterSettings(Method.IDW, cell=25.0), waterlines=None) == today
    assert fingerprint(settings=LaterSettings(Method.IDW, cell=25.0, smoothing=2)) != today
    assert fingerprint(settings=MethodSettings(Method.IDW, radius=25)) != today


def test_a_remembered_function_tells_its_keywords_apart():
    calls = []

    @remember(4)
    def span(low=0, high=10):
        calls.append((low, high))
        return high - low

    assert (span(low=3), span(high=3), span(3), span(3, 10)) == (7, 3, 7, 7)
    assert calls == [(3, 10), (0, 3)]


def test_the_models_arrays_are_read_only_and_a_callers_are_not():
    scope = with_comparison(silting_bowl())
    survey = scope.survey
    for values in (
        survey.soundings.z,
        survey.bed.surface.z,
        survey.cleaning.excluded,
        scope.reservoir.comparison.change,
    ):
        with pytest.raises(ValueError, match="read-only"):
            values[...] = 0
    xy, z = bowl_lines(), bowl_depth(bowl_lines())
    surface = reservoir_gis.IDW().fit(xy, z).grid(reservoir_gis.Grid.covering((*CENTRE, *CENTRE + 100), 50))
    assert xy.flags.writeable and z.flags.writeable and surface.z.flags.writeable


def test_a_type_checker_rejects_a_misspelt_name_or_field(tmp_path):
    lines = [
        "import reservoir_gis as rg",
        "from reservoir_gis.model.scope import Scope",
        "rg.make_bed([[0, 0, 1]], cell=5).capacity(3).volume_m3 + 1",
        "Scope.of().with_survey(water_level=183.0)",
        "rg.make_bde(1)",
        "rg.make_bed([[0, 0, 1]], cell='fine')",
        "rg.make_bed([[0, 0, 1]]).capacity(3).volume",
        "Scope.of().with_survey(water_levle='high')",
        "Scope.of().with_survey(water_level='high')",
    ]
    (tmp_path / "script.py").write_text("\n".join(lines))
    checked = subprocess.run(
        [sys.executable, "-m", "mypy", tmp_path / "script.py"], cwd=ROOT, capture_output=True, text=True
    )
    rejected = {
        line.rpartition("script.py:")[2].split(":")[0] for line in checked.stdout.splitlines() if ": error:" in line
    }
    assert rejected == {"5", "6", "7", "8", "9"}, checked.stdout

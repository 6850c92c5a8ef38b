"""What a checker does with the commands: adds up the exported cells, and looks for what imitates silt."""

import numpy as np
import pyogrio
import pytest
import rasterio
import shapely

from reservoir_gis.model.levels import Level
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.project.file import open_project
from reservoir_gis.workflows.editing.levels import with_level
from reservoir_gis.workflows.mapping.unsounded import volume_in
from reservoir_gis.workflows.storage.capacity import capacity_of
from tests.helpers import (
    CENTRE,
    DEPTH,
    LEVEL,
    RADIUS,
    bowl_depth,
    bowl_lines,
    bowl_shore,
    scope_of,
    shared,
    with_map,
    write_bowl_grid,
    write_geojson,
    write_pool_levels,
    write_rows,
)

BOWL = np.pi * RADIUS**2 * DEPTH / 2
QUICK = "--method", "tin", "--cell", 10


def cells(path):
    """The values of a grid's cells, and the area of one."""
    with rasterio.open(path) as grid:
        values = grid.read(1).astype(float)
        return values[np.isfinite(values)], grid.res[0] * grid.res[1]


def write_survey(path, xy, filled=0.0, move=(0, 0, 0), ridges=0.0):
    depth = (1 - filled) * bowl_depth(xy) * (1 + ridges * np.sin((xy - CENTRE) / (45, 70)).prod(axis=1))
    return write_rows(path, "x,y,elevation", np.column_stack([xy, LEVEL - depth]) + move)


@pytest.fixture
def shore(tmp_path):
    return "--boundary", write_geojson(tmp_path / "shore.geojson", [bowl_shore()]), "--shore-level", LEVEL


def test_the_exported_cells_add_up_to_the_stated_figures(cli, tmp_path, shore):
    earlier = write_survey(tmp_path / "a.csv", bowl_lines(190), ridges=0.3)
    later = write_survey(tmp_path / "b.csv", bowl_lines(190), 0.1, ridges=0.3)
    stated = cli("grid", earlier, *shore, "--cell", 5, "--low-water", LEVEL - 16, "--out", tmp_path / "bed.tif")
    z, area = cells(tmp_path / "bed.tif")
    assert np.maximum(LEVEL - z, 0).sum() * area == pytest.approx(stated["volume_m3"], rel=0.002)
    assert np.maximum(LEVEL - 16 - z, 0).sum() * area == pytest.approx(stated["dead_m3"], rel=0.005)
    stated = cli(
        "sediment", earlier, later, *shore, "--cell", 5, "--high-water", LEVEL - 9, "--out", tmp_path / "c.tif"
    )
    change, area = cells(tmp_path / "c.tif")
    assert change.sum() * area == pytest.approx(stated["net_m3"], rel=0.005)


def test_the_cells_add_up_above_the_shore_too(cli, tmp_path, shore):
    options = *shore, *QUICK, "--flood-level", LEVEL + 3, "--out", tmp_path / "bed.tif"
    stated = cli("grid", write_survey(tmp_path / "a.csv", bowl_lines()), *options)
    z, area = cells(tmp_path / "bed.tif")
    assert np.maximum(LEVEL + 3 - z, 0).sum() * area == pytest.approx(stated["flood_m3"], rel=0.002)


def test_a_real_drape_of_silt_is_no_offset(cli):
    """All the tracks of Lake Texana give 15.0 million m³, and its two beds come from the same pings."""
    folder = shared("real/texana")
    options = "--boundary", folder / "shoreline.geojson", "--shore-level", 13.4112, "--method", "idw", "--cell", 50
    found = cli("sediment", folder / "soundings_1980.csv", folder / "soundings.csv", *options)
    assert found["net_interval_m3"][0] < 15e6 < found["net_interval_m3"][1]
    assert "datum" not in " ".join(found["warnings"])


@pytest.mark.parametrize(("move", "word"), [((0, 0, -0.5), "datum"), ((0, 20, 0), "shifted")])
def test_what_imitates_silt_is_named_and_can_be_removed(cli, tmp_path, shore, move, word):
    files = write_survey(tmp_path / "a.csv", bowl_lines()), write_survey(tmp_path / "b.csv", bowl_lines(), 0.1, move)
    found = cli("sediment", *files, *shore, *QUICK)
    assert word in found["warnings"][0]
    assert (*found["shift_m"], found["datum_offset_m"]) == pytest.approx(move, abs=0.7, rel=0.1)
    mended = cli("sediment", *files, *shore, *QUICK, "--align")
    assert mended["net_m3"] == pytest.approx(BOWL / 10, rel=0.05) and not mended["warnings"]


def test_a_survey_off_its_waterline_is_moved_onto_it(cli, tmp_path, shore):
    options = (
        write_survey(tmp_path / "a.csv", bowl_lines(), move=(15, -20, 0)),
        *shore,
        *QUICK,
        "--out",
        tmp_path / "a.tif",
    )
    assert "south-east of the waterline" in cli("grid", *options)["warnings"][0]
    for move in ("auto", "-15,20,0"):
        mended = cli("grid", *options, "--move", move)
        assert mended["volume_m3"] == pytest.approx(BOWL, rel=0.01) and not mended["warnings"]


def test_files_that_disagree_where_they_cross(cli, tmp_path, shore):
    north = write_survey(tmp_path / "north.csv", bowl_lines())
    east = write_survey(tmp_path / "east.csv", (bowl_lines() - CENTRE)[:, ::-1] + CENTRE + 1.3, move=(0, 0, 0.4))
    options = north, east, *shore, *QUICK, "--out", tmp_path / "a.tif"
    assert "east.csv 0.40 m" in cli("grid", *options)["warnings"][0]
    assert not cli("grid", *options, "--level-offsets", "file")["warnings"]


def test_walls_all_round_hold_a_tank(cli, tmp_path):
    tank = shapely.box(*(CENTRE - 200), *(CENTRE + 200))
    xy = bowl_lines()[shapely.contains_xy(tank, *bowl_lines().T)]
    depths = write_rows(tmp_path / "a.csv", "x,y,depth", xy, 8 + np.random.default_rng(0).normal(0, 0.05, len(xy)))
    lines = {"--boundary": [tank], "--walls": [shapely.LineString(tank.exterior)]}
    options = [
        word
        for name, shapes in lines.items()
        for word in (name, write_geojson(tmp_path / f"{name[2:]}.geojson", shapes))
    ]
    found = cli("grid", depths, *options, "--water-level", 100, "--cell", 10, "--out", tmp_path / "a.tif")
    assert found["volume_m3"] == pytest.approx(8 * tank.area, rel=0.002) and not found["warnings"]


def test_surveys_at_two_pool_levels(cli, tmp_path):
    low, high = write_pool_levels(tmp_path)
    options = low.soundings, high.soundings, "--boundary", low.shore, "--shore-level", low.level, *QUICK
    later = "--later-boundary", high.shore, "--later-shore-level", high.level
    terrain = "--terrain", write_bowl_grid(tmp_path / "terrain.tif", 10, reach=600, empty=None)

    found = cli("sediment", *options, *later, *terrain)
    assert found["net_m3"] == pytest.approx(BOWL / 10, rel=0.05) and found["unsounded_share"] == 0
    assert (found["level"], found["warnings"]) == (LEVEL, [])

    bare = cli("sediment", *options, *later)
    assert bare["unsounded_share"] == pytest.approx((LEVEL - low.level) / DEPTH, abs=0.02)  # of a paraboloid's area
    assert bare["net_interval_m3"][0] < BOWL / 10 < bare["net_interval_m3"][1]

    from_terrain = cli("sediment", *options, *later[2:], *terrain)
    assert from_terrain["net_m3"] == pytest.approx(BOWL / 10, rel=0.05)
    assert "waterline of its own" in " ".join(cli("sediment", *options, *later[2:])["warnings"])
    assert "second file" in cli("sediment", low.soundings, *later, fails=True)


def test_the_interval_does_not_depend_on_when_high_water_was_typed():
    xy = bowl_lines()[bowl_lines()[:, 0] < CENTRE[0]]
    scope = scope_of(Soundings(xy, LEVEL - bowl_depth(xy)), settings=MethodSettings("idw", cell=20))
    before = capacity_of(with_map(with_level(scope, Level.HIGH_WATER, LEVEL - 5)))
    after = capacity_of(with_level(with_map(scope), Level.HIGH_WATER, LEVEL - 5))
    assert (before.gross, before.findings) == (after.gross, after.findings)
    assert "water-runs-on" in {each.key for each in before.findings}


def test_the_parts_of_a_map_add_up_to_its_capacity():
    """IDW is deep up to the shore, so the slivers of the cut cells hold water."""
    xy = bowl_lines()[bowl_lines()[:, 0] < CENTRE[0]]
    soundings = Soundings(xy, LEVEL - bowl_depth(xy))
    scope = with_map(scope_of(soundings, bowl_shore(), LEVEL, MethodSettings("idw", cell=40)))
    bed = scope.survey.bed
    assert volume_in(bed, bed.outline, LEVEL) == pytest.approx(capacity_of(scope, LEVEL).volume.value, rel=1e-4)


def test_a_delta_that_has_become_land_is_deposit(cli, tmp_path, shore):
    """The paraboloid is filled to the brim beyond a chord, and the later waterline says so."""
    wet = bowl_shore() & shapely.box(0, 0, CENTRE[0] + 200, 1e8)
    xy = bowl_lines(25)
    files = write_survey(tmp_path / "a.csv", xy), write_survey(tmp_path / "b.csv", xy[shapely.contains_xy(wet, *xy.T)])
    found = cli("sediment", *files, *shore, *QUICK, "--later-boundary", write_geojson(tmp_path / "b.geojson", [wet]))
    x = np.arange(200.5, RADIUS)
    filled = np.sum(4 / 3 * DEPTH * (RADIUS**2 - x**2) ** 1.5 / RADIUS**2)  # each slice is a parabola
    assert found["net_m3"] == pytest.approx(filled, rel=0.1) and "dry land" in " ".join(found["warnings"])


def test_another_years_boundary_is_its_own_and_replaces_none(cli, tmp_path):
    file = tmp_path / "a.rgis"
    cli("project", "new", file, "--name", "A", "--crs", "EPSG:32749")
    pools = write_pool_levels(tmp_path)
    for year, pool in zip((2010, 2020), pools):
        given = "--soundings", pool.soundings, "--boundary", pool.shore, "--shore-level", pool.level
        said = cli("project", "add", file, "--year", year, *given)["warnings"]
    assert "this survey alone" in " ".join(said)
    reservoir = open_project(file).shown.reservoir
    assert [each.shore_level for each in reservoir.surveys] == [pool.level for pool in pools]
    areas = [reservoir.shape_of(each).area for each in reservoir.surveys]
    assert areas == pytest.approx(np.pi * RADIUS**2 * np.array([0.7, 1]), rel=0.001)


def test_lines_that_close_the_gap_run_only_where_none_did(cli, tmp_path, shore):
    west = write_survey(tmp_path / "a.csv", bowl_lines()[bowl_lines()[:, 0] < CENTRE[0]])
    cli("plan", west, *shore, *QUICK, "--gaps", "--out", tmp_path / "gap.gpkg")
    lines = shapely.from_wkb(pyogrio.raw.read(tmp_path / "gap.gpkg")[2])
    assert len(lines) and shapely.get_x(shapely.centroid(lines)).min() > CENTRE[0] - 100

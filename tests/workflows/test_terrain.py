"""Storage above the shore, on a cone whose volumes are known at every level."""

import numpy as np
import pytest
import rasterio
import shapely

from reservoir_gis.compute.land.mirroring import mirrored_banks
from reservoir_gis.model.boundary import Waterline
from reservoir_gis.model.grid import Grid, Surface
from reservoir_gis.model.project import Project
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.workflows.importing.coordinates import with_crs
from reservoir_gis.workflows.mapping.findings import map_findings
from reservoir_gis.workflows.storage.curve import whole_storage
from reservoir_gis.workflows.storage.sections import section
from reservoir_gis.workflows.terrain.banks import banks_of, shore_of
from tests.helpers import CENTRE, silting_bowl, with_comparison, write_geojson, write_rows

SHORE, SLOPE, RADIUS, CELL = 100.0, 0.05, 200.0, 5.0
X, Y = np.meshgrid(*[np.arange(-600 + CELL / 2, 600, CELL) * sign for sign in (1, -1)])
QUICK = "--method", "tin", "--cell", 4


def cone(x, y):
    return SHORE + SLOPE * (np.hypot(x, y) - RADIUS)


def held(level):
    return np.pi * (RADIUS + (level - SHORE) / SLOPE) ** 3 * SLOPE / 3


def write_terrain(path, z):
    place = rasterio.Affine(CELL, 0, CENTRE[0] - 600, 0, -CELL, CENTRE[1] + 600)
    with rasterio.open(path, "w", "GTiff", *z.shape, 1, "EPSG:32749", place, "float32", np.nan) as file:
        file.write(z, 1)
    return path


def write_cone(folder):
    """Soundings, the shoreline, and a terrain with flat water."""
    x, y = (each.ravel() for each in np.meshgrid(np.arange(-190, 200, 10.0), np.arange(-190, 200, 10.0)))
    x, y = (each[np.hypot(x, y) < 195] for each in (x, y))
    return (
        write_rows(folder / "bed.csv", "x,y,elevation", x + CENTRE[0], y + CENTRE[1], cone(x, y)),
        write_geojson(folder / "shore.geojson", [shapely.Point(CENTRE).buffer(RADIUS, quad_segs=60)]),
        write_terrain(folder / "land.tif", np.maximum(cone(X, Y), SHORE)),
    )


@pytest.fixture
def grid(cli, tmp_path):
    soundings, shore, _ = write_cone(tmp_path)

    def run(z, level, *more, bounded=True, **how):
        given = ["--boundary", shore, "--shore-level", SHORE] if bounded else []
        given += [] if z is None else ["--terrain", write_terrain(tmp_path / "given.tif", z)]
        return cli("grid", soundings, *given, "--water-level", level, *QUICK, "--out", tmp_path / "o.tif", *more, **how)

    return run


def warned(result, words):
    return any(words in each for each in result["warnings"])


NOISE = np.random.default_rng(0).normal(0, 0.15, X.shape)
WATERS = {
    "flat": np.maximum(cone(X, Y), SHORE),
    "noisy": np.where(cone(X, Y) < SHORE, SHORE + NOISE, cone(X, Y)),
    "lower": np.maximum(cone(X, Y), SHORE - 2),
    "higher": np.maximum(cone(X, Y), SHORE + 2),
    "higher and noisy": np.where(cone(X, Y) < SHORE + 2, SHORE + 2 + NOISE, cone(X, Y)),
    "empty": np.where(cone(X, Y) < SHORE + 1, np.nan, cone(X, Y)),
}


@pytest.mark.parametrize("water", WATERS)
def test_the_water_in_a_terrain_is_ignored(grid, water):
    found = grid(WATERS[water], 105)
    assert found["volume_m3"] == pytest.approx(held(105), rel=0.005)
    assert found["area_m2"] == pytest.approx(np.pi * 300**2, rel=0.005)
    assert warned(found, "shows water at") == ("higher" in water) and not warned(found, "offset")


@pytest.mark.parametrize("water", ["flat", "noisy", "empty"])
def test_soundings_and_a_terrain_are_enough(grid, water):
    found = grid(WATERS[water], 105, bounded=False)
    assert found["volume_m3"] == pytest.approx(held(105), rel=0.01) and warned(found, "terrain's contour")


def test_a_shore_below_the_terrains_water_is_refused(grid):
    assert "shows water up to" in grid(WATERS["flat"], 105, "--shore-level", 98, bounded=False, fails=True)


def test_nothing_changes_at_the_shore_level(grid):
    assert grid(WATERS["flat"] - 1, SHORE)["volume_m3"] == grid(None, SHORE)["volume_m3"]


@pytest.mark.parametrize("offset", [1.5, -1.0])
def test_an_offset_is_measured_and_removed(grid, offset):
    found, removed = (grid(WATERS["flat"] + offset, 105, *more) for more in ([], ["--remove-offset"]))
    assert found["terrain_offset_m"] == pytest.approx(offset, abs=0.02) and warned(found, "--remove-offset")
    assert removed["volume_m3"] == pytest.approx(held(105), rel=0.005) and not removed["warnings"]


def test_a_hollow_fills_only_when_the_water_reaches_it_also_in_our_geotiff(grid, cli, tmp_path):
    pit = (abs(X - 350) < 30) & (abs(Y) < 30)  # its brim is at 106 m
    z = np.where(pit, 96.0, WATERS["flat"])
    dry, wet = grid(z, 104), grid(z, 112)
    assert dry["volume_m3"] == pytest.approx(held(104), rel=0.005)
    extra = wet["volume_m3"] - grid(WATERS["flat"], 112)["volume_m3"]
    assert extra == pytest.approx((cone(X, Y)[pit] - 96).sum() * CELL**2, rel=0.03)
    grid(z, 112)
    for level, mapped in ((104, dry), (112, wet)):
        read = cli("capacity", tmp_path / "o.tif", "--level", level)
        assert read["volume_m3"] == pytest.approx(mapped["volume_m3"], rel=1e-5) and not read["warnings"]
    with rasterio.open(tmp_path / "o.tif") as file:
        assert np.nansum(np.maximum(112 - file.read(1), 0)) * 16 == pytest.approx(wet["volume_m3"], rel=0.005)


def test_a_spill_is_placed_and_a_wall_closes_it(grid, cli, tmp_path):
    notch = (abs(Y) < 10) & (X > 260)  # it begins at 103 m, and falls to the edge
    z = np.where(notch, 103 - (X - 260) / 20, WATERS["flat"])
    assert not grid(z, 102.5)["warnings"]
    found = grid(z, 105)
    assert found["spill_level"] == pytest.approx(103, abs=0.2) and warned(found, "spills")
    assert found["spill_at"] - CENTRE == pytest.approx([260, 0], abs=12)
    assert found["volume_m3"] == pytest.approx(held(105), rel=0.01)
    assert warned(cli("capacity", tmp_path / "o.tif", "--level", 104), "spills")
    wall = shapely.LineString(CENTRE + np.array([[310, -60], [310, 60]]))
    assert not grid(z, 105, "--walls", write_geojson(tmp_path / "wall.geojson", [wall]))["warnings"]
    assert warned(grid(WATERS["flat"], 125), "runs off the terrain")


def test_with_no_terrain_the_banks_keep_their_slope_but_not_behind_a_wall(grid, tmp_path):
    found = grid(None, 103)
    assert found["volume_m3"] == pytest.approx(held(103), rel=0.005) and warned(found, "keep their slope")
    upright = grid(None, 103, "--shore-level", "none")
    assert upright["area_m2"] == pytest.approx(np.pi * RADIUS**2, rel=0.002)
    quarter = write_geojson(tmp_path / "wall.geojson", [shapely.LineString(CENTRE + np.eye(2) * RADIUS)])
    walled = grid(None, 103, "--walls", quarter)
    assert walled["area_m2"] == pytest.approx(np.pi * (0.75 * 260**2 + 0.25 * RADIUS**2), rel=0.01)


def test_surveyed_points_serve_every_year_and_travel_with_the_project(cli, tmp_path):
    soundings, shore, _ = write_cone(tmp_path)
    angle, radius = (each.ravel() for each in np.meshgrid(np.radians(np.arange(0, 360, 4)), [220, 280, 340, 400]))
    x, y = radius * np.cos(angle), radius * np.sin(angle)
    points = write_rows(tmp_path / "spots.csv", "x,y,elevation", x + CENTRE[0], y + CENTRE[1], cone(x, y))
    cli("project", "new", path := tmp_path / "p.rgis", "--name", "A", "--crs", "EPSG:32749")
    for year in (2010, 2020):
        cli("project", "add", path, "--year", year, "--soundings", soundings, "--boundary", shore, "--shore-level", 100)
    cli("project", "add", path, "--terrain", points)
    found = cli("sediment", path, "--high-water", 105, *QUICK)
    assert [found["earlier_m3"], found["later_m3"]] == pytest.approx([held(105)] * 2, rel=0.005)
    cli("export", path, *QUICK, "--what", "shoreline", "--level", 105, "--out", out := tmp_path / "s.gpkg")
    assert cli("inspect", out)["area_m2"] == pytest.approx(np.pi * 300**2, rel=0.01)
    save_project(Project.of(with_crs(open_project(path).shown, "EPSG:32750")), path)
    moved = open_project(path).shown
    assert banks_of(moved.reservoir, moved.survey).rise().layers[1].sum() > np.pi * (380**2 - RADIUS**2)


def test_the_demo_reaches_its_flood_level_without_a_doubt(demo):
    flood = demo.levels.flood_level
    assert not {each.key for each in map_findings(demo, flood)} - {each.key for each in demo.survey.bed.findings} - {
        "simulated-survey", "terrain-fits", "stale-map"
    }  # fmt: skip
    storage = whole_storage(demo.reservoir, demo.survey)
    assert storage.level(float(storage.volume(184.5))) == pytest.approx(184.5)
    line = shapely.LineString([(each.x, each.y) for each in demo.reservoir.network.monuments[:2]])
    heights = section(demo, line, "", flood)[0].columns[1].values
    assert np.nanmax(heights) > 183.5


def test_a_compared_survey_has_the_other_s_shore_level_with_its_map_or_without():
    compared = with_comparison(silting_bowl().with_survey(waterline=Waterline()))
    for scope in (compared, compared.with_survey(bed=None)):
        assert shore_of(scope.reservoir, scope.survey) == 0


def test_banks_are_mirrored_only_where_the_soundings_bear_them_out():
    terrain, lake = Surface(Grid(-600.0, 600.0, CELL, *X.shape), WATERS["flat"] + 2), shapely.Point(0, 0).buffer(RADIUS)
    along = np.arange(-198, 200, 2.0)
    xy = np.column_stack([along, 0 * along])
    sloping, shelf = (
        mirrored_banks(
            terrain, shapely.MultiPolygon([lake]), SHORE, None, Soundings(xy, SHORE - share * (SHORE - cone(*xy.T)))
        )
        for share in (1, 0.4)
    )
    assert sloping.z == pytest.approx(cone(*sloping.xy.T), abs=0.03) and len(sloping) > 80
    assert shelf is None

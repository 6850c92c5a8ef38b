"""Grids and contours of a paraboloid, read as surveys."""

import numpy as np
import pytest
import rasterio
import shapely

from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.rasters.writing import write_grid
from reservoir_gis.model.grid import Grid
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.workflows.importing.files import load_soundings, purpose_of, read_boundary
from tests.helpers import (
    CENTRE,
    DEPTH,
    LEVEL,
    RADIUS,
    bowl_depth,
    bowl_lines,
    bowl_shore,
    write_bowl,
    write_bowl_grid,
    write_geojson,
    write_rows,
)

UTM = "EPSG:32749"


def on_the_bowl(read):
    return np.allclose(read.soundings.z, LEVEL - bowl_depth(read.soundings.xy), atol=1e-3)


def keys(read):
    return {each.key for each in read.account.found}


@pytest.mark.parametrize("driver", ["GTiff", "AAIGrid", "GSBG", "GS7BG"])
def test_a_grid_gives_its_cell_centres_whatever_it_is_called(tmp_path, driver):
    path = write_bowl_grid(tmp_path / "bed.dat", driver=driver)
    read = load_soundings(path)
    assert purpose_of(path) == "soundings" and on_the_bowl(read) and not read.account.problems()
    assert len(read.soundings) == pytest.approx(np.pi * RADIUS**2 / 400, rel=0.01) and read.crs == UTM


def test_a_surfer_text_grid_runs_from_the_south_and_has_blanks(tmp_path):
    (path := tmp_path / "a.grd").write_text("DSAA\n2 2\n500 510\n700 710\n171 173\n171 172\n173 1.70141e38\n")
    read = load_soundings(path).soundings
    assert sorted(np.column_stack([read.xy, read.z]).tolist()) == [[500, 700, 171], [500, 710, 173], [510, 700, 172]]


def test_vertical_units_and_undeclared_gaps(tmp_path):
    assert on_the_bowl(load_soundings(write_bowl_grid(tmp_path / "a.tif", unit="ft", metres=0.3048)))
    assert on_the_bowl(load_soundings(write_bowl_grid(tmp_path / "b.tif", metres=0.01), ImportOptions(z_unit="cm")))
    zeros = load_soundings(write_bowl_grid(tmp_path / "c.tif", empty=0))
    assert on_the_bowl(zeros) and "grid-zeros" in keys(zeros)
    assert "grid-flat" in keys(load_soundings(write_bowl_grid(tmp_path / "d.tif", reach=800, empty=LEVEL)))


def test_a_large_grid_is_thinned_around_the_boundary(tmp_path):
    path = write_bowl_grid(tmp_path / "a.tif", cell=4, reach=1500, empty=None)
    whole, near = load_soundings(path), load_soundings(path, frame=Frame(UTM, None, bowl_shore().bounds))
    for read in (whole, near):
        assert on_the_bowl(read) and "grid-thinned" in keys(read) and 55_000 < len(read.soundings) < 61_000
    assert np.abs(near.soundings.xy - CENTRE).max() < 1.2 * RADIUS


def test_our_own_grids_go_by_their_tags(tmp_path):
    def written(content):
        tags = {"CONTENT": content, "METHOD": "IDW", "WATER_LEVEL": "183.0"}
        write_grid(tmp_path / "a.tif", Grid(*CENTRE, 10, 1, 2), np.array([[3.0, 5.0]]), UTM, tags)
        return tmp_path / "a.tif"

    for options in (ImportOptions(), ImportOptions(z="depth", z_unit="ft")):
        assert load_soundings(written("depth"), options).soundings.z.tolist() == [180, 178]
    for content in ("change", "error", "Rainfall (mm)"):
        with pytest.raises(ReservoirError, match="and no bed"):
            load_soundings(written(content))


@pytest.mark.parametrize("bands", [1, 3])
def test_a_picture_is_refused(tmp_path, bands):
    with rasterio.open(
        tmp_path / "a.tif", "w", "GTiff", 4, 4, bands, UTM, rasterio.Affine.scale(2, -2), "uint8"
    ) as file:
        file.write(np.full((bands, 4, 4), 90, np.uint8))
    with pytest.raises(ReservoirError, match="is a picture"):
        load_soundings(tmp_path / "a.tif")


def test_sediment_between_a_grid_and_soundings(cli, tmp_path):
    shore, xy = write_bowl(tmp_path)[0], bowl_lines()
    later = write_rows(tmp_path / "b.csv", "x,y,elevation", xy, LEVEL - bowl_depth(xy, DEPTH - 2))
    options = "--boundary", shore, "--shore-level", LEVEL, "--method", "tin", "--cell", 20
    found = cli("sediment", write_bowl_grid(tmp_path / "a.tif"), later, *options)
    assert found["net_m3"] == pytest.approx(np.pi * RADIUS**2, rel=0.05)


SQUARES = [shapely.box(*(CENTRE - half), *(CENTRE + half)) for half in (400, 300, 200, 100)]
RINGS, LEVELS = [shapely.LineString(square.exterior) for square in SQUARES], [0, -2, -4, -6]


@pytest.mark.parametrize(
    ("shapes", "fields"),
    [
        ([shapely.force_3d(ring, z) for ring, z in zip(RINGS, LEVELS)], {}),
        (RINGS, {"KONTUR": LEVELS}),
        (SQUARES, {"depth": [0, 2, 4, 6]}),
        (SQUARES, {"name": [f"contour {depth} m" for depth in (0, 2, 4, 6)]}),
    ],
)
def test_contours_give_points_all_along_them(tmp_path, shapes, fields):
    path = write_geojson(tmp_path / "a.geojson", shapes, **fields)
    read = load_soundings(path).soundings
    assert purpose_of(path) == "soundings"
    assert np.allclose(read.z, np.abs(read.xy - CENTRE).max(axis=1) / 50 - 8)
    on_lines = shapely.points(shapely.get_coordinates(shapely.segmentize(RINGS, 5)))
    assert shapely.distance(shapely.multipoints(read.xy), on_lines).max() < 25  # the contours are 100 m apart
    assert [outline.shape.area for outline in read_boundary(path).outlines] == [800**2]


def test_tracks_and_lakes_are_no_contours(tmp_path):
    tracks = [shapely.LineString([(*(CENTRE + n), 170 + n), (*(CENTRE + 900), 160)]) for n in range(3)]
    assert len(load_soundings(write_geojson(tmp_path / "a.geojson", tracks)).soundings) == 6
    lakes = [shapely.Point(CENTRE + 300 * n).buffer(100) for n in range(3)]
    assert purpose_of(write_geojson(tmp_path / "b.geojson", lakes, elevation=[180, 190, 200])) == "boundary"

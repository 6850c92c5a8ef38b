import subprocess
import sys

import numpy as np
import pyproj
import pytest
import rasterio
import shapely

from tests.helpers import (
    CENTRE,
    DEPTH,
    RADIUS,
    WONOREJO,
    bowl_depth,
    bowl_lines,
    bowl_shore,
    pdf_text,
    pixels,
    shared,
    write_bowl,
    write_geojson,
    write_rows,
)


def test_caputh_from_its_two_files(cli, tmp_path):
    folder = shared("surveys/caputh")
    found = cli(
        *("grid", folder / "soundings.csv", "--columns", "lon,lat,depth_m", "--boundary", folder / "waterbody.shp"),
        *("--method", "idw", "--out", tmp_path / "bed.tif", "--map", tmp_path / "map.png"),
    )
    assert found["volume_m3"] == pytest.approx(2.06e6, rel=0.01)
    assert found["area_m2"] == pytest.approx(494_409, rel=1e-3)
    assert found["crs"] == "EPSG:25833"
    picture = pixels(tmp_path / "map.png")
    assert 0.1 < (picture[..., 2] > picture[..., 0] + 40).mean() < 0.6


def test_bowl_volume_and_geotiff(cli, tmp_path):
    shore, depths = write_bowl(tmp_path)
    found = cli(
        "grid",
        depths,
        "--boundary",
        shore,
        "--method",
        "tin",
        "--water-level",
        100,
        "--cell",
        5,
        "--out",
        tmp_path / "b.tif",
    )
    assert found["volume_m3"] == pytest.approx(np.pi * RADIUS**2 * DEPTH / 2, rel=0.006)
    with rasterio.open(tmp_path / "b.tif") as file:
        assert file.crs.to_epsg() == 32749
        spot = CENTRE + np.array([122.5, 302.5])
        assert file.read(1)[file.index(*spot)] == pytest.approx(100 - bowl_depth(spot[None])[0], abs=0.03)
        assert np.isnan(file.read(1)[0, 0])


def test_boundary_in_degrees_with_two_parts(cli, tmp_path):
    to_degrees = pyproj.Transformer.from_crs(32749, 4326, always_xy=True).transform
    parts = bowl_shore() - shapely.box(CENTRE[0] - 10, 0, CENTRE[0] + 10, 1e7)
    found = cli(
        "inspect",
        write_geojson(tmp_path / "a.geojson", [shapely.transform(parts, to_degrees, interleaved=False)], epsg=None),
    )
    assert (found["kind"], found["crs"]) == ("polygons", "EPSG:32749")
    assert found["area_m2"] == pytest.approx(parts.area)


def test_predict_honours_the_soundings(cli, tmp_path):
    at = write_rows(tmp_path / "at.csv", "x,y", [588686.95, 585339.7], [9114535.85, 9113801.0])
    cli("predict", WONOREJO, "--method", "idw", "--at", at, "--out", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text().split() == [
        "x,y,z",
        "588686.95,9114535.85,184.674",
        "585339.7,9113801.0,180.19",
    ]


def test_no_boundary_takes_the_hull(cli, tmp_path):
    corners = write_rows(tmp_path / "a.csv", "x,y,depth", [0, 100, 0, 100], [0, 0, 50, 50], [2, 2, 2, 2])
    found = cli("grid", corners, "--method", "idw", "--out", tmp_path / "b.tif")
    assert (found["area_m2"], found["volume_m3"]) == pytest.approx((5000, 10_000))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--columns", "x,y,nothing"], 'no column "nothing"'),
        (["--crs", "EPSG:1"], "not a known coordinate system"),
        (["--cell", "0.001"], "limit is 100,000,000"),
        (["--neighbours", "0"], "reference points"),
        (["--boundary", "absent.shp"], "does not exist"),
        (["--shore-points"], "needs a boundary"),
        (["--out", "no/folder/bed.tif"], "folder does not exist"),
    ],
)
def test_bad_input_names_its_cause(cli, tmp_path, options, cause):
    assert cause in cli("grid", WONOREJO, "--method", "idw", "--out", tmp_path / "b.tif", *options, fails=True)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a screen")
def test_demo_with_no_screen_says_where_it_wrote(tmp_path, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    ran = subprocess.run(
        [sys.executable, "-m", "reservoir_gis", "demo"], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert str(tmp_path / "demo-output" / "map.png") in ran.stdout
    assert pixels(tmp_path / "demo-output" / "map.png").std() > 20
    assert "Dead storage is full in" in pdf_text(tmp_path / "demo-output" / "report.pdf")


def test_help_loads_no_heavy_library():
    code = "import sys, reservoir_gis.cli.main; print({*sys.argv[1:]} & set(sys.modules))"
    heavy = "numpy", "numba", "PySide6", "reservoir_gis.workflows"
    assert subprocess.check_output([sys.executable, "-c", code, *heavy], text=True).strip() == "set()"


def test_evaluate_warns_of_spikes_as_grid_does(cli, tmp_path):
    xy = bowl_lines(100)
    depths = bowl_depth(xy)
    depths[len(xy) // 2 + 20] += 15
    given = write_rows(tmp_path / "a.csv", "x,y,depth", xy, depths), "--method", "idw", "--cell", 50
    (warning,) = [each for each in cli("grid", *given, "--out", tmp_path / "a.tif")["warnings"] if "spike" in each]
    assert cli("evaluate", *given)["warnings"].count(warning) == 1
    assert "look like spikes" not in str(cli("evaluate", *given, "--exclude", "spikes,strays")["warnings"])

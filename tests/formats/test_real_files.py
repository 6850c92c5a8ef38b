import pytest

from tests.helpers import shared

FACTS = {
    "caputh/soundings.csv": {"count": 43_155, "crs": "EPSG:32633"},
    "caputh/waterbody.shp": {"area_m2": 494_409, "crs": "EPSG:25833"},
    "rotoma/soundings.csv": {"count": 10_000},
    "rotoma/shoreline.shp": {"area_m2": 11_136_806, "crs": "EPSG:2193"},
    "longlake/LongLakeDepthSurvey.shp": {"count": 64, "kind": "points"},
    "longlake/LongLakeMarshWaterPoly.shp": {"count": 3, "kind": "polygons"},
    "sonar/deeper.csv": {"count": 913, "skipped": 34_879 - 913, "z_range": [-17.556, -3.101], "crs": "EPSG:32654"},
    "sonar/nmea.log": {"count": 142, "skipped": 0},
    "layers/ne_10m_lakes.shp": {"count": 1343, "kind": "polygons"},
    "layers/ne_10m_rivers_north_america.shp": {"count": 5261, "kind": "lines"},
    "layers/blockgroups.zip": {"count": 663},
    "layers/latin1.shp": {"count": 1},
}


@pytest.mark.parametrize("name", FACTS)
def test_real_file(cli, name):
    found = cli("inspect", shared("surveys") / name)
    for key, value in FACTS[name].items():
        assert found[key] == (value if isinstance(value, str) else pytest.approx(value, rel=2e-6))


def test_long_lake_is_picked_and_its_metres_are_read(cli, tmp_path):
    folder = shared("surveys/longlake")
    found = cli(
        "grid",
        folder / "LongLakeDepthSurvey.shp",
        "--boundary",
        folder / "LongLakeMarshWaterPoly.shp",
        "--method",
        "tin",
        "--out",
        tmp_path / "b.tif",
    )
    assert found["volume_m3"] == pytest.approx(911_488, rel=0.03)
    assert any("Long Lake" in warning for warning in found["warnings"])


def test_caputh_with_its_gauge_table(cli):
    folder = shared("surveys/caputh")
    plain, gauged = (
        cli("inspect", folder / "soundings.csv", *more) for more in ([], ["--gauge", folder / "waterlevel.csv"])
    )
    assert 0.72 <= gauged["z_range"][0] - plain["z_range"][0] <= 0.777
    assert cli("quality", folder / "soundings.csv", "--boundary", folder / "waterbody.shp")["outside"] == 870

"""Options are used or answered, and no command destroys what it was not asked to write."""

import numpy as np
import pytest
import shapely

from reservoir_gis.cartography.report.writing import write_report
from reservoir_gis.model.project import Project
from tests.helpers import CENTRE, RADIUS, bowl_shore, write_bowl, write_geojson, write_workbook


@pytest.fixture
def project(cli, tmp_path):
    shore, depths = write_bowl(tmp_path)
    cli("project", "new", path := tmp_path / "lake.rgis", "--name", "Lake", "--crs", "EPSG:32749")
    cli("project", "add", path, "--year", 2020, "--soundings", depths, "--boundary", shore, "--water-level", 100)
    return path


def test_an_input_is_never_the_output(cli, tmp_path):
    _, depths = write_bowl(tmp_path)
    before, other = depths.read_bytes(), tmp_path / ".." / tmp_path.name / depths.name
    assert "one of the inputs" in cli("predict", depths, "--at", depths, "--out", other, fails=True)
    assert depths.read_bytes() == before


def test_a_report_replaces_its_own_workbook_and_no_other(tmp_path, demo):
    own = write_workbook(tmp_path / "lake.xlsx", Data=[(1, 2)])
    before = own.read_bytes()
    for _ in range(2):
        assert write_report(Project.of(demo), tmp_path / "lake.pdf")[1].name == "lake (2).xlsx"
    assert own.read_bytes() == before


def test_a_project_takes_a_water_level_and_names_what_it_cannot_take(cli, tmp_path, project):
    (tmp_path / "at.csv").write_text("x,y\n{},{}\n".format(*CENTRE))
    command = "predict", project, "--method", "tin", "--at", tmp_path / "at.csv", "--out", tmp_path / "z.csv"
    warnings = " ".join(cli(*command, "--water-level", 150, "--draft", 1)["warnings"])
    assert "--draft: not used" in warnings and "hang from 150 m" in warnings
    assert np.loadtxt(tmp_path / "z.csv", delimiter=",", skiprows=1)[2] == pytest.approx(130, abs=0.1)
    assert "--level takes a number" in cli("capacity", project, "--level", "inf", fails=True)


def test_a_pool_with_no_soundings_is_named(cli, tmp_path):
    _, depths = write_bowl(tmp_path)
    pools = bowl_shore() | shapely.Point(CENTRE + 2 * RADIUS).buffer(100)
    shore = write_geojson(tmp_path / "pools.geojson", [pools])
    found = cli("grid", depths, "--boundary", shore, "--method", "tin", "--cell", 20, "--out", tmp_path / "bed.tif")
    assert any("holds no sounding" in note for note in found["notes"])


def test_check_points_in_feet(cli, tmp_path):
    rows = "".join(f"{n},{n},{100 + n},{n},{n},{101 + n}\n" for n in range(0, 4000, 200))
    (tmp_path / "c.csv").write_text("x map,y map,z map,x field,y field,z field\n" + rows)
    assert cli("accuracy", tmp_path / "c.csv", "--scale", 5000, "--z-unit", "ft")["rmse_z"] == pytest.approx(0.3048)

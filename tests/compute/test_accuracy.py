import numpy as np
import pytest
import shapely
from python_calamine import CalamineWorkbook

from reservoir_gis.compute.accuracy.check_design import (
    allocate,
    propose_points,
    required_counts,
    sample_size,
    spread_of,
)
from reservoir_gis.compute.accuracy.standards import class_met, read_limits, within_tvu
from reservoir_gis.support.resources import RESOURCES
from reservoir_gis.workflows.accuracy.attributes import read_returned_form
from tests.helpers import CENTRE, REFERENCE, bowl_depth, bowl_lines, bowl_shore, table, write_bowl, write_rows


@pytest.mark.parametrize(
    ("name", "figures", "level"),
    [
        ("sni_passing.csv", (0.12414, 0.18838, 0.20111, 0.33182), 1),
        ("sni_failing.csv", (1.74864, 2.65356, 1.53227, 2.52809), None),
    ],
)
def test_the_standard_s_examples(cli, tmp_path, name, figures, level):
    found = cli("accuracy", REFERENCE / name, "--scale", 5000, "--out", tmp_path / "forms.xlsx")
    assert [found[key] for key in ("rmse_r", "ce90", "rmse_z", "le90")] == pytest.approx(figures, abs=1e-5)
    assert found["horizontal_class"] == found["vertical_class"] == level
    form = CalamineWorkbook.from_path(tmp_path / "forms.xlsx").get_sheet_by_name("Horizontal form").to_python()
    assert len(form) == found["count"] + 5 and form[-1][-1] == pytest.approx(figures[1], abs=1e-5)


def test_the_prescribed_statement_and_the_largest_scales(cli):
    found = cli("accuracy", REFERENCE / "sni_passing.csv", "--scale", 5000)
    assert found["statement"] == (
        "Peta ini memiliki ketelitian horizontal sebesar 0,19 m dan ketelitian vertikal sebesar 0,33 m. "
        "Kelas ketelitian peta ini adalah ketelitian horizontal kelas 1 dan ketelitian vertikal kelas 1."
    )
    assert found["largest_scales"] == [2500, 2500, 1000]
    coastal = cli("accuracy", REFERENCE / "sni_passing.csv", "--scale", 10000, "--kind", "lpi")
    assert (
        coastal["statement"]
        == "Peta ini memiliki ketelitian horizontal sebesar 0,21 m dan ketelitian vertikal sebesar 0,39 m."
    )


@pytest.mark.parametrize(
    ("horizontal", "vertical", "level"),
    [(1.0, 1.0, 1), (1.001, 1.001, 2), (1.5, 1.5, 2), (1.501, 1.501, 3), (2.5, 2.5, 3), (2.501, 2.501, None)],
)
def test_class_limits(horizontal, vertical, level):
    limits = read_limits()["RBI"]
    assert (
        class_met(horizontal, limits.horizontal_limits(5000))
        == class_met(vertical, limits.vertical_limits(5000))
        == level
    )


def test_another_edition_s_limits(cli, tmp_path):
    text = (
        (RESOURCES / "standards" / "sni-8202-2015.json")
        .read_text()
        .replace("2015", "trial")
        .replace("[0.2, 0.3, 0.5]", "[0.02, 0.04, 0.5]")
    )
    (tmp_path / "limits.json").write_text(text)
    found = cli("accuracy", REFERENCE / "sni_passing.csv", "--scale", 5000, "--limits", tmp_path / "limits.json")
    assert (found["edition"], found["horizontal_class"]) == ("SNI 8202:trial", 2)


def test_soundings_test_only_the_vertical(cli, tmp_path):
    shore, depths = write_bowl(tmp_path)
    cli("grid", depths, "--boundary", shore, "--method", "spline", "--out", tmp_path / "bed.tif")
    xy = CENTRE + np.random.default_rng(0).uniform(-300, 300, (12, 2))
    checks = write_rows(tmp_path / "checks.csv", "x,y,depth", xy, bowl_depth(xy) + 0.4)
    found = cli("accuracy", checks, "--scale", 5000, "--bed", tmp_path / "bed.tif")
    assert found["le90"] == pytest.approx(1.6499 * 0.4, abs=0.02) and found["ce90"] is found["horizontal_class"] is None
    assert (
        found["statement"].endswith("vertikal kelas 1. Ketelitian horizontal tidak diuji.")
        and "horizontal sebesar" not in found["statement"]
    )
    assert (found["within_tvu"]["Special"], found["within_tvu"]["1a, 1b"]) == (0, 1)
    assert "20 vertical check points are needed; there are 12." in found["warnings"]
    assert "--bed" in cli("accuracy", checks, "--scale", 5000, fails=True)


def test_tvu_grows_with_depth():
    assert within_tvu(np.array([0.6, 0.6]), np.array([1.0, 100.0])) == {
        "Exclusive": 0.5,
        "Special": 0.5,
        "1a, 1b": 0.5,
        "2": 1.0,
    }


@pytest.mark.parametrize(
    ("area", "counts"), [(500, (20, 20, 0)), (501, (25, 20, 10)), (750, (25, 20, 10)), (751, (30, 25, 15))]
)
def test_required_counts(area, counts):
    assert required_counts(area * 1e6) == counts


def test_proposed_points_satisfy_the_rules_and_lines_do_not():
    box, xy = bowl_shore().bounds, propose_points(bowl_shore(), 20)
    apart = np.hypot(*(xy[:, None] - xy).T)[np.triu_indices(20, 1)]
    assert (
        apart.min() >= 100 * 2**0.5 and shapely.contains_xy(bowl_shore(), *xy.T).all() and not spread_of(xy, box).short
    )
    western = spread_of(bowl_lines()[:500], box)
    assert western.short == [1, 3] and western.crowded.all()


def test_the_published_attribute_sample(tmp_path):
    rows = table("sni_land_cover_sample.csv")
    assert sample_size(1160, 0.05) == 297
    assert allocate(rows["population"], 297).tolist() == rows["sample"].tolist()
    (tmp_path / "form.csv").write_text(
        "Kelas peta;Kelas lapangan\n" + "Sawah;sawah \n" * 245 + "Sawah;Kebun\n" * 52 + "Sawah;\n"
    )
    matrix, verdict = read_returned_form(tmp_path / "form.csv", 85)
    assert "245 of 297, or 82.49%: it falls short" in verdict and matrix.columns[1].values.tolist() == [0, 52]


def test_a_check_point_that_lacks_a_coordinate_is_named(cli, tmp_path):
    rows = "588000,9114000,5,588000.1,9114000,5.1\n,9114500,6,588500,9114500,6.1\n"
    (tmp_path / "a.csv").write_text("x map,y map,z map,x field,y field,z field\n" + rows)
    assert "Not tested horizontally: line 3." in cli("accuracy", tmp_path / "a.csv", "--scale", 5000)["warnings"]

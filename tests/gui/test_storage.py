import csv

import numpy as np
import pytest
from PySide6.QtCore import Qt
from python_calamine import CalamineWorkbook

from reservoir_gis.formats.tables.writing import write_table
from reservoir_gis.gui.dialogs.perspective import PerspectiveDialog
from reservoir_gis.model.project import Project
from tests.gui.operator import facts
from tests.helpers import CENTRE, DEPTH, RADIUS, bowl_depth, bowl_lines, pixels, write_bowl, write_rows


@pytest.fixture
def keeper(user, tmp_path):
    shore, depths = write_bowl(tmp_path)
    user.drop(shore, depths.rename(tmp_path / "bowl 2004.csv"))
    user.choose(user.window.method.fields["method"], "spline")
    user.press("Make map")
    return user


def test_look_ups_zones_and_dredging(keeper):
    tab = keeper.tab("capacity")
    keeper.type(tab.volume, round(np.pi * RADIUS**2 * DEPTH / 8))
    assert keeper.project.shown_level == pytest.approx(-10, abs=0.02) and tab.line.value() == keeper.project.shown_level
    keeper.type(keeper.window.data.levels["low_water"], -10)
    assert float(facts(tab)["Effective storage"].split()[0]) == pytest.approx(
        np.pi * RADIUS**2 * DEPTH * 3 / 8e6, rel=0.003
    )
    keeper.press("Draw an area")
    for corner in ((-200, -200), (200, -200), (200, 200), (-200, 200)):
        keeper.click(CENTRE + corner)
    keeper.key(Qt.Key.Key_Return)
    keeper.type(tab.target, -20)
    x0, y0, x1, y1 = np.array(keeper.document.sketches["area"].bounds) - np.tile(CENTRE, 2)
    exact = DEPTH / RADIUS**2 * ((x1**3 - x0**3) * (y1 - y0) + (y1**3 - y0**3) * (x1 - x0)) / 3
    assert float(facts(tab)["To dredge"].split()[0].replace(",", "")) == pytest.approx(exact, rel=0.01)


def test_a_summary_is_exported_with_bare_amounts(keeper, tmp_path):
    summary = keeper.tab("capacity").tables.view.table
    write_table(tmp_path / "a.xlsx", summary)
    write_table(tmp_path / "a.csv", summary)
    book = CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_index(0).to_python()
    for rows in (book, csv.reader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines())):
        found = {name: (amount, unit) for name, _, amount, unit in rows}
        assert float(found["Volume"][0]) == pytest.approx(np.pi * RADIUS**2 * DEPTH / 2, rel=0.003)
        assert float(found["Mean depth"][0]) == pytest.approx(DEPTH / 2, rel=0.003)
        assert (found["Volume"][1], found["Mean depth"][1]) == ("m³", "m")


def test_an_earlier_table_gives_the_loss_since_then(keeper, tmp_path):
    (tmp_path / "tabel 1984.csv").write_text("Elevasi (m);Luas (ha);Volume (juta m³)\n0;80;10,0\n-10;40;2,5\n-22;0;0\n")
    keeper.drop(tmp_path / "tabel 1984.csv")
    keeper.press("Import")
    assert keeper.scope.reservoir.capacity_tables[0].area.tolist() == [0, 4e5, 8e5]
    loss = keeper.tab("sediment").tables.view.table.columns[4].values
    assert loss[1] == pytest.approx((1e7 - np.pi * RADIUS**2 * DEPTH / 2) / 20, rel=0.01)


def test_sediment_map_and_sections(keeper, tmp_path):
    xy = bowl_lines()
    keeper.drop(write_rows(tmp_path / "2014.csv", "x,y,depth", xy, np.minimum(bowl_depth(xy), 15)))
    keeper.press("OK")
    tab = keeper.tab("sediment")
    earlier, later = tab.earlier.value, tab.later.value
    keeper.choose(tab.earlier, later)
    keeper.choose(tab.later, earlier)
    keeper.press("Compare")
    assert (tab.earlier.value, tab.later.value) == (earlier, later)
    assert float(facts(tab)["Net deposit"].split()[0].replace(",", "")) == pytest.approx(np.pi * 250**2 * 2.5, rel=0.02)
    keeper.document.adjust(keeper.project.with_layer("soundings", visible=False))
    keeper.wait()
    red, _, blue = keeper.colour_at(CENTRE)
    assert red > blue + 60 and min(keeper.colour_at(CENTRE + np.array([0, 400]))) > 200  # no silt, so nearly white

    keeper.press("Map every survey")
    keeper.menu("Section")
    keeper.click(CENTRE - np.array([450, 0]))
    keeper.click(CENTRE + np.array([450, 0]))
    keeper.key(Qt.Key.Key_Return)
    section = keeper.tab("section")
    assert [column.values.min() for column in section.table.columns[1:3]] == pytest.approx([-15, -20], abs=0.3)
    keeper.hover(keeper.spot(CENTRE))
    assert section.cursor_line.value() == pytest.approx(450, abs=12)


def test_the_long_profile_keeps_to_the_deep(user, demo):
    user.open(Project.of(demo))
    profile = user.tab("section").table
    distance, z = profile.columns[0].values, profile.columns[1].values
    assert distance[-1] > 3500 and np.nanmean(z) < np.nanmean(demo.survey.bed.surface.z) - 5


def test_the_3d_view_orbits_and_exports(keeper, tmp_path):
    keeper.menu("3D view…")
    dialog = keeper.dialog(PerspectiveDialog)
    before = pixels(dialog.orbit.image)
    keeper.key(Qt.Key.Key_Down, dialog.orbit)
    after = pixels(dialog.orbit.image)
    assert (after[..., 2] > after[..., 0] + 15).mean() > (before[..., 2] > before[..., 0] + 15).mean() > 0.1
    keeper.press("Export picture…")
    assert pixels(keeper.give_file(tmp_path / "3d.png")).shape[1] == 3 * dialog.orbit.width()


def test_one_of_two_dams_is_picked_with_all_its_years(user, tmp_path):
    rows = [
        f"{year},{300 + h},{h * share},{120 + h},{2 * h * share}"
        for year, share in ((1990, 2), (2005, 1))
        for h in range(5)
    ]
    (tmp_path / "a.csv").write_text("\n".join(["Year,Upper level,Upper hm3,Lower level,Lower hm3", *rows]))
    user.drop(tmp_path / "a.csv")
    dialog = user.dialog()
    dialog.table.setCurrentIndex(1)
    dialog.table.activated.emit(1)
    user.press("Import")
    tables = user.scope.reservoir.capacity_tables
    assert [(each.year, each.level[-1], each.volume[-1]) for each in tables] == [(1990, 124, 16e6), (2005, 124, 8e6)]

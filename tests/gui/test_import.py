import numpy as np
import pytest
import shapely
from PySide6.QtCore import Qt

from reservoir_gis.gui.dialogs.import_soundings import ImportDialog
from reservoir_gis.model.project import Project
from tests.formats.vectors.test_cad import drawing, kite
from tests.helpers import (
    CENTRE,
    bowl_depth,
    bowl_lines,
    bowl_shore,
    pixels,
    write_bowl,
    write_geojson,
    write_rows,
    write_workbook,
)

XY = bowl_lines()


def test_an_unclear_file_is_asked_about_once_and_remembered(user, tmp_path):
    halves = [
        write_rows(tmp_path / f"{n}.csv", "a,b,c,d", XY[n::2], XY[n::2, 0] * 0 + 25, bowl_depth(XY[n::2]) * 100)
        for n in (0, 1)
    ]
    user.drop(*halves)
    dialog = user.dialog(ImportDialog)
    user.choose(dialog.columns[2], 4)
    user.choose(dialog.kind, "depth")
    user.choose(dialog.unit, "cm")
    user.type(dialog.level, "183,5")
    user.press("Local grid")
    user.type(user.dialog().search, "tm-3 49.2")
    assert "23836" in user.dialog().list.currentItem().text()
    user.type(user.dialog().search, "utm 49s")
    user.press("OK")
    user.press("Import")
    survey = user.scope.survey
    assert (user.dialog(), user.scope.reservoir.crs, len(survey.soundings)) == (None, "EPSG:32749", len(XY))
    np.testing.assert_allclose(survey.soundings.z, 183.5 - bowl_depth(survey.soundings.xy))
    user.drop(halves[0])
    dialog = user.dialog(ImportDialog)
    assert (dialog.columns[2].value, dialog.unit.value, dialog.level.value) == (4, "cm", None)


def test_the_user_picks_among_polygons(user, tmp_path):
    lakes = write_geojson(
        tmp_path / "lakes.geojson",
        [shapely.box(*(CENTRE + 900), *(CENTRE + 3000)), bowl_shore()],
        name=["Other", "Bowl"],
    )
    user.drop(lakes, write_bowl(tmp_path)[1])
    assert user.dialog().ticked == [1]
    picture = pixels(user.dialog().picture.grab().toImage())
    assert tuple(picture[len(picture) // 2, picture.shape[1] // 2, :3]) == (0x7D, 0xB9, 0xDE)
    user.press("OK")
    assert user.scope.reservoir.name == "Bowl"
    assert user.scope.reservoir.boundary.shape.area == pytest.approx(bowl_shore().area)


def test_the_user_picks_among_the_layers_of_a_drawing(user, tmp_path):
    user.drop(drawing(tmp_path, kite("A1", 100), kite("A2", 20)))
    layers = user.dialog().list
    assert [layers.item(n).text() for n in range(layers.count())] == ["A1", "A2"]
    layers.item(1).setCheckState(Qt.CheckState.Checked)
    user.press("OK")
    assert user.scope.reservoir.boundary.shape.area == 3 * (100**2 - 20**2)


def test_summary_and_quality_check(user, tmp_path):
    depth = bowl_depth(XY)
    depth[[400, 10]] = 60, -9999
    user.drop(write_rows(tmp_path / "a.csv", "x,y,depth", XY, depth))
    assert "1 looks like a spike" in user.window.banner.text.text()
    assert "Skipped 1 (a no-data code): line 12." in str(user.scope.survey.source.findings[-1])
    user.press("Review")
    user.press("Exclude spikes and stray fixes")
    assert user.scope.survey.used.z.min() > -21
    user.menu("Undo")
    assert user.scope.survey.used.z.min() == -60


def test_all_sheets_read_the_same_when_the_choice_is_remembered(user, tmp_path):
    sheets = {
        "A": [("X", "Y", "Kedalaman"), (10, 20, 1), (10, 90, 2)],
        "B": [("Kedalaman (cm)", "X", "Y"), (300, 50, 20), (400, 50, 90)],
    }
    path = write_workbook(tmp_path / "a.xlsx", **sheets)
    user.drop(path)
    user.choose(user.dialog(ImportDialog).sheet, "all")
    user.press("Import")
    assert user.scope.survey.soundings.z.tolist() == [-1, -2, -3, -4]
    user.open(Project())
    user.drop(path)
    user.press("Import")
    assert user.scope.survey.soundings.z.tolist() == [-1, -2, -3, -4]


def test_a_field_book_takes_a_draft(user, tmp_path):
    rows = [("Cross 1 : A - B",), ("jarak", "kedalaman"), (0, 0), (50, 4)]
    user.drop(write_workbook(tmp_path / "b.xlsx", Patok=[("patok", "x", "y"), ("A", 0, 0), ("B", 100, 0)], Ukur=rows))
    assert user.dialog().draft.isVisible()
    user.type(user.dialog().draft, 0.5)
    user.press("Import")
    assert user.scope.survey.soundings.z.tolist() == [0, -4.5]


def test_the_gauge_s_time_zone_can_be_changed(user, tmp_path):
    log, gauge = tmp_path / "log.nmea", tmp_path / "gauge.csv"
    log.write_text(
        "".join(f"$GPRMC,01000{n},A,0800.0{n},S,11300.0{n * n},E,0,0,150624\n$SDDPT,10,0\n" for n in range(4))
    )
    gauge.write_text("waktu,muka air\n2024-06-15 08:00,100\n2024-06-15 09:00,101\n2024-06-15 10:00,102\n")
    user.drop(log, gauge)
    assert user.dialog().time_zone.isVisible()
    user.choose(user.dialog().time_zone, "WITA")
    user.press("Import")
    assert user.scope.survey.soundings.z == pytest.approx([91] * 4, abs=0.01)


def test_the_dialog_gives_its_reasons_and_one_click_takes_a_runner_up(user, tmp_path):
    user.drop(write_rows(tmp_path / "rover.csv", "East,North,Elevation,Depth", XY, XY[:, 0] * 0 + 88, bowl_depth(XY)))
    dialog = user.dialog(ImportDialog)
    assert 'Water surface from "Elevation": it is nearly flat.' in dialog.readings.why.text()
    assert dialog.height() <= 700
    user.press("No column is the water surface")
    assert dialog.surface.value == "none"
    user.press('Water surface from "Elevation"')
    user.press("Import")
    np.testing.assert_allclose(user.scope.survey.soundings.z, 88 - bowl_depth(XY), atol=1e-3)

"""The list of doubts and assumptions, and how they reach what is exported."""

from dataclasses import replace

import numpy as np
import pytest
import rasterio
import shapely
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QPushButton
from python_calamine import CalamineWorkbook

from reservoir_gis.cartography.drawing.remarks import DOUBT_INK
from reservoir_gis.gui.appearance import apply_language
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.model.project import Project
from reservoir_gis.support.findings import finding
from reservoir_gis.workflows.core.surveys import with_new_survey
from tests.gui.operator import LEFT
from tests.helpers import CENTRE, bowl_depth, bowl_lines, pdf_text, pixels, write_bowl, write_geojson, write_rows

SPIKES = [200, 700, 901]


def keys(user):
    return [each.key for each in user.window.findings.found]


def listed(user):
    return " ".join(label.text() for label in user.window.findings.findChildren(QLabel) if label.isVisible())


def press_beside(user, key, text):
    """The button with this text in the row of that finding."""
    panel = user.window.findings
    panel.more.setChecked(True)
    user.wait()
    row = panel.findChildren(object, "finding")[keys(user).index(key)]
    (button,) = [each for each in row.findChildren(QPushButton) if each.text() == text]
    QTest.mouseClick(button, LEFT)
    user.wait()


def open_with_findings(user, *findings):
    source = replace(user.scope.survey.source, findings=findings)
    user.open(Project.of(user.scope.with_survey(source=source)))


def export(user, entry, path):
    user.menu(entry)
    user.press("Save…")
    return user.give_file(path)


def has_doubt_in_ink(path):
    """Whether the word Doubt stands in the lower left corner of a picture."""
    ink = tuple(bytes.fromhex(DOUBT_INK[1:]))
    return bool((pixels(path)[-120:, :100] == ink).all(axis=2).any())


def make_map(user, *files, level=100):
    user.drop(*files)
    if user.dialog():
        user.press("Import")
    user.document.set_method(method="tin", cell=10.0)
    if level is not None:
        user.type(user.window.data.levels["water_level"], level)
    user.press("Make map")
    return user


@pytest.fixture
def mapped(user, tmp_path):
    return make_map(user, *write_bowl(tmp_path))


def test_a_reader_s_doubt_is_on_the_map_the_sheet_and_the_report_after_reopening(new_operator, tmp_path):
    shore, depths = write_bowl(tmp_path)
    text = depths.read_text().rstrip()
    depths.write_text(text[: text.rindex(".")])
    first = make_map(new_operator(), shore, depths)
    first.menu("Save")
    path = first.give_file(tmp_path / "bowl.rgis")
    first.window.close()
    depths.unlink()

    user, words = new_operator(), "which may have been cut short"
    user.drop(path)
    assert keys(user) == ["file-cut-short"] and "Doubt depths.csv: " in listed(user) and words in listed(user)
    assert has_doubt_in_ink(export(user, "Export picture…", tmp_path / "map.png"))
    for entry, name in (("Map sheet…", "sheet.pdf"), ("Report…", "report.pdf")):
        assert words in pdf_text(export(user, entry, tmp_path / name), "-raw")


def test_with_nothing_in_doubt_nothing_is_listed_or_printed(mapped, tmp_path):
    assert mapped.window.findings.isHidden()
    text = pdf_text(export(mapped, "Map sheet…", tmp_path / "sheet.pdf"), "-raw")
    assert "Water level 100.00 m" in text and "Doubt" not in text and "Assumption" not in text


def test_spikes_are_shown_and_excluded(user, tmp_path):
    (shore, depths), xy = write_bowl(tmp_path), bowl_lines()
    write_rows(depths, "x,y,depth", xy, bowl_depth(xy) + 15 * np.isin(np.arange(len(xy)), SPIKES))
    make_map(user, shore, depths)

    def marked():
        return [red > 200 and green < 60 for red, green, _ in map(user.colour_at, xy[SPIKES])]

    press_beside(user, "spikes", "Show")
    assert all(marked())
    user.key(Qt.Key.Key_Escape)
    assert not any(marked())
    press_beside(user, "spikes", "Exclude")
    assert user.scope.survey.cleaning.excluded.tolist() == SPIKES and not keys(user)


def test_a_missing_level_is_accepted_or_typed(user, tmp_path):
    make_map(user, *write_bowl(tmp_path), level=None)
    press_beside(user, "level-not-stated", "Accept")
    assert user.window.findings.isHidden()
    user.menu("Undo")
    press_beside(user, "level-not-stated", "Set it")
    assert user.window.focusWidget() is user.window.data.levels["water_level"]
    user.type(user.window.focusWidget(), 100)
    assert not keys(user)


def test_a_wrong_level_is_corrected(mapped):
    mapped.type(mapped.window.data.levels["shore_level"], 1000)
    press_beside(mapped, "level-far-above", "Correct it")
    assert mapped.window.focusWidget() is mapped.window.data.levels["shore_level"]
    mapped.type(mapped.window.focusWidget(), 100)
    assert not keys(mapped)


def test_water_above_the_shore_is_lowered_or_given_a_higher_shoreline(mapped, tmp_path):
    mapped.type(mapped.window.water.level, 101)
    press_beside(mapped, "banks-continued", "Lower the water")
    assert mapped.project.shown_level == 100 and not keys(mapped)
    mapped.type(mapped.window.data.levels["high_water"], 102)
    press_beside(mapped, "banks-continued", "Load a higher shoreline…")
    mapped.give_file(write_geojson(tmp_path / "higher.geojson", [shapely.Point(CENTRE).buffer(525)]))
    mapped.type(mapped.window.data.levels["shore_level"], 102)
    press_beside(mapped, "stale-map", "Make it again")
    assert not keys(mapped) and mapped.scope.survey.bed.outline.area == pytest.approx(np.pi * 525**2, rel=0.01)


def test_a_missing_boundary_and_a_mended_file_are_loaded(user, tmp_path):
    shore, depths = write_bowl(tmp_path)
    whole = depths.read_text()
    depths.write_text(whole + "588000,9113000,\n")
    make_map(user, depths)
    press_beside(user, "no-boundary", "Load a boundary…")
    user.give_file(shore)
    depths.write_text(whole)
    press_beside(user, "skipped", "Load again…")
    user.give_file(depths)
    user.press("Import")
    user.press("A replacement for its soundings")
    user.key(Qt.Key.Key_Return, user.dialog())
    user.press("Make map")
    assert not {"skipped", "no-boundary"} & {*keys(user)}


@pytest.mark.parametrize(
    ("found", "text", "tab"),
    [
        (finding("poor-prediction"), "Review", "quality"),
        (finding("range-without-ends", range="R1"), "Tables", "tables"),
    ],
)
def test_a_button_opens_the_tab_where_the_data_can_be_checked(mapped, found, text, tab):
    open_with_findings(mapped, found)
    press_beside(mapped, found.key, text)
    (shown,) = [part for part in mapped.window.drawer.findChildren(Tab) if part.isVisible()]
    assert shown is mapped.tab(tab)


def test_a_comparison_s_buttons_act_on_the_survey_that_they_concern(mapped, tmp_path):
    xy = bowl_lines()
    mapped.type(mapped.window.data.year, 2010)
    mapped.open(Project.of(with_new_survey(mapped.scope, 2020)))
    mapped.drop(write_rows(tmp_path / "later.csv", "x,y,depth", xy, 0.9 * bowl_depth(xy)))
    mapped.type(mapped.window.data.levels["water_level"], "")
    mapped.tab("sediment")
    mapped.press("Compare")
    mapped.choose(mapped.window.data.survey, 0)
    press_beside(mapped, "same-water-level", "Set it")
    assert mapped.scope.survey.year == 2020
    mapped.type(mapped.window.focusWidget(), 100)
    press_beside(mapped, "stale-comparison", "Compare again")
    assert not {"same-water-level", "stale-comparison"} & {*keys(mapped)}


@pytest.mark.parametrize("name", ["map.png", "sheet.pdf", "bed.tif"])
def test_a_map_that_is_out_of_date_is_made_again_before_it_is_exported(mapped, tmp_path, name):
    mapped.document.set_method(method="idw", cell=20.0)
    mapped.wait()
    assert keys(mapped) == ["stale-map"]
    if name == "map.png":
        assert not has_doubt_in_ink(export(mapped, "Export picture…", tmp_path / name))
    elif name == "sheet.pdf":
        text = pdf_text(export(mapped, "Map sheet…", tmp_path / name))
        assert "IDW" in text and "TIN" not in text and "out of date" not in text
    else:
        with rasterio.open(export(mapped, "Export data…", tmp_path / name)) as file:
            assert file.res == (20, 20)
    assert mapped.scope.survey.bed.surface.grid.cell == 20 and not keys(mapped)


@pytest.mark.parametrize(
    ("column", "printed"), [("depth", "not stated Method"), ("elevation", "not stated; the highest sounding is at")]
)
def test_a_sheet_prints_no_level_as_measured_that_was_not_given(user, tmp_path, column, printed):
    (shore, table), xy = write_bowl(tmp_path), bowl_lines()
    write_rows(table, f"x,y,{column}", xy, bowl_depth(xy) if column == "depth" else 100 - bowl_depth(xy))
    make_map(user, shore, table, level=None)
    text = pdf_text(export(user, "Map sheet…", tmp_path / "sheet.pdf"), "-raw")
    assert f"Water level {printed}" in text and "Assumption No water level was given" in text
    assert user.canvas.scene.subtitle.startswith("Water level not stated")


def test_a_workbook_of_a_map_that_is_out_of_date_says_so(mapped, tmp_path):
    tab = mapped.tab("capacity")
    mapped.document.set_method(cell=20.0)
    mapped.wait()
    tab.tables.view.export()
    book = CalamineWorkbook.from_path(mapped.give_file(tmp_path / "storage.xlsx"))
    assert "out of date" in book.get_sheet_by_name("Doubts and assumptions").to_python()[1][1]


def test_the_list_is_not_clipped_and_leaves_room_for_the_map(new_operator, tmp_path):
    apply_language("id")
    user = new_operator()
    panel = user.window.findings
    user.drop(*write_bowl(tmp_path))
    for button in panel.findChildren(QPushButton):
        assert button.visibleRegion().boundingRect() == button.rect()
    open_with_findings(user, *(finding("gaps-closed", count=n) for n in range(2, 30)))
    user.press("Semua (29)")
    user.tab("capacity")
    assert user.canvas.height() > 1.7 * panel.height() and user.window.height() <= 740

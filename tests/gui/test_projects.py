import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QMessageBox

from reservoir_gis.project.file import open_project
from tests.helpers import CENTRE, REFERENCE, shared, write_bowl


def test_save_and_reopen_as_it_was_left(new_operator, tmp_path):
    user = new_operator()
    user.drop(*write_bowl(tmp_path))
    user.choose(user.window.method.fields["method"], "idw")
    user.press("Make map")
    user.type(user.window.water.level, -4)
    user.canvas.zoom(2)
    user.menu("New")
    assert user.dialog(QMessageBox).text() == "Save the changes to this project?"
    user.press("Cancel")
    user.menu("Save")
    path = user.give_file(tmp_path / "bowl.rgis")
    user.window.banner.hide()
    user.wait()
    assert not user.window.isWindowModified()

    second = new_operator()
    second.drop(path)
    assert "open in another window" in second.window.banner.text.text()
    second.window.banner.hide()
    second.wait()
    assert np.abs(second.picture() - user.picture()).mean() < 0.1 and second.window.method.stale.isHidden()
    second.menu("Save")
    second.dialog().setOption(second.dialog().Option.DontConfirmOverwrite)
    second.give_file(path)
    assert "open in another window" in second.message()

    user.type(user.window.data.name, "Bowl")
    user.window.close()
    user.press("Save")
    assert not user.window.isVisible() and open_project(path).shown.reservoir.name == "Bowl"
    assert new_operator().window.projects.recent == [path]


def test_unsaved_work_is_recovered_after_a_crash(new_operator, tmp_path):
    user = new_operator()
    user.drop(*write_bowl(tmp_path))
    user.window.projects.recovery.keep()
    user.wait()
    second = new_operator()
    assert not second.window.projects.offer_recovery()
    user.window.projects.recovery._claim.release()  # as the system does when a process dies
    assert second.window.projects.offer_recovery()
    second.press("Recover")
    np.testing.assert_array_equal(second.scope.survey.soundings.z, user.scope.survey.soundings.z)
    assert second.window.isWindowModified()


def test_a_second_file_becomes_another_year(user, tmp_path):
    shore, depths = write_bowl(tmp_path)
    user.drop(shore, depths.rename(tmp_path / "bowl 2004.csv"))
    user.drop(write_bowl(tmp_path)[1])
    user.type(user.dialog().year, 2014)
    user.press("OK")
    user.choose(user.window.data.survey, 0)
    assert [survey.year for survey in user.scope.reservoir.surveys] == [
        2004,
        2014,
    ] and user.canvas.scene.title == "2004"


def test_field_book_tables_paste_and_undo(user):
    user.drop(REFERENCE / "wonorejo_monuments.csv", REFERENCE / "wonorejo_range16.csv")
    assert "misclosure -0.139" in user.dialog().account.toPlainText()
    user.press("Import")
    before, tab = user.scope.survey.soundings.xy, user.tab("tables")
    user.choose(tab.sheet, "monuments")
    tab.view.setCurrentIndex(tab.view.cells.index(0, 1))
    QApplication.clipboard().setText("588696,954\t9114535,848\n588525,53\t9114704,901\n")
    user.key(Qt.Key.Key_V, tab.view, Qt.KeyboardModifier.ControlModifier)
    np.testing.assert_allclose(user.scope.survey.soundings.xy - before, [(10, 0)] * 28, atol=1e-6)
    user.menu("Undo")
    tab.view.edit(tab.view.currentIndex())
    editor = tab.view.findChild(QLineEdit)
    QTest.keyClicks(editor, "12x")
    assert "border" in editor.styleSheet()
    user.key(Qt.Key.Key_Return, editor)
    assert '"12x" is not a number' in user.message()
    assert user.scope.survey.soundings.xy is before
    assert {"monuments", "ranges"} < set(user.context.selection.layers)


def test_whitewater_through_the_dialog(user):
    user.drop(shared("surveys/whitewater/WW_sed_survey_data.xlsx"))
    user.press("Local grid")
    user.type(user.dialog().search, "26915")
    user.press("OK")
    user.press("Import")
    reservoir = user.scope.reservoir
    assert [survey.year for survey in reservoir.surveys] == [1850, 1939, 1964, 1975, 1978, 1994]
    assert (len(reservoir.network.ranges), reservoir.crs) == (94, "EPSG:26915")
    assert sum(len(survey.soundings) for survey in reservoir.surveys) == 15_296 - 23  # rows with no elevation
    start, end = np.array([(586247.5412, 4895023.506), (585635.006, 4896033.825)])
    first = start + (-99.6 - 16.3) * 0.3048 * (end - start) / np.hypot(*(end - start))
    np.testing.assert_allclose(user.scope.survey.soundings.xy[0], first, atol=1e-6)
    assert user.scope.survey.soundings.z[0] == pytest.approx(680.4 * 0.3048)


def test_draw_and_adjust_a_boundary(user, tmp_path):
    user.drop(write_bowl(tmp_path)[1])
    user.menu("Draw on the map")
    for corner in ((-400, -400), (400, -400), (400, 400), (-400, 400)):
        user.click(CENTRE + corner)
    user.key(Qt.Key.Key_Return)
    assert user.scope.reservoir.boundary.shape.area == pytest.approx(800**2, rel=0.01)
    user.drag(CENTRE + np.array([0, 400]), CENTRE + np.array([0, 200]))
    assert user.scope.reservoir.boundary.shape.area == pytest.approx(800 * 700, rel=0.01)
    user.click(CENTRE + np.array([0, 200]), Qt.KeyboardModifier.ControlModifier)
    assert user.scope.reservoir.boundary.shape.area == pytest.approx(800**2, rel=0.01)


def test_a_wall_is_marked_with_two_clicks(user, tmp_path):
    user.drop(*write_bowl(tmp_path))
    user.menu("Mark a wall or open end")
    user.click(CENTRE + np.array([500, 0]))
    user.click(CENTRE + np.array([0, -500]))
    assert user.scope.reservoir.breaklines.walls.length == pytest.approx(np.pi * 250, rel=0.02)


def test_files_named_for_two_years_become_two_surveys(user, tmp_path):
    shore, depths = write_bowl(tmp_path)
    for year in (2024, 2009):
        (tmp_path / f"{year}.csv").write_bytes(depths.read_bytes())
    user.drop(shore, tmp_path / "2024.csv", tmp_path / "2009.csv")
    user.press("One survey a year")
    first, second = user.scope.reservoir.surveys
    assert (first.year, second.year) == (2009, 2024) and len(first.soundings) == len(second.soundings) > 0


def test_an_undated_survey_is_asked_its_year_when_a_second_comes(user, tmp_path):
    shore, depths = write_bowl(tmp_path)
    user.drop(shore, depths)
    user.drop(depths)
    user.type(user.dialog().year, 2004)
    user.type(user.dialog().own_year, 2014)
    user.press("OK")
    assert [survey.year for survey in user.scope.reservoir.surveys] == [2004, 2014]


def test_a_table_of_several_years_is_offered_as_several_surveys(user, tmp_path):
    shore, depths = write_bowl(tmp_path)
    heading, *rows = depths.read_text().splitlines()
    depths.write_text("\n".join([f"{heading},year", *(f"{row},{year}" for year in (2009, 2024) for row in rows)]))
    user.drop(shore, depths)
    user.press("One survey a year")
    surveys = user.scope.reservoir.surveys
    assert [(each.year, len(each.soundings)) for each in surveys] == [(2009, len(rows)), (2024, len(rows))]

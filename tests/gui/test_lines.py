"""The line editor, the Quality tab's rows, and named sections."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from reservoir_gis.model.project import Project
from reservoir_gis.model.ranges import Monument, Range, RangeNetwork
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Source, Survey
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.workflows.editing.drawn_sections import with_drawn_section
from reservoir_gis.workflows.mapping.maps import make_map
from reservoir_gis.workflows.reporting.document import Profile
from reservoir_gis.workflows.reporting.report import chapters_of
from reservoir_gis.workflows.storage.sections import section_lines
from tests.gui.operator import LEFT, PLAIN
from tests.helpers import CENTRE, LEVEL, bowl_depth

Key = Qt.Key
RUN = np.arange(-200.0, 201, 5)
SPIKE = 2 * len(RUN) + 30


def surveyed():
    """Four named lines to the north, and a check line to the east that reads 0.4 m too deep. One spike."""
    parts = [np.column_stack([0 * RUN + x, RUN]) for x in (-152, -52, 52, 152)] + [np.column_stack([RUN, 0 * RUN + 2])]
    xy, line = np.concatenate(parts) + CENTRE, np.repeat(np.arange(5), len(RUN))
    z = LEVEL - bowl_depth(xy) - 0.4 * (line == 4)
    z[SPIKE] += 6
    new = Soundings(xy, z, line, line_names=("A", "B", "C", "D", "Check"))
    surveys = (
        Survey(year=2010, soundings=Soundings(xy.copy(), LEVEL - bowl_depth(xy) - 1)),
        Survey(year=2020, soundings=new, source=Source(from_depths=True), water_level=LEVEL),
    )
    return Project((Reservoir(surveys=surveys),))


@pytest.fixture
def tab(user, qtbot):
    user.open(surveyed())
    with qtbot.waitActive(user.window):
        user.window.activateWindow()
    return user.tab("lines")


def stroke(user, tab, *path, keys=PLAIN):
    """With the left button, through (distance, depth) pairs."""
    spots = [QPoint(*map(round, pixel)) for pixel in tab.profile.to_pixels(np.array(path, float))]
    QTest.mousePress(tab.profile.viewport(), LEFT, keys, spots[0])
    for spot in spots[1:]:
        QTest.mouseMove(tab.profile.viewport(), spot)
    QTest.mouseRelease(tab.profile.viewport(), LEFT, keys, spots[-1])
    user.wait()


def layer(tab, name):
    return next(dots.points for dots in tab.profile.shown() if dots.name == name)


def test_keys_step_through_lines_with_flags_crossings_and_other_years(user, tab):
    assert tab.list.table.columns[0].values == ["Line A", "Line B", "Line C", "Line D", "Check"]
    for key in (Key.Key_PageUp, Key.Key_PageDown, Key.Key_PageDown):
        user.key(key)
    assert tab.list.currentIndex().row() == 2 and layer(tab, "Spikes")[:, 0] == pytest.approx([150])
    depth = bowl_depth(CENTRE + np.array([[52, 2]])).item()
    assert layer(tab, "Crossing lines") == pytest.approx(np.array([[202, depth + 0.4]]), abs=0.01)
    along, earlier = layer(tab, "2010").T
    assert earlier[np.abs(along - 150) < 1] == pytest.approx(bowl_depth(CENTRE + np.array([[52, -50]])) + 1)
    user.key(Key.Key_Down, tab.list)
    assert tab.place == 3
    user.key(Key.Key_N)
    assert tab.place == 2 and user.context.selection.ids.tolist() == [SPIKE]
    user.key(Key.Key_Right, tab.profile)
    assert user.context.selection.ids.tolist() == [SPIKE + 1]


def test_the_profile_and_the_map_follow_each_other(user, tab):
    user.hover(user.spot(CENTRE + np.array([-152, 100])))
    assert tab.profile.cursor_line.value() == pytest.approx(300, abs=3)
    QTest.mouseMove(tab.profile.viewport(), QPoint(*map(round, tab.profile.to_pixels(np.array([100, 17.0])))))
    user.wait()
    assert user.document.marks["lines"][-1].features.shapes[0] - CENTRE == pytest.approx([-152, -100], abs=2)
    user.menu("Select")
    user.drag(CENTRE + np.array([130, 88]), CENTRE + np.array([170, 122]))
    assert tab.place == 3 and RUN[tab.profile.chosen].tolist() == list(range(90, 121, 5))


def test_a_box_excludes_and_a_lasso_restores(user, tab):
    stroke(user, tab, (47, 14), (72, 19))
    user.key(Key.Key_Delete, tab.profile)
    assert user.scope.survey.cleaning.excluded.tolist() == [10, 11, 12, 13, 14] and len(layer(tab, "Excluded")) == 5
    user.choose(tab.tool, "lasso")
    stroke(user, tab, (57, 15), (80, 15), (80, 19), (57, 19))
    user.press("Restore")
    assert user.scope.survey.cleaning.excluded.tolist() == [10, 11]
    user.menu("Undo")
    assert len(layer(tab, "Excluded")) == 5


def test_the_right_button_moves_the_profile_and_its_menu_brings_it_back(user, tab):
    view, right, whole = tab.profile.viewport(), Qt.MouseButton.RightButton, tab.profile.box.viewRect()
    before = tab.profile.to_pixels(tab.profile.points)
    QTest.mousePress(view, right, PLAIN, QPoint(200, 40))
    QTest.mouseMove(view, QPoint(260, 40))
    QTest.mouseRelease(view, right, PLAIN, QPoint(260, 40))
    assert tab.profile.to_pixels(tab.profile.points) == pytest.approx(before + np.array([60, 0]), abs=1)
    QTest.mouseClick(view, right, PLAIN, QPoint(200, 40))
    QTest.mouseClick(
        tab.profile.menu, LEFT, pos=tab.profile.menu.actionGeometry(tab.profile.menu.actions()[0]).center()
    )
    assert tab.profile.box.viewRect() == whole


def test_the_editor_follows_another_year_and_an_empty_project(user, tab):
    user.press("Next flag")
    user.document.adjust(user.project.showing_survey(user.scope.reservoir.keys[0]))
    tab.revert.click()  # its lines are not found yet, so there is nothing to act on
    user.wait()
    assert tab.value_name.text() == "Bed (m)" and tab.profile.points[:, 1].min() > 160 and len(layer(tab, "2020"))
    user.open(Project())  # which closes the result
    user.tab("lines")
    user.key(Key.Key_PageDown)
    assert tab.notice.text() == "Load soundings first." and not any(user.document.marks.values())


def test_depths_are_typed_dragged_and_shifted_and_the_measured_ones_kept(user, tab):
    measured = user.scope.survey.soundings.z
    user.press("Next flag")
    user.type(tab.value, "19,5")
    assert user.scope.survey.soundings.z[SPIKE] == pytest.approx(LEVEL - 19.5)
    assert layer(tab, "Measured") == pytest.approx(np.array([[150, LEVEL - measured[SPIKE]]]))
    user.choose(tab.tool, "drag")
    stroke(user, tab, (150, 19.5), (160, 18), (170, 17))
    assert user.scope.survey.soundings.z[SPIKE] == pytest.approx(LEVEL - 17, abs=0.1)
    user.press("As measured")
    for _ in range(2):
        user.type(tab.shift, "0.25")
    assert user.scope.survey.soundings.z - measured == pytest.approx(0.5 * (user.scope.survey.soundings.line == 2))
    for _ in range(5):
        user.menu("Undo")
    assert user.scope.survey.soundings.z is measured and tab.profile.points[30, 1] == LEVEL - measured[SPIKE]


@pytest.mark.parametrize("table", [0, 1])
def test_a_row_of_the_quality_tab_zooms_and_opens_its_line(user, table):
    user.open(surveyed())
    tables = user.tab("quality").tables
    user.choose(tables.choice, table)
    before = user.canvas.view.scale
    place = [each.values[0] for each in tables.view.table.columns if each.name in ("Easting (m)", "Northing (m)")]
    QTest.mouseClick(tables.view.viewport(), LEFT, pos=QPoint(20, 8))
    user.wait()
    assert user.window.drawer.key == "lines"
    assert (
        shapely.box(*user.canvas.view.bounds).contains(shapely.Point(place)) and user.canvas.view.scale < 0.7 * before
    )
    tab = user.tab("lines")
    assert user.scope.survey.soundings.xy[tab.ids[tab.profile.chosen]][0] == pytest.approx(place, abs=3)


def test_sections_are_named_saved_and_listed_with_the_survey_lines(user, tmp_path):
    user.open(surveyed())
    for north in (-50, 50):
        user.menu("Section")
        user.click(CENTRE + np.array([-180, north]))
        user.click(CENTRE + np.array([180, north]))
        user.key(Key.Key_Return)
    tab = user.tab("section")
    user.type(tab.name, "Section 1")
    assert tab.name.text() == "Section 2"
    user.type(tab.name, "Intake")
    assert tab.plot.chart.title == "Intake"
    user.choose(tab.which, ("drawn", 0))
    user.press("Delete")
    user.choose(tab.which, ("survey", 1))
    assert tab.plot.chart.title == "Line B" and tab.table.columns[0].values[-1] == pytest.approx(400)
    save_project(user.project, tmp_path / "kept.rgis")
    kept = open_project(tmp_path / "kept.rgis").shown
    assert kept.reservoir.sections == user.scope.reservoir.sections
    titles = [each.title for each in section_lines(kept.reservoir, kept.survey)]
    assert titles == ["Intake", "Line A", "Line B", "Line C", "Line D", "Check"]
    ends = (Monument("a", *(CENTRE + np.array([-150, -210]))), Monument("b", *(CENTRE + np.array([-150, 210]))))
    ranged = replace(kept.reservoir, network=RangeNetwork(ends, (Range("9", "a", "b"),)))
    assert [each.title for each in section_lines(ranged, kept.survey)][:3] == ["Intake", "Range 9", "Line B"]


def test_the_report_has_the_drawn_sections_and_the_survey_lines():
    scope = with_drawn_section(surveyed().shown, shapely.LineString([CENTRE - 100, CENTRE + 100]))
    scope = scope.with_survey(bed=make_map(replace(scope, settings=MethodSettings("idw", cell=20.0))))
    (chapter,) = [each for each in chapters_of(Project.of(scope), scope) if each.title == "Sections"]
    titles = [block.title for block in chapter.blocks if isinstance(block, Profile)]
    assert titles == ["Long profile", "Section 1", "Line A", "Line B", "Line C", "Line D", "Check"]

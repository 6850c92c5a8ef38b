"""Turning to another survey or reservoir: what follows, what counts as a change, and where work in hand lands."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QLabel, QLineEdit, QPlainTextEdit, QPushButton, QTableView, QWidget

from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.model.boundary import Boundary, Waterline
from reservoir_gis.model.display import Theme
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import Method, MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.project.file import open_project
from reservoir_gis.workflows.accuracy.map_test import with_check_lines
from reservoir_gis.workflows.core.currency import is_stale
from reservoir_gis.workflows.editing.soundings import with_excluded
from reservoir_gis.workflows.planning.lines import laid_out
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date
from tests.helpers import CENTRE, bowl_depth, bowl_lines, bowl_shore, write_bowl

SETTINGS = MethodSettings(Method.IDW, cell=25.0)
# These show the reservoir as a whole, or only offer documents.
OF_THE_RESERVOIR = {TabKey.TABLES, TabKey.SEDIMENT, TabKey.DOCUMENTS}


def bowl(name):
    """Two surveys that differ in their lines, their level and their depth. The later has a spike."""
    surveys = []
    for year, spacing, level, deep in ((2010, 100, 50.0, 20), (2020, 125, 49.0, 17)):
        xy = bowl_lines(spacing)[::2]
        z = level - bowl_depth(xy, deep)
        z[len(z) // 2] -= 30 * (year == 2020)
        soundings = Soundings(xy, z)
        surveys.append(
            Survey(f"{name} {year}", year, soundings=soundings, water_level=level, waterline=Waterline(50.0))
        )
    return Reservoir(name, boundary=Boundary(shapely.MultiPolygon([bowl_shore()])), surveys=tuple(surveys))


@pytest.fixture
def keeper(user):
    """With the later survey of the first of two reservoirs on show."""
    user.open(Project((bowl("North"), bowl("South")), SETTINGS))
    return user


def turn(choice, place):
    """Choose without waiting, so that work in hand has not ended yet."""
    choice.show_value(place)
    choice.activated.emit(place)


def shown_in(part):
    found = []
    for widget in filter(QWidget.isVisible, part.findChildren(QWidget)):
        if isinstance(widget, QLabel | QLineEdit | QPushButton):
            found.append(widget.text())
        elif isinstance(widget, QPlainTextEdit):
            found.append(widget.toPlainText())
        elif isinstance(widget, QComboBox):
            found.append([widget.itemText(place) for place in range(widget.count())])
        elif isinstance(widget, QTableView):
            model = widget.model()
            rows = range(min(model.rowCount(), 5))
            found.append([model.index(row, column).data() for row in rows for column in range(model.columnCount())])
    return found


def state_of(user, place):
    """What a tab shows; or with no tab, the panels and the map."""
    window = user.window
    if place == TabKey.SECTION:  # it has a plot and no table in sight
        return [column.text(len(column.values) // 2) for column in user.tab(place).table.columns]
    if place:
        return [shown_in(user.tab(place))]
    scene = user.canvas.scene
    panels = [shown_in(panel) for panel in (window.data, window.method, window.water)]
    return [*panels, window.findings.found, window.next_step.step, scene.title, scene.subtitle, scene.raster.low]


@pytest.fixture(scope="module")
def worked():
    """Both surveys with maps and check lines, a comparison, and a plan."""
    scope = Scope.of(bowl("North"), SETTINGS)
    for key in scope.reservoir.keys:
        scope = with_check_lines(scope.at(key), np.array([0]))
    return Project.of(laid_out(bring_up_to_date(scope, Purpose.EVERY_MAP), 300, None, ""))


def test_every_tab_and_panel_follows_a_switch_of_survey(new_operator, worked):
    """After the switch, each shows just what it does in a window that was opened on that survey."""
    user = new_operator()
    fresh = new_operator()
    user.open(worked)
    fresh.open(worked.showing_survey("North 2010"))
    for each in (user, fresh):
        each.document.sketch("identify", tuple(CENTRE + 30))
        each.wait()
    for place in (None, *TabKey):
        user.choose(user.window.data.survey, 1)
        later = state_of(user, place)
        user.choose(user.window.data.survey, 0)
        earlier = state_of(user, place)
        assert earlier == state_of(fresh, place), place
        if place is None:
            assert all(one != other for one, other in zip(earlier, later))
        elif place not in OF_THE_RESERVOIR:
            assert earlier != later, place


def test_switching_is_no_unsaved_change_but_is_saved(keeper, tmp_path):
    keeper.menu("Save")
    keeper.give_file(tmp_path / "two.rgis")
    data = keeper.window.data
    for choice, place in ((data.survey, 0), (data.reservoir, 1), (data.reservoir, 0)):
        keeper.choose(choice, place)
        assert not keeper.window.isWindowModified() and not keeper.document.undo_steps
    assert keeper.scope.key == "North 2010"
    keeper.menu("Save")
    assert open_project(tmp_path / "two.rgis").shown.key == "North 2010"


def test_undo_and_redo_show_the_survey_that_they_change(keeper):
    data = keeper.window.data
    keeper.type(data.levels["water_level"], 48)
    for entry, level in (("Undo", 49), ("Redo", 48), ("Undo", 49)):
        keeper.choose(data.survey, 0)
        keeper.choose(data.reservoir, 1)
        keeper.menu(entry)
        assert keeper.scope.key == "North 2020" and data.levels["water_level"].value == level


def test_undo_shows_the_survey_whose_row_was_edited(keeper):
    tab = keeper.tab(TabKey.TABLES)
    keeper.choose(tab.sheet, "surveys")
    tab.view.setCurrentIndex(tab.view.cells.index(0, 0))
    tab.view.cells.setData(tab.view.currentIndex(), "2011", Qt.ItemDataRole.EditRole)
    keeper.wait()
    assert keeper.scope.key == "North 2020" and keeper.scope.reservoir.surveys[0].year == 2011
    keeper.menu("Undo")
    assert keeper.scope.key == "North 2010" and keeper.scope.survey.year == 2010


@pytest.mark.parametrize("entry", ["Add a survey…", "Add a reservoir…"])
def test_undoing_an_addition_goes_back_and_leaves_the_colours(keeper, entry):
    keeper.choose(keeper.window.data.survey, 0)
    keeper.menu(entry)
    keeper.press("Add")
    added = keeper.scope.key
    keeper.choose(keeper.window.layers.colouring.theme, Theme.ELEVATION)
    keeper.menu("Undo")
    assert keeper.scope.key == "North 2010" and keeper.project.display.theme == Theme.ELEVATION
    keeper.menu("Redo")
    assert keeper.scope.key == added != "North 2010"


def test_a_map_lands_in_its_own_reservoir(keeper):
    keeper.action("Make map").trigger()
    turn(keeper.window.data.reservoir, 1)
    keeper.wait()
    north, south = keeper.project.reservoirs
    assert keeper.scope.key == "South 2020" and north.compared and not south.compared
    assert all(survey.bed for survey in north.surveys) and not any(survey.bed for survey in south.surveys)


def test_a_map_that_was_asked_for_earlier_does_not_replace_a_later_one(keeper):
    keeper.document.set_method(cell=4.0)
    keeper.action("Make map").trigger()
    turn(keeper.window.data.survey, 0)
    keeper.document.set_method(cell=50.0)
    keeper.menu("Make map")
    assert [survey.bed.surface.grid.cell for survey in keeper.scope.reservoir.surveys] == [50, 50]


@pytest.mark.parametrize("edits", [False, True])
@pytest.mark.parametrize(("choice", "place", "key"), [("survey", 0, "North 2010"), ("reservoir", 1, "South 2020")])
def test_a_slow_edit_lands_in_its_own_survey(keeper, choice, place, key, edits):
    keeper.context.change("Exclude", lambda scope, _: with_excluded(scope, np.array([3]), True))
    turn(getattr(keeper.window.data, choice), place)
    keeper.document.adjust(keeper.project.with_display(level=40.0))
    if edits:
        keeper.context.edit("Rename", keeper.scope.with_reservoir(name="Renamed"))
    keeper.wait()
    surveys = [survey for reservoir in keeper.project.reservoirs for survey in reservoir.surveys]
    assert [survey.key for survey in surveys if len(survey.cleaning.excluded)] == ["North 2020"]
    assert (keeper.scope.key, keeper.project.shown_level) == (key, 40)
    assert (keeper.scope.reservoir.name == "Renamed") == edits
    keeper.menu("Undo")
    assert keeper.scope.key == "North 2020" and not len(keeper.scope.survey.cleaning.excluded)


def test_the_map_that_follows_an_edit_is_that_survey_s_too(keeper):
    keeper.press("Make map")
    keeper.window.findings.more.setChecked(True)
    keeper.wait()
    next(each for each in keeper.window.findings.findChildren(QPushButton) if each.text() == "Exclude").click()
    turn(keeper.window.data.reservoir, 1)
    keeper.wait()
    north = keeper.context.scope_of("North 2020")
    assert len(north.survey.cleaning.excluded) == 1 and not is_stale(north)
    assert keeper.scope.key == "South 2020" and keeper.scope.survey.bed is None


def test_files_land_where_they_were_dropped_and_are_shown(keeper, tmp_path):
    north = keeper.scope.reservoir
    keeper.open(replace(keeper.project, reservoirs=(Reservoir("Empty"), north)))
    keeper.start_drop(*write_bowl(tmp_path))
    turn(keeper.window.data.reservoir, 1)
    keeper.wait()
    assert keeper.scope.reservoir.name == "Empty" and len(keeper.scope.survey.soundings) == len(bowl_lines())
    assert keeper.project.reservoirs[1] is north


def test_a_saved_view_that_misses_the_reservoir_on_show_is_given_up(keeper):
    keeper.open(keeper.project.with_display(view=(*(CENTRE + 50_000), 1.0)))
    assert shapely.box(*keeper.canvas.view.bounds).covers(bowl_shore())

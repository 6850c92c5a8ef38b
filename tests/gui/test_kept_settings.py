"""A seeded walk that changes whatever settings it finds, saves, and looks for them in another window."""

import os
import random
import shutil

import numpy as np
import shapely
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QComboBox, QSlider, QWidget

from reservoir_gis.gui.tabs.drawer import tab_titles
from reservoir_gis.gui.widgets.fields import NumberField
from reservoir_gis.model.boundary import Boundary
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date
from tests.helpers import CENTRE, bowl_depth, bowl_lines, bowl_shore

PLACES = ("", *tab_titles())  # the panels, and each result
SLOW = ("auto", "all", "spline", "shore")  # choices that would set long work going


def three_surveys():
    xy = bowl_lines(150)[::6]
    surveys = tuple(Survey(year=2040 - deep, soundings=Soundings(xy, -bowl_depth(xy, deep))) for deep in (20, 19, 18))
    reservoir = Reservoir(boundary=Boundary(shapely.MultiPolygon([bowl_shore()])), surveys=surveys)
    first = Scope(reservoir, surveys[0].key, MethodSettings("idw", cell=25.0))
    return Project.of(bring_up_to_date(first, Purpose.EVERY_MAP))


def is_setting(widget):
    return isinstance(widget, QComboBox | NumberField | QSlider) or (
        isinstance(widget, QAbstractButton) and widget.isCheckable()
    )


def settings_in(user, place):
    """Every control on show there that holds a value, whichever they are, from the top down."""
    window = user.window
    if place:
        parts = [user.tab(place)]
    else:
        window.drawer.toggle() if window.drawer.is_open else None
        user.wait()
        parts = [window.data, window.method, window.layers, window.water]
    found = [widget for part in parts for widget in part.findChildren(QWidget) if is_setting(widget)]
    return [widget for widget in found if widget.isVisible() and widget.isEnabled()]


def state_of(widget):
    if isinstance(widget, QComboBox):
        return widget.currentText()
    if isinstance(widget, QAbstractButton):
        return widget.isChecked()
    return widget.value() if isinstance(widget, QSlider) else widget.text()


def change(user, widget, chance):
    if isinstance(widget, QComboBox):
        before, other = widget.currentIndex(), chance.randrange(1, max(widget.count(), 2))
        widget.setCurrentIndex((before + other) % widget.count())
        if widget.value in SLOW:
            widget.setCurrentIndex(before)
        widget.activated.emit(widget.currentIndex())
    elif isinstance(widget, NumberField):
        widget.selectAll()
        QTest.keyClicks(widget, chance.choice(["2", "3", "5", "12"]))
        widget.editingFinished.emit()
    elif isinstance(widget, QSlider):
        widget.setValue(chance.randint(widget.minimum(), widget.maximum()))
    else:
        widget.click()
    if dialog := user.dialog():  # a value that was refused
        dialog.close()


def everything(user):
    return {place: [(each.toolTip(), state_of(each)) for each in settings_in(user, place)] for place in PLACES}


def reopen(user, path):
    user.window.projects.open(path)
    user.wait()


def test_every_setting_is_as_it_was_left(new_operator, tmp_path):
    chance, user, other = random.Random(int(os.environ.get("WALK_SEED", 1))), new_operator(), new_operator()
    user.open(three_surveys())
    user.document.sketch("area", area := shapely.Polygon(CENTRE + np.array([[0, 0], [200, 0], [0, 150]])))
    before = {}
    for leg in range(2):  # first into tabs that are yet to be made, then into tabs that show something else
        for place in chance.sample(PLACES, len(PLACES)):
            found = settings_in(user, place)
            before[place] = [(each.toolTip(), state_of(each)) for each in found]
            for widget in chance.sample(found, len(found)):
                if widget.isVisible() and widget.isEnabled() and chance.random() < 0.7:
                    change(user, widget, chance)
        left, last = everything(user), chance.choice(PLACES[1:])
        assert sum(left[place] != before[place] for place in PLACES) > len(PLACES) / 2
        user.tab(last)
        user.menu("Save as…")
        path = user.give_file(tmp_path / f"{leg}.rgis")
        reopen(other, shutil.copy(path, tmp_path / f"copy {leg}.rgis"))
        assert other.window.drawer.is_open and other.window.drawer.key == last
        assert other.document.sketches["area"].equals(area)
        assert everything(other) == left


def test_choices_that_are_unknown_or_unfit_do_no_harm_and_are_passed_on(user, tmp_path):
    choices = {"result": "capacity", "capacity.target": "deep", "capacity.area": [[1]], "evaluation.mode": "study"}
    save_project(three_surveys().with_display(choices=choices | {"of a later version": 1}), tmp_path / "p.rgis")
    reopen(user, tmp_path / "p.rgis")
    assert user.window.drawer.is_open and user.tab("capacity").target.value is None
    user.menu("Save")
    saved = open_project(tmp_path / "p.rgis").display.choices
    assert saved["evaluation.mode"] == "study" and saved["of a later version"] == 1

import threading

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDockWidget, QLineEdit

from reservoir_gis.gui.failures import FailureDialog, Failures, log_path
from reservoir_gis.gui.widgets.focus import FocusRing
from reservoir_gis.model.project import Project
from reservoir_gis.project.file import open_project
from tests.helpers import pixels, write_bowl

Key = Qt.Key


def dock(user, name):
    return user.window.findChild(QDockWidget, name)


def test_the_window_remembers_its_layout_and_can_reset_it(new_operator):
    first = new_operator()
    first.window.resize(1100, 650)
    first.window.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, dock(first, "water"))
    dock(first, "layers").close()
    first.wait()
    first.window.close()
    second = new_operator()
    assert second.window.size().toTuple() == (1100, 650) and dock(second, "layers").isHidden()
    assert second.window.dockWidgetArea(dock(second, "water")) == Qt.DockWidgetArea.LeftDockWidgetArea
    second.menu("Reset the layout")
    assert dock(second, "layers").isVisible()
    assert second.window.dockWidgetArea(dock(second, "water")) == Qt.DockWidgetArea.RightDockWidgetArea


def test_the_keyboard_reaches_every_panel_and_drags_on_the_map(user, demo, qtbot):
    user.open(Project.of(demo))
    tab, window = user.tab("selection"), user.window
    with qtbot.waitActive(window):
        window.activateWindow()
    user.canvas.setFocus()
    panels = window.findings, window.data, window.method
    beside_a_result = *panels, window.next_step, window.drawer.bar, window.drawer.tabs, tab, user.canvas
    for part in (*beside_a_result, None, *panels, window.layers, window.water, None):
        if part is None:
            user.menu("Open or close the analysis tabs")
            continue
        user.key(Key.Key_F6, QApplication.focusWidget())
        assert part is QApplication.focusWidget() or part.isAncestorOf(QApplication.focusWidget())
        assert isinstance(QApplication.focusWidget(), QLineEdit) or QApplication.focusWidget().findChild(FocusRing)
    user.canvas.setFocus()
    user.key(Key.Key_S)
    corners = [(user.canvas.view.x, user.canvas.view.y)]
    for key in (Key.Key_D, Key.Key_Right, Key.Key_Down, Key.Key_D):
        QTest.keyClick(user.canvas, key)
    corners.append((user.canvas.view.x, user.canvas.view.y))
    user.wait()
    xy = demo.survey.soundings.xy
    expected = np.flatnonzero(((xy >= np.min(corners, 0)) & (xy <= np.max(corners, 0))).all(axis=1))
    assert len(expected) and user.context.selection.ids.tolist() == expected.tolist()
    user.key(Key.Key_Escape)
    tab.table.setCurrentIndex(tab.table.rows.index(0, 1))
    user.context.selection.clear()
    user.menu("Sort by this column")
    assert (np.diff(tab.table.table.columns[1].values[tab.table.rows.order]) >= 0).all()
    user.menu("Keyboard")
    assert "F6" in user.dialog().findChild(type(tab.table)).table.columns[0].values


def test_an_unexpected_error_is_shown_and_logged_and_loses_no_work(user, tmp_path):
    user.drop(*write_bowl(tmp_path))
    with Failures(lambda: user.window):
        user.context.jobs.run("faulty", "", lambda _: 1 / 0, print)
        user.wait()
        user.press("Copy the details")
        assert "ZeroDivisionError" in QGuiApplication.clipboard().text() and "test_window.py" in log_path().read_text()
        (copy,) = log_path().parent.glob("recovery/*.rgis")
        assert len(open_project(copy).shown.survey.soundings) == len(user.scope.survey.soundings)
        thread = threading.Thread(target=lambda: {}["on another thread"])
        thread.start()
        thread.join()
        user.wait()
        assert len(user.window.findChildren(FailureDialog)) == 1 and "on another thread" in log_path().read_text()
        user.press("Save the project")
        assert len(open_project(user.give_file(tmp_path / "kept.rgis")).shown.survey.soundings)
        assert user.dialog() is None


def test_a_change_of_theme_reaches_widgets_with_styles_of_their_own(user):
    try:
        user.menu("Dark")
        assert pixels(user.window.data.boundary.grab().toImage()).mean() < 110
    finally:
        user.menu("Light")
    assert pixels(user.window.data.boundary.grab().toImage()).mean() > 180

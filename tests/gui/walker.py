"""A seeded random walk through the window. It seldom waits, so many actions fall in the middle of a job.

With `HeldJobs` the seed also decides when each job ends, and the walk repeats. Otherwise the clock decides.
"""

import gc
import random
import time
from collections import Counter

import numpy as np
import shapely
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QColorDialog,
    QComboBox,
    QDockWidget,
    QFileDialog,
    QLineEdit,
    QSlider,
    QTabBar,
)

from reservoir_gis.gui.tabs.drawer import tab_titles
from reservoir_gis.gui.views.profile import ProfileView
from reservoir_gis.model.boundary import Boundary
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from tests.gui.held_jobs import HeldJobs
from tests.gui.operator import LEFT, PLAIN, Operator
from tests.helpers import (
    CENTRE,
    bowl_depth,
    bowl_lines,
    bowl_shore,
    write_bowl,
    write_bowl_grid,
    write_geojson,
    write_rows,
    write_workbook,
)
from tests.rasters import write_quarters, write_slope

Key, Modifier = Qt.Key, Qt.KeyboardModifier
TYPED = ("", "0", "-1", "3", "12,5", "20", "abc", "1e9", "183", "2020", "=1+1", "<b>", "588000")
KEYS = (
    Key.Key_Left,
    Key.Key_Up,
    Key.Key_Space,
    Key.Key_D,
    Key.Key_Return,
    Key.Key_Escape,
    Key.Key_Backspace,
    Key.Key_Plus,
)
WEIGHTS = {
    "menu": 22,
    "button": 16,
    "choice": 9,
    "typing": 8,
    "row": 4,
    "tab": 6,
    "slider": 2,
    "mouse": 10,
    "map_menu": 3,
    "key": 3,
    "profile": 2,
    "drop": 5,
    "make_map": 4,
    "plan": 1,
    "cancel": 2,
    "undo": 4,
    "year": 2,
    "float_dock": 1,
    "close": 0.3,
    "rest": 8,
}
INTERRUPTIONS = ("cancel", "undo", "year", "float_dock", "drop", "close")


def write_files(folder):
    """What there is to drop, in the groups in which it is dropped."""
    shore, depths = write_bowl(folder, island=True)
    xy = bowl_lines(100)
    later = write_rows(folder / "survey 2020.csv", "timur,utara,kedalaman", xy, bowl_depth(xy, 18))
    silt = write_rows(folder / "silt.csv", "x,y,200 kHz,33 kHz", xy, bowl_depth(xy, 18), bowl_depth(xy))
    grid = write_bowl_grid(folder / "bed 1995.tif", cell=40)
    photo, hills = write_quarters(folder / "photo.tif", size=100), write_slope(folder / "hills.tif", cell=50)
    land = write_bowl_grid(folder / "land.tif", cell=40, reach=800, empty=None)
    rain = write_rows(folder / "rain.csv", "x,y,rainfall (mm)", xy[::20], xy[::20, 0] % 97)
    roads = write_geojson(
        folder / "roads.geojson", [shapely.LineString(CENTRE + np.eye(2) * n) for n in (90, 400)], name="ab"
    )
    posts = [
        [f"P{n}{side}", *(CENTRE + np.array([x, 150 * n - 300])), 1]
        for n in range(5)
        for side, x in (("A", -300), ("B", 300))
    ]
    lines = [[n, f"P{n}A", f"P{n}B"] for n in range(5)]
    rows = [[n, along, -abs(along - 300) / 40 - 2] for n in range(5) for along in range(0, 601, 50)]
    book = write_workbook(
        folder / "book 2011.xlsx",
        patok=[["patok", "x", "y", "z"], *posts],
        jalur=[["range", "start", "end"], *lines],
        ukur=[["jalur", "jarak", "elevasi"], *rows],
    )
    (table := folder / "capacity 1999.csv").write_text("elevation,volume\n-20,0\n-10,2e6\n0,8e6\n")
    (broken := folder / "broken.xlsx").write_bytes(book.read_bytes()[:900])
    return (
        [(shore, depths)] * 4
        + [(later,)] * 3
        + [(file,) for file in (shore, land, rain, roads, book, table, broken, silt, photo, hills, grid)]
    )


def two_surveys():
    xy = bowl_lines(100)
    surveys = tuple(Survey(year=2000 + deep, soundings=Soundings(xy, -bowl_depth(xy, deep))) for deep in (18, 20))
    reservoir = Reservoir(boundary=Boundary(shapely.MultiPolygon([bowl_shore()])), surveys=surveys)
    return Project.of(Scope(reservoir, surveys[0].key))


def _process_events():
    QApplication.processEvents()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


class Walker:
    def __init__(self, new_window, folder, seed):
        self._new_window, self._folder, self._seed, self._random = new_window, folder, seed, random.Random(seed)
        self._files, self.done, self.trail = write_files(folder), Counter(), []
        self.user = Operator(new_window())

    def _any(self, items):
        return self._random.choice(items) if items else None

    def _widget(self, kind):
        found = (self.user.dialog() or self.user.window).findChildren(kind)
        return self._any([widget for widget in found if widget.isVisible() and widget.isEnabled()])

    def _turn(self, seconds):
        """Lets events through, and some time pass. Held jobs end by chance instead, more often in a longer time."""
        deadline, jobs = time.monotonic() + seconds, self.user.context.jobs
        held = isinstance(jobs, HeldJobs)
        _process_events()
        if held and self._random.random() < 0.7 + seconds:
            jobs.release(shown=self._random.random() < 0.1 + 3 * seconds)
            _process_events()
        while not (held or jobs.idle or time.monotonic() > deadline):
            time.sleep(0.003)
            _process_events()

    def _finish_jobs(self):
        while not self.user.context.jobs.idle:
            self.rest()

    def _do(self, name):
        self.trail.append(name)
        self.done.update([name, f"{name} during a job"] if self.user.context.jobs.shown else [name])
        getattr(self, name)()
        self._turn(0.02)
        if not self.user.window.isVisible():
            self.user.window.deleteLater()
            self.user = Operator(self._new_window())
            self.done["reopen"] += 1

    def _next_action(self):
        dialog = self.user.dialog()
        if isinstance(dialog, QFileDialog):
            return "file"
        if isinstance(dialog, QPrintDialog | QColorDialog):
            return "dismiss"
        if dialog and dialog.findChild(QTabBar) and self._random.random() < 0.2:
            return "dialog_tab"
        if dialog:
            return self._any(
                ["button", "button", "choice", "typing", "row", "slider", "rest", "confirm", "confirm", "dismiss"]
            )
        return self._random.choices(list(WEIGHTS), WEIGHTS.values())[0]

    def walk(self, steps):
        for _ in range(steps):
            self._random.seed(f"{self._seed} {len(self.trail)}")  # a window of another size shifts no later choice
            self._do(self._next_action())

    def _clear_dialogs(self):
        while self.user.dialog():
            self.dismiss()
            self._turn(0.1)

    def interrupt(self):
        """Breaks into the mapping of two surveys in each way that chance might miss. It ends in a new window."""
        self.settle()
        window = self.user.window
        for name in INTERRUPTIONS:
            self._finish_jobs()
            self._clear_dialogs()
            self.user.document.open(two_surveys())
            self.user.context.edit("Rename", self.user.scope.with_reservoir(name="Bowl"))
            self.make_map()
            self._do(name)
        self._do("discard")
        assert self.user.window is not window

    def settle(self):
        """Back to an empty project with nothing under way."""
        while self.user.dialog() or self.user.context.jobs.shown:
            self._clear_dialogs()
            self.cancel()
        self.user.action("New").trigger()
        if self.user.dialog():
            self.discard()
        self._finish_jobs()
        gc.collect()

    def open_every_tab(self):
        for key in tab_titles():
            self.user.window.drawer.open_tab(key)
            self._finish_jobs()

    def menu(self):
        actions = [
            a for a in self.user.window.findChildren(QAction) if a.associatedObjects() and a.text() and not a.menu()
        ]
        action = self._any([a for a in actions if a.isEnabled() and a.associatedObjects()[0].inherits("QWidget")])
        rare = action.text().replace("&", "") in ("New", "Quit") or "(" in action.text()  # these throw the work away
        if not rare or self._random.random() < 0.25:
            action.trigger()

    def button(self):
        if (button := self._widget(QAbstractButton)) and not getattr(button, "menu", lambda: None)():
            QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))

    def choice(self):
        if (choice := self._widget(QComboBox)) and choice.count():
            choice.setCurrentIndex(self._random.randrange(choice.count()))
            choice.activated.emit(choice.currentIndex())

    def typing(self):
        if field := self._widget(QLineEdit):
            field.selectAll()
            QTest.keyClick(field, Key.Key_Backspace)
            QTest.keyClicks(field, self._any(TYPED))
            QTest.keyClick(field, Key.Key_Return)

    def row(self):
        if view := self._widget(QAbstractItemView):
            QTest.mouseClick(
                view.viewport(), LEFT, pos=QPoint(self._random.randrange(5, 200), self._random.randrange(5, 90))
            )
            QTest.keyClick(view, self._any([Key.Key_Down, Key.Key_Space, Key.Key_Delete, Key.Key_5]))

    def tab(self):
        drawer = self.user.window.drawer
        for bar in (drawer.bar, drawer.tabs):
            if bar.isVisible():
                place = self._any([place for place in range(bar.count()) if bar.isTabVisible(place)])
                QTest.mouseClick(bar, LEFT, pos=bar.tabRect(place).center())

    def slider(self):
        if slider := self._widget(QSlider):
            slider.setValue(self._random.randint(slider.minimum(), slider.maximum()))

    def mouse(self):
        canvas, keys = self.user.canvas, self._any([PLAIN, PLAIN, Modifier.ShiftModifier, Modifier.ControlModifier])
        spots = [
            QPoint(self._random.randrange(canvas.width()), self._random.randrange(canvas.height())) for _ in range(3)
        ]
        kind = self._any(["clicks", "drag"])
        if kind == "drag":
            QTest.mousePress(canvas, LEFT, keys, spots[0])
        for spot in spots:
            self.user.hover(spot, LEFT, keys) if kind == "drag" else QTest.mouseClick(canvas, LEFT, keys, spot)
        (QTest.mouseRelease if kind == "drag" else QTest.mouseDClick)(canvas, LEFT, keys, spots[-1])

    def map_menu(self):
        canvas = self.user.canvas
        spot = QPoint(self._random.randrange(canvas.width()), self._random.randrange(canvas.height()))
        QTest.mouseClick(canvas, Qt.MouseButton.RightButton, PLAIN, spot)
        if menu := QApplication.activePopupWidget():
            action = self._any([a for a in menu.actions() if a.isEnabled() and a.text()])
            menu.close()
            action.trigger()

    def profile(self):
        if not (view := self._widget(ProfileView)):
            self.user.document.line_wanted.emit(self._random.randrange(500))
            return
        spots = [QPoint(self._random.randrange(view.width()), self._random.randrange(view.height())) for _ in range(3)]
        QTest.mousePress(view.viewport(), LEFT, PLAIN, spots[0])
        QTest.mouseMove(view.viewport(), spots[1])
        QTest.mouseRelease(view.viewport(), LEFT, PLAIN, spots[2])
        QTest.keyClick(view, self._any([Key.Key_PageDown, Key.Key_PageUp, Key.Key_Right, Key.Key_N, Key.Key_Delete]))

    def key(self):
        QTest.keyClick(self.user.canvas, self._any(KEYS))

    def drop(self):
        self.user.start_drop(*self._any(self._files))

    def make_map(self):
        self.user.document.set_method(method=self._any(["idw", "idw", "tin", "kriging", "spline", "auto"]), cell=10.0)
        self.user.window.menus.make_map.trigger()

    def plan(self):
        tab = self.user.window.drawer.open_tab("plan")
        self._any([tab.lay_out, tab.move_lines, tab.add]).click()

    def cancel(self):
        self.user.window.status.cancel.click()

    def undo(self):
        self.user.action(self._any(["Undo", "Undo", "Redo"])).trigger()

    def year(self):
        QTest.keyClick(self.user.window.data.survey, self._any([Key.Key_Up, Key.Key_Down]))

    def float_dock(self):
        dock = self._any(self.user.window.findChildren(QDockWidget))
        dock.setFloating(not dock.isFloating())
        dock.show()

    def close(self):
        self.make_map()
        self.user.window.close()

    def rest(self):
        self._turn(0.3)

    def dialog_tab(self):
        bar = self.user.dialog().findChild(QTabBar)
        bar.setCurrentIndex(self._random.randrange(bar.count()))

    def confirm(self):
        QTest.keyClick(self.user.dialog(), Key.Key_Return)

    def discard(self):
        (button,) = [b for b in self.user.dialog().findChildren(QAbstractButton) if b.text() == "&Don't save"]
        QTest.mouseClick(button, LEFT)
        _process_events()

    def dismiss(self):
        self.user.dialog().close()

    def file(self):
        dialog = self.user.dialog()
        if dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave:
            path = self._folder / self._any(["", "", "", "absent"]) / f"out {len(self.trail):05}"
        else:
            path = self._any([*self._any(self._files), *sorted(self._folder.glob("out*.rgis"))[-1:]])
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept() if self._random.random() < 0.8 and path.parent.exists() else dialog.reject()

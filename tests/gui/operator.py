"""Drives the real window with mouse and key events."""

import time

import numpy as np
from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QAction, QDragEnterEvent, QDropEvent, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QFileDialog, QLineEdit, QMessageBox

from tests.helpers import pixels

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def facts(tab):
    return dict(zip(*(column.values for column in tab.tables.view.table.columns)))


class Operator:
    def __init__(self, window):
        self.window, self.canvas, self.context = window, window.canvas, window.context
        self.document = window.context.document

    @property
    def project(self):
        return self.context.project

    @property
    def scope(self):
        return self.context.scope

    def wait(self, seconds=150):
        """Until all work has ended and the map is drawn."""
        deadline, calm = time.monotonic() + seconds, 0
        while calm < 3:
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            time.sleep(0.004)
            calm = calm + 1 if self.context.jobs.idle and self.canvas.settled else 0
            assert time.monotonic() < deadline, "the window never became idle"

    def open(self, project):
        self.document.open(project)
        self.wait()

    def drop(self, *paths):
        self.start_drop(*paths)
        self.wait()

    def start_drop(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        QApplication.sendEvent(
            self.window, QDragEnterEvent(QPointF(500, 300), Qt.DropAction.CopyAction, data, LEFT, PLAIN)
        )
        QApplication.sendEvent(self.window, QDropEvent(QPointF(500, 300), Qt.DropAction.CopyAction, data, LEFT, PLAIN))

    def dialog(self, kind=QDialog):
        shown = [dialog for dialog in self.window.findChildren(kind) if dialog.isVisible()]
        return shown[-1] if shown else None

    def press(self, text):
        """The visible button with this text, in the open dialog if there is one."""
        buttons = (self.dialog() or self.window).findChildren(QAbstractButton)
        found = [b for b in buttons if b.isVisible() and b.text().replace("&", "") == text]
        assert found and found[-1].isEnabled(), (
            f"no {text!r} to press among {[b.text() for b in buttons if b.isVisible()]}"
        )
        QTest.mouseClick(found[-1], LEFT, pos=QPoint(8, found[-1].height() // 2))
        self.wait()

    def action(self, text):
        return next(a for a in self.window.findChildren(QAction) if a.text().replace("&", "") == text)

    def menu(self, text):
        assert self.action(text).isEnabled(), self.action(text).toolTip()
        self.action(text).trigger()
        self.wait()

    def type(self, field, text):
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Delete)
        QTest.keyClicks(field, str(text))
        field.editingFinished.emit()
        self.wait()

    def choose(self, choice, value):
        choice.show_value(value)
        assert choice.value == value
        choice.activated.emit(choice.currentIndex())
        self.wait()

    def give_file(self, path):
        dialog = self.dialog(QFileDialog)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()
        self.wait()
        return path

    def message(self):
        """The text of the open message box, which is then dismissed."""
        box = self.dialog(QMessageBox)
        text = box.text()
        QTest.mouseClick(box.escapeButton(), LEFT)
        self.wait()
        return text

    def tab(self, key):
        tab = self.window.drawer.open_tab(key)
        self.wait()
        return tab

    def spot(self, xy):
        return QPoint(*map(round, self.canvas.view.to_pixels(np.array([xy], float))[0]))

    def hover(self, point, buttons=Qt.MouseButton.NoButton, keys=PLAIN):
        at = QPointF(point)
        move = QMouseEvent(
            QEvent.Type.MouseMove, at, self.canvas.mapToGlobal(at), Qt.MouseButton.NoButton, buttons, keys
        )
        QApplication.sendEvent(self.canvas, move)

    def click(self, xy, keys=PLAIN):
        QTest.mouseClick(self.canvas, LEFT, keys, self.spot(xy))
        self.wait()

    def drag(self, *path, keys=PLAIN):
        spots = [self.spot(xy) for xy in path]
        QTest.mousePress(self.canvas, LEFT, keys, spots[0])
        for spot in spots[1:]:
            self.hover(spot, LEFT, keys)
        QTest.mouseRelease(self.canvas, LEFT, keys, spots[-1])
        self.wait()

    def key(self, key, widget=None, keys=PLAIN):
        QTest.keyClick(widget or self.canvas, key, keys)
        self.wait()

    def picture(self):
        return pixels(self.canvas.grab().toImage())

    def colour_at(self, xy):
        spot = self.spot(xy)
        return self.picture()[spot.y(), spot.x()]

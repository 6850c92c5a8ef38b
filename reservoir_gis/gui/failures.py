"""Errors that nobody foresaw: each is logged and shown, and the work is kept."""

import faulthandler
import logging
import platform
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal, qVersion
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialogButtonBox

from reservoir_gis.gui.commands.recovery import data_folder
from reservoir_gis.gui.widgets.dialog import Dialog, text_view
from reservoir_gis.gui.widgets.fields import button, column, label
from reservoir_gis.gui.window import MainWindow
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr
from reservoir_gis.support.version import VERSION

_Role = QDialogButtonBox.ButtonRole
LOG_BYTES = 1_000_000
QUIET_AFTER = 3  # times of the same error; one raised while painting would come back with every frame


def log_path() -> Path:
    return data_folder() / "reservoir-gis.log"


class FailureDialog(Dialog):
    def __init__(self, window: MainWindow, details: str) -> None:
        super().__init__(window, tr("Unexpected error"))
        self.details = text_view(details)
        for text, run, role in (
            (tr("Copy the details"), partial(QGuiApplication.clipboard().setText, details), _Role.ActionRole),
            (tr("Save the project"), window.projects.save, _Role.AcceptRole),
        ):
            self.buttons.addButton(button(text, run), role)
        apology = tr("Something went wrong in the program. Your work is still here, and you can save it.")
        where = tr("The details are also in {file}", file=log_path())
        self.resize(720, 420)
        self.present(column(label(apology, bold=True), self.details, label(where), stretch=self.details))


class Failures(QObject):
    """While entered, it takes every uncaught exception of every thread."""

    _raised = Signal(object, str)

    def __init__(self, window: Callable[[], MainWindow]) -> None:
        super().__init__()
        self._window, self._undo = window, ExitStack()
        self._seen: dict[str, int] = {}
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def __enter__(self) -> "Failures":
        with suppress(OSError):  # with no log, the dialog still has the details
            self._open_log()
        self._undo.callback(setattr, sys, "excepthook", sys.excepthook)
        self._undo.callback(setattr, threading, "excepthook", threading.excepthook)
        sys.excepthook = self._catch
        threading.excepthook = lambda found: self._catch(found.exc_type, found.exc_value, found.exc_traceback)
        return self

    def __exit__(self, *_: object) -> None:
        self._undo.close()

    def _open_log(self) -> None:
        log_path().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_path(), maxBytes=LOG_BYTES, backupCount=1, encoding="utf-8")
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
        logger = logging.getLogger("reservoir_gis")
        logger.addHandler(handler)
        self._undo.callback(handler.close)
        self._undo.callback(logger.removeHandler, handler)
        if not faulthandler.is_enabled():  # a crash inside a library leaves no exception, only this
            faulthandler.enable(self._undo.enter_context(log_path().with_name("crash.log").open("a")))
            self._undo.callback(faulthandler.disable)

    def _catch(self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
        versions = f"Reservoir GIS {VERSION}, Python {platform.python_version()}, Qt {qVersion()}"
        details = f"{versions}, {platform.platform()}\n\n{''.join(traceback.format_exception(kind, error, trace))}"
        self._seen[details] = self._seen.get(details, 0) + 1
        if self._seen[details] <= QUIET_AFTER:
            logging.getLogger(__name__).error(details)
            self._raised.emit(error, details)

    def _show(self, error: BaseException | None, details: str) -> None:
        window = self._window()
        if isinstance(error, KeyboardInterrupt):
            window.close()
        elif isinstance(error, ReservoirError | MemoryError):
            window.context.show_error(error)
        elif window.isVisible():
            window.projects.recovery.keep()
            if not any(dialog.isVisible() for dialog in window.findChildren(FailureDialog)):
                FailureDialog(window, details)

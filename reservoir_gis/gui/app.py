"""Starting the program's window, and replacing it when the language changes."""

import gc
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication

from reservoir_gis.gui.appearance import apply_language, apply_theme
from reservoir_gis.gui.canvas.renderers import prepare_opengl
from reservoir_gis.gui.failures import Failures
from reservoir_gis.gui.widgets.focus import ring_the_focus
from reservoir_gis.gui.window import MainWindow
from reservoir_gis.support.language import language
from reservoir_gis.workflows.importing.examples import demo_example
from reservoir_gis.workflows.updating.warm_up import warm_up


def _collect() -> None:
    young, middle, old = gc.get_count()
    if young > 2000:
        gc.collect(2 if old > 10 else 1 if middle > 10 else 0)


def prepare(application: QApplication) -> None:
    application.setOrganizationName("reservoir-gis")
    application.setApplicationName("reservoir-gis")
    application.setDesktopFileName("reservoir-gis")
    apply_theme(str(QSettings().value("theme", "system")))
    apply_language(str(QSettings().value("language", language())))
    application.focusChanged.connect(ring_the_focus)
    # Python collects garbage on whichever thread is busy, and a widget destroyed off the GUI thread crashes Qt.
    gc.disable()
    timer = QTimer(application, interval=500)
    timer.timeout.connect(_collect)
    timer.start()


class Program(QObject):
    """Every text is set when its widget is made, so another language takes another window, which inherits the work."""

    def __init__(self) -> None:
        super().__init__()
        self._adopt(MainWindow())
        self.window.show()

    def _adopt(self, window: MainWindow) -> None:
        self.window = window
        window.context.language_chosen.connect(self._change_language, Qt.ConnectionType.QueuedConnection)

    def _change_language(self) -> None:
        old = self.window
        if not old.isVisible():
            return
        if old.context.jobs.shown or QApplication.activeModalWidget():  # let the work in hand end first
            QTimer.singleShot(100, self, self._change_language)
            return
        old.context.commit_typing()
        old.layout_memory.keep()
        old.context.jobs.close()
        apply_language(str(old.context.settings.value("language")))
        self._adopt(MainWindow())
        self.window.show()
        self.window.projects.inherit(old.projects)
        old.close()
        old.deleteLater()


def run(files: list[Path], demo: bool) -> int:
    prepare_opengl()
    application = QApplication(["reservoir-gis"])
    prepare(application)
    program = Program()
    with Failures(lambda: program.window):
        window = program.window
        application.processEvents()
        if not window.projects.offer_recovery() and demo:
            window.projects.open_example(demo_example)
        if files:
            window.importer.open_files(files)
        elif not demo:  # with work in hand, compiling for later would only hold it up
            window.context.jobs.run("warm up", "", warm_up, lambda _: None)
        del window
        return application.exec()

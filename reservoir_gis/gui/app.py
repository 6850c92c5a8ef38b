"""Starting the program's window."""

import gc
from pathlib import Path

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication

from reservoir_gis.gui.appearance import apply_theme
from reservoir_gis.gui.window import MainWindow
from reservoir_gis.workflows.examples import demo_project
from reservoir_gis.workflows.warming import warm_up


def _collect() -> None:
    young, middle, old = gc.get_count()
    if young > 2000:
        gc.collect(2 if old > 10 else 1 if middle > 10 else 0)


def prepare(application: QApplication) -> None:
    application.setOrganizationName("reservoir-gis")
    application.setApplicationName("reservoir-gis")
    application.setDesktopFileName("reservoir-gis")
    apply_theme(str(QSettings().value("theme", "system")))
    # Python collects garbage on whichever thread is busy, and a widget destroyed off the GUI thread crashes Qt.
    gc.disable()
    timer = QTimer(application, interval=500)
    timer.timeout.connect(_collect)
    timer.start()


def run(files: list[Path], demo: bool) -> int:
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    application = QApplication(["reservoir-gis"])
    prepare(application)
    window = MainWindow()
    window.show()
    application.processEvents()
    if not window.projects.offer_recovery() and demo:
        window.projects.open_example(demo_project)
    if files:
        window.importer.open_files(files)
    elif not demo:  # with work in hand, compiling for later would only hold it up
        window.context.jobs.run("warm up", "", warm_up, lambda _: None)
    return application.exec()

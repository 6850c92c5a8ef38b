"""Memory along a random walk of 2,000 actions through the window. An argument sets the seed."""

import ctypes
import os
import sys
import tempfile
import threading
import traceback
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication

from benchmarks.measure import bar
from reservoir_gis.gui.app import prepare
from reservoir_gis.gui.window import MainWindow
from tests.gui.walker import Walker


def new_window():
    window = MainWindow()
    window.show()
    return window


def resident_megabytes():
    ctypes.CDLL(None).malloc_trim(0)  # what is free but not yet given back is no leak
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


errors, sizes = [], []
sys.excepthook = lambda *error: errors.append(traceback.print_exception(*error))
QDesktopServices.openUrl = lambda _: True
with tempfile.TemporaryDirectory() as folder:
    os.environ |= {"XDG_DATA_HOME": folder, "XDG_CONFIG_HOME": folder, "LANGUAGE": "en"}
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    prepare(application := QApplication([]))
    walker = Walker(new_window, Path(folder), int(sys.argv[1]) if sys.argv[1:] else 1)
    try:
        for _ in range(4):
            walker.walk(500)
            walker.settle()
            sizes.append(round(resident_megabytes()))
    finally:
        walker.user.context.jobs.close()

bar("exceptions", len(errors), "", at_most=0)
bar("threads left", sum(thread.name.startswith("job") for thread in threading.enumerate()), "", at_most=0)
bar("memory after 2,000 actions, over that after 1,000", sizes[3] / sizes[1], "x", at_most=1.15, detail=f"{sizes} MB")

"""Qt for drawing, with or without a screen."""

import sys
from functools import cache

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QGuiApplication


@cache
def ensure_qt() -> QCoreApplication:
    """Return Qt's application, which fonts need, and start one if there is none.

    Only on Linux does the offscreen platform find the system's fonts.
    """
    platform = ["-platform", "offscreen"] if sys.platform == "linux" else []
    return QGuiApplication.instance() or QGuiApplication(["reservoir-gis", *platform])

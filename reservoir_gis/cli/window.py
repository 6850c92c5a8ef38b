"""Starting the window from the command line."""

import os
import sys
from pathlib import Path

from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr


def has_screen() -> bool:
    """Return whether a window can be shown."""
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def open_window(files: list[Path], demo: bool = False) -> None:
    """Open the window with some files, or with the demo, and exit when it closes."""
    if not (has_screen() or os.environ.get("QT_QPA_PLATFORM")):
        raise ReservoirError(tr("There is no screen for the window. See --help for the commands that need none."))
    from reservoir_gis.gui.app import run

    raise SystemExit(run(files, demo))

"""pytest-qt fails a test on any exception in a slot, and `new_operator` on any thread or window left behind."""

import gc
import os

import pytest
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication

from reservoir_gis.gui.window import MainWindow
from tests.gui.held_jobs import HeldJobs
from tests.gui.walker import Walker


@pytest.fixture
def walker(new_operator, tmp_path, monkeypatch):
    """In a window where nothing appears, vanishes or ends by the clock."""
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: True)
    monkeypatch.setattr("reservoir_gis.gui.context.Jobs", HeldJobs)
    monkeypatch.setattr("reservoir_gis.gui.panels.status.SHOW_AFTER", -1)
    monkeypatch.setattr("reservoir_gis.gui.widgets.banner.PLAIN_MESSAGE_MS", 10**9)
    return Walker(lambda: new_operator().window, tmp_path, int(os.environ.get("WALK_SEED", 1)))


def test_two_thousand_random_actions(walker):
    widgets = []
    for leg in range(4):
        walker.walk(500)
        walker.settle()
        walker.open_every_tab()  # a tab is made when it is first opened
        widgets.append(len(QApplication.allWidgets()))
        if leg % 2:
            walker.interrupt()
    assert max(widgets) - min(widgets) < 30, widgets
    gc.collect()
    assert len([item for item in gc.get_objects() if type(item) is MainWindow]) <= 3
    during = [f"{name} during a job" for name in ("cancel", "undo", "year", "close")]
    assert [name for name in (*during, "drop", "float_dock", "file", "reopen") if not walker.done[name]] == []

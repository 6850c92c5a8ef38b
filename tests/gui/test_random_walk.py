"""pytest-qt fails a test on any exception in a slot, and `new_operator` on any thread or window left behind."""

import gc
import os

from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication

from reservoir_gis.gui.tabs.drawer import tab_titles
from reservoir_gis.gui.window import MainWindow
from tests.gui.walker import Walker


def test_two_thousand_random_actions(new_operator, tmp_path, monkeypatch):
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: True)
    walker, widgets = Walker(lambda: new_operator().window, tmp_path, int(os.environ.get("WALK_SEED", 1))), []
    for _ in range(4):
        walker.walk(500)
        walker.settle()
        for key in tab_titles():  # a tab is made when it is first opened
            walker.user.tab(key)
        widgets.append(len(QApplication.allWidgets()))
    assert max(widgets) - min(widgets) < 30, widgets
    assert len([item for item in gc.get_objects() if type(item) is MainWindow]) <= 3
    wanted = ["drop", "cancel during a job", "undo during a job", "year during a job", "float_dock", "file", "reopen"]
    assert [name for name in wanted if not walker.done[name]] == []

"""What differs from one system to another."""

import numpy as np
import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QSurfaceFormat
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from reservoir_gis.gui import app
from reservoir_gis.gui.editors.cells import Field, Sheet
from reservoir_gis.gui.views.sheet import SheetView
from reservoir_gis.gui.views.tables import copy_table
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.language import set_language


@pytest.mark.parametrize(("language", "region", "level"), [("en", "id_ID", "182,805"), ("id", "en_US", "182.805")])
def test_copied_numbers_follow_the_region_and_not_the_language(user, monkeypatch, language, region, level):
    monkeypatch.setattr(QLocale, "system", lambda: QLocale(region))
    set_language(language)
    copy_table(user.context, lambda: Table("T", [Column("Name", ["P.1"]), Column("Level", np.array([182.805]))]))
    user.wait()
    assert QApplication.clipboard().text() == f"Name\tLevel\nP.1\t{level}\n"

    sheet = Sheet("T", [Field("name", "Name", "text"), Field("level", "Level")], list, lambda project, _: project)
    view = SheetView(user.context, sheet)
    view.cells.show_rows(sheet, [{"name": "P.1", "level": 182.805}])
    view.selectRow(0)
    QTest.keyClick(view, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text() == f"P.1\t{level}\n"
    view.deleteLater()


def test_macos_gets_the_core_profile_before_the_application_starts(monkeypatch):
    formats = []

    def stop(_):
        raise InterruptedError

    with monkeypatch.context() as patch, pytest.raises(InterruptedError):
        patch.setattr("sys.platform", "darwin")
        patch.setattr("reservoir_gis.gui.canvas.renderers.QGuiApplication.setAttribute", lambda _: None)
        patch.setattr(QSurfaceFormat, "setDefaultFormat", formats.append)
        patch.setattr(app, "QApplication", stop)
        app.run([], demo=False)
    assert [(each.version(), each.profile().name) for each in formats] == [((3, 2), "CoreProfile")]

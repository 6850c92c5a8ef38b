import numpy as np
import pytest
import rasterio
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from reservoir_gis.model.project import Project
from reservoir_gis.workflows.importing.examples import wonorejo_example
from tests.gui.operator import LEFT, PLAIN
from tests.helpers import CENTRE, write_rows


@pytest.fixture
def analyst(user):
    user.open(Project.of(wonorejo_example()))
    user.document.set_method(method="idw", cell=20.0)
    return user


def test_drag_the_sill_then_krige_identify_and_export_the_error(analyst, tmp_path):
    tab = analyst.tab("variogram")
    view, handle = tab.plot.view, tab.handles[1]
    start, end = (
        view.mapFromScene(tab.plot.plot.vb.mapViewToScene(place))
        for place in (QPointF(handle.pos()), QPointF(500, 300))
    )
    QTest.mouseMove(view.viewport(), start)
    QTest.mousePress(view.viewport(), LEFT, PLAIN, start)
    for at in (start + QPoint(8, 8), end):
        QTest.qWait(30)
        move = QMouseEvent(
            QEvent.Type.MouseMove, QPointF(at), QPointF(view.mapToGlobal(at)), Qt.MouseButton.NoButton, LEFT, PLAIN
        )
        QApplication.sendEvent(view.viewport(), move)
    QTest.mouseRelease(view.viewport(), LEFT, PLAIN, end)
    analyst.wait()
    settings = analyst.project.settings
    assert settings.fit == "manual" and (settings.range, settings.nugget + settings.partial_sill) == pytest.approx(
        (500, 300), rel=0.05
    )

    analyst.press("Krige with this")
    analyst.choose(analyst.window.layers.colouring.theme, "error")
    assert analyst.canvas.scene.colours.title == "Standard error (m)"
    analyst.menu("Identify")
    analyst.click((587000, 9113500))
    assert analyst.tab("identify").table.table.columns[2].values.sum() == pytest.approx(100)
    analyst.menu("Export data…")
    analyst.choose(analyst.dialog().product, "error")
    analyst.press("Save…")
    with rasterio.open(analyst.give_file(tmp_path / "error.tif")) as file:
        np.testing.assert_allclose(file.read(1) ** 2, analyst.scope.survey.bed.surface.variance, rtol=1e-5)


def test_trend_and_one_click_on_a_compared_model(analyst):
    tab = analyst.tab("variogram")
    analyst.choose(tab.page, "trend")
    assert "kriging" in tab.advice.text() and tab.trends.choice.count() == 3
    analyst.choose(tab.page, "compare")
    assert list(tab.models.view.table.columns[0].values).count("★") == 1
    QTest.mouseClick(
        tab.models.view.viewport(), LEFT, pos=tab.models.view.visualRect(tab.models.view.rows.index(5, 1)).center()
    )
    settings = analyst.project.settings
    assert (settings.method, settings.model, settings.fit) == ("kriging", "exponential", "lp")


def test_the_study_applies_its_best(analyst):
    tab = analyst.tab("evaluation")
    analyst.choose(tab.scheme, "sample")
    analyst.choose(tab.mode, "study")
    rmse = tab.tables.tables[0].columns[3].values
    assert tab.plot.choice.count() == 5 and analyst.document.marks["evaluation"] and "flatters" in tab.notes.text()
    analyst.press("Apply the best")
    assert analyst.scope.survey.bed.settings.neighbours == 5 * (np.argmin(rmse) + 1)


def test_rainfall_is_no_bed(user, tmp_path):
    xy = CENTRE + np.random.default_rng(0).uniform(0, 20_000, (25, 2))
    user.drop(write_rows(tmp_path / "stations.csv", "x,y,Curah hujan (mm)", xy, 1500 + (xy[:, 0] - CENTRE[0]) / 2))
    user.press("Make map")
    scene = user.canvas.scene
    assert scene.colours.title == "Curah hujan (mm)" and scene.colours.above.step and scene.raster.high > 9000
    shown = [scene.subtitle, *(label.text() for label in user.window.findChildren(QLabel) if label.isVisible())]
    assert not [text for text in shown if "water" in text.lower()]

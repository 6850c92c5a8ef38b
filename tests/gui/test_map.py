import threading

import numpy as np
import pytest
import rasterio
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.gui.canvas.software import SoftwareRenderer
from reservoir_gis.gui.dialogs.picture import PictureDialog
from reservoir_gis.model.grid import sample
from reservoir_gis.model.layer import CONTOURS, SOUNDINGS
from reservoir_gis.model.project import Project
from tests.gui.operator import PLAIN
from tests.helpers import CENTRE, DEPTH, RADIUS, pixels, write_bowl

PAPER = (0xF6, 0xF4, 0xEE)
EAST, NORTH = np.array([1.0, 0]), np.array([0, 1.0])


def map_the_bowl(user, folder):
    user.drop(*write_bowl(folder, island=True))
    user.choose(user.window.method.fields["method"], "idw")
    user.type(user.window.method.fields["neighbours"], 8)
    user.press("Make map")
    return user


def bare(user):
    user.document.adjust(user.project.with_layer(SOUNDINGS, visible=False).with_layer(CONTOURS, visible=False))
    user.wait()


def require_opengl(user):
    if QApplication.platformName() == "offscreen":
        pytest.skip("OpenGL needs a screen; run.py starts Xvfb")
    assert not isinstance(user.canvas.renderer, SoftwareRenderer)


def test_from_two_files_to_exports(user, tmp_path):
    assert user.action("Make map").toolTip() == "Load soundings first."
    map_the_bowl(user, tmp_path)
    assert user.scope.survey.bed.settings.neighbours == 8
    bare(user)
    deep, shallow = user.colour_at(CENTRE), user.colour_at(CENTRE + 460 * EAST)
    assert deep[2] > deep[0] + 60 and shallow.sum() > deep.sum() + 250
    assert tuple(user.colour_at(CENTRE + 300 * NORTH)) == tuple(user.colour_at(CENTRE + 510 * EAST)) == PAPER

    for name in ("map.png", "map.jpg", "map.tif"):
        user.menu("Export picture…")
        user.type(user.dialog(PictureDialog).columns, 900)
        user.type(user.dialog(PictureDialog).rows, 700)
        user.press("Save…")
        picture = pixels(user.give_file(tmp_path / name))
        assert picture.shape == (700, 900, 3)
        assert np.abs(picture[360, 400] - deep).max() < 25
    user.menu("Copy the map")
    assert pixels(QApplication.clipboard().image()).std() > 20
    user.menu("Export data…")
    user.press("Save…")
    with rasterio.open(user.give_file(tmp_path / "bed.tif")) as file:
        assert np.nanmin(file.read(1)) == pytest.approx(-DEPTH, abs=0.1)


def test_lowering_the_water_recolours_without_recomputing(user, tmp_path):
    bed = map_the_bowl(user, tmp_path).scope.survey.bed
    bare(user)
    user.type(user.window.data.levels["low_water"], "-10,0")
    user.press("Low")
    red, green, blue = user.colour_at(CENTRE + 400 * EAST)
    assert green > blue and green > red
    assert user.scope.survey.bed is bed
    hectares = float(user.window.water.area.text().split()[0])
    assert hectares == pytest.approx(np.pi * (RADIUS**2 / 2 - 60**2) / 1e4, rel=0.02)
    user.key(Qt.Key.Key_PageUp, user.window.water.slider)
    assert user.project.shown_level == -9


def test_pan_zoom_fit_and_readout(user, tmp_path):
    fitted = map_the_bowl(user, tmp_path).canvas.view
    spot = user.spot(CENTRE + 25 * EAST)
    user.hover(spot)
    assert "depth 19.9" in user.window.status.readout.text()
    under = fitted.to_world(spot.x(), spot.y())
    turn = QWheelEvent(
        QPointF(spot),
        QPointF(),
        QPoint(),
        QPoint(0, 360),
        Qt.MouseButton.NoButton,
        PLAIN,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(user.canvas, turn)
    assert user.canvas.view.scale < fitted.scale / 1.5
    assert user.canvas.view.to_world(spot.x(), spot.y()) == pytest.approx(under, abs=1e-6)
    before = user.canvas.view
    user.drag(CENTRE, CENTRE + 100 * EAST)
    assert user.canvas.view.x == pytest.approx(before.x - 100, abs=before.scale)
    user.menu("Fit")
    assert user.canvas.view.scale == pytest.approx(fitted.scale, rel=0.1)


def test_identify_lists_the_weights_and_changes_make_the_map_stale(user, tmp_path):
    map_the_bowl(user, tmp_path).menu("Identify")
    user.click(CENTRE + 10 * EAST)
    _, distance, weight, *_ = (column.values for column in user.tab("identify").table.table.columns)
    assert len(weight) == 8
    np.testing.assert_allclose(weight, 100 * distance**-2 / (distance**-2).sum())
    assert user.document.marks["identify"] and user.window.method.stale.isHidden()
    user.type(user.window.method.fields["neighbours"], 9)
    assert user.window.method.stale.isVisible()


def test_opengl_and_the_fallback_agree(new_operator, demo, monkeypatch):
    first = new_operator()
    require_opengl(first)
    monkeypatch.setenv("RESERVOIR_GIS_RENDERER", "software")
    second = new_operator()
    assert isinstance(second.canvas.renderer, SoftwareRenderer)
    for user in (first, second):
        user.open(Project.of(demo).with_display(level=165.0))
    difference = np.abs(first.picture() - second.picture()).max(axis=2)
    assert first.picture().std() > 20 and (difference > 8).mean() < 0.002


def test_a_failing_driver_hands_over_to_the_fallback(user, demo, monkeypatch):
    require_opengl(user)
    monkeypatch.setattr("reservoir_gis.gui.canvas.glpainter.FramePainter._draw_bed", lambda *_: 1 / 0)
    user.open(Project.of(demo))
    picture = user.picture()
    assert isinstance(user.canvas.renderer, SoftwareRenderer)
    assert (picture[..., 2] > picture[..., 0] + 40).mean() > 0.05


def test_no_jitter_with_one_metre_across_the_window(user, tmp_path):
    bare(map_the_bowl(user, tmp_path))
    x, y = CENTRE + 310 * EAST + 41 * NORTH
    level = user.scope.survey.bed.surface

    user.document.adjust(user.project.with_display(level=sample(level.grid, level.z, np.array([[x, y]]))[0]))
    width, height = user.canvas.width(), user.canvas.height()
    edges = []
    for step in range(6):
        user.canvas.set_view(View(x + 7 * step / width, y, 1 / width, width, height))
        user.wait()
        row = user.picture()[height // 2, 100:-200]
        edges.append(int(np.argmax(row[:, 1] > row[:, 2])))
    assert np.diff(edges).tolist() == [-7] * 5


def test_a_bad_file_gets_a_message_and_loses_nothing(user, demo, tmp_path):
    user.open(project := Project.of(demo))
    (tmp_path / "bad.shp").write_bytes(b"not a shapefile" * 20)
    user.drop(tmp_path / "bad.shp")
    assert "bad.shp is damaged" in user.message()
    assert user.project is project


def test_a_replaced_job_is_dropped_and_cancel_stops_work(user, qtbot):
    results, gate = [], threading.Event()
    user.context.jobs.run("a", "Old", lambda _: gate.wait(5) and "old", results.append)
    user.context.jobs.run("a", "New", lambda _: "new", results.append)
    gate.set()
    user.wait()

    def endless(progress):
        while True:
            progress.report(0.5)

    user.context.jobs.run("a", "Endless", endless, results.append)
    qtbot.waitUntil(user.window.status.cancel.isVisible)
    user.press("Cancel")
    assert results == ["new"]

"""The 3D view."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QImage, QKeyEvent, QMouseEvent, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QSlider, QWidget

from reservoir_gis.cartography.drawing.colours import PAPER
from reservoir_gis.cartography.drawing.images import blank_image, painting, save_image
from reservoir_gis.cartography.drawing.lettering import LabelSpace, write
from reservoir_gis.cartography.drawing.remarks import Remarks
from reservoir_gis.cartography.map.axes import draw_floor, draw_staff
from reservoir_gis.cartography.map.furniture import draw_scale_bar
from reservoir_gis.cartography.map.legend import Legend
from reservoir_gis.cartography.map.perspective import Projection, perspective_image
from reservoir_gis.cartography.map.scene import Scene, title_of
from reservoir_gis.cartography.map.themes import colours_of, raster_of, shown_findings, theme_of
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.dialogs.picture import PICTURE_KINDS
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import button, check_box, column, label, row
from reservoir_gis.model.display import Theme
from reservoir_gis.model.outputs import Camera
from reservoir_gis.model.project import Project
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.updating.update import Purpose

_TURNS = {Qt.Key.Key_Left: (-10, 0), Qt.Key.Key_Right: (10, 0), Qt.Key.Key_Up: (0, -5), Qt.Key.Key_Down: (0, 5)}


def _picture(project: Project, camera: Camera, width: int, height: int, zoom: float) -> QImage:
    project = project.with_display(theme=Theme.ELEVATION)
    raster = raster_of(project)
    quantity = project.shown.survey.quantity
    assert raster is not None
    colours, level = colours_of(project, raster, theme_of(project)), project.shown_level if camera.water else None
    remarks, image = (
        Remarks(shown_findings(project), width, height / 4),
        blank_image(width * zoom, height * zoom, PAPER),
    )
    height -= round(remarks.height)
    legend = Legend(Scene(colours=colours), height - 20)
    projection = Projection(raster, camera, max(width - legend.size.width(), width / 2), height)
    bed, labels = perspective_image(projection, colours, None if quantity else level, zoom), LabelSpace(width, height)
    with painting(image, zoom) as painter:
        painter.setClipRect(QRectF(0, 0, projection.width, height))
        if camera.axes:
            draw_staff(painter, projection, quantity or tr("Elevation (m)"), labels)
            draw_floor(painter, projection, labels)
        painter.drawImage(QRectF(0, 0, bed.width() / zoom, bed.height() / zoom), bed)
        painter.setClipping(False)
        labels.draw(painter)
        draw_scale_bar(painter, 18, height - 46, 1 / projection.scale, 150)
        write(painter, 14, height - 14, tr("The scale holds from left to right."), 9, halo=True)
        legend.draw(painter, width - legend.size.width(), height - legend.size.height())
        write(painter, 14, 22, title_of(project), 17, bold=True)
        facts = tr(
            "Heights × {factor}; looking towards {bearing}°",
            factor=round(camera.exaggeration),
            bearing=round(camera.bearing) % 360,
        )
        write(painter, 14, 44, facts)
        remarks.draw(painter, 0, height)
    return image


class _Orbit(QWidget):
    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.camera, self.image, self._last = Camera(), QImage(), QPointF()
        self.setMinimumSize(320, 240)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.OpenHandCursor)

    def _turn(self, right: float, down: float, zoom: float = 1.0) -> None:
        old = self.camera
        self.camera = replace(
            old,
            bearing=old.bearing + right,
            tilt=min(max(old.tilt + down, 2), 90),
            zoom=min(max(old.zoom * zoom, 0.3), 8),
        )
        self.moved.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._last = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        shift, self._last = event.position() - self._last, event.position()
        self._turn(0.4 * shift.x(), 0.3 * shift.y())

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._turn(0, 0, 1.15 ** (event.angleDelta().y() / 120))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _TURNS:
            self._turn(*_TURNS[Qt.Key(event.key())])
        elif event.text() in ("+", "=", "-"):
            self._turn(0, 0, 0.8 if event.text() == "-" else 1.25)
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.moved.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with painting(self) as painter:
            painter.fillRect(self.rect(), QColor(PAPER))
            painter.drawImage(self.rect(), self.image)


class PerspectiveDialog(Dialog):
    def __init__(self, context: Context) -> None:
        super().__init__(context.window, tr("3D view"))
        self._context, self._project, self._behind = context, context.project, False
        self.orbit, self.exaggeration = _Orbit(), QSlider(Qt.Orientation.Horizontal)
        self.exaggeration.setRange(1, 50)
        self.orbit.camera = camera = context.project.outputs.camera
        self.exaggeration.setValue(camera.exaggeration)
        self.water = check_box(tr("Water surface"), lambda _: self._draw())
        self.water.setChecked(camera.water)
        self.axes = check_box(tr("Axes"), lambda _: self._draw())
        self.axes.setChecked(camera.axes)
        self.finished.connect(lambda: context.document.keep(camera=self._camera()))
        self.orbit.moved.connect(self._draw)
        self.exaggeration.valueChanged.connect(self._draw)
        self.finished.connect(lambda: context.jobs.cancel("3d"))
        bar = row(
            tr("Vertical exaggeration"),
            self.exaggeration,
            self.water,
            self.axes,
            button(tr("Export picture…"), self._export),
        )
        self.resize(940, 640)
        self.present(
            column(
                bar,
                self.orbit,
                label(tr("Drag, or use the arrow keys, to orbit. The wheel zooms.")),
                stretch=self.orbit,
            )
        )

    def _camera(self) -> Camera:
        shown = self.water.isChecked(), self.axes.isChecked()
        return replace(self.orbit.camera, exaggeration=self.exaggeration.value(), water=shown[0], axes=shown[1])

    def _view(self) -> tuple[Project, Camera, int, int]:
        return self._project, self._camera(), self.orbit.width(), self.orbit.height()

    def _draw(self) -> None:
        """A frame under way is finished, not cancelled, so that a long drag still shows frames."""
        self._behind, view, zoom = self._context.jobs.running("3d"), self._view(), self.devicePixelRatioF()
        if not self._behind:
            self._context.jobs.run("3d", "", lambda _: _picture(*view, zoom), self._show)

    def _show(self, image: QImage) -> None:
        self.orbit.image = image
        self.orbit.update()
        if self._behind:
            self._draw()

    def _export(self) -> None:
        project, camera, width, height = self._view()

        def save(ready: Project, path: Path, _: object) -> None:
            save_image(_picture(ready, camera, width, height, 3), path)

        stem = f"{title_of(project)} 3D"
        self._context.export_map(self.windowTitle(), PICTURE_KINDS, stem, project, save, self, Purpose.MAP)

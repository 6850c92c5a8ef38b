"""The map: it keeps a scene in step with the document, and has a renderer show it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

import shapely
from PySide6.QtCore import QEvent, QLineF, Qt, Signal
from PySide6.QtGui import QImage, QPainter, QResizeEvent
from PySide6.QtWidgets import QWidget

from reservoir_gis.cartography.drawing.colours import PAPER
from reservoir_gis.cartography.drawing.images import blank_image, painting
from reservoir_gis.cartography.drawing.night import NIGHT_GROUND, lifted, night
from reservoir_gis.cartography.drawing.paths import faded, pen
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.drawings import Drawing, FeatureDrawing
from reservoir_gis.cartography.map.furniture import draw_furniture, fit_view
from reservoir_gis.cartography.map.raster import raster_image
from reservoir_gis.cartography.map.scene import Scene, build_scene, subtitle_of
from reservoir_gis.cartography.map.themes import colours_of
from reservoir_gis.gui.appearance import is_dark
from reservoir_gis.gui.canvas.background import Background
from reservoir_gis.gui.canvas.frame import Frame
from reservoir_gis.gui.canvas.opengl import load_painter
from reservoir_gis.gui.canvas.overlay import Overlay
from reservoir_gis.gui.canvas.renderers import best_renderer
from reservoir_gis.gui.canvas.software import SoftwareRenderer
from reservoir_gis.gui.canvas.tool import Tool
from reservoir_gis.gui.context import Context
from reservoir_gis.model.grid import Box
from reservoir_gis.model.project import Project
from reservoir_gis.support.progress import Progress


def _prepared_scene(project: Project, software: bool) -> Scene:
    """With all that the renderer would otherwise work out, or compile, on the GUI thread."""
    scene = build_scene(project, excluded=True)
    if not software:
        with suppress(Exception):  # the renderer will meet the same failure, and hand over
            load_painter()
    if scene.raster and scene.colours:
        if software:
            raster_image(scene.raster, scene.colours, True, View(), 1, 1)
        else:
            _ = scene.raster.texels, scene.raster.triangles
    return scene


def _lightened(drawings: tuple[Drawing, ...]) -> tuple[Drawing, ...]:
    """Features in colours that show on a dark ground. Contours and hatching lie on the bed, and stay as they are."""
    return tuple(
        replace(each, style=replace(each.style, colour=lifted(each.style.colour)))
        if isinstance(each, FeatureDrawing)
        else each
        for each in drawings
    )


def _draw_cross(painter: QPainter, x: float, y: float) -> None:
    for colour, width in (("#ffffff", 3.5), ("#1d2329", 1.2)):
        painter.setPen(pen(colour, width))
        painter.drawLines([QLineF(x - 11, y, x + 11, y), QLineF(x, y - 11, x, y + 11)])


class MapCanvas(QWidget):
    """Until the user moves it, the view stays fitted to the data. While `aiming` by keys, a cross marks its centre."""

    aiming = _dark = False

    view_changed = Signal()
    scene_changed = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context, self.scene, self.view, self.tool = context, Scene(), View(), Tool(context)
        self._document, self._reservoir = context.document, 0
        self._overlays = [Overlay(self, context.jobs, *each) for each in (("under", 120), ("over", 120), ("marks", 0))]
        for overlay in self._overlays:
            overlay.painted.connect(self.redraw)
        self._take_theme()
        self._background = Background(self, context)
        for overlay in self._overlays[:2]:
            self._background.arrived.connect(overlay.refresh)
        self._adopt(best_renderer(self._frame))
        self.setMinimumSize(320, 160)
        document = context.document
        document.changed.connect(self._follow_project)
        document.replaced.connect(self._start_afresh)
        document.marks_changed.connect(self._order_overlays)
        document.zoom_wanted.connect(self.zoom_to)

    def _adopt(self, renderer: QWidget) -> None:
        self.renderer = renderer
        renderer.setParent(self)
        renderer.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        renderer.setGeometry(self.rect())
        renderer.lower()
        renderer.show()
        if hasattr(renderer, "failed"):
            renderer.failed.connect(self._fall_back, Qt.ConnectionType.QueuedConnection)

    def _fall_back(self) -> None:
        if not isinstance(self.renderer, SoftwareRenderer):
            self.renderer.deleteLater()
            self.scene = replace(self.scene, raster=None)
            self._adopt(SoftwareRenderer(self._frame))
            self._follow_project()

    @property
    def settled(self) -> bool:
        drawn = all(overlay.settled for overlay in self._overlays)
        return drawn and self._background.settled and not self.context.jobs.running("scene")

    def _start_afresh(self) -> None:
        self.tool.cancel()
        self.scene, self._reservoir = Scene(), self.context.project.display.reservoir
        saved = self.context.project.display.view
        self.set_view(replace(self.view, x=saved[0], y=saved[1], scale=saved[2])) if saved else self.fit()
        self.scene_changed.emit()

    def _follow_project(self) -> None:
        project, scene, software = self.context.project, self.scene, isinstance(self.renderer, SoftwareRenderer)
        if scene.raster is not None:  # the water level shows at once; contours follow
            self.scene = replace(
                scene, colours=colours_of(project, scene.raster, scene.theme), subtitle=subtitle_of(project)
            )
            self.redraw()

        def prepare(progress: Progress) -> Scene:
            scene = _prepared_scene(project, software)
            return replace(scene, under=_lightened(scene.under), over=_lightened(scene.over)) if self._dark else scene

        self.context.jobs.run("scene", "", prepare, self._show)

    def _show(self, scene: Scene) -> None:
        before, self.scene = self.scene, scene
        elsewhere = (
            before.footnote not in ("", scene.footnote) or self._reservoir != self.context.project.display.reservoir
        )
        self._reservoir = self.context.project.display.reservoir
        if self._document.fitted or elsewhere or (before.bounds is None and not self._saved_view_holds()):
            self.fit()
        self.redraw()
        self.scene_changed.emit()

    def _saved_view_holds(self) -> bool:
        """Return whether the project brought a view that shows some of the map. It may be another reservoir's."""
        if not self.context.project.display.view:
            return False
        return self.scene.bounds is None or shapely.box(*self.scene.bounds).intersects(shapely.box(*self.view.bounds))

    def set_view(self, view: View, fitted: bool = False) -> None:
        self.view = self._document.view = view
        self._document.fitted = fitted
        self.redraw()
        self.view_changed.emit()

    def fit(self) -> None:
        self.set_view(fit_view(self.scene, self.view), fitted=True)

    def zoom_to(self, box: Box | None) -> None:
        if box is None:
            self.fit()
        else:
            margin = 0 if max(box[2] - box[0], box[3] - box[1]) > 20 else 10  # a lone point is shown in its setting
            around = box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin
            self.set_view(fit_view(replace(self.scene, bounds=around), self.view))

    def zoom(self, factor: float) -> None:
        self.set_view(self.view.zoomed(factor, self.view.width / 2, self.view.height / 2))

    @contextmanager
    def held_still(self) -> Iterator[None]:
        """While the room changes, every place stays under its pixel.

        Only the whole map stays whole instead, if the user has not moved it and is not working on it.
        """
        view = self.view
        if self._document.fitted and not self._worked_on:
            yield
            return
        self._document.fitted = False
        yield
        self._hold_corner(view)

    @property
    def _worked_on(self) -> bool:
        return type(self.tool) is not Tool or len(self.context.selection.ids) > 0

    def _hold_corner(self, view: View) -> None:
        x, y = view.to_world(self.width() / 2, self.height() / 2)
        self.set_view(replace(view, x=x, y=y, width=self.width(), height=self.height()))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._dark != is_dark():
            self._take_theme()
            self._overlays[0].refresh()
            self._follow_project()

    def _take_theme(self) -> None:
        """Terrain and images under the bed are part of the ground, and are dimmed with it."""
        self._dark = is_dark()
        self._overlays[0].veil = faded(NIGHT_GROUND, 0.65) if self._dark else None

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.renderer.setGeometry(self.rect())
        if self._worked_on and not self._document.fitted:  # the strip of doubts may grow as the map narrows
            self._hold_corner(self.view)
            return
        self.view = replace(self.view, width=self.width(), height=self.height())
        self.fit() if self._document.fitted else self.set_view(self.view)

    def _order_overlays(self) -> None:
        marks = tuple(drawing for drawings in self.context.document.marks.values() for drawing in drawings)
        marks = _lightened(marks) if self._dark else marks
        for overlay, drawings in zip(self._overlays, (self.scene.under, self.scene.over, marks)):
            overlay.want(drawings, self.view, self.devicePixelRatioF())
        self._background.want(self.scene.tiles, self.view, self.devicePixelRatioF())

    def redraw(self) -> None:
        self._order_overlays()
        self.renderer.update()

    def _compose(self) -> QImage:
        """All that lies over the bed."""
        zoom = self.devicePixelRatioF()
        image = blank_image(self.view.width * zoom, self.view.height * zoom)
        with painting(image, zoom) as painter, night(self._dark):
            for overlay in self._overlays[1:]:
                if placed := overlay.placed(self.view):
                    painter.drawImage(*placed)
            draw_furniture(painter, self.scene, self.view)
            self.tool.paint(painter, self.view)
            if self.aiming:
                _draw_cross(painter, self.view.width / 2, self.view.height / 2)
        return image

    def _frame(self) -> Frame:
        ground = NIGHT_GROUND if self._dark else PAPER
        return Frame(self.scene, self.view, self._overlays[0].placed(self.view), self._compose(), ground)

"""A map sheet, or a series of them, for printing and signing."""

from functools import partial
from pathlib import Path

import shapely
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPainterStateGuard

from reservoir_gis.cartography.drawing.colours import FAINT_INK, INK
from reservoir_gis.cartography.drawing.devices import PIXELS_A_MM, pdf_pages, save_drawing
from reservoir_gis.cartography.drawing.drafting import STRIP_HEIGHT, add_strip, draw_logo, paint_draft
from reservoir_gis.cartography.drawing.images import IMAGE_FORMATS
from reservoir_gis.cartography.drawing.lettering import LEADING, wrapped, write, write_lines
from reservoir_gis.cartography.drawing.paths import pen
from reservoir_gis.cartography.drawing.remarks import Remarks
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.frame import LABEL_ROOM, METRES_A_PIXEL, draw_framed_map, fitting_scale
from reservoir_gis.cartography.map.furniture import draw_north_arrow, draw_scale_bar
from reservoir_gis.cartography.map.legend import Legend
from reservoir_gis.cartography.map.scene import Scene, build_scene
from reservoir_gis.cartography.sheets.inset import draw_inset
from reservoir_gis.cartography.sheets.tiling import Tile, draw_match_lines, tiles_over
from reservoir_gis.model.display import Theme
from reservoir_gis.model.draft import Draft
from reservoir_gis.model.outputs import SheetOptions
from reservoir_gis.model.project import Project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import replacing
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.accuracy.map_test import accuracy_statement
from reservoir_gis.workflows.mapping.findings import level_text
from reservoir_gis.workflows.terrain.joined_maps import flooded_map

MARGIN = 26
PANEL_WIDTH = 226
PANEL_HEIGHT = 300
PAD = 10
SIZE = 10
WORLD_FILES = {b"png": ".pgw", b"jpeg": ".jgw", b"tiff": ".tfw"}


def map_kinds(project: Project) -> dict[Theme, str]:
    """Return what a map is called in each theme."""
    return {
        Theme.DEPTH: tr("Depth map"),
        Theme.ELEVATION: tr("Map of bed elevation"),
        Theme.ERROR: tr("Map of standard error"),
        Theme.CHANGE: tr("Map of deposit and scour"),
        Theme.VALUE: project.shown.survey.quantity,
    }


def _water(project: Project, scene: Scene) -> shapely.Geometry:
    """Return what the sheets must cover."""
    mapped = flooded_map(project.shown, project.shown_level).outline if project.shown.survey.bed else None
    shapes = [each for each in (mapped, project.shown.reservoir.boundary.shape) if each is not None]
    assert scene.bounds is not None
    return shapely.union_all(shapes) if shapes else shapely.box(*scene.bounds).buffer(0.01, join_style="mitre")


class Sheet:
    """The map on show, laid out on paper with its frame, legend and title block.

    Its units grow with the paper, though more slowly, so that large sheets have room for detail.
    """

    def __init__(self, project: Project, options: SheetOptions) -> None:
        self._project = project
        self.options = options
        self._landscape = options.landscape is not False
        self._scene = build_scene(project, smooth=options.smooth, spots=options.spots)
        if self._scene.bounds is None:
            raise ReservoirError(tr("Load some data first."))
        self.size = [side * PIXELS_A_MM for side in options.paper[:: -1 if self._landscape else 1]]
        self._unit = (options.paper[0] / 210) ** 0.6
        self._lay_out()
        x0, y0, x1, y1 = self._scene.bounds
        self.fitting = fitting_scale(
            self._scene.bounds, self._frame.width() * self._unit, self._frame.height() * self._unit
        )
        self.scale = options.scale or self.fitting
        metres = self.scale * METRES_A_PIXEL * self._unit
        view = View((x0 + x1) / 2, (y0 + y1) / 2, metres, self._frame.width(), self._frame.height())
        too_large = bool(x1 - x0 > metres * view.width or y1 - y0 > metres * view.height)
        self.cuts_the_map = too_large and not options.split
        self._water = _water(project, self._scene)
        self.tiles = tiles_over(self._water, view) if too_large and options.split else [Tile(view)]
        self._statement = ""
        if self._scene.theme in (Theme.DEPTH, Theme.ELEVATION):
            self._statement = accuracy_statement(project.shown, project.standard)

    def _lay_out(self) -> None:
        self._border = QRectF(0, 0, self.size[0] / self._unit, self.size[1] / self._unit).adjusted(
            MARGIN, MARGIN, -MARGIN, -MARGIN
        )
        right, bottom = (PANEL_WIDTH, 0) if self._landscape else (0, PANEL_HEIGHT)
        self._strip = self._border.adjusted(0, self._border.height() - STRIP_HEIGHT, -right, 0)
        room = self._border.adjusted(0, 0, -right, -bottom - STRIP_HEIGHT)
        inset = LABEL_ROOM + 4
        self._remarks = Remarks(self._scene.findings, room.width(), room.height() / 3, 9)
        self._remarks_box = room.adjusted(0, room.height() - self._remarks.height, 0, 0)
        self._frame = room.adjusted(inset, inset, -inset, -inset - self._remarks.height)

    def _facts(self) -> dict[str, str]:
        scope = self._project.shown
        survey = scope.survey
        theme = self._scene.theme
        facts = {tr("Coordinate system"): self._scene.footnote}
        if survey.is_bed:
            facts[tr("Vertical datum")] = scope.reservoir.coordinates.datum or tr("not stated")
        if theme == Theme.CHANGE:
            facts[tr("Method")] = self._scene.subtitle
        else:
            if survey.is_bed and survey.bed:
                facts[tr("Water level")] = level_text(scope, self._project.display.level)
            facts[tr("Survey")] = survey.date or str(survey.year or "")
            facts[tr("Method")] = str(survey.bed.method) if survey.bed else ""
        if self._statement:
            facts[tr("Accuracy")] = self._statement
        elif survey.bed and theme in (Theme.DEPTH, Theme.ELEVATION):
            facts[tr("Accuracy")] = tr("not tested")
        return {name: text for name, text in facts.items() if text}

    def _draw_title(self, painter: QPainter, box: QRectF) -> float:
        y = box.top()
        project = self._project
        if height := draw_logo(painter, project.shown.reservoir.particulars, QRectF(box.left(), y, box.width(), 44)):
            y += height + 6
        kind = map_kinds(project)[self._scene.theme] if self._scene.raster else tr("Map")
        y = write_lines(
            painter, box.left(), y, wrapped(kind.upper(), box.width(), 11, True)[:2], 11, bold=True, colour=FAINT_INK
        )
        for text, size, bold in (
            (self.options.title or self._scene.title, 15, True),
            (project.shown.reservoir.place, SIZE, False),
        ):
            if text and text != kind:
                y = write_lines(painter, box.left(), y + 2, wrapped(text, box.width(), size, bold)[:3], size, bold=bold)
        draw_north_arrow(painter, box.left() + 12, y + 8)
        write(painter, box.left() + 40, y + 18, tr("Scale") + f" 1:{number(self.scale)}", 12, bold=True)
        draw_scale_bar(painter, box.left() + 43, y + 32, self.tiles[0].view.scale, box.width() - 68)
        return y + 64

    def _fact_lines(self, width: float) -> list[tuple[str, list[str]]]:
        return [(name, wrapped(text, width, SIZE)[:12]) for name, text in self._facts().items()]

    def _draw_facts(self, painter: QPainter, left: float, y: float, width: float) -> None:
        for name, lines in self._fact_lines(width):
            y = write_lines(painter, left, write_lines(painter, left, y, [name], 8, colour=FAINT_INK), lines, SIZE) + 3

    def _draw_panel(self, painter: QPainter, page: int) -> None:
        """Draw one column beside the map, or three under it: title, inset, legend, facts."""
        border = self._border
        if self._landscape:
            boxes = [QRectF(border.right() - PANEL_WIDTH, border.top(), PANEL_WIDTH, border.height())]
        else:
            third = border.width() / 3
            top = self._strip.top() - PANEL_HEIGHT
            boxes = [QRectF(border.left() + n * third, top, third, PANEL_HEIGHT) for n in range(3)]
        painter.setPen(pen(INK, 0.8))
        painter.drawRects([border, *boxes])
        first, last = (box.adjusted(PAD, PAD, -PAD, -PAD) for box in (boxes[0], boxes[-1]))
        y = self._draw_title(painter, first)
        facts_top = last.top()
        height = first.bottom() - y
        if self._landscape:
            facts = self._fact_lines(last.width())
            facts_top = last.bottom() - sum(LEADING * (8 + SIZE * len(lines)) + 3 for _, lines in facts)
            height = min(max(facts_top - y - 260, 76), 170)
        if self.options.inset and height > 40:
            inset = QRectF(first.left(), y, first.width(), height)
            draw_inset(painter, inset, self._project, self._water, self.tiles, page)
            y += height
        if self._landscape:
            Legend(self._scene, facts_top - y).draw(painter, boxes[0].left() + 1, y)
        else:
            Legend(self._scene, PANEL_HEIGHT).draw(painter, boxes[1].left() + 1, boxes[1].top())
        self._draw_facts(painter, last.left(), facts_top, last.width())

    def draw(self, painter: QPainter, dpi: float, progress: Progress = SILENT, page: int = 0) -> None:
        """Draw one sheet, counted from 0, in units of 96 to the inch. `dpi` is that of the coloured bed."""
        frame = self._frame
        strip = Draft()
        add_strip(
            strip,
            self._strip,
            self._project.shown.reservoir.particulars,
            self.options.number,
            page + 1,
            len(self.tiles),
        )
        with QPainterStateGuard(painter):
            painter.scale(self._unit, self._unit)
            view = self.tiles[page].view
            zoom = self._unit * dpi / 96
            draw_framed_map(painter, self._scene, view, frame.left(), frame.top(), zoom, progress)
            draw_match_lines(painter, self.tiles, page, frame)
            self._draw_panel(painter, page)
            paint_draft(painter, strip)
            if self._remarks.height:
                painter.setPen(pen(INK, 0.8))
                painter.drawRect(self._remarks_box)
                self._remarks.draw(painter, self._remarks_box.left(), self._remarks_box.top())

    def _write_world_file(self, path: Path, view: View) -> None:
        pixel = self.scale * 0.0254 / self.options.dpi
        west, north = view.to_world(-self._frame.left(), -self._frame.top())
        with replacing(path) as temporary:
            temporary.write_text(
                "".join(f"{value:.10f}\n" for value in (pixel, 0, 0, -pixel, west + pixel / 2, north - pixel / 2))
            )

    def save(self, path: Path, progress: Progress = SILENT) -> list[Path]:
        """Write a series as one PDF, or else as numbered files. Return the files, without their world files."""
        dpi = self.options.dpi
        count = len(self.tiles)
        progress = progress.part(0, 1, tr("Drawing the map"))
        description = f"{self.options.title or self._scene.title}. {self._statement}".strip()
        if path.suffix.lower() == ".pdf":
            with pdf_pages(path, self.size[0], self.size[1], description) as (painter, writer):
                for page in range(count):
                    if page:
                        writer.newPage()
                    self.draw(painter, dpi, progress.nth(page, count), page)
            return [path]
        paths = [path.with_stem(f"{path.stem}-{n + 1:0{len(str(count))}}") if count > 1 else path for n in range(count)]
        for page, file in enumerate(paths):
            draw = partial(self.draw, dpi=dpi, progress=progress.nth(page, count), page=page)
            save_drawing(file, self.size[0], self.size[1], dpi, description, draw)
            if kind := IMAGE_FORMATS.get(path.suffix.lower()):
                self._write_world_file(file.with_suffix(WORLD_FILES[kind]), self.tiles[page].view)
        return paths

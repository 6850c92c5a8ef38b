"""The maps and charts of the report, drawn alike for the PDF and for the Word file."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import shapely
from PySide6.QtCore import QBuffer, QRectF
from PySide6.QtGui import QImage, QImageWriter, QPainter, QPainterStateGuard

from reservoir_gis.cartography.charts.plots import draw_chart
from reservoir_gis.cartography.drawing.images import blank_image, painting
from reservoir_gis.cartography.drawing.lettering import LabelSpace, shortened, wrapped, write, write_lines
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.drawings import Drawing, FeatureDrawing
from reservoir_gis.cartography.map.frame import LABEL_ROOM, METRES_A_PIXEL, draw_framed_map
from reservoir_gis.cartography.map.furniture import draw_north_arrow, draw_scale_bar
from reservoir_gis.cartography.map.legend import Legend
from reservoir_gis.cartography.map.scene import Scene, build_scene
from reservoir_gis.cartography.report.style import WIDTH
from reservoir_gis.model.display import Theme
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.grid import Box, joined_box
from reservoir_gis.model.layer import BED, BOUNDARY, Style
from reservoir_gis.model.project import Project
from reservoir_gis.model.rounding import round_up
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.mapping.findings import level_text
from reservoir_gis.workflows.reporting.document import Illustration, MapFigure, Profile, printable
from reservoir_gis.workflows.storage.sections import SectionLine

MAP_HEIGHT = 880
KEY_HEIGHT = 190
CHART_HEIGHT = 270
PROFILE_HEIGHT = 208
CHART_TITLE = 20  # the room that a chart leaves for its title, which here is the caption
MAP_DPI = 200
CHART_DPI = 168
TURNED_KEY_HEIGHT = 135
WORTH_TURNING = 1.15  # how much larger a map must become, for the reader to be asked to turn the page
LINE_COLOUR = "#c2185b"
SCALES = (1, 1.2, 1.4, 1.6, 1.8, 2, 2.25, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9)  # so that a map fills its page


def figure_height(figure: Illustration) -> int:
    """Return the height of a figure on the page, in pixels at 96 to the inch."""
    if isinstance(figure, MapFigure):
        return MAP_HEIGHT
    return PROFILE_HEIGHT if isinstance(figure, Profile) else CHART_HEIGHT


@dataclass(frozen=True)
class _LineNames:
    """Each line's name, at the first of several places along it that has room."""

    lines: tuple[SectionLine, ...]
    name: str = ""
    kind: str = "points"
    style: Style = Style()

    def draw(self, painter: QPainter, view: View, labels: LabelSpace, progress: Progress) -> None:
        names = [each.title if each.kind == "drawn" else each.title.split(" ", 1)[-1] for each in self.lines]
        if len(set(names)) < len(names):
            names = [each.title for each in self.lines]
        for each, name in zip(self.lines, names):
            places = shapely.line_interpolate_point(each.line, [0.5, 0.3, 0.7, 0.15, 0.85, 1], normalized=True)
            for x, y in view.to_pixels(shapely.get_coordinates(places)):
                if labels.add(shortened(name, 90, 9), x, y, 9, margin=1):
                    break


def _line_drawings(lines: tuple[SectionLine, ...]) -> tuple[Drawing, ...]:
    shapes = geometry_array([each.line for each in lines])
    starts = Features("points", shapely.get_coordinates(shapely.get_point(shapes, 0)))
    return (
        FeatureDrawing(Features("lines", shapes), Style(LINE_COLOUR, 1.1), tr("Sections")),
        FeatureDrawing(starts, Style(LINE_COLOUR, 4.5), tr("Start of a section")),
        _LineNames(lines),
    )


def _as_shown(figure: MapFigure) -> Project:
    """Return the project as it would be with the figure on show, at the survey's own level."""
    return figure.project.with_scope(figure.scope).with_display(theme=figure.theme, level=None)


def _scene_of(figure: MapFigure) -> Scene:
    """Return a figure's scene. It has its bed, whatever is hidden in the window; a key map has little else."""
    project = _as_shown(figure).with_layer(BED, visible=True)
    if not figure.lines:
        return build_scene(project)
    scene = build_scene(replace(project, layers=tuple(a for a in project.layers if a.key in (BED, BOUNDARY))))
    assert scene.bounds is not None
    named = [each.line.bounds for each in figure.lines if each.kind != "survey"]
    return replace(scene, over=scene.over + _line_drawings(figure.lines), bounds=joined_box([scene.bounds, *named]))


def _draw_key(painter: QPainter, figure: MapFigure, scene: Scene, view: View, top: float, height: float) -> None:
    """Draw under the map the colours, the layers, and the scale with what the map refers to."""
    Legend(replace(scene, under=(), over=()), height).draw(painter, LABEL_ROOM - 9, top)
    Legend(replace(scene, colours=None), height).draw(painter, 200, top)
    project = _as_shown(figure)
    left = WIDTH - 245
    turned = view.width > WIDTH
    draw_north_arrow(painter, left + 10, top + 10)
    write(painter, left + 40, top + 20, tr("Scale") + f" 1:{number(view.scale_number)} (A4)", 11, bold=True)
    draw_scale_bar(painter, left + 43, top + 34, view.scale, 165)
    facts = [scene.footnote]
    if project.shown.survey.is_bed:
        datum = printable(figure.scope.reservoir.coordinates.datum).strip()
        facts.append(f"{tr('Vertical datum')}: {datum or tr('not stated')}")
        if scene.theme == Theme.DEPTH:
            facts.append(f"{tr('Water level')}: {level_text(project.shown, project.display.level)}")
    lines = [line for fact in facts for line in wrapped(fact, 210 if turned else 229, 10)[:3]]
    if turned:
        write_lines(painter, left + 235, top + 12, lines, 10)
    else:
        write_lines(painter, left, top + 70, lines, 10)


def map_view(bounds: Box) -> View:
    """Return the view that fills a page. It is wider than the text if a lake is much larger along the page."""
    x0, y0, x1, y1 = bounds

    def fitted(width: float, height: float) -> View:
        width, height = width - 2 * LABEL_ROOM, height - 2 * LABEL_ROOM
        scale = round_up(max(1.05 * max((x1 - x0) / width, (y1 - y0) / height) / METRES_A_PIXEL, 100), SCALES)
        return View((x0 + x1) / 2, (y0 + y1) / 2, scale * METRES_A_PIXEL, width, height)

    upright = fitted(WIDTH, MAP_HEIGHT - KEY_HEIGHT)
    turned = fitted(MAP_HEIGHT, WIDTH - TURNED_KEY_HEIGHT)
    return turned if upright.scale >= WORTH_TURNING * turned.scale else upright


def _draw_map(painter: QPainter, figure: MapFigure, progress: Progress) -> None:
    scene = _scene_of(figure)
    assert scene.bounds is not None
    view = map_view(scene.bounds)
    turned = view.width > WIDTH
    if turned:
        painter.translate(0, MAP_HEIGHT)
        painter.rotate(-90)
    draw_framed_map(painter, scene, view, LABEL_ROOM, LABEL_ROOM, MAP_DPI / 96, progress)
    _draw_key(painter, figure, scene, view, view.height + 2 * LABEL_ROOM, TURNED_KEY_HEIGHT if turned else KEY_HEIGHT)


def draw_figure(painter: QPainter, figure: Illustration, left: float, top: float, progress: Progress) -> None:
    """Draw a figure as wide as the text, and without its caption."""
    with QPainterStateGuard(painter):
        painter.translate(left, top)
        if isinstance(figure, MapFigure):
            _draw_map(painter, figure, progress)
        else:
            chart = replace(figure.chart if isinstance(figure, Profile) else figure, title="")
            draw_chart(painter, chart, QRectF(0, -CHART_TITLE, WIDTH, figure_height(figure) + CHART_TITLE))


def _figure_image(figure: Illustration, progress: Progress) -> QImage:
    zoom = (MAP_DPI if isinstance(figure, MapFigure) else CHART_DPI) / 96
    image = blank_image(WIDTH * zoom, figure_height(figure) * zoom, "#ffffff")
    with painting(image, zoom) as painter:
        draw_figure(painter, figure, 0, 0, progress)
    return image


def _encoded(image: QImage, is_map: bool) -> bytes:
    """Return a chart as a PNG, or a map as a JPEG, which is several times smaller and quicker."""
    buffer = QBuffer()
    writer = QImageWriter(buffer, b"jpeg" if is_map else b"png")
    writer.setQuality(93 if is_map else 80)  # for a PNG, this only trades size for time
    writer.write(image)
    return bytes(buffer.data().data())


def figure_files(figures: list[Illustration], progress: Progress) -> list[bytes]:
    """Return the figures as picture files. Each is encoded while the next is drawn."""
    with ThreadPoolExecutor(1, thread_name_prefix="encoding") as encoder:
        files = [
            encoder.submit(_encoded, _figure_image(each, progress.nth(n, len(figures))), isinstance(each, MapFigure))
            for n, each in enumerate(figures)
        ]
        return [file.result() for file in files]

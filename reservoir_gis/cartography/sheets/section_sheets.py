"""Sheets of cross-sections, as PDF or DXF."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QRectF

from reservoir_gis.cartography.drawing.devices import PIXELS_A_MM, pdf_pages
from reservoir_gis.cartography.drawing.drafting import STRIP_HEIGHT, add_strip, draw_logo, fitted, paint_draft
from reservoir_gis.cartography.drawing.remarks import Remarks
from reservoir_gis.cartography.layers.stack import shown_reliefs
from reservoir_gis.cartography.map.frame import METRES_A_PIXEL, ROUND_SCALES
from reservoir_gis.cartography.sheets.section_plot import SectionPlot
from reservoir_gis.formats.crs.systems import crs_name
from reservoir_gis.formats.vectors.drafts import write_drafts
from reservoir_gis.model.draft import Draft
from reservoir_gis.model.outputs import SectionOptions
from reservoir_gis.model.project import Project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import file_kind
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.reporting.section_sheets import profiles_of, section_findings

SECTION_FORMATS = {".pdf": "PDF", ".dxf": "DXF"}
MARGIN = 26
HEADER = 52
PAD = 14
LOGO_WIDTH = 120
USUAL_PLOT = 190  # the most pixels from the lowest to the highest level, if the user sets no vertical scale
_SCALES = sorted(
    {round(step * 10**power) for power in range(1, 8) for step in ROUND_SCALES if step * 10**power % 5 == 0}
)


def _scale(chosen: int | None, fits: Callable[[int], bool], least: float = 0) -> int:
    """Return the chosen scale, or with none the largest from `least` on. Refuses one that does not fit."""
    if chosen and fits(chosen):
        return chosen
    fitting = next((scale for scale in _SCALES if scale >= (chosen or least) and fits(scale)), None)
    if fitting is None:
        raise ReservoirError(tr("The sections do not fit this paper. Choose a larger one."))
    if chosen:
        message = tr(
            "At 1:{scale} a section does not fit the paper. Choose 1:{fitting}, or larger paper.",
            scale=number(chosen),
            fitting=number(fitting),
        )
        raise ReservoirError(message)
    return fitting


class SectionSheets:
    """A reservoir's cross-sections on pages. All have the same two scales, so that they can be compared by eye."""

    def __init__(self, project: Project, options: SectionOptions, progress: Progress = SILENT) -> None:
        self._project = project
        self._options = options
        self._size = [side * PIXELS_A_MM for side in options.paper[:: -1 if options.landscape else 1]]
        self._border = border = QRectF(0, 0, *self._size).adjusted(MARGIN, MARGIN, -MARGIN, -MARGIN)
        self._remarks = Remarks(section_findings(project.shown), border.width(), border.height() / 6, 9)
        self._room = room = border.adjusted(PAD, HEADER + PAD, -PAD, -STRIP_HEIGHT - self._remarks.height - PAD)
        profiles = profiles_of(project.shown, options.lines, shown_reliefs(project), progress)

        def plots(scale: int, vertical: int) -> list[SectionPlot]:
            return [SectionPlot(each, scale * METRES_A_PIXEL, vertical * METRES_A_PIXEL) for each in profiles]

        usual = max(high - low for low, high in (each.heights for each in profiles)) / USUAL_PLOT / METRES_A_PIXEL
        self.scale = _scale(options.scale, lambda n: all(plot.width <= room.width() for plot in plots(n, n)))
        self.vertical_scale = _scale(
            options.vertical_scale, lambda n: all(plot.height <= room.height() for plot in plots(n, n)), usual
        )
        self.pages = self._filled(plots(self.scale, self.vertical_scale))
        for place, page in enumerate(self.pages):
            self._add_surround(page, place)

    def _filled(self, plots: list[SectionPlot]) -> list[Draft]:
        """Return pages with the plots in order, from left to right and then down."""
        room = self._room
        pages = [Draft()]
        x, y = room.left(), room.top()
        below = y
        for plot in plots:
            if x + plot.width > room.right() + 1e-6:
                x, y = room.left(), below
            if y + plot.height > room.bottom() + 1e-6:
                pages.append(Draft())
                x, y = room.left(), room.top()
                below = y
            plot.add_to(pages[-1], x, y)
            x = x + plot.width + PAD
            below = max(below, y + plot.height + PAD)
        return pages

    @property
    def _title(self) -> str:
        return ": ".join(filter(None, (tr("Cross-sections"), self._project.shown.reservoir.name)))

    def _add_surround(self, page: Draft, place: int) -> None:
        border = self._border
        reservoir = self._project.shown.reservoir
        particulars = reservoir.particulars
        page.box(border.left(), border.top(), border.width(), border.height())
        page.box(border.left(), border.top(), border.width(), HEADER)
        left = border.left() + PAD
        if particulars.logo:
            left += LOGO_WIDTH + PAD
        scales = tr(
            "Horizontal scale 1:{across}, vertical scale 1:{up}",
            across=number(self.scale),
            up=number(self.vertical_scale),
        )
        datum = reservoir.coordinates.datum or tr("not stated")
        facts = f"{tr('Vertical datum')}: {datum}  ·  {crs_name(reservoir.crs)}  ·  "
        facts += tr("Lines are the maps' beds; dots are soundings.")
        for y, text, size in ((13, self._title, 14), (30, scales, 10), (43, facts, 9)):
            page.write(fitted(left, border.top() + y, text, border.right() - PAD - left, size, bold=size > 9))
        strip = border.adjusted(0, border.height() - STRIP_HEIGHT, 0, 0)
        add_strip(page, strip, particulars, self._options.number, place + 1, len(self.pages))
        self._remarks.add_to(page, border.left(), strip.top() - self._remarks.height)

    def save(self, path: Path, progress: Progress = SILENT) -> None:
        """Write the pages as a PDF or a DXF. In a DXF, one unit is one metre along the sections."""
        width, height = self._size
        if file_kind(path, SECTION_FORMATS) == "DXF":
            write_drafts(path, self.pages, width, height, self.scale * METRES_A_PIXEL)
            return
        logo = QRectF(self._border.left() + PAD, self._border.top() + 6, LOGO_WIDTH, HEADER - 12)
        with pdf_pages(path, width, height, self._title) as (painter, writer):
            for place, page in enumerate(self.pages):
                progress.report(place / len(self.pages))
                if place:
                    writer.newPage()
                paint_draft(painter, page)
                draw_logo(painter, self._project.shown.reservoir.particulars, logo)

"""One drawing, saved as a picture, an SVG or a PDF."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from reservoir_gis.cartography.drawing.images import IMAGE_FORMATS, blank_image, check_size, painting, save_image
from reservoir_gis.support.files import file_kind, replacing

PIXELS_A_MM = 96 / 25.4
DRAWING_FORMATS = {".pdf": b"pdf", ".svg": b"svg", **IMAGE_FORMATS}
_PDF_DPI = 1200


@contextmanager
def _buffer_for(path: Path) -> Iterator[QBuffer]:
    """Qt does not report a failed write, so it writes to memory."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    yield buffer
    with replacing(path) as temporary:
        temporary.write_bytes(buffer.data().data())


@contextmanager
def pdf_pages(path: Path, width: float, height: float, title: str) -> Iterator[tuple[QPainter, QPdfWriter]]:
    """Yield a painter and a writer for PDF pages of a size in logical pixels. The file is written at the end."""
    with _buffer_for(path) as buffer:
        writer = QPdfWriter(buffer)
        size = QSizeF(width, height) / PIXELS_A_MM
        writer.setPageSize(QPageSize(size, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch))
        writer.setPageMargins(QMarginsF())
        writer.setResolution(_PDF_DPI)
        writer.setTitle(title)
        writer.setCreator("Reservoir GIS")
        with painting(writer, _PDF_DPI / 96) as painter:
            yield painter, writer


def save_drawing(
    path: Path, width: float, height: float, dpi: float, title: str, draw: Callable[[QPainter], object]
) -> None:
    """Save what `draw` paints, in the format of the path's ending.

    `width` and `height` are in logical pixels, 96 to the inch. `dpi` matters only to a picture.
    """
    kind = file_kind(path, DRAWING_FORMATS)
    if kind == b"pdf":
        with pdf_pages(path, width, height, title) as (painter, _):
            draw(painter)
    elif kind == b"svg":
        with _buffer_for(path) as buffer:
            generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the version that can clip
            generator.setOutputDevice(buffer)
            generator.setResolution(96)
            generator.setSize(QSize(round(width), round(height)))
            generator.setViewBox(QRectF(0, 0, round(width), round(height)))
            with painting(generator) as painter:
                draw(painter)
    else:
        zoom = dpi / 96
        check_size(round(width * zoom), round(height * zoom))
        image = blank_image(width * zoom, height * zoom, "#ffffff")
        with painting(image, zoom) as painter:
            draw(painter)
        image.setText("Description", title)
        image.setDotsPerMeterX(round(dpi / 0.0254))
        image.setDotsPerMeterY(round(dpi / 0.0254))
        save_image(image, path)

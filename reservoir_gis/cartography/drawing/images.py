"""Images in memory: making one, painting on it and saving it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QColor, QImage, QImageWriter, QPaintDevice, QPainter

from reservoir_gis.model.limits import MAX_PIXELS
from reservoir_gis.support.errors import LimitError, ReservoirError
from reservoir_gis.support.files import file_kind, replacing
from reservoir_gis.support.text import number, tr


@contextmanager
def painting(device: QPaintDevice, zoom: float = 1.0) -> Iterator[QPainter]:
    """Yield a smooth painter on which one logical pixel is `zoom` of the device's."""
    painter = QPainter()
    if not painter.begin(device):
        raise ReservoirError(tr("The picture could not be drawn. Try a smaller size."))
    try:
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        painter.scale(zoom, zoom)
        yield painter
    finally:
        painter.end()


def blank_image(width: float, height: float, colour: str | None = None) -> QImage:
    """Return an image filled with a colour, or a transparent one."""
    kind = QImage.Format.Format_RGB32 if colour else QImage.Format.Format_ARGB32_Premultiplied
    image = QImage(max(1, round(width)), max(1, round(height)), kind)
    image.fill(QColor(colour or Qt.GlobalColor.transparent))
    return image


IMAGE_FORMATS = {".png": b"png", ".jpg": b"jpeg", ".jpeg": b"jpeg", ".tif": b"tiff", ".tiff": b"tiff"}
LONGEST_SIDE = 32_000


def check_size(width: int, height: int) -> None:
    """Raise a LimitError if a picture of this many pixels would be too large."""
    if width * height > MAX_PIXELS or max(width, height) > LONGEST_SIDE:
        message = tr(
            "A picture may have {limit} million pixels, and {side} on a side. Choose a smaller size.",
            limit=number(MAX_PIXELS / 1e6),
            side=number(LONGEST_SIDE),
        )
        raise LimitError(message)


def save_image(image: QImage, path: Path) -> None:
    """Save an image as PNG, JPEG or TIFF, by the path's ending."""
    kind = file_kind(path, IMAGE_FORMATS)
    buffer = QBuffer()
    writer = QImageWriter(buffer, kind)
    writer.setQuality(92 if kind == b"jpeg" else 40)
    if kind == b"tiff":
        writer.setCompression(1)
    if not writer.write(image):
        raise ReservoirError(tr("Cannot write {file}: {cause}", file=path, cause=writer.errorString()))
    with replacing(path) as temporary:
        temporary.write_bytes(buffer.data().data())

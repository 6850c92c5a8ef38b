"""A logo, from its file into the project and back onto paper."""

import base64
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QImageReader, QImageWriter

from reservoir_gis.model.particulars import Particulars
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr

LONGEST_SIDE = 900  # pixels: 300 dpi at the largest size that is printed


def read_logo(path: Path) -> str:
    """Return a picture file as `Particulars.logo` keeps it: upright, no larger than paper needs, as a base64 PNG."""
    reader = QImageReader(str(path))
    reader.setDecideFormatFromContent(True)
    reader.setAutoTransform(True)
    image = reader.read()
    if image.isNull():
        raise ReservoirError(tr("The logo cannot be read. Choose a PNG or JPEG picture."))
    if max(image.width(), image.height()) > LONGEST_SIDE:
        image = image.scaled(
            LONGEST_SIDE, LONGEST_SIDE, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
        )
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image)
    return base64.b64encode(buffer.data().data()).decode()


def logo_image(particulars: Particulars) -> QImage | None:
    """Return the logo, or None if there is none."""
    image = QImage.fromData(particulars.logo_data)
    return None if image.isNull() else image

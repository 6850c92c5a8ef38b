"""The colours of a map on a dark screen. Pictures and paper never use them."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from PySide6.QtGui import QColor, qGray

from reservoir_gis.cartography.drawing.colours import INK

NIGHT_GROUND = "#1b1e22"
_SWAPPED = {INK: "#e8eaed", "#ffffff": "#2b2f35", "#4a535c": "#c9ced4"}  # ink, cards and halos, small print
_DARKEST = 100  # of 255: anything darker is lost on the ground
_AT_NIGHT = ContextVar("at night", default=False)


def lifted(colour: str) -> str:
    """Return a dark colour in the same hue, just light enough to show on the ground, and still on pale water."""
    given = QColor(colour)
    if qGray(given.rgb()) >= _DARKEST:
        return colour
    saturation = given.hslSaturationF()
    lightness = max(given.lightnessF(), 0.68 if saturation < 0.3 else 0.56)
    return QColor.fromHslF(given.hslHueF(), min(saturation, 0.75), lightness).name()


@contextmanager
def night(dark: bool) -> Iterator[None]:
    """Make pens, lettering and cards light on dark within the block, on this thread only, if `dark` is true."""
    token = _AT_NIGHT.set(dark)
    try:
        yield
    finally:
        _AT_NIGHT.reset(token)


def inked(colour: str | QColor) -> QColor:
    """Return the colour to paint with: the one given, or within `night` its counterpart for a dark screen."""
    if isinstance(colour, str) and _AT_NIGHT.get():
        return QColor(_SWAPPED.get(colour) or lifted(colour))
    return QColor(colour)

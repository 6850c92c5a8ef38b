"""What a tool can respond to."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.gui.context import Context

PICK_PIXELS = 5


@dataclass(frozen=True)
class Pointer:
    """A place on the map, with the size of a pixel there, and the keys held."""

    xy: tuple[float, float]
    scale: float
    keys: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier


class Tool:
    """The plain tool pans. One that sets `drags` gets the left button's drags instead; the other buttons always pan."""

    cursor = Qt.CursorShape.OpenHandCursor
    drags = False
    follows_pointer = False

    def __init__(self, context: Context) -> None:
        self.context = context

    @property
    def under_way(self) -> bool:
        """Whether a shape is being drawn. A right click then ends it, and opens no menu."""
        return False

    def hint(self) -> str:
        return ""

    def click(self, at: Pointer) -> None: ...
    def drag(self, start: Pointer, at: Pointer) -> None: ...
    def drop(self, start: Pointer, at: Pointer) -> None: ...
    def hover(self, at: Pointer) -> None: ...
    def finish(self) -> None:
        """A double click, a right click or Enter."""

    def back(self) -> None:
        """Backspace."""

    def cancel(self) -> None:
        """Esc, or another tool."""

    def paint(self, painter: QPainter, view: View) -> None: ...

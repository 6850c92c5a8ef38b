"""The Identify tool."""

from PySide6.QtCore import Qt

from reservoir_gis.gui.canvas.tool import Pointer, Tool
from reservoir_gis.support.text import tr


class IdentifyTool(Tool):
    cursor = Qt.CursorShape.CrossCursor

    def hint(self) -> str:
        return tr("Click the map to see the reference points behind that spot.")

    def click(self, at: Pointer) -> None:
        self.context.document.tab_wanted.emit("identify")
        self.context.document.sketch("identify", at.xy)

    def cancel(self) -> None:
        self.context.document.sketch("identify", None)

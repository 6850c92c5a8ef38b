"""The Identify tool."""

from PySide6.QtCore import Qt

from reservoir_gis.gui.canvas.tool import Pointer, Tool
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.support.text import tr


class IdentifyTool(Tool):
    cursor = Qt.CursorShape.CrossCursor

    def hint(self) -> str:
        return tr("Click a feature to see its attributes, or the bed to see the reference points behind it.")

    def click(self, at: Pointer) -> None:
        self.context.document.tab_wanted.emit(TabKey.IDENTIFY)
        self.context.document.sketch("identify", at.xy)

    def cancel(self) -> None:
        self.context.document.sketch("identify", None)

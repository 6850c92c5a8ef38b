"""What an empty window offers."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QWidget

from reservoir_gis.gui.widgets.banner import Buttons
from reservoir_gis.gui.widgets.fields import boxed, button, column, label, row
from reservoir_gis.support.text import tr


class Welcome(QWidget):
    """Laid over the canvas while there is nothing to show."""

    def __init__(self, canvas: QWidget, offers: Buttons) -> None:
        super().__init__()
        heading = label(tr("Drop a shoreline and soundings here"), wrap=False, bold=True)
        heading.setStyleSheet("font-size: 17px;")
        hint = label(tr("Then press Make map. No setting is needed."), wrap=False)
        for text in (heading, hint):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        card = QFrame()
        card.setFrameShape(QFrame.Shape.StyledPanel)
        card.setAutoFillBackground(True)
        self.choices = column(heading, hint, label(), *(button(text, run) for text, run in offers.items()))
        boxed(self.choices, 26, card)
        self.setLayout(column(None, row(None, card, None), None))
        canvas.setLayout(column(self))

"""A ring round the control that the keyboard has reached. Qt's own marks are too faint to find."""

from PySide6.QtCore import QEvent, QObject, QRectF, Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu, QMenuBar, QWidget

from reservoir_gis.cartography.drawing.images import painting
from reservoir_gis.cartography.drawing.paths import pen

COLOUR = "#f08c00"


class FocusRing(QWidget):
    """It lives until its control loses the focus."""

    def __init__(self, control: QWidget) -> None:
        super().__init__(control)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setGeometry(control.rect())
        control.installEventFilter(self)
        self.show()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.setGeometry(watched.rect())
        elif event.type() in (QEvent.Type.FocusOut, QEvent.Type.MouseButtonPress):
            self.hide()
            self.deleteLater()
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        with painting(self) as painter:
            painter.setPen(pen(COLOUR, 2))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 2, 2)


def ring(control: QWidget) -> None:
    if not isinstance(control, QLineEdit | QMenu | QMenuBar):
        FocusRing(control)


def ring_the_focus(_: QWidget | None, control: QWidget | None) -> None:
    """Where Tab has moved it."""
    clicked = QApplication.mouseButtons() != Qt.MouseButton.NoButton
    if control and not clicked and control.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange):
        ring(control)

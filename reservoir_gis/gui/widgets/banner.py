"""The strip above the map that carries messages."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame, QToolButton

from reservoir_gis.gui.widgets.fields import boxed, button, label, row
from reservoir_gis.support.text import tr

Buttons = Mapping[str, Callable[[], object]]
PLAIN_MESSAGE_MS = 9000


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.text, self._buttons, close = label(), row(), QToolButton()
        close.setText("×")
        close.setAutoRaise(True)
        close.setToolTip(tr("Close"))
        close.clicked.connect(self.hide)
        self._timer = QTimer(self, singleShot=True, interval=PLAIN_MESSAGE_MS)
        self._timer.timeout.connect(self.hide)
        boxed(row(self.text, self._buttons, close, stretch=self.text), 5, self)
        self.hide()

    def announce(self, text: str, buttons: Buttons, warning: bool) -> None:
        while item := self._buttons.takeAt(0):
            if old := item.widget():
                old.hide()
                old.deleteLater()
        for name, run in buttons.items():
            self._buttons.addWidget(button(name, self._closing(run)))
        self.text.setText(text)
        self.setStyleSheet(f"Banner {{ background: rgba({'240, 173, 40' if warning else '60, 140, 220'}, 55); }}")
        self.setVisible(bool(text))
        self._timer.stop() if warning or buttons else self._timer.start()

    def _closing(self, run: Callable[[], object]) -> Callable[[], None]:
        def close_and_run() -> None:
            self.hide()
            run()

        return close_and_run

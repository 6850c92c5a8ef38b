"""The frame that all dialogs share."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLayout,
    QPlainTextEdit,
    QWidget,
)

from reservoir_gis.gui.widgets.fields import boxed, column
from reservoir_gis.support.text import tr


class Dialog(QDialog):
    """A body over OK and Cancel. With no `accept` text there is only Close."""

    def __init__(self, parent: QWidget, title: str, accept: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.buttons = QDialogButtonBox()
        self.ok = self.buttons.addButton(accept or tr("Close"), QDialogButtonBox.ButtonRole.AcceptRole)
        if accept:
            self.buttons.addButton(tr("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def present(self, body: QLayout | QWidget, then: Callable[[], object] | None = None) -> None:
        boxed(column(body, self.buttons, stretch=body), 10, self)
        self.ok.setDefault(True)  # only now is it inside the dialog
        if then:
            self.accepted.connect(then)
        show_dialog(self)


def text_view(text: str = "") -> QPlainTextEdit:
    view = QPlainTextEdit()
    view.setPlainText(text)
    view.setReadOnly(True)
    view.setTabChangesFocus(True)
    return view


def show_text(parent: QWidget, title: str, text: str) -> None:
    dialog = Dialog(parent, title)
    dialog.resize(680, 380)
    dialog.present(text_view(text))


def show_dialog(dialog: QDialog) -> None:
    """Modal, but without an event loop of its own, inside which jobs could end in the wrong order."""
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    QDialog.open(dialog)  # a print dialog hides this overload behind one of its own

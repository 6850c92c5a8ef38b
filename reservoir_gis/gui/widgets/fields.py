"""Labels, buttons and inputs. Each reports only what the user did, never a value set by the program."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QFocusEvent, QKeyEvent, QKeySequence, QPaintEvent, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QStyle,
    QStyleOptionFrame,
    QStylePainter,
    QToolButton,
    QToolTip,
    QVBoxLayout,
    QWidget,
)

from reservoir_gis.support.text import editable_number, short_number, tr, typed_numbers

# Qt's own outline of an empty box can hardly be seen in the dark theme.
OUTLINED = """::indicator:unchecked { width: 12px; height: 12px; border: 1px solid #8f969e; background: palette(base); }
QRadioButton::indicator:unchecked { border-radius: 7px; }"""


def label(text: str = "", wrap: bool = True, bold: bool = False) -> QLabel:
    """Always plain text: a name from a file is never taken for markup."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    if bold:
        font = widget.font()
        font.setBold(True)
        widget.setFont(font)
    return widget


def button(text: str, run: Callable[[], object], tip: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setToolTip(tip)
    widget.setAutoDefault(True)  # so that Enter presses it when it has the focus
    widget.clicked.connect(lambda: run())
    return widget


def action_button(action: QAction) -> QToolButton:
    widget = QToolButton()
    widget.setDefaultAction(action)
    widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return widget


def check_box(text: str, run: Callable[[bool], object], tip: str = "") -> QCheckBox:
    widget = QCheckBox(text)
    widget.setStyleSheet(OUTLINED)
    widget.setToolTip(tip)
    widget.clicked.connect(lambda: run(widget.isChecked()))
    return widget


def _fill(layout: QBoxLayout, items: tuple[QWidget | QLayout | str | None, ...], stretch: object) -> None:
    layout.setContentsMargins(0, 0, 0, 0)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, item is stretch)
        else:
            layout.addWidget(label(item, wrap=False) if isinstance(item, str) else item, item is stretch)


def row(*items: QWidget | QLayout | str | None, stretch: object = None) -> QHBoxLayout:
    """Side by side. None is a gap that grows; `stretch` names the item that does."""
    layout = QHBoxLayout()
    _fill(layout, items, stretch)
    return layout


def column(*items: QWidget | QLayout | str | None, stretch: object = None) -> QVBoxLayout:
    layout = QVBoxLayout()
    _fill(layout, items, stretch)
    return layout


def boxed(layout: QLayout, margin: int = 0, into: QWidget | None = None) -> QWidget:
    widget = into or QWidget()
    layout.setContentsMargins(margin, margin, margin, margin)
    widget.setLayout(layout)
    return widget


def stacked(*shares: tuple[QWidget, int]) -> QSplitter:
    """Widgets one above another, with their shares of the height. They take the room that there is."""
    splitter = QSplitter(Qt.Orientation.Vertical)
    splitter.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
    splitter.setMinimumHeight(150)
    splitter.setChildrenCollapsible(False)
    for widget, _ in shares:
        splitter.addWidget(widget)
    splitter.setSizes([1000 * share for _, share in shares])
    return splitter


def form(*rows: tuple[str, QWidget | QLayout]) -> QFormLayout:
    layout = QFormLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setVerticalSpacing(4)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for name, field in rows:
        if isinstance(field, QWidget):
            field.setAccessibleName(name)
        layout.addRow(name, field) if name else layout.addRow(field)
    return layout


class Choice(QComboBox):
    chosen = Signal(object)

    def __init__(self, choices: Mapping[Any, str], tip: str = "", run: Callable[[Any], object] | None = None) -> None:
        super().__init__()
        self._choices: list[tuple[Any, str]] = []
        self._wanted: list[Any] = []  # at most one value, which may not be on offer yet
        self.setToolTip(tip)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.offer(choices)
        self.activated.connect(self._report)
        if run:
            self.chosen.connect(run)

    def _report(self) -> None:
        self._wanted = []
        self.chosen.emit(self.value)

    def narrow(self) -> "Choice":
        """Let it shrink below its longest entry, as in a side panel."""
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        return self

    def offer(self, choices: Mapping[Any, str]) -> None:
        if list(choices.items()) != self._choices:
            value, self._choices = self.value, list(choices.items())
            self.clear()
            self.addItems(list(choices.values()))
            self._select(*self._wanted, value)

    @property
    def value(self) -> Any:
        return self._choices[self.currentIndex()][0] if self._choices else None

    def _select(self, *values: Any) -> None:
        """The first of the values that is on offer; with none, the first entry."""
        keys = [key for key, _ in self._choices]
        self.setCurrentIndex(next((keys.index(value) for value in values if value in keys), 0))

    def show_value(self, value: Any) -> None:
        self._wanted = []
        self._select(value)

    def prefer(self, value: Any) -> None:
        """Show a value now, or as soon as it is offered, until another is chosen."""
        self._wanted = [value]
        self._select(value)

    @property
    def preferred(self) -> Any:
        return self._wanted[0] if self._wanted else self.value

    def suggest(self, value: Any) -> None:
        """Show a value, unless a preferred one is on offer."""
        self._select(*self._wanted, value)
        self._wanted = []

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling a panel must not change the settings that pass under the pointer.
        super().wheelEvent(event) if self.hasFocus() else event.ignore()


class TextField(QLineEdit):
    """Reports its text when editing ends with a change."""

    def __init__(self, tip: str, run: Callable[[str], object] | None = None, empty: str = "") -> None:
        super().__init__()
        self._run, self._edited = run, False
        self.setToolTip(tip)
        self.setPlaceholderText(empty)
        self.textEdited.connect(self._note_edit)
        self.editingFinished.connect(self.commit)

    def _note_edit(self) -> None:
        self._edited = True  # Qt's own flag counts undo steps, and so misses an edit made after an undo

    def commit(self) -> None:
        if self._edited:
            self._edited = False
            self._report()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and not self._edited:
            keys = QKeySequence.StandardKey
            if event.matches(keys.Undo) or event.matches(keys.Redo):
                return False  # what was typed is in the project now, and is undone there
        return super().event(event)

    def _report(self) -> None:
        if self._run:
            self._run(self.text().strip())

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self.setCursorPosition(0)  # a long name is known by its beginning

    def paintEvent(self, event: QPaintEvent) -> None:
        """Qt cuts a long text in mid-letter; out of focus, it ends in an ellipsis instead."""
        frame = QStyleOptionFrame()
        self.initStyleOption(frame)
        room = self.style().subElementRect(QStyle.SubElement.SE_LineEditContents, frame, self).adjusted(2, 0, -2, 0)
        fitting = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, room.width())
        if self.hasFocus() or fitting == self.text():
            super().paintEvent(event)
            return
        painter = QStylePainter(self)
        with painter:
            painter.drawPrimitive(QStyle.PrimitiveElement.PE_PanelLineEdit, frame)
            painter.setPen(self.palette().color(QPalette.ColorRole.Text))
            painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, fitting)

    def show_text(self, text: str) -> None:
        if not self._edited and text != self.text():
            self.setText(text)
            self.setCursorPosition(0)


class NumberField(TextField):
    """Takes a decimal point or comma. With an `empty` text it may be left blank, which is None."""

    grouped = False

    def __init__(
        self, tip: str, run: Callable[[Any], object] | None = None, value: float | None = None, empty: str = "",
        low: float = -math.inf, high: float = math.inf, whole: bool = False,
    ) -> None:  # fmt: skip
        super().__init__(tip, None, empty)
        self._then, self._low, self._high, self._whole, self._value = run, low, high, whole, value
        self.setMinimumWidth(56)
        self.textChanged.connect(self._check)
        self.show_value(value)

    def _typed(self) -> float | None:
        """Raises ValueError if the text will not do."""
        if not self.text().strip() and self.placeholderText():
            return None
        for value in typed_numbers(self.text()):
            if self._low <= value <= self._high and not (self._whole and value % 1):
                return int(value) if self._whole else value
        raise ValueError(self.text())

    def _check(self) -> bool:
        try:
            self._typed()
        except ValueError:
            self.setStyleSheet("QLineEdit { border: 2px solid #d9534f; }" if self._edited else "")
            return False
        self.setStyleSheet("")
        return True

    @property
    def value(self) -> Any:
        return self._typed() if self._check() else self._value

    def _report(self) -> None:
        if not self._check():
            limits = {"low": short_number(self._low), "high": short_number(self._high)}
            bounded = math.isfinite(self._high - self._low)
            hint = tr("Type a number from {low} to {high}.", **limits) if bounded else tr("Type a number.")
            QToolTip.showText(self.mapToGlobal(self.rect().bottomLeft()), hint)
            self.show_value(self._value)
        elif self.value != self._value:
            self.show_value(self.value)  # which shows how a grouped number was read
            if self._then:
                self._then(self._value)

    def show_value(self, value: float | None) -> None:
        self._value = value
        self.show_text("" if value is None else short_number(value) if self.grouped else editable_number(value))

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason:  # a number is replaced more often than added to
            QTimer.singleShot(0, self, self.selectAll)

    def compact(self, width: int = 70) -> "NumberField":
        self.setFixedWidth(width)
        return self


class Folded(QWidget):
    """Settings that stay out of sight until asked for."""

    def __init__(self, title: str, layout: QLayout) -> None:
        super().__init__()
        self.toggle, self._body = QToolButton(), boxed(layout)
        self.toggle.setText(title)
        self.toggle.setCheckable(True)
        self.toggle.setStyleSheet("QToolButton { border: none; } QToolButton:focus { text-decoration: underline; }")
        self.toggle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggle.toggled.connect(self._unfold)
        self.setLayout(column(self.toggle, self._body))
        self._unfold(False)

    def _unfold(self, shown: bool) -> None:
        self.toggle.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)
        self._body.setVisible(shown)


def year_field(value: int | None) -> NumberField:
    return NumberField(tr("The year of the survey"), value=value, empty=tr("year"), low=1800, high=2200, whole=True)

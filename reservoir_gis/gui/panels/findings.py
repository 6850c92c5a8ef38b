"""The strip under the map that lists the current doubts and assumptions, each with its way out."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QSizePolicy, QToolButton, QWidget

from reservoir_gis.gui.commands.importing import Importer
from reservoir_gis.gui.commands.remedies import remedies
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.fields import boxed, button, column, label, row
from reservoir_gis.support.findings import Finding, warnings_in, weight_names
from reservoir_gis.support.text import tr, without_options
from reservoir_gis.workflows.reporting.findings import all_findings

MOST_ROWS, SHORTEST, TALLEST = 40, 54, 180
TINTS = {"doubt": "240, 120, 40", "assumption": "240, 190, 40"}


class FindingsPanel(QFrame):
    """Folded, it shows the weightiest. It takes no room while there is none."""

    def __init__(self, context: Context, importer: Importer) -> None:
        super().__init__()
        self._context, self._importer = context, importer
        self.found: list[Finding] = []
        self._worded: list[tuple[str, object, list[str]]] = []
        self._scroll, self.more = QScrollArea(), QToolButton()
        self._scroll.setWidgetResizable(True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.more.setCheckable(True)
        self.more.setToolTip(tr("List every doubt and assumption, or only the first"))
        self.more.toggled.connect(self._lay_out)
        context.choices.keep("findings.all", self.more)
        layout = row(self._scroll, self.more, stretch=self._scroll)
        layout.setAlignment(self.more, Qt.AlignmentFlag.AlignTop)
        boxed(layout, 2, self)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.hide()
        context.document.changed.connect(self._refresh)

    def _refresh(self) -> None:
        project = self._context.project
        self._context.jobs.run(
            "findings", "", lambda _: warnings_in(all_findings(project.shown, project.display.level)), self._show
        )

    def _show(self, found: list[Finding]) -> None:
        worded: list[tuple[str, object, list[str]]] = [
            (str(each), each.places, list(remedies(self._context, self._importer, each))) for each in found[:MOST_ROWS]
        ]
        if found != self.found or worded != self._worded:
            self.found, self._worded = found, worded
            self._context.document.mark("findings")
            self._lay_out()

    def _row(self, found: Finding) -> QWidget:
        kind, text = label(weight_names()[found.weight], wrap=False, bold=True), label(without_options(str(found)))
        kind.setFixedWidth(max(map(kind.fontMetrics().horizontalAdvance, weight_names().values())) + 8)
        buttons = [button(*each) for each in remedies(self._context, self._importer, found).items()]
        frame = boxed(row(kind, text, *buttons, stretch=text), 3, QFrame())
        frame.setObjectName("finding")
        frame.setStyleSheet(f"#finding {{ background: rgba({TINTS[found.weight]}, 50); }}")
        return frame

    def _lay_out(self, *_: object) -> None:
        rows = column(*map(self._row, self.found[: MOST_ROWS if self.more.isChecked() else 1]))
        rows.setSpacing(2)
        if old := self._scroll.takeWidget():
            old.deleteLater()  # one of its buttons may be the cause of this
        self._scroll.setWidget(boxed(rows))
        self.more.setText(tr("All {count}", count=len(self.found)))
        self.more.setVisible(len(self.found) > 1)
        self.setVisible(bool(self.found))
        self._fit()

    def _fit(self) -> None:
        """As tall as its rows, but it scrolls rather than take more than a fifth of the room that it shares."""
        if (body := self._scroll.widget()) and (holder := self.parentWidget()):
            width = self.width() - 10 - self.more.sizeHint().width() * (len(self.found) > 1)
            tallest = min(max(holder.height() // 5, SHORTEST), TALLEST)
            self._scroll.setFixedHeight(min(max(body.heightForWidth(width), 24), tallest))

    def showEvent(self, event: QShowEvent) -> None:
        if holder := self.parentWidget():
            holder.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit()
        return False

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

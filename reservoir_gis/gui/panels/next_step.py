"""One quiet button that names the next step of the work, and takes it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton

from reservoir_gis.gui.commands.importing import Importer
from reservoir_gis.gui.commands.mapping import start_map
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.model.levels import Level
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.reporting.next_step import next_step

_STYLE = """QToolButton { border: none; padding: 3px 6px; color: palette(link); }
QToolButton:hover, QToolButton:focus { text-decoration: underline; }"""


class NextStep(QToolButton):
    def __init__(self, context: Context, importer: Importer) -> None:
        super().__init__()
        self._context, document = context, context.document
        self._steps: dict[str, tuple[str, Callable[[], object]]] = {
            "soundings": (tr("Next: load the soundings"), importer.choose_soundings),
            "boundary": (tr("Next: load the shoreline, if you have one"), importer.choose_boundary),
            "shore": (
                tr("Next: give the shore level, if you know it"),
                partial(document.field_wanted.emit, Level.SHORE),
            ),
            "map": (tr("Next: make the map"), partial(start_map, context)),
            "flags": (tr("Next: check the flagged soundings"), partial(document.tab_wanted.emit, TabKey.QUALITY)),
            "compare": (tr("Next: compare the surveys"), partial(document.tab_wanted.emit, TabKey.SEDIMENT)),
            "report": (tr("Next: write the report"), partial(document.tab_wanted.emit, TabKey.DOCUMENTS)),
        }
        self.setStyleSheet(_STYLE)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.clicked.connect(self._take)
        self._show("soundings")
        document.changed.connect(self._refresh)

    def _refresh(self) -> None:
        scope = self._context.scope
        self._context.jobs.run("next step", "", lambda _: next_step(scope), self._show)

    def _show(self, step: str) -> None:
        self.step = step
        self.setText(self._steps[step][0] + "  →")

    def _take(self) -> None:
        self._steps[self.step][1]()

"""The sign that a map's inputs have changed."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from reservoir_gis.gui.context import Context
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.currency import FIRST_LOOK, is_stale


class StaleSign(QLabel):
    def __init__(self, context: Context, owner: str) -> None:
        super().__init__(
            tr("The map is out of date. Press Make map."), textFormat=Qt.TextFormat.PlainText, wordWrap=True
        )
        self._context, self._job = context, f"staleness {owner}"
        self.setStyleSheet("background: rgba(240, 173, 40, 70); padding: 4px; font-weight: bold;")
        self.hide()

    def refresh(self) -> None:
        scope = self._context.scope
        if scope.survey.bed is None or scope.survey.bed.fingerprint == FIRST_LOOK:
            self._context.jobs.cancel(self._job)
            self.hide()
        else:
            self._context.jobs.run(self._job, "", lambda _: is_stale(scope), self.setVisible)

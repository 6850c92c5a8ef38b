"""Choosing from a list."""

from collections.abc import Callable, Collection

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import column, label
from reservoir_gis.support.text import tr


class PickDialog(Dialog):
    """Hands `then` the places of the ticked names."""

    def __init__(
        self,
        context: Context,
        question: str,
        names: list[str],
        ticked: Collection[int],
        then: Callable[[list[int]], object],
    ) -> None:
        super().__init__(context.window, tr("Choose"), tr("OK"))
        self.list = QListWidget()
        for place, name in enumerate(names):
            QListWidgetItem(name, self.list).setCheckState(
                Qt.CheckState.Checked if place in ticked else Qt.CheckState.Unchecked
            )
        self.list.itemChanged.connect(self._check)
        self._check()
        self.present(column(label(question), self.list), lambda: then(self.ticked))

    @property
    def ticked(self) -> list[int]:
        return [
            place for place in range(self.list.count()) if self.list.item(place).checkState() == Qt.CheckState.Checked
        ]

    def _check(self) -> None:
        self.ok.setEnabled(bool(self.ticked))

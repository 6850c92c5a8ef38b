"""The Documents tab: all that can be handed over, in one place."""

from PySide6.QtWidgets import QGridLayout, QSizePolicy

from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.widgets.fields import action_button, boxed, column, label

ACTIONS = ("report", "sheet", "sections", "picture", "export data", "3d")


class DocumentsTab(Tab):
    key = TabKey.DOCUMENTS

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._words = {name: label() for name in ACTIONS}
        grid = QGridLayout()
        grid.setSpacing(12)
        grid.setColumnStretch(1, 1)
        for line, name in enumerate(ACTIONS):
            opener = action_button(context.actions[name])
            opener.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
            opener.setMinimumHeight(36)
            grid.addWidget(opener, line, 0)
            grid.addWidget(self._words[name], line, 1)
        self.arrange(None, boxed(column(grid, None), 8))

    def refresh(self) -> None:
        """Beside each button stands what it gives, or what it still needs."""
        self.reveal()
        for name, words in self._words.items():
            words.setText(self.context.actions[name].toolTip())

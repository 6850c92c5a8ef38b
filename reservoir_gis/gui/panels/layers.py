"""The Layers panel."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from reservoir_gis.cartography.themes import theme_names, theme_of
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.fields import Choice, boxed, check_box, column, form
from reservoir_gis.support.text import tr


class LayersPanel(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.list = QListWidget()
        self.list.itemChanged.connect(self._toggled)
        self.theme = Choice(
            {}, tr("What the colours of the bed stand for"), lambda theme: self._display(theme=theme)
        ).narrow()
        self.shading = check_box(
            tr("Hill shading"), lambda on: self._display(hill_shading=on), tr("Light the bed from the north-west")
        )
        boxed(column(self.list, form((tr("Colour by"), self.theme), ("", self.shading))), 8, self)
        context.document.changed.connect(self._refresh)
        self._refresh()

    def _display(self, **changes: object) -> None:
        self._context.document.adjust(self._context.project.with_display(**changes))

    def _toggled(self, item: QListWidgetItem) -> None:
        visible = item.checkState() == Qt.CheckState.Checked
        self._context.document.adjust(
            self._context.project.with_layer(item.data(Qt.ItemDataRole.UserRole), visible=visible)
        )

    def _refresh(self) -> None:
        project = self._context.project
        with QSignalBlocker(self.list):
            for index, layer in enumerate(project.layers):
                item = self.list.item(index) or QListWidgetItem(self.list)
                item.setText(layer.title)
                item.setData(Qt.ItemDataRole.UserRole, layer.key)
                item.setCheckState(Qt.CheckState.Checked if layer.visible else Qt.CheckState.Unchecked)
        self.theme.offer(theme_names(project))
        self.theme.show_value(theme_of(project))
        self.shading.setChecked(project.display.hill_shading)

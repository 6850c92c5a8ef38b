"""The Layers panel."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Unpack

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QToolButton, QWidget

from reservoir_gis.cartography.drawing.colours import PAPER
from reservoir_gis.cartography.drawing.images import painting
from reservoir_gis.cartography.layers.rasters import raster_box, with_terrain_layer
from reservoir_gis.cartography.layers.stack import listed_layers, map_crs, moved_layer
from reservoir_gis.gui.actions import Action
from reservoir_gis.gui.commands.layers import choose_layers
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.dialogs.layer_style import StyleDialog
from reservoir_gis.gui.dialogs.raster_style import RasterStyleDialog
from reservoir_gis.gui.widgets.colouring import Colouring
from reservoir_gis.gui.widgets.fields import OUTLINED, boxed, column, form, row
from reservoir_gis.model.display import DisplayChanges
from reservoir_gis.model.layer import BED, Layer
from reservoir_gis.support.text import tr


def _swatch(layer: Layer) -> QIcon:
    """On the map's paper, so that a dark colour shows in the dark theme too."""
    picture = QPixmap(12, 12)
    picture.fill(QColor(PAPER))
    with painting(picture) as painter:
        painter.fillRect(
            1,
            1,
            10,
            10,
            QColor("#3585c2" if layer.key == BED else "#9aa886" if layer.is_raster else layer.style.colour),
        )
    swatch = QIcon(picture)
    swatch.addPixmap(picture, QIcon.Mode.Selected)
    return swatch


class LayersPanel(QWidget):
    """The highlighted layer is the one that the selection tools work on."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._document = context, context.document
        self._shown: tuple[Layer, ...] = ()
        self._active = ""
        self.list = QListWidget()
        self.list.setStyleSheet(OUTLINED)
        self.list.setMinimumHeight(70)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.list.itemChanged.connect(self._toggled)
        self.list.currentRowChanged.connect(self._highlighted)
        self.list.itemDoubleClicked.connect(self._style)
        buttons = row(
            self._button("add", tr("Add a layer…"), partial(choose_layers, context)),
            self._button("remove", tr("Remove the layer"), self._remove, self._needs_added),
            self._button("up", tr("Move up"), partial(self._move, -1)),
            self._button("down", tr("Move down"), partial(self._move, 1)),
            self._button("style", tr("Style and labels…"), self._style, self._needs_drawn),
            self._button("fit", tr("Zoom to the layer"), self._zoom),
            None,
        )
        buttons.setSpacing(0)
        self.colouring = Colouring(self._display)
        boxed(column(buttons, self.list, form(*self.colouring.rows())), 8, self)
        self._document.changed.connect(self._refresh)
        context.selection.changed.connect(self._refresh)
        self._refresh()

    def _button(
        self, picture: str, text: str, run: Callable[[], object], need: Callable[[Context], str] | None = None
    ) -> QToolButton:
        widget, action = QToolButton(), Action(self._context, text, run, need=need, picture=picture)
        widget.setDefaultAction(action)
        widget.setAutoRaise(True)
        self.list.addAction(action)
        self.list.currentRowChanged.connect(action.refresh)
        return widget

    @property
    def _layer(self) -> Layer:
        layers = listed_layers(self._context.project)
        return layers[min(max(self.list.currentRow(), 0), len(layers) - 1)]

    def _needs_added(self, _: Context) -> str:
        return "" if self._layer.is_added else tr("Only layers that you added can be removed.")

    def _needs_drawn(self, _: Context) -> str:
        return tr("The bed's colours are set below.") if self._layer.key == BED else ""

    def _remove(self) -> None:
        project = self._context.project
        self._document.edit(
            tr("Remove the layer"), replace(project, layers=tuple(a for a in project.layers if a is not self._layer))
        )

    def _move(self, steps: int) -> None:
        self._document.edit(tr("Order the layers"), moved_layer(self._context.project, self._layer.key, steps))

    def _style(self) -> None:
        if self._layer.is_raster:
            RasterStyleDialog(self._context, self._layer)
        elif self._layer.key != BED:
            StyleDialog(self._context, self._layer)

    def _zoom(self) -> None:
        indexed = self._context.selection.layers.get(self._layer.key)
        project = self._context.project
        box = indexed.features.bounds if indexed else raster_box(project, self._layer, map_crs(project))
        self._document.zoom_wanted.emit(box)

    def _display(self, **changes: Unpack[DisplayChanges]) -> None:
        self._document.adjust(self._context.project.with_display(**changes))

    def _toggled(self, item: QListWidgetItem) -> None:
        key, visible = self._shown[self.list.row(item)].key, item.checkState() == Qt.CheckState.Checked
        self._document.adjust(with_terrain_layer(self._context.project).with_layer(key, visible=visible))

    def _highlighted(self) -> None:
        if self._layer.key in self._context.selection.layers:
            self._context.selection.activate(self._layer.key)

    def _refresh(self) -> None:
        project, active = self._context.project, self._context.selection.key
        current = self._shown[self.list.currentRow()].key if self._shown and active == self._active else active
        layers = tuple(listed_layers(project))
        if (layers, active) != (self._shown, self._active):
            self._shown, self._active, keys = layers, active, [layer.key for layer in layers]
            with QSignalBlocker(self.list):
                while self.list.count() > len(keys):
                    self.list.takeItem(len(keys))
                for index, layer in enumerate(layers):
                    item = self.list.item(index) or QListWidgetItem(self.list)
                    item.setIcon(_swatch(layer))
                    item.setCheckState(Qt.CheckState.Checked if layer.visible else Qt.CheckState.Unchecked)
                self.list.setCurrentRow(keys.index(current) if current in keys else 0)
            for action in self.list.actions():
                if isinstance(action, Action):
                    action.refresh()
        with QSignalBlocker(self.list):
            for index, layer in enumerate(layers):
                indexed = self._context.selection.layers.get(layer.key)
                lost = layer.features is not None and indexed and indexed.features.bounds is None
                self.list.item(index).setText(tr("(off the map) {name}", name=layer.title) if lost else layer.title)
        self.colouring.show(project)

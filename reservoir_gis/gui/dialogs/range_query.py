"""Selecting by typed coordinates."""

import shapely
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout

from reservoir_gis.gui.context import Context
from reservoir_gis.gui.selection import mode_names
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import Choice, NumberField, column, form, label
from reservoir_gis.index.features import Region
from reservoir_gis.support.text import number, tr


class RangeQueryDialog(Dialog):
    def __init__(self, context: Context) -> None:
        super().__init__(context.window, tr("Select by range"), tr("Select"))
        self._context, selection = context, context.selection
        self.layer = Choice({a.key: a.title for a in context.project.layers if a.key in selection.layers})
        self.layer.show_value(selection.key)
        self.mode = Choice(mode_names())
        start = (
            selection.region.bounds
            if selection.region and not selection.region.shape.is_empty
            else context.document.view.bounds
        )
        self.box = [
            NumberField(tr("In the map's coordinates, as in the status bar"), value=round(value, 1)) for value in start
        ]
        grid = QGridLayout()
        for place, text in enumerate((tr("From"), tr("To")), 1):
            grid.addWidget(label(text), 0, place)
        for axis, text in enumerate((tr("Easting (m)"), tr("Northing (m)"))):
            for place, widget in enumerate((label(text, wrap=False), *self.box[axis::2])):
                grid.addWidget(widget, axis + 1, place)
        self.present(column(form((tr("Layer"), self.layer), (tr("Result"), self.mode)), grid), self._select)
        self.box[0].setFocus(Qt.FocusReason.TabFocusReason)

    def _select(self) -> None:
        context, region = self._context, Region.box(*(field.value for field in self.box))
        context.selection.activate(self.layer.value)
        context.selection.select(region, self.mode.value)
        context.document.tab_offered.emit(TabKey.SELECTION)
        layer = context.selection.layers.get(self.layer.value)
        if layer and (bounds := layer.features.bounds) and not region.shape.intersects(shapely.box(*bounds).buffer(1)):
            x0, y0, x1, y1 = map(number, bounds)
            message = tr(
                "That range misses the layer, which lies from {x0} to {x1} m east and from {y0} to {y1} m north.",
                x0=x0,
                x1=x1,
                y0=y0,
                y1=y1,
            )
            context.say(message, warning=True)

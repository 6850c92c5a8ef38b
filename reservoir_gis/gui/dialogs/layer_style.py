"""How a layer is drawn."""

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog

from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.dialog import Dialog, show_dialog
from reservoir_gis.gui.widgets.fields import Choice, NumberField, TextField, button, form
from reservoir_gis.model.layer import Layer, Style
from reservoir_gis.support.text import tr


class StyleDialog(Dialog):
    def __init__(self, context: Context, layer: Layer) -> None:
        super().__init__(context.window, tr("Layer style"), tr("OK"))
        self._context, self._layer, style = context, layer, layer.style
        indexed = context.selection.layers.get(layer.key)
        self.name = TextField(tr("As in the legend"))
        self.name.setText(layer.title)
        self._swatch = button("", self._choose_colour, tr("Choose a colour"))
        self.set_colour(QColor(style.colour))
        self.thickness = NumberField(tr("A point's diameter, or a line's width"), value=style.size, low=0.2, high=30)
        self.fill = NumberField(tr("0 leaves polygons empty"), value=round(100 * style.fill), low=0, high=100)
        self.label = Choice(
            {"": tr("None")} | {name: name for name in (indexed.features.fields if indexed else ())},
            tr("The attribute to write beside each feature"),
        )
        self.label.show_value(style.label)
        rows = form(
            (tr("Name"), self.name),
            (tr("Colour"), self._swatch),
            (tr("Size (pixels)"), self.thickness),
            (tr("Fill (%)"), self.fill),
            (tr("Label"), self.label),
        )
        self.present(rows, self._apply)
        rows.setRowVisible(self.fill, indexed is not None and indexed.features.kind == "polygons")
        rows.setRowVisible(self.label, indexed is not None)

    def _choose_colour(self) -> None:
        dialog = QColorDialog(QColor(self._colour), self)
        dialog.colorSelected.connect(self.set_colour)
        show_dialog(dialog)

    def set_colour(self, colour: QColor) -> None:
        self._colour = colour.name()
        self._swatch.setStyleSheet(f"background: {self._colour};")

    def _apply(self) -> None:
        layer, name = self._layer, self.name.text().strip()
        style = Style(self._colour, self.thickness.value, self.fill.value / 100, self.label.value)
        changed = self._context.project.with_layer(
            layer.key, style=style, name=layer.name if name in ("", layer.title) else name
        )
        self._context.document.edit(tr("Layer style"), changed)

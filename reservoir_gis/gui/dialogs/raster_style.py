"""How an image, a terrain model or a background is drawn."""

from contextlib import suppress

from reservoir_gis.cartography.layers.adding import with_image_crs
from reservoir_gis.cartography.layers.rasters import own_raster_crs, pixel_size, with_terrain_layer
from reservoir_gis.formats.crs.systems import crs_name
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.dialogs.crs import CrsDialog
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import NumberField, TextField, button, form, label
from reservoir_gis.model.layer import Layer
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import short_number, tr


class RasterStyleDialog(Dialog):
    def __init__(self, context: Context, layer: Layer) -> None:
        super().__init__(context.window, tr("Layer style"), tr("OK"))
        self._context, self._layer = context, layer
        self.name = TextField(tr("As in the list of layers"))
        self.name.setText(layer.title)
        self.opacity = NumberField(
            tr("100 hides what lies under it"), value=round(100 * layer.opacity), low=0, high=100
        )
        rows = form((tr("Name"), self.name), (tr("Opacity (%)"), self.opacity))
        if layer.patches:
            self.system = button(
                crs_name(layer.patches[0].crs), self._choose_system, tr("The system that the image is in")
            )
            rows.addRow(tr("Coordinate system"), self.system)
            with suppress(ReservoirError):
                size = min(pixel_size(patch, own_raster_crs(layer)) for patch in layer.patches)
                rows.addRow(tr("Kept pixels (m)"), label(short_number(size, 3)))
        self.present(rows, self._apply)

    def _choose_system(self) -> None:
        CrsDialog(self._context, self, tr("That of the map"), self.set_system)

    def set_system(self, crs: str | None) -> None:
        self._layer = with_image_crs(self._layer, crs)
        self.system.setText(crs_name(crs))

    def _apply(self) -> None:
        layer, name = self._layer, self.name.text().strip()
        changed = with_terrain_layer(self._context.project).with_layer(
            layer.key,
            name=layer.name if name in ("", layer.title) else name,
            opacity=self.opacity.value / 100,
            patches=layer.patches,
        )
        self._context.document.edit(tr("Layer style"), changed)

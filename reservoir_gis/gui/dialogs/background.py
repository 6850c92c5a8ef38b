"""The address of a tile server, as the map's background."""

from dataclasses import replace

from reservoir_gis.cartography.layers.adding import with_tiles
from reservoir_gis.cartography.layers.stack import has_content, map_crs
from reservoir_gis.gui.canvas.background import remember_agreement
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import NumberField, TextField, column, form, label
from reservoir_gis.model.backdrops import TileSource
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr


def needs_globe(context: Context) -> str:
    reservoir = context.scope.reservoir
    local = reservoir.boundary.shape is not None or len(context.scope.survey.soundings) or reservoir.network.monuments
    return tr("Choose a coordinate system first.") if local and reservoir.crs is None else ""


class BackgroundDialog(Dialog):
    def __init__(self, context: Context) -> None:
        super().__init__(context.window, tr("Background from a tile server"), tr("Fetch the background"))
        self._context, project = context, context.project
        old = next((layer.tiles for layer in project.layers if layer.tiles), TileSource("", ""))
        self.address = TextField(tr("The XYZ address that the server's owner gives"), empty="https://…/{z}/{x}/{y}.png")
        self.credit = TextField(tr("Printed on every map that shows the background"))
        self.address.setText(old.address)
        self.credit.setText(old.credit)
        self.deepest = NumberField(
            tr("The highest zoom level that the server has"), value=old.deepest, low=0, high=24, whole=True
        )
        longitude, latitude = old.centre or (None, None)
        tip = tr("Where the map starts, in degrees; south and west are negative")
        self.latitude = NumberField(tip, value=latitude, empty=" ", low=-80, high=84)
        self.longitude = NumberField(tip, value=longitude, empty=" ", low=-180, high=180)
        rows = form(
            (tr("Address"), self.address),
            (tr("Credit"), self.credit),
            (tr("Highest zoom"), self.deepest),
            (tr("Latitude"), self.latitude),
            (tr("Longitude"), self.longitude),
        )
        others = replace(project, layers=tuple(layer for layer in project.layers if not layer.tiles))
        self._needs_place = map_crs(others) is None or not has_content(others)
        self.problem = label(bold=True)
        advice = label(tr("Use a server whose terms allow it. It will learn which place you look at."))
        self.setMinimumWidth(480)
        self.present(column(rows, advice, self.problem))
        for field in (self.latitude, self.longitude):
            rows.setRowVisible(field, self._needs_place)
        self.adjustSize()

    def accept(self) -> None:
        centre = self.longitude.value, self.latitude.value
        source = TileSource(
            self.address.text().strip(),
            self.credit.text().strip(),
            self.deepest.value,
            None if None in centre else centre,
        )
        try:
            changed = with_tiles(self._context.project, source)
            if self._needs_place and source.centre is None:
                raise ReservoirError(tr("Type the reservoir's latitude and longitude."))
        except ReservoirError as error:
            self.problem.setText(str(error))
            return
        remember_agreement(self._context, source.address)
        self._context.document.edit(self.windowTitle(), changed)
        super().accept()

"""Exporting grids, contours, bands, shorelines and soundings."""

from reservoir_gis.cartography.map.scene import title_of
from reservoir_gis.gui.context import Context, kinds_of
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import Choice, NumberField, check_box, form
from reservoir_gis.model.outputs import ExportOptions
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.exporting.products import ExportRequest, export_product, formats_for, offered_products

_AT_A_LEVEL = ("depth", "depth-contours", "bands", "shoreline")
_WITH_INTERVAL = ("contours", "depth-contours", "bands")


class ExportDialog(Dialog):
    def __init__(self, context: Context) -> None:
        super().__init__(context.window, tr("Export data"), tr("Save…"))
        self._context, kept = context, context.project.outputs.export
        self._own_level = round(context.project.shown_level, 3)
        self.product = Choice(offered_products(context.scope), tr("What to write"), self._refresh)
        self.kind = Choice({}, tr("The file's format"))
        self.level = NumberField(
            tr("Depths and the shoreline are taken at this level"),
            value=self._own_level if kept.level is None else kept.level,
            low=-500,
            high=9000,
        )
        self.interval = NumberField(tr("Between contours or bands"), empty=tr("automatic"), low=0.001, high=1000)
        self.interval.show_value(kept.interval)
        self.smooth = check_box(tr("Smooth contours"), lambda _: None, tr("Moves a line by about one cell at most"))
        self.smooth.setChecked(kept.smooth)
        self._form = form(
            (tr("What"), self.product),
            (tr("Format"), self.kind),
            (tr("Water level (m)"), self.level),
            (tr("Interval (m)"), self.interval),
            ("", self.smooth),
        )
        self.present(self._form, self._save)
        self.product.show_value(kept.product)
        self._refresh(self.product.value)
        self.kind.show_value(kept.kind)
        self._opened_with = self._options()
        self.finished.connect(self._keep)

    def _options(self) -> ExportOptions:
        """A level that the user has left alone goes on following the map's."""
        level = None if self.level.value == self._own_level else self.level.value
        return ExportOptions(self.product.value, self.kind.value, level, self.interval.value, self.smooth.isChecked())

    def _keep(self) -> None:
        if self._options() != self._opened_with:
            self._context.document.keep(export=self._options())

    def _refresh(self, product: str) -> None:
        self.kind.offer({name: f"{name} ({ends[0]})" for name, ends in kinds_of(formats_for(product)).items()})
        self._form.setRowVisible(self.level, product in _AT_A_LEVEL)
        self._form.setRowVisible(self.interval, product in _WITH_INTERVAL)
        self._form.setRowVisible(self.smooth, product.endswith("contours"))

    def _save(self) -> None:
        project = self._context.project
        request = ExportRequest(
            self.product.value, self.level.value, self.interval.value, self.smooth.isChecked(), project.standard
        )
        kinds = kinds_of(formats_for(request.product))
        self._context.export_map(
            self.windowTitle(),
            {self.kind.value: kinds[self.kind.value], **kinds},
            f"{title_of(project)} {self.product.currentText()}",
            project,
            lambda ready, path, progress: export_product(ready.shown, request, path, progress),
            purpose=request.purpose,
        )

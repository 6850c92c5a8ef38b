"""Attribute accuracy: the sample, the field form, and the result."""

from pathlib import Path

import numpy as np

from reservoir_gis.formats.readers import TABLE_SUFFIXES
from reservoir_gis.formats.vectors.boundaries import name_field
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.views.tables import TablePicker
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import Choice, button, column, form, label, row
from reservoir_gis.model.table import Table
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.accuracy.attributes import MARGINS, draw_sample, read_returned_form, requirements


class AttributeDialog(Dialog):
    def __init__(self, context: Context) -> None:
        super().__init__(context.window, tr("Attribute accuracy"))
        self._context, self._layers = context, dict(context.selection.layers)
        self._sample: list[Table] = []
        added = {
            a.key: a.title for a in context.project.layers if a.key in self._layers and a.features and a.features.fields
        }
        self.layer, self.field = (
            Choice(added, run=self._offer_fields),
            Choice({}, tr("The attribute that holds the class")),
        )
        self.confidence = Choice({level: f"{level}%" for level in MARGINS}, tr("A higher level needs a larger sample"))
        self.required = Choice(requirements(), tr("The overall accuracy that the standard requires"))
        self.tables, self.verdict = (
            TablePicker(context),
            label(
                tr("Draw a sample, export the field form, and load it again once it is filled in.")
                if added
                else tr("Add a layer first.")
            ),
        )
        draw = button(tr("Draw a sample"), self._draw)
        draw.setEnabled(bool(added))
        rows = (
            (tr("Layer"), self.layer),
            (tr("Class"), self.field),
            (tr("Confidence"), self.confidence),
            (tr("Required"), self.required),
        )
        buttons = row(draw, button(tr("Load the returned form…"), self._choose_form), None)
        self.finished.connect(lambda: context.jobs.cancel("attributes"))
        self.resize(720, 560)
        self.present(column(form(*rows), buttons, self.verdict, self.tables, stretch=self.tables))
        if added:
            self._offer_fields(self.layer.value)

    def _offer_fields(self, key: str) -> None:
        features = self._layers[key].features
        self.field.offer({name: name for name in features.fields})
        self.field.show_value(name_field(features))

    def _failed(self, error: BaseException) -> None:
        self.verdict.setText(f"⚠ {error}")

    def _draw(self) -> None:
        key, given = (
            self.layer.value,
            (self._layers[self.layer.value].features, self.field.value, self.confidence.value),
        )

        def done(found: tuple[Table, Table, np.ndarray]) -> None:
            self._sample = [found[0], found[1]]
            self.tables.show_tables(self._sample, 0)
            self._context.selection.activate(key)
            self._context.selection.set_ids(found[2])

        self._context.jobs.run("attributes", tr("Draw a sample"), lambda _: draw_sample(*given), done, self._failed)

    def _choose_form(self) -> None:
        required = self.required.value

        def done(found: tuple[Table, str]) -> None:
            self.tables.show_tables([*self._sample, found[0]], len(self._sample))
            self.verdict.setText(found[1])

        def read(paths: list[Path]) -> None:
            self._context.jobs.run(
                "attributes", tr("Opening"), lambda _: read_returned_form(paths[0], required), done, self._failed
            )

        self._context.choose_files(tr("Field form"), {tr("Tables"): TABLE_SUFFIXES}, read, parent=self)

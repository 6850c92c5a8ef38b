"""Adding reservoirs and surveys, and setting the boundary and the coordinate system."""

import datetime
from functools import partial
from pathlib import Path

from reservoir_gis.formats.readers import LAYER_SUFFIXES
from reservoir_gis.gui.actions import Action, needs_boundary, needs_soundings
from reservoir_gis.gui.commands.earlier_bed import choose_earlier_bed
from reservoir_gis.gui.commands.loading import load_files
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.dialogs.crs import CrsDialog
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import TextField, form, year_field
from reservoir_gis.model.boundary import Breaklines
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.surveys import with_new_survey
from reservoir_gis.workflows.editing.outlines import with_sounded_boundary
from reservoir_gis.workflows.importing.coordinates import with_crs
from reservoir_gis.workflows.importing.range_lines import with_monument_ring
from reservoir_gis.workflows.loading.request import LoadRequest


def _needs_ranges(context: Context) -> str:
    return "" if len(context.scope.reservoir.network.ranges) > 1 else tr("Load two or more ranges first.")


def outline_soundings(context: Context) -> None:
    context.change(tr("Boundary"), lambda scope, _: with_sounded_boundary(scope))


class SurveyActions:
    def __init__(self, context: Context) -> None:
        self._context, action = context, partial(Action, context)
        self.add_survey = action(tr("&Add a survey…"), self._add_survey, tr("Add another year's survey"), picture="add")
        self.add_reservoir = action(tr("Add a &reservoir…"), self._add_reservoir, picture="add")
        self.crs = action(
            tr("&Coordinate system…"), lambda: CrsDialog(context, context.window, tr("Local grid"), self._set_crs)
        )
        self.ring = action(
            tr("From the &monuments"), self._ring, tr("Join the ends of the ranges along the banks"), need=_needs_ranges
        )

        self.sounded = action(
            tr("From the &soundings"),
            partial(outline_soundings, context),
            tr("Take the outline of the soundings as the boundary"),
            need=needs_soundings,
        )
        self.load_thalweg = action(tr("&Load a thalweg…"), self._load_thalweg, need=needs_boundary)
        self.earlier_bed = action(tr("Ear&lier bed…"), partial(choose_earlier_bed, context), need=needs_soundings)
        self.clear_guides = action(tr("&Remove walls and thalweg"), self._clear_guides, need=needs_boundary)

    def _load_thalweg(self) -> None:
        def chosen(paths: list[Path]) -> None:
            load_files(self._context, tr("Thalweg"), LoadRequest(thalweg=paths[0]))

        self._context.choose_files(tr("Thalweg"), {tr("Layers"): LAYER_SUFFIXES}, chosen)

    def _clear_guides(self) -> None:
        self._context.edit(tr("Boundary"), self._context.scope.with_reservoir(breaklines=Breaklines()))

    def _add_survey(self) -> None:
        context, year = self._context, year_field(datetime.date.today().year)
        dialog = Dialog(context.window, tr("Add a survey"), tr("Add"))
        dialog.present(
            form((tr("Year"), year)),
            lambda: context.edit(tr("Add a survey"), with_new_survey(context.scope, year.value)),
        )

    def _add_reservoir(self) -> None:
        context, name = self._context, TextField(tr("The reservoir's name, for the map's title"))
        dialog = Dialog(context.window, tr("Add a reservoir"), tr("Add"))
        dialog.present(
            form((tr("Name"), name)),
            lambda: context.document.edit(tr("Add a reservoir"), context.project.with_new_reservoir(name.text())),
        )

    def _set_crs(self, crs: str | None) -> None:
        self._context.change(tr("Coordinate system"), lambda scope, _: with_crs(scope, crs))

    def _ring(self) -> None:
        self._context.change(tr("Boundary"), lambda scope, _: scope.within(with_monument_ring(scope.reservoir)))

"""Loading a terrain, and what can be done with it."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from reservoir_gis.formats.readers import SOUNDING_SUFFIXES
from reservoir_gis.gui.actions import Action, needs_soundings
from reservoir_gis.gui.commands.loading import load_files
from reservoir_gis.gui.commands.mapping import start_map
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import NumberField, form
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.loading.request import LoadRequest
from reservoir_gis.workflows.terrain.editing import lacks_shoreline, with_terrain_shoreline, without_offset


def needs_terrain(context: Context) -> str:
    return "" if context.scope.reservoir.terrain else tr("Load a terrain first.")


def _needs_reservoir(context: Context) -> str:
    return "" if context.scope.reservoir.boundary.shape else needs_soundings(context)


def choose_terrain(context: Context) -> None:
    def loaded() -> None:
        if lacks_shoreline(context.scope):
            context.say(tr("Loaded the terrain. Make map will take the shoreline from it."))
        else:
            context.say(tr("Loaded the terrain. The water can now be raised above the shore."))

    def chosen(paths: list[Path]) -> None:
        load_files(context, tr("Terrain"), LoadRequest(terrain=paths), then=loaded)

    kinds = {tr("Grids, points and contours"): tuple(dict.fromkeys((*SOUNDING_SUFFIXES, ".hgt")))}
    context.choose_files(tr("Terrain"), kinds, chosen, many=True)


def remove_offset(context: Context) -> None:
    context.change(tr("Remove the offset"), lambda scope, _: without_offset(scope))


def ask_for_shoreline(context: Context) -> None:
    def take(wanted: float | None) -> None:
        again = partial(start_map, context, False, context.scope.key) if context.scope.survey.bed else None
        context.change(tr("Boundary"), lambda scope, _: with_terrain_shoreline(scope, wanted), again)

    tip = tr("Blank takes the lowest level at which the terrain has land all round the soundings")
    level = NumberField(tip, empty=tr("automatic"), low=-500, high=9000)
    dialog = Dialog(context.window, tr("Shoreline from the terrain"), tr("OK"))
    dialog.present(form((tr("Shore level (m)"), level)), lambda: take(level.value))


def terrain_actions(context: Context) -> list[Action]:
    def remove() -> None:
        breaklines = replace(context.scope.reservoir.breaklines, dikes=None)
        context.edit(tr("Terrain"), context.scope.with_reservoir(terrain=None, breaklines=breaklines))

    action = partial(Action, context)
    return [
        action(
            tr("&Load a terrain…"),
            partial(choose_terrain, context),
            tr("The land around the water, for the storage above the shore"),
            need=_needs_reservoir,
        ),
        action(
            tr("&Shoreline from the terrain…"),
            partial(ask_for_shoreline, context),
            need=lambda context: needs_terrain(context) or needs_soundings(context),
        ),
        action(
            tr("Remove the &offset"),
            partial(remove_offset, context),
            tr("Raise or lower the terrain to meet the shore level"),
            need=needs_terrain,
        ),
        action(tr("&Remove the terrain"), remove, need=needs_terrain),
    ]

"""What the user can do about each assumption and doubt."""

from collections.abc import Callable
from functools import partial

import numpy as np

from reservoir_gis.cartography.map.drawings import FeatureDrawing
from reservoir_gis.gui.commands.capacity_tables import choose_capacity_table
from reservoir_gis.gui.commands.earlier_bed import remove_earlier_bed
from reservoir_gis.gui.commands.importing import Importer
from reservoir_gis.gui.commands.mapping import start_map
from reservoir_gis.gui.commands.surveys import outline_soundings
from reservoir_gis.gui.commands.terrain import ask_for_shoreline, choose_terrain, remove_offset
from reservoir_gis.gui.context import Buttons, Context
from reservoir_gis.model.features import Features
from reservoir_gis.model.grid import bounds_of
from reservoir_gis.model.layer import Style
from reservoir_gis.model.project import Project
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.findings import Finding
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.accuracy.quality import quality_of
from reservoir_gis.workflows.editing.surveys import showing
from reservoir_gis.workflows.mapping.findings import with_accepted
from reservoir_gis.workflows.sediment.comparing import with_comparison
from reservoir_gis.workflows.selecting.features import with_excluded

MARK = Style("#e0102a", 8)
_FIELDS = {
    "level-from-soundings": "water_level",
    "level-not-stated": "water_level",
    "same-water-level": "water_level",
    "datum-shift": "water_level",
    "no-high-water": "high_water",
    "no-shore-level": "shore_level",
    "shore-level-from-terrain": "shore_level",
    "level-from-terrain": "water_level",
    "terrain-unused": "shore_level",
    "shore-levels-differ": "shore_level",
    "beyond-shore": "shore_level",
    "beyond-radius": "radius",
}
_OF_RANGES = {
    *("range-without-ends", "unknown-monument", "range-of-no-length", "undefined-ranges"),
    *("ranges-on-two-datums", "misclosure", "rows-unplaced"),
}


def _show_places(context: Context, found: Finding) -> None:
    xy = np.array(found.places)
    context.document.mark("findings", FeatureDrawing(Features("points", xy), MARK))
    context.document.zoom_wanted.emit(bounds_of(np.r_[xy - 50, xy + 50]))


def _exclude_spikes(context: Context) -> None:
    def work(project: Project, progress: Progress) -> Project:
        flags = quality_of(project.reservoir, progress).flags
        return with_excluded(project, np.union1d(flags["spikes"], flags["strays"]), True)

    context.change(tr("Exclude soundings"), work, partial(start_map, context, False))


def _remake(context: Context, remake: Callable[[Project, Progress], Project]) -> None:
    context.run_on_fresh_map("remake", tr("Making the map"), context.project, lambda *_: None, lambda _: None, remake)


def _settling(context: Context, importer: Importer, found: Finding) -> Buttons:
    document, reservoir, key = context.document, context.project.reservoir, found.key
    if key in ("level-far-above", "level-below-soundings"):
        return {tr("Correct it"): partial(document.field_wanted.emit, found["name"].key.replace("-", "_"))}
    if _FIELDS.get(key) == "shore_level" and reservoir.boundary_only_clips:
        return {tr("Load a boundary…"): importer.choose_boundary}
    if key in _FIELDS:
        return {tr("Set it"): partial(document.field_wanted.emit, _FIELDS[key])}
    if key in _OF_RANGES:
        return {tr("Tables"): partial(document.tab_wanted.emit, "tables")}
    if any(found in table.findings for table in reservoir.capacity_tables):
        return {tr("Load again…"): partial(choose_capacity_table, context)}
    terrain: Buttons = {tr("Load a terrain…"): partial(choose_terrain, context)}
    if key in ("vertical-walls", "banks-continued"):
        if context.project.level > reservoir.survey.full_level:
            return {**terrain, tr("Lower the water"): lambda: document.adjust(context.project.with_display(level=None))}
        return {**terrain, tr("Load a higher shoreline…"): importer.choose_boundary}
    wall: Buttons = {tr("Draw a wall"): partial(document.tool_wanted.emit, "dike")}
    shoreline: Buttons = {tr("Take it again…"): partial(ask_for_shoreline, context)}
    bounding: Buttons = {
        tr("Load a boundary…"): importer.choose_boundary,
        tr("Use as boundary"): partial(outline_soundings, context),
    }
    own: dict[str, Buttons] = {
        **{key: {tr("Remove the offset"): partial(remove_offset, context)} for key in ("terrain-high", "terrain-low")},
        **dict.fromkeys(("terrain-uneven", "terrain-unchecked", "terrain-water-higher"), terrain),
        "spills-over": wall,
        "spills-off-terrain": {**wall, **terrain},
        "shoreline-open": {**wall, **shoreline},
        "shore-from-terrain": shoreline,
        "spikes": {tr("Exclude"): partial(_exclude_spikes, context)},
        "far-groups-excluded": {tr("Review"): partial(document.tab_wanted.emit, "quality")},
        "poor-prediction": {tr("Review"): partial(document.tab_wanted.emit, "quality")},
        "coverage-differs": {tr("Review"): partial(document.tab_wanted.emit, "sediment")},
        **{
            key: {tr("Remove it"): partial(remove_earlier_bed, context)} for key in ("guide-useless", "guide-elsewhere")
        },
        "rough-map": {tr("Make it again"): partial(start_map, context, False)},
        "stale-map": {tr("Make it again"): partial(start_map, context, False)},
        "no-boundary": bounding,
        "compared-without-boundary": bounding,
        **{
            key: {tr("Compare again"): partial(_remake, context, with_comparison)}
            for key in ("stale-comparison", "two-capacities", "older-comparison")
        },
    }
    if key in own or found.places:
        return own.get(key, {})
    if key in {each.key for each in reservoir.boundary_findings} - {each.key for each in reservoir.survey.findings}:
        return {tr("Load a boundary…"): importer.choose_boundary}
    if reservoir.terrain and found in reservoir.terrain.findings:
        return terrain
    again = importer.choose_book if reservoir.survey.book else partial(importer.choose_soundings, ask=True)
    return {tr("Load again…"): again}


def _is_about(found: Finding, survey: Survey) -> bool:
    if found.key == "same-water-level":
        return survey.from_depths and not survey.water_level
    return bool({survey.source, *survey.sources} & {*found.sources})


def remedies(context: Context, importer: Importer, found: Finding) -> Buttons:
    """At least one. The survey that a finding names is put on show first, so that they act on that one."""

    def on_its_survey(act: str) -> None:
        named = [n for n, each in enumerate(context.project.reservoir.surveys) if _is_about(found, each)]
        named.sort(key=lambda n: context.project.reservoir.surveys[n].hard_bottom)  # that is loaded with its top
        if named and context.project.reservoir.current not in named:
            context.document.adjust(showing(context.project, survey=named[0]))
        offered = _settling(context, importer, found)
        offered.get(act, next(iter(offered.values())))()

    buttons: dict[str, Callable[[], object]] = (
        {tr("Show"): partial(_show_places, context, found)} if found.places else {}
    )
    buttons |= {name: partial(on_its_survey, name) for name in _settling(context, importer, found)}
    if found.weight == "assumption":
        buttons[tr("Accept")] = lambda: context.document.edit(tr("Accept"), with_accepted(context.project, found))
    return buttons

"""The buttons that act on a finding: one for each remedy that is declared with it."""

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
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.widgets.banner import Buttons
from reservoir_gis.model.features import Features
from reservoir_gis.model.grid import bounds_of
from reservoir_gis.model.layer import Style
from reservoir_gis.model.levels import Level
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.declaring import Remedy
from reservoir_gis.support.findings import Finding, phrase
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.accepting import with_accepted
from reservoir_gis.workflows.core.currency import comparison_is_current
from reservoir_gis.workflows.mapping.mending import (
    with_groups_levelled,
    with_soundings_on_waterline,
    with_waterline_on_soundings,
    without_spikes,
)
from reservoir_gis.workflows.planning.lines import closing_the_gap
from reservoir_gis.workflows.sediment.aligning import aligned
from reservoir_gis.workflows.updating.update import Purpose

MARK = Style("#e0102a", 8)


def remedies(context: Context, importer: Importer, found: Finding) -> Buttons:
    """Return at least one button. The survey that a finding names is put on show first, for them to act on."""

    def on_its_survey(name: str) -> None:
        named = [survey for survey in context.scope.reservoir.surveys if _is_about(found, survey)]
        named.sort(key=lambda survey: survey.is_hard_bottom)  # that is loaded with its top
        if named and context.scope.survey not in named:
            context.show_survey(named[0].key)
        offered = _settling(context, importer, found)
        offered.get(name, next(iter(offered.values())))()

    buttons: dict[str, Callable[[], object]] = {}
    if found.places:
        buttons[tr("Show")] = partial(_show_places, context, found)
    for name in _settling(context, importer, found):
        buttons[name] = partial(on_its_survey, name)
    if found.weight == "assumption":
        buttons[tr("Accept")] = lambda: context.edit(tr("Accept"), with_accepted(context.scope, found))
    return buttons


def _is_about(found: Finding, survey: Survey) -> bool:
    if Remedy.SET_MISSING_WATER_LEVEL in found.remedies:
        return survey.source.from_depths and not survey.water_level
    return bool({survey.name, *survey.source.names} & {*found.sources})


def _settling(context: Context, importer: Importer, found: Finding) -> Buttons:
    if found.remedies:
        return dict(_button(context, importer, found, remedy) for remedy in found.remedies)
    if found.places:
        return {}
    return dict([_loading_again(context, importer, found)])


def _loading_again(context: Context, importer: Importer, found: Finding) -> tuple[str, Callable[[], object]]:
    """Return the button that loads the file again which a finding came from."""
    reservoir = context.scope.reservoir
    source = context.scope.survey.source

    def is_among(findings: tuple[Finding, ...]) -> bool:
        return any(found.statement == each.statement for each in findings)

    if any(is_among(table.findings) for table in reservoir.capacity_tables):
        return tr("Load again…"), partial(choose_capacity_table, context)
    if is_among(reservoir.boundary_of(context.scope.survey).findings) and not is_among(source.findings):
        return tr("Load a boundary…"), importer.choose_boundary
    if reservoir.terrain and is_among(reservoir.terrain.findings):
        return tr("Load a terrain…"), partial(choose_terrain, context)
    if source.book:
        return tr("Load again…"), importer.choose_book
    return tr("Load again…"), partial(importer.choose_soundings, ask=True)


def _button(context: Context, importer: Importer, found: Finding, remedy: Remedy) -> tuple[str, Callable[[], object]]:
    """Return the title of a remedy's button, and what it does."""
    document = context.document
    match remedy:
        case Remedy.SET_WATER_LEVEL | Remedy.SET_MISSING_WATER_LEVEL:
            return tr("Set it"), partial(document.field_wanted.emit, Level.WATER)
        case Remedy.SET_SHORE_LEVEL:
            if context.scope.reservoir.boundary.only_clips:
                return tr("Load a boundary…"), importer.choose_boundary
            return tr("Set it"), partial(document.field_wanted.emit, Level.SHORE)
        case Remedy.SET_HIGH_WATER:
            return tr("Set it"), partial(document.field_wanted.emit, Level.HIGH_WATER)
        case Remedy.SET_RADIUS:
            return tr("Set it"), partial(document.field_wanted.emit, "radius")
        case Remedy.CORRECT_LEVEL:
            which = Level.SHORE if found["name"] == phrase("shore-level") else Level.WATER
            return tr("Correct it"), partial(document.field_wanted.emit, which)
        case Remedy.MEET_THE_SHORE:
            if context.project.shown_level > context.scope.levels.full:
                return tr("Lower the water"), lambda: document.adjust(context.project.with_display(level=None))
            return tr("Load a higher shoreline…"), importer.choose_boundary
        case Remedy.LOAD_BOUNDARY:
            return tr("Load a boundary…"), importer.choose_boundary
        case Remedy.OUTLINE_SOUNDINGS:
            return tr("Use as boundary"), partial(outline_soundings, context)
        case Remedy.LOAD_TERRAIN:
            return tr("Load a terrain…"), partial(choose_terrain, context)
        case Remedy.REMOVE_OFFSET:
            return tr("Remove the offset"), partial(remove_offset, context)
        case Remedy.RETAKE_SHORELINE:
            return tr("Take it again…"), partial(ask_for_shoreline, context)
        case Remedy.DRAW_DIKE:
            return tr("Draw a wall"), partial(document.tool_wanted.emit, "dike")
        case Remedy.EDIT_TABLES:
            return tr("Tables"), partial(document.tab_wanted.emit, TabKey.TABLES)
        case Remedy.EXCLUDE_SPIKES:
            return tr("Exclude"), _mending(context, tr("Exclude soundings"), without_spikes)[1]
        case Remedy.REVIEW_QUALITY:
            return tr("Review"), partial(document.tab_wanted.emit, TabKey.QUALITY)
        case Remedy.REVIEW_SEDIMENT:
            return tr("Review"), partial(document.tab_wanted.emit, TabKey.SEDIMENT)
        case Remedy.REMOVE_EARLIER_BED:
            return tr("Remove it"), partial(remove_earlier_bed, context)
        case Remedy.REMAKE_MAP:
            return tr("Make it again"), partial(_make_again, context)
        case Remedy.COMPARE_AGAIN:
            return tr("Compare again"), partial(_compare_again, context)
        case Remedy.PLAN_THE_GAP:
            show_plan = partial(document.tab_wanted.emit, TabKey.PLAN)
            return tr("Plan lines"), partial(context.change, tr("Plan lines"), closing_the_gap, show_plan)
        case Remedy.LOAD_WATERLINE:
            return tr("Load a waterline…"), importer.choose_boundary
        case Remedy.MOVE_WATERLINE:
            return _mending(context, tr("Move the waterline"), lambda scope, _: with_waterline_on_soundings(scope))
        case Remedy.MOVE_SOUNDINGS:
            return _mending(context, tr("Move the soundings"), lambda scope, _: with_soundings_on_waterline(scope))
        case Remedy.LEVEL_THE_GROUPS:
            return _mending(context, tr("Remove the offsets"), with_groups_levelled)
        case Remedy.REMOVE_DATUM_OFFSET:
            return _mending(context, tr("Remove the offset"), lambda scope, _: aligned(scope, position=False))
        case Remedy.REMOVE_SHIFT:
            return _mending(context, tr("Remove the shift"), lambda scope, _: aligned(scope, datum=False))


def _show_places(context: Context, found: Finding) -> None:
    xy = np.array(found.places)
    context.document.mark("findings", FeatureDrawing(Features("points", xy), MARK))
    context.document.zoom_wanted.emit(bounds_of(np.r_[xy - 50, xy + 50]))


def _mending(
    context: Context, title: str, work: Callable[[Scope, Progress], Scope]
) -> tuple[str, Callable[[], object]]:
    """Return the button that changes the data and then makes the maps again, so that one press settles a doubt."""
    return title, lambda: context.change(title, work, partial(start_map, context, False, context.scope.key))


def _make_again(context: Context) -> None:
    """Make the map again, even if it is up to date. One that was found with others needs their comparison."""
    bed = context.scope.survey.bed
    if bed and context.scope.reservoir.compared and comparison_is_current(context.scope):
        _compare_again(context)
    else:
        start_map(context, False)


def _compare_again(context: Context) -> None:
    if comparison := context.scope.reservoir.comparison:
        pair = comparison.earlier, comparison.later
        context.update("compare", tr("Comparing the surveys"), Purpose.COMPARISON, pair=pair)

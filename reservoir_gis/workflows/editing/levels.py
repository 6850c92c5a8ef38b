"""Changing the levels of a survey and of its reservoir."""

import json
from collections.abc import Mapping
from dataclasses import replace

from reservoir_gis.model.boundary import Waterline
from reservoir_gis.model.inputs import inputs_of
from reservoir_gis.model.levels import OPERATING_LEVELS, Level, OperatingLevels
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.corrected import recomputed
from reservoir_gis.workflows.core.currency import fits_its_inputs
from reservoir_gis.workflows.core.surveys import with_each_survey

NEAR_ZERO = 10  # metres; a level beyond this is an elevation, and not a height above the water


def with_level(scope: Scope, name: Level, metres: float | None) -> Scope:
    """Return the scope with one level set, or cleared.

    Soundings that were measured as depths hang from the water level, and move with it. The top of the silt and its
    hard bottom were measured from one water surface, so they move together.
    """
    if name in OPERATING_LEVELS:
        return with_operating_levels(scope, {Level(name): metres})
    if name == Level.SHORE:
        return with_shared_waterline(scope, scope.survey.with_shore_level(metres).waterline)
    edited = scope.survey
    for survey in scope.reservoir.surveys:
        if survey.shares_soundings_with(edited):
            scope = _with_water_level(scope.at(survey.key), metres)
    return scope.at(edited.key)


def with_shared_waterline(scope: Scope, waterline: Waterline) -> Scope:
    """Return the scope with its survey's waterline set. Surveys that have no shore level take this one too."""

    def filled(survey: Survey) -> Survey:
        if survey.is_bed and survey.waterline == Waterline():
            return replace(survey, waterline=waterline)
        return survey

    scope = scope.with_survey(waterline=waterline)
    if waterline.level is None or waterline.shape is not None:
        return scope
    return with_each_survey(scope, filled)


def with_operating_levels(scope: Scope, levels: Mapping[Level, float | None]) -> Scope:
    """Return the scope with operating levels set: the survey's own if it has those, and else the reservoir's."""
    if not levels:
        return scope
    own = scope.survey.own_levels
    changed = _changed(own or scope.reservoir.levels, levels)
    if problem := _disorder(changed):
        raise ReservoirError(problem)
    if own:
        return scope.with_survey(own_levels=changed)
    return scope.with_reservoir(levels=changed)


def with_own_levels(scope: Scope, own: bool) -> Scope:
    """Return the scope with its survey keeping its operating levels to itself, or having the reservoir's again.

    If no other survey uses the reservoir's, the survey's own become those.
    """
    levels = scope.survey.own_levels or scope.reservoir.levels
    if own:
        return scope.with_survey(own_levels=levels)
    if not _others_share_levels(scope):
        scope = scope.with_reservoir(levels=levels)
    return scope.with_survey(own_levels=None)


def with_stated_levels(scope: Scope, levels: Mapping[Level, float]) -> Scope:
    """Return the scope with operating levels that come with its survey.

    They become its own if the other surveys have different ones, which never change. A level that those lack is
    given to them too.
    """
    shared = scope.reservoir.levels
    differs = any(shared.by_name()[name] not in (None, metres) for name, metres in levels.items())
    if _others_share_levels(scope) and (differs or _disorder(_changed(shared, levels))):
        scope = with_own_levels(scope, True)
    scope = with_operating_levels(scope, levels)
    scope = scope.with_reservoir(levels=_filled(scope.reservoir.levels, levels))
    for survey in scope.reservoir.surveys:
        if survey.own_levels:
            scope = scope.replacing(replace(survey, own_levels=_filled(survey.own_levels, levels)))
    return scope


def lacks_water_level(reservoir: Reservoir, survey: Survey) -> bool:
    """Return whether a survey's depths hang from 0, though the rest of the reservoir stands elsewhere."""
    if survey.water_level or not survey.source.from_depths:
        return False
    levels = [monument.z for monument in reservoir.network.monuments]
    for each in reservoir.surveys:
        levels += [each.water_level, each.shore_level, reservoir.levels_of(each).high_water]
    return any(abs(level or 0) > NEAR_ZERO for level in levels)


def _others_share_levels(scope: Scope) -> bool:
    return any(each.own_levels is None for each in scope.reservoir.surveys if each.key != scope.key)


def _changed(levels: OperatingLevels, changes: Mapping[Level, float | None]) -> OperatingLevels:
    for name, metres in changes.items():
        levels = levels.with_level(name, metres)
    return levels


def _filled(levels: OperatingLevels, offered: Mapping[Level, float]) -> OperatingLevels:
    """Return the levels with those that are missing taken from `offered`, as far as they stay in order."""
    for name, metres in offered.items():
        if levels.by_name()[name] is None and not _disorder(levels.with_level(name, metres)):
            levels = levels.with_level(name, metres)
    return levels


def _disorder(levels: OperatingLevels) -> str:
    """Return what is wrong with the order of the levels; blank if nothing is."""
    low = levels.low_water
    high = levels.high_water
    if low is not None and high is not None and low > high:
        return tr("Low water cannot be above high water.")
    flood = levels.flood_level
    if flood is not None and any(level is not None and level > flood for level in (low, high)):
        return tr("The flood level cannot be below low or high water.")
    return ""


def _with_water_level(scope: Scope, level: float | None) -> Scope:
    survey = scope.survey
    measured = survey.cleaning.measured
    old = survey.water_level
    if survey.has_rtk_heights and measured and old is not None:  # the depths hang from the antenna, and stay
        return scope.replacing(_with_surface_moved(survey, old, old if level is None else level))
    if survey.source.from_depths and old is not None:
        return _with_depths_moved(scope, old, level or 0.0).with_survey(level_assumed=level is None)
    survey = replace(survey, water_level=level)
    if not survey.source.from_depths and measured and survey.cleaning.corrections.sound_speed:
        survey = recomputed(survey, measured)  # the depths that the speed scales have changed
    return scope.replacing(survey)


def _with_surface_moved(survey: Survey, old: float, new: float) -> Survey:
    """Return the survey at a new water level. Its measured values follow, and so does a shore at the old level."""
    if survey.shore_level == old:
        survey = survey.with_shore_level(new)
    if measured := survey.cleaning.measured:
        survey = survey.with_cleaning(measured=measured.raised(new - old))
    return replace(survey, water_level=new)


def _with_depths_moved(scope: Scope, old: float, new: float) -> Scope:
    """Return the scope with the soundings and the map hung from a new water level.

    The map stays up to date, unless the shore keeps a level of its own or other surveys have a part in the map.
    """
    survey = scope.survey
    soundings = replace(survey.soundings, z=survey.soundings.z + (new - old))
    moved = scope.replacing(replace(_with_surface_moved(survey, old, new), soundings=soundings))
    if survey.bed is None:
        return moved
    bed = replace(survey.bed, surface=replace(survey.bed.surface, z=survey.bed.surface.z + (new - old)))
    bed = replace(bed, leeway=bed.leeway and bed.leeway.raised(new - old))
    if bed.shore_level is not None:
        bed = replace(bed, shore_level=bed.shore_level + (new - old))
    if survey.shore_level in (None, old) and not bed.series and fits_its_inputs(scope.reservoir, survey):
        inputs = inputs_of(moved.reservoir, moved.survey)
        provenance = json.dumps(json.loads(bed.provenance or "{}") | {"shore_level": inputs.shore_level})
        bed = replace(bed, fingerprint=inputs.fingerprint(), provenance=provenance)
    return moved.with_survey(bed=bed)

"""The one place that decides whether a map or a comparison is made again."""

from dataclasses import replace
from enum import Enum, auto

from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.workflows.core.currency import comparison_is_current, is_stale
from reservoir_gis.workflows.mapping.maps import make_map
from reservoir_gis.workflows.mapping.shortcuts import Remaker
from reservoir_gis.workflows.sediment.comparing import compare


class Purpose(Enum):
    """What a reservoir is brought up to date for."""

    SOUNDINGS = auto()  # nothing is made
    PLAN = auto()  # the survey has a map; one that is out of date still shows where the water is deep
    PICTURE = auto()  # the survey's map is up to date, if it has one
    MAP = auto()  # the survey's map is up to date
    EVERY_MAP = auto()  # so is that of every other survey
    REPORT = auto()  # the survey's map is, and so is the comparison if its surveys can be compared
    COMPARISON = auto()  # the comparison is; surveys that cannot be compared are refused
    FORECAST = auto()  # the comparison is, and so is the map of every survey that has a year


def bring_up_to_date(
    scope: Scope,
    purpose: Purpose,
    progress: Progress = SILENT,
    *,
    pair: tuple[str, str] | None = None,
    remaker: Remaker | None = None,
) -> Scope:
    """Return the scope with all that a purpose needs up to date. What is up to date already is left as it is.

    Where a reservoir has several surveys of the bed, a map is always made by comparing them. So a year has one
    capacity, whatever was asked for first. Only surveys that cannot be compared are mapped alone.

    Two arguments are for the window's buttons. With a `pair` of keys, those surveys are compared afresh; else it is the
    same two as before, or the last two. With a `remaker`, a map that was made alone is made afresh.
    """
    wanted = _maps_wanted(scope, purpose)
    afresh = remaker is not None and not (scope.survey.bed and scope.survey.bed.series)
    outdated = [survey for survey in wanted if afresh or _needs_map(scope.at(survey.key))]
    if pair or any(survey.is_bed for survey in outdated) or _needs_comparison(scope, purpose):
        compared = _compared(scope, purpose, pair, progress.part(0, 0.9))
        if compared.reservoir.comparison not in (None, scope.reservoir.comparison):
            progress = progress.part(0.9, 1)
            outdated = [survey for survey in wanted if _needs_map(compared.at(survey.key))]
        scope = compared
    for place, survey in enumerate(outdated):
        own = scope.at(survey.key)
        step = progress.nth(place, len(outdated))
        bed = remaker.map_of(own, step) if remaker else make_map(own, step)
        scope = scope.replacing(replace(own.survey, bed=bed))
    return scope


def _maps_wanted(scope: Scope, purpose: Purpose) -> list[Survey]:
    """Return the surveys whose maps must be up to date."""
    match purpose:
        case Purpose.SOUNDINGS:
            return []
        case Purpose.PLAN:
            return [] if scope.survey.bed else [scope.survey]
        case Purpose.PICTURE:
            return [scope.survey] if scope.survey.bed else []
        case Purpose.MAP | Purpose.REPORT:
            return [scope.survey]
        case Purpose.EVERY_MAP:
            return [survey for survey in scope.reservoir.surveys if len(survey.used)]
        case Purpose.COMPARISON:
            return [survey for survey in scope.reservoir.compared or () if len(survey.used)]
        case Purpose.FORECAST:
            return [survey for survey in scope.reservoir.sounded_surveys if survey.when]


def _needs_map(scope: Scope) -> bool:
    return scope.survey.bed is None or is_stale(scope)


def _needs_comparison(scope: Scope, purpose: Purpose) -> bool:
    return purpose in (Purpose.REPORT, Purpose.COMPARISON, Purpose.FORECAST) and not comparison_is_current(scope)


def _usual_pair(reservoir: Reservoir) -> tuple[str, str] | None:
    """Return the keys of the surveys that were compared before, or else of the last two; None if there are not two."""
    sounded = reservoir.sounded_surveys
    if reservoir.compared and all(survey in sounded for survey in reservoir.compared):
        return reservoir.compared[0].key, reservoir.compared[1].key
    return (sounded[-2].key, sounded[-1].key) if len(sounded) > 1 else None


def _compared(scope: Scope, purpose: Purpose, pair: tuple[str, str] | None, progress: Progress) -> Scope:
    """Return the scope with a new comparison; or, where none can be made, without one that is out of date."""
    pair = pair or _usual_pair(scope.reservoir)
    if pair:
        try:
            return compare(scope, pair, progress)
        except ReservoirError:
            if purpose in (Purpose.COMPARISON, Purpose.FORECAST):
                raise
    if scope.reservoir.comparison is None or comparison_is_current(scope):
        return scope
    return scope.with_reservoir(comparison=None)

"""How far a project has come on its way to a report."""

from reservoir_gis.model.scope import Scope
from reservoir_gis.workflows.core.currency import comparison_is_current, is_stale


def _before_the_map(scope: Scope) -> str:
    reservoir = scope.reservoir
    survey = scope.survey
    if not survey.is_bed or reservoir.terrain:
        return "map"
    if reservoir.boundary.shape is None:
        return "boundary"
    return "shore" if survey.shore_level is None and not reservoir.boundary.only_clips else "map"


def next_step(scope: Scope) -> str:
    """Return the first step that is still to do, of: soundings, boundary, shore, map, flags, compare and report.

    A map needs neither a boundary nor a shore level, so they are asked for only until there is one.
    """
    if not len(scope.survey.soundings):
        return "soundings"
    if scope.survey.bed is None:
        return _before_the_map(scope)
    if is_stale(scope):
        return "map"
    if scope.survey.bed.spikes:
        return "flags"
    comparable = len(scope.reservoir.sounded_surveys) > 1 and scope.survey.is_bed
    return "compare" if comparable and not (scope.reservoir.compared and comparison_is_current(scope)) else "report"

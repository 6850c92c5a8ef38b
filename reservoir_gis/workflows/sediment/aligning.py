"""Removing the offset of datum, or the shift of position, that a comparison has found."""

from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.currency import comparison_is_current
from reservoir_gis.workflows.correcting.setting import with_survey_moved


def aligned(scope: Scope, datum: bool = True, position: bool = True) -> Scope:
    """Return the scope with the later compared survey moved onto the earlier, as far as it clearly lies off it.

    The move is a correction of that survey, which keeps its measured values. The comparison is then out of date.
    """
    comparison = scope.reservoir.comparison
    if comparison is None or not comparison_is_current(scope):
        raise ReservoirError(tr("The surveys or the method have changed. Press Compare."))
    found = comparison.alignment
    if found is None:
        return scope
    moved = scope.at(comparison.later)
    if datum and found.has_offset:
        moved = with_survey_moved(moved, up=-found.offset)
    if position and found.shift.is_clear:
        moved = with_survey_moved(moved, east=-found.shift.east, north=-found.shift.north)
    return moved.at(scope.key)

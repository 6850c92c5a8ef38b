"""What is out of date. `workflows.updating` makes it again."""

import numpy as np

from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.inputs import comparison_fingerprint, inputs_of, others_fingerprint
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import in_effect
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr

FIRST_LOOK = "first look"  # in place of a fingerprint, so that a rough map is always out of date
SAME_BED = 0.002  # metres by which two stored copies of one bed may differ


def required_bed(survey: Survey) -> BedMap:
    """Return a survey's map, up to date or not. Refuses a survey that has none."""
    if survey.bed is None:
        raise ReservoirError(tr("There is no map yet. Press Make map first."))
    return survey.bed


def fits_its_inputs(reservoir: Reservoir, survey: Survey) -> bool:
    """Return whether a survey has a map that was made from the soundings and the boundary as they are now."""
    return survey.bed is not None and survey.bed.fingerprint == inputs_of(reservoir, survey).fingerprint()


def is_stale(scope: Scope) -> bool:
    """Return whether the survey has a map whose inputs, settings or fellow surveys have changed since it was made."""
    bed = scope.survey.bed
    if bed is None:
        return False
    return (
        in_effect(bed.settings) != in_effect(scope.settings)
        or not fits_its_inputs(scope.reservoir, scope.survey)
        or bed.others_fingerprint != others_fingerprint(scope.reservoir, scope.survey)
    )


def is_from_older_release(survey: Survey) -> bool:
    """Return whether a survey has a map of its bed that an earlier release made. It keeps its figures until remade."""
    return survey.is_bed and survey.bed is not None and not survey.bed.adds_up and survey.bed.fingerprint != FIRST_LOOK


def comparison_is_current(scope: Scope) -> bool:
    """Return whether the reservoir has a comparison that was made from its surveys and settings as they are now."""
    comparison = scope.reservoir.comparison
    if comparison is None or not {*comparison.keys} <= {*scope.reservoir.keys}:
        return False
    return comparison.fingerprint == comparison_fingerprint(scope.reservoir, comparison.keys, scope.settings)


def beds_agree(reservoir: Reservoir) -> bool:
    """Return whether the maps of the two compared surveys are the beds of the comparison."""
    comparison = reservoir.comparison
    if comparison is None or reservoir.compared is None:
        return False
    earlier, later = (survey.bed for survey in reservoir.compared)
    if earlier is None or later is None or not earlier.series:
        return False
    if not earlier.surface.grid == later.surface.grid == comparison.grid:
        return False
    some = np.s_[::7, ::7]
    of_maps = earlier.surface.z[some], later.surface.z[some]
    of_comparison = comparison.later_bed[some] - comparison.change[some], comparison.later_bed[some]
    return not np.any(np.abs(np.subtract(of_maps, of_comparison)) > SAME_BED)

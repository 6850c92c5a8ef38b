"""The inputs of a map, checked, and the outline that they give."""

from shapely import MultiPolygon

from reservoir_gis.compute.geometry.sounded_outline import sounded_outline
from reservoir_gis.model.inputs import Inputs, inputs_of
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.memo import remember
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.overlap import overlap_problem


@remember(2)
def _sounded_outline(soundings: Soundings, is_bed: bool) -> MultiPolygon:
    return sounded_outline(soundings.xy, soundings.z if is_bed else None)


def mapped_outline(inputs: Inputs) -> MultiPolygon:
    """Return what a map covers: the boundary, or failing that the outline that the soundings show."""
    return inputs.boundary or _sounded_outline(inputs.soundings, inputs.is_bed)


def checked_inputs(reservoir: Reservoir, survey: Survey) -> Inputs:
    """Return what a survey's map is made from. Refuses a survey with no soundings, or with none inside its boundary."""
    if not len(survey.used):
        raise ReservoirError(tr("There are no soundings to interpolate."))
    if problem := overlap_problem(reservoir.shape_of(survey), survey.used.xy):
        raise ReservoirError(problem)
    return inputs_of(reservoir, survey)

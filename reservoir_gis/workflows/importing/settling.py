"""What a survey's own rows settle when it is loaded: which lie far away, and where the shore is."""

from dataclasses import replace

import numpy as np

from reservoir_gis.compute.cleaning.likeness import far_groups, shore_among
from reservoir_gis.formats.soundings.lake_check import distance_apart
from reservoir_gis.formats.vectors.boundaries import gap_findings
from reservoir_gis.model.project import Reservoir
from reservoir_gis.support.findings import finding, phrase

FROM_ZEROS = "from-zero-depths"


def without_far_groups(reservoir: Reservoir) -> Reservoir:
    """They are kept, but excluded. A map that took them in would be hundreds of kilometres wide."""
    survey = reservoir.survey
    if survey.quantity or not len(far := far_groups(survey.soundings, reservoir.boundary)):
        return reservoir
    left_out = finding("far-groups-excluded", count=len(far), distance=distance_apart(survey.soundings, far))
    found = (*(each for each in survey.findings if each.key != "far-groups"), replace(left_out, sources=survey.sources))
    return reservoir.with_survey(excluded=far, findings=found)


def without_own_shore(reservoir: Reservoir) -> Reservoir:
    """A boundary that came from the only survey goes when its soundings are replaced."""
    others = any(not each.is_blank for each in reservoir.surveys if each is not reservoir.survey)
    if reservoir.boundary_origin != FROM_ZEROS or others:
        return reservoir
    bare = replace(reservoir, boundary=None, boundary_source=None, boundary_findings=())
    return bare.with_survey(shore_level=None)


def with_shore_of_zeros(reservoir: Reservoir, draft: float) -> Reservoir:
    """With no boundary, rows at the water's surface that go round the others become the boundary and the waterline."""
    survey, level = reservoir.survey, reservoir.survey.water_level or 0.0
    if reservoir.boundary is not None or survey.quantity:
        return reservoir
    surface = level - draft if survey.from_depths else level
    at_surface = np.abs(survey.used.z - surface) < 1e-6
    if np.mean(survey.used.z > surface + 1e-6) > 0.1 or (shore := shore_among(survey.used.xy, at_surface)) is None:
        return reservoir
    found = (finding("shore-from-zeros", count=at_surface.sum()), *gap_findings(shore))
    bounded = replace(reservoir, boundary=shore, boundary_source=phrase(FROM_ZEROS), boundary_findings=found)
    return bounded.with_survey(shore_level=level)

"""What a survey's own rows settle when it is loaded: which lie far away, and where the shore is."""

from dataclasses import replace

import numpy as np

from reservoir_gis.compute.cleaning.likeness import far_groups, shore_among
from reservoir_gis.formats.soundings.lake_check import distance_apart
from reservoir_gis.formats.soundings.reading import ReadSoundings
from reservoir_gis.formats.vectors.boundaries import gap_findings
from reservoir_gis.model.boundary import Boundary, BoundaryOrigin, Waterline
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.findings import finding, once_each


def with_far_groups_excluded(scope: Scope, reads: list[ReadSoundings]) -> Scope:
    """Return the scope with soundings that lie far from the rest excluded, once `reads` have become its survey.

    They are kept. A map that took them in would be hundreds of kilometres wide.
    """
    survey = scope.survey
    if not survey.is_bed:
        return scope
    far = far_groups(survey.soundings, scope.reservoir.boundary.shape)
    if not len(far):
        return scope
    unsettled = once_each(each for read in reads for each in read.account.without(read.far_doubt).findings())
    left_out = finding("far-groups-excluded", count=len(far), distance=distance_apart(survey.soundings, far))
    source = replace(survey.source, findings=(*unsettled, replace(left_out, sources=survey.source.names)))
    return scope.replacing(replace(survey, source=source).with_cleaning(excluded=far))


def without_own_shore(scope: Scope) -> Scope:
    """Return the scope without a boundary that came from its only survey, whose soundings are to be replaced."""
    others = any(not each.is_blank for each in scope.reservoir.surveys if each.key != scope.key)
    if scope.reservoir.boundary.origin != BoundaryOrigin.ZERO_DEPTHS or others:
        return scope
    return scope.with_reservoir(boundary=Boundary()).with_survey(waterline=Waterline())


def with_shore_of_zeros(scope: Scope, draft: float) -> Scope:
    """Return the scope with a waterline, if it had no boundary and rows at the water's surface go round the others."""
    survey = scope.survey
    if scope.reservoir.boundary.shape is not None or not survey.is_bed:
        return scope
    level = survey.water_level or 0.0
    surface = level - draft if survey.source.from_depths else level
    if np.mean(survey.used.z > surface + 1e-6) > 0.1:
        return scope
    at_surface = np.abs(survey.used.z - surface) < 1e-6
    shore = shore_among(survey.used.xy, at_surface)
    if shore is None:
        return scope
    findings = (finding("shore-from-zeros", count=at_surface.sum()), *gap_findings(shore))
    boundary = Boundary(shore, BoundaryOrigin.ZERO_DEPTHS, findings=findings)
    return scope.with_reservoir(boundary=boundary).with_survey(waterline=Waterline(level))

"""Taking the outline of the soundings as the boundary, and adjusting a boundary."""

from dataclasses import replace

import shapely

from reservoir_gis.compute.geometry.outline import polygons_in
from reservoir_gis.model.boundary import Boundary, BoundaryOrigin
from reservoir_gis.model.inputs import Inputs
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import finding
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.inputs import mapped_outline
from reservoir_gis.workflows.core.surveys import with_each_survey
from reservoir_gis.workflows.importing.into_reservoir import with_outline


def with_sounded_boundary(scope: Scope) -> Scope:
    """Return the scope bounded by the outline of its soundings. Every year shares that, so it holds them all."""
    surveys = [survey for survey in scope.reservoir.surveys if len(survey.used)]
    if not surveys:
        raise ReservoirError(tr("Load soundings first."))
    outlines = [mapped_outline(Inputs(survey.used, is_bed=survey.is_bed)) for survey in surveys]
    shape = polygons_in(shapely.union_all(outlines))
    findings = (finding("boundary-from-soundings"),)
    return scope.with_reservoir(boundary=Boundary(shape, BoundaryOrigin.SOUNDINGS, findings=findings))


def with_adjusted_outline(scope: Scope, shape: shapely.Geometry) -> Scope:
    """Return the scope with its boundary as the user has adjusted it.

    Moving a corner does not make a waterline of the soundings' outline. Only a shore level typed afterwards does.
    """
    origin = scope.reservoir.boundary_of(scope.survey).origin
    adjusted = with_outline(scope, shape)
    if origin not in (BoundaryOrigin.SOUNDINGS, BoundaryOrigin.ADJUSTED_SOUNDINGS):
        return adjusted
    if origin == BoundaryOrigin.SOUNDINGS:
        adjusted = with_each_survey(adjusted, lambda survey: survey.with_shore_level(None))
    boundary = replace(adjusted.reservoir.boundary, origin=BoundaryOrigin.ADJUSTED_SOUNDINGS)
    return adjusted.with_reservoir(boundary=boundary)

"""Taking the outline of the soundings as the boundary, and adjusting a boundary."""

from dataclasses import replace

import shapely

from reservoir_gis.compute.geometry.outline import polygons_in
from reservoir_gis.model.project import Project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import finding, phrase
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.into_project import with_outline
from reservoir_gis.workflows.mapping.fitting import Inputs


def with_sounded_boundary(project: Project) -> Project:
    """Every year shares the boundary, so it holds the soundings of them all."""
    surveys = [survey for survey in project.reservoir.surveys if len(survey.used)]
    if not surveys:
        raise ReservoirError(tr("Load soundings first."))
    outlines = [Inputs(survey.used, is_bed=not survey.quantity).outline() for survey in surveys]
    return project.with_reservoir(
        boundary=polygons_in(shapely.union_all(outlines)),
        boundary_source=phrase("from-soundings"),
        boundary_from_monuments=False,
        boundary_findings=(finding("boundary-from-soundings"),),
    )


def with_adjusted_outline(project: Project, shape: shapely.Geometry) -> Project:
    """Moving a corner does not make a waterline of the soundings' outline. Only a shore level typed afterwards does."""
    origin, adjusted = project.reservoir.boundary_origin, with_outline(project, shape)
    if origin == "from-soundings":
        surveys = tuple(replace(survey, shore_level=None) for survey in project.reservoir.surveys)
        adjusted = adjusted.with_reservoir(surveys=surveys)
    elif origin != "adjusted-from-soundings":
        return adjusted
    return adjusted.with_reservoir(boundary_source=phrase("adjusted-from-soundings"))

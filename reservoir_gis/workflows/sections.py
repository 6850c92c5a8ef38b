"""Profiles of the bed along a line, and the deepest path through the reservoir."""

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.outline import inside
from reservoir_gis.compute.shore.mesh import Mesh
from reservoir_gis.compute.shore.thalweg import deepest_routes, route_from
from reservoir_gis.model.chart import Chart, Series, colour
from reservoir_gis.model.grid import sample
from reservoir_gis.model.project import Project
from reservoir_gis.model.survey import BedMap
from reservoir_gis.model.table import Column, Table, position_columns
from reservoir_gis.support.memo import remember
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.capacity import level_lines
from reservoir_gis.workflows.comparing import sounded_surveys

STATIONS = 400
MOST_SOUNDINGS = 3000


@remember(2)
def deepest_path(bed: BedMap) -> shapely.LineString:
    """From the deepest place to the head of the longest arm."""
    mesh = Mesh(shapely.MultiPolygon([max(bed.outline.geoms, key=lambda part: part.area)]))
    z = sample(bed.surface.grid, bed.surface.z, mesh.xy)
    depth = np.nan_to_num(np.nanmax(z) - z) + 1e-3
    outlet = int(depth.argmax())
    head = int(scipy.sparse.csgraph.dijkstra(mesh.graph, indices=outlet).argmax())
    path = mesh.xy[route_from(head, deepest_routes(mesh, depth, outlet)[1])[::-1]]
    return shapely.LineString(scipy.ndimage.uniform_filter1d(path, 3, axis=0, mode="nearest"))


def section(project: Project, line: shapely.LineString, title: str) -> tuple[Table, Chart]:
    """The bed of every mapped survey, the soundings near the line, and the water levels."""
    along = np.linspace(0, line.length, STATIONS)
    xy = shapely.get_coordinates(shapely.line_interpolate_point(line, along))
    columns, series = [Column(tr("Distance (m)"), along, 1)], []
    surveys = sounded_surveys(project.reservoir) or [project.survey]
    for index, survey in enumerate(reversed(surveys)):
        reach, name = min(max(0.01 * line.length, 2.0), 15.0), survey.label
        if survey.bed:
            z = np.where(
                inside(survey.bed.outline, xy), sample(survey.bed.surface.grid, survey.bed.surface.z, xy), np.nan
            )
            columns.append(Column(survey.label, z, 2))
            series.append(Series(name, along, z, "line", colour(index)))
            name = ""
        near = np.flatnonzero(inside(line.buffer(reach, cap_style="flat"), survey.used.xy))
        shown = survey.used.take(near[:: len(near) // MOST_SOUNDINGS + 1])
        at = shapely.line_locate_point(line, shapely.points(shown.xy))
        series.append(Series(name, at, shown.z, "points", colour(index)))
    survey = project.survey
    levels = (
        {}
        if survey.quantity
        else {survey.low_water: tr("Low water"), project.level: tr("Water level"), survey.high_water: tr("High water")}
    )
    series += level_lines(levels, line.length)
    return Table(title, [*columns, *position_columns(xy)]), Chart(
        title, tr("Distance (m)"), survey.quantity or tr("Elevation (m)"), series
    )

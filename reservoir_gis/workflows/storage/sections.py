"""Profiles of the bed along a line, and the deepest path through the reservoir."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.geometry.ranges import range_ends
from reservoir_gis.compute.lines.stretches import SHORTEST
from reservoir_gis.compute.shore.mesh import Mesh
from reservoir_gis.compute.shore.thalweg import deepest_routes, route_from
from reservoir_gis.model.chart import Chart, Series
from reservoir_gis.model.features import geometry_array
from reservoir_gis.model.grid import sample
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.survey import BedMap, Survey
from reservoir_gis.model.table import Column, Table, position_columns
from reservoir_gis.model.year_colours import spare_colour, year_colour
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.editing.lines import line_titles, lines_of
from reservoir_gis.workflows.sediment.comparing import sounded_surveys
from reservoir_gis.workflows.selecting.backdrops import heights_at
from reservoir_gis.workflows.selecting.layers import map_crs
from reservoir_gis.workflows.storage.capacity import level_lines
from reservoir_gis.workflows.terrain.joined_maps import land_along

STATIONS = 400
MOST_SOUNDINGS = 3000


@dataclass(frozen=True)
class SectionLine:
    """`kind` and `place` together tell it from every other of its reservoir."""

    kind: Literal["drawn", "range", "survey"]
    place: int
    title: str
    line: shapely.LineString


def reach_of(line: shapely.LineString) -> float:
    """How far to its side a sounding may lie, and still be shown in a line's profile."""
    return float(min(max(0.01 * line.length, 2.0), 15.0))


def drawn_and_range_lines(reservoir: Reservoir) -> list[SectionLine]:
    """The part of `section_lines` that takes no time to find."""
    ends = range_ends(reservoir.monuments, reservoir.ranges)
    drawn = [SectionLine("drawn", place, each.name, each.line) for place, each in enumerate(reservoir.sections)]
    return drawn + [
        SectionLine("range", place, tr("Range {name}", name=each.name), shapely.LineString(ends[place]))
        for place, each in enumerate(reservoir.ranges)
        if np.isfinite(ends[place]).all()
    ]


def section_lines(reservoir: Reservoir, progress: Progress = SILENT) -> list[SectionLine]:
    """Every named line: the drawn sections, the ranges, and the lines of the survey on show.

    A survey line that follows a range is listed as that range only. One of a few soundings is no section.
    """
    named, lines = drawn_and_range_lines(reservoir), lines_of(reservoir.survey, progress)
    if lines.origin == "strips" or reservoir.survey.book is not None:
        return named
    ranges = [each.line.buffer(2 * reach_of(each.line)) for each in named if each.kind == "range"]
    on_range = set(lines.tree.query(geometry_array(ranges), "covers")[1])
    return named + [
        SectionLine("survey", place, title, path)
        for place, (title, path) in enumerate(zip(line_titles(reservoir, lines), lines.paths))
        if place not in on_range and len(lines.ids[place]) >= SHORTEST and path.length > 0
    ]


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


def bed_along(reservoir: Reservoir, survey: Survey, xy: np.ndarray) -> np.ndarray | None:
    """From the survey's own map, or else from a comparison that it is part of."""
    found = reservoir.comparison
    if survey.bed:
        outline, z = survey.bed.outline, sample(survey.bed.surface.grid, survey.bed.surface.z, xy)
    elif found and survey.key in (found.earlier, found.later):
        outline, z = found.outline, sample(found.grid, found.later_bed, xy)
        z -= sample(found.grid, found.change, xy) * (survey.key == found.earlier)
    else:
        return None
    return np.where(inside(outline, xy), z, np.nan)


def _reliefs_along(project: Project, xy: np.ndarray) -> list[tuple[str, np.ndarray]]:
    """The name and the heights of each terrain layer on show that the line crosses."""
    shown = [(layer.title, layer.relief) for layer in project.layers if layer.visible and layer.relief]
    heights = [(name, heights_at(relief, xy, map_crs(project))) for name, relief in shown]
    return [(name, z) for name, z in heights if np.isfinite(z).any()]


def section(project: Project, line: shapely.LineString, title: str) -> tuple[Table, Chart]:
    """The bed of every mapped survey, the soundings near the line, and the water levels."""
    along = np.linspace(0, line.length, STATIONS)
    xy = shapely.get_coordinates(shapely.line_interpolate_point(line, along))
    columns, series = [Column(tr("Distance (m)"), along, 1)], []
    surveys = sounded_surveys(project.reservoir) or [project.survey]
    for survey in reversed(surveys):
        reach, name, ink = reach_of(line), survey.label, year_colour(project.reservoir, survey)
        if (z := bed_along(project.reservoir, survey, xy)) is not None:
            z = np.where(np.isnan(z), land_along(project, survey, xy), z)
            columns.append(Column(survey.label, z, 2))
            series.append(Series(name, along, z, "line", ink))
            name = ""
        near = np.flatnonzero(inside(line.buffer(reach, cap_style="flat"), survey.used.xy))
        shown = survey.used.take(near[:: len(near) // MOST_SOUNDINGS + 1])
        at = shapely.line_locate_point(line, shapely.points(shown.xy))
        order = np.argsort(at, kind="stable")
        own_line = z is None and shown.line is not None and len(np.unique(shown.line)) == 1
        series.append(Series(name, at[order], shown.z[order], "line" if own_line else "points", ink))
    for index, (name, heights) in enumerate(_reliefs_along(project, xy)):
        columns.append(Column(name, heights, 2))
        series.append(Series(name, along, heights, "line", spare_colour(project.reservoir, index)))
    survey = project.survey
    water = survey.stated_level if project.display.level is None else project.level
    levels = {survey.low_water: tr("Low water"), water: tr("Water level"), survey.high_water: tr("High water")}
    levels = {survey.flood_level: tr("Flood level")} | levels
    series += [] if survey.quantity else level_lines(levels, line.length)
    return Table(title, [*columns, *position_columns(xy)]), Chart(
        title, tr("Distance (m)"), survey.quantity or tr("Elevation (m)"), series
    )

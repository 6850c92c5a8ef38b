"""Profiles of the bed along a line, and along the thalweg of each arm."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.contours import contour_band
from reservoir_gis.compute.geometry.coverage import extended
from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.geometry.ranges import range_ends
from reservoir_gis.compute.lines.stretches import SHORTEST
from reservoir_gis.compute.shore.arms import thalwegs
from reservoir_gis.compute.shore.mesh import Mesh
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.chart import Chart, Series
from reservoir_gis.model.features import geometry_array
from reservoir_gis.model.grid import sample
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.table import Column, Table, position_columns
from reservoir_gis.model.year_colours import spare_colour, year_colour
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.currency import required_bed
from reservoir_gis.workflows.core.lines import lines_of
from reservoir_gis.workflows.editing.lines import line_titles
from reservoir_gis.workflows.storage.charts import level_lines
from reservoir_gis.workflows.terrain.joined_maps import land_along
from reservoir_gis.workflows.terrain.reliefs import NamedRelief, heights_at

STATIONS = 400
MOST_SOUNDINGS = 3000


@dataclass(frozen=True)
class SectionLine:
    """A named line to draw a section along. `kind` and `place` tell it from every other of its reservoir."""

    kind: Literal["drawn", "range", "survey", "arm"]
    place: int
    title: str
    line: shapely.LineString


def reach_of(line: shapely.LineString) -> float:
    """Return how far to its side a sounding may lie, and still be shown in a line's profile."""
    return float(min(max(0.01 * line.length, 2.0), 15.0))


def drawn_and_range_lines(reservoir: Reservoir) -> list[SectionLine]:
    """Return the part of `section_lines` that takes no time to find."""
    ends = range_ends(reservoir.network.monuments, reservoir.network.ranges)
    drawn = [SectionLine("drawn", place, each.name, each.line) for place, each in enumerate(reservoir.sections)]
    return drawn + [
        SectionLine("range", place, tr("Range {name}", name=each.name), shapely.LineString(ends[place]))
        for place, each in enumerate(reservoir.network.ranges)
        if np.isfinite(ends[place]).all()
    ]


def section_lines(reservoir: Reservoir, survey: Survey, progress: Progress = SILENT) -> list[SectionLine]:
    """Return every named line: the drawn sections, the ranges, and the survey's own lines.

    A survey line that follows a range is listed as that range only. One of a few soundings is no section.
    """
    named = drawn_and_range_lines(reservoir)
    lines = lines_of(survey, progress)
    if lines.origin == "strips" or survey.source.book is not None:
        return named
    ranges = [each.line.buffer(2 * reach_of(each.line)) for each in named if each.kind == "range"]
    on_range = set(lines.tree.query(geometry_array(ranges), "covers")[1])
    return named + [
        SectionLine("survey", place, title, path)
        for place, (title, path) in enumerate(zip(line_titles(reservoir, survey, lines), lines.paths))
        if place not in on_range and len(lines.ids[place]) >= SHORTEST and path.length > 0
    ]


@remember(2)
def _thalwegs(bed: BedMap, level: float) -> list[shapely.LineString]:
    surface = bed.surface
    z = extended(surface.z, np.isfinite(surface.z))
    water = contour_band(surface.grid, z, float(z.min()) - 1, level, bed.outline) or bed.outline
    mesh = Mesh(shapely.MultiPolygon([max(water.geoms, key=lambda part: part.area)]))
    paths = [mesh.xy[path] for path in thalwegs(mesh, sample(surface.grid, z, mesh.xy))]
    return [shapely.LineString(scipy.ndimage.uniform_filter1d(xy, 3, axis=0, mode="nearest")) for xy in paths]


def long_profiles(reservoir: Reservoir, survey: Survey) -> list[SectionLine]:
    """Return the thalweg of each arm of a survey's map, from the deepest place up to high water; the longest first."""
    level = reservoir.levels_of(survey).full if survey.is_bed else np.inf
    main, *arms = _thalwegs(required_bed(survey), min(level, float(np.nanmax(required_bed(survey).surface.z)) + 1))
    titles = (tr("Long profile, arm {number}", number=place) for place in itertools.count(2))
    others = [SectionLine("arm", place, title, line) for place, (line, title) in enumerate(zip(arms, titles), 1)]
    return [SectionLine("arm", 0, tr("Long profile"), main), *others]


def bed_along(survey: Survey, xy: np.ndarray) -> np.ndarray | None:
    """Return a survey's mapped bed at points (n, 2), with NaN off the map; None if it has no map."""
    if survey.bed is None:
        return None
    z = sample(survey.bed.surface.grid, survey.bed.surface.z, xy)
    return np.where(inside(survey.bed.outline, xy), z, np.nan)


def _soundings_along(survey: Survey, line: shapely.LineString, name: str, colour: str) -> Series:
    """Return the soundings near a line. Those of one survey line are joined up, if there is no map to show instead."""
    near = np.flatnonzero(inside(line.buffer(reach_of(line), cap_style="flat"), survey.used.xy))
    shown = survey.used.take(near[subsample(len(near), MOST_SOUNDINGS)])
    along = shapely.line_locate_point(line, shapely.points(shown.xy))
    order = np.argsort(along, kind="stable")
    one_line = survey.bed is None and shown.line is not None and len(np.unique(shown.line)) == 1
    return Series(name, along[order], shown.z[order], "line" if one_line else "points", colour)


def section(
    scope: Scope, line: shapely.LineString, title: str, level: float | None = None, reliefs: Sequence[NamedRelief] = ()
) -> tuple[Table, Chart]:
    """Return the profile along a line: the bed of every mapped survey, the soundings near it, and the water levels.

    `level` is the water level to draw, if not the survey's own. The `reliefs` that the line crosses are drawn too.
    """
    reservoir = scope.reservoir
    levels = scope.levels
    along = np.linspace(0, line.length, STATIONS)
    xy = shapely.get_coordinates(shapely.line_interpolate_point(line, along))
    columns = [Column(tr("Distance (m)"), along, 1)]
    series = []
    for survey in reversed(reservoir.sounded_surveys or [scope.survey]):
        colour = year_colour(reservoir, survey)
        z = bed_along(survey, xy)
        if z is not None:
            z = np.where(np.isnan(z), land_along(reservoir, survey, xy, levels.default if level is None else level), z)
            columns.append(Column(survey.label, z, 2))
            series.append(Series(survey.label, along, z, "line", colour))
        series.append(_soundings_along(survey, line, survey.label if z is None else "", colour))

    crossed = [(each.name, heights_at(each.relief, xy, each.map_crs)) for each in reliefs]
    crossed = [(name, heights) for name, heights in crossed if np.isfinite(heights).any()]
    for index, (name, heights) in enumerate(crossed):
        columns.append(Column(name, heights, 2))
        series.append(Series(name, along, heights, "line", spare_colour(reservoir, index)))

    if scope.survey.is_bed:
        marked = {  # of two names for one level, the later is kept
            levels.flood_level: tr("Flood level"),
            levels.low_water: tr("Low water"),
            levels.stated if level is None else level: tr("Water level"),
            levels.high_water: tr("High water"),
        }
        series += level_lines(marked, line.length)
    table = Table(title, [*columns, *position_columns(xy)])
    return table, Chart(title, tr("Distance (m)"), scope.survey.quantity or tr("Elevation (m)"), series)

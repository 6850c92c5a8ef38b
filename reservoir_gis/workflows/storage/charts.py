"""Capacity and area against level, as plots."""

from collections.abc import Mapping

import numpy as np

from reservoir_gis.model.chart import GREY, Chart, Series
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.year_colours import year_colour
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.storage.capacity import Capacity
from reservoir_gis.workflows.storage.curve import CapacityCurve, whole_storage

CURVE_POINTS = 200
CROWDED = 4.0  # metres within which the names of two levels would meet
NAME_PLACES = (0.5, 0.75, 0.25, 0.9, 0.1)  # along a level's line; curves and beds leave the middle free


def level_lines(levels: Mapping[float | None, str], length: float) -> list[Series]:
    """Return a named, dashed line across a plot of elevation for each level that is not None."""
    lines: list[Series] = []
    for level, name in reversed(list(levels.items())):
        if level is None:
            continue
        neighbours = sum(abs(line.y[0] - level) < CROWDED for line in lines)
        across = np.array([0, NAME_PLACES[neighbours % len(NAME_PLACES)], 1]) * length
        lines.append(Series("", across, np.full(3, level), "dashed", GREY, ["", name]))
    return lines


def _band(curve: CapacityCurve, levels: np.ndarray, colour: str) -> Series:
    least, most = np.array([curve.below(level).interval for level in levels]).T / 1e6
    return Series(tr("95% interval"), np.r_[least, most[::-1]], np.r_[levels, levels[::-1]], "band", colour)


def curve_charts(scope: Scope, capacity: Capacity) -> list[Chart]:
    """Return the capacity and the area curves of every mapped survey and earlier table.

    The scope's survey comes first, with the interval of its `capacity` as a band.
    """
    reservoir = scope.reservoir
    volumes = []
    areas = []
    mapped = [survey for survey in reservoir.surveys if survey.bed and survey.is_bed]
    for survey in sorted(mapped, key=lambda each: each.key != scope.key):
        storage = whole_storage(reservoir, survey)
        levels = np.linspace(storage.lowest, max(reservoir.levels_of(survey).top, storage.lowest), CURVE_POINTS)
        colour = year_colour(reservoir, survey)
        if survey.key == scope.key and capacity.curve.error_of_mean:
            volumes.append(_band(capacity.curve, levels, colour))
        volumes.append(Series(survey.label, storage.volume(levels) / 1e6, levels, "line", colour))
        areas.append(Series(survey.label, storage.area(levels) / 1e4, levels, "line", colour))
    for table in reservoir.capacity_tables:
        name = tr("Table of {year}", year=table.year)
        colour = year_colour(reservoir, table.year)
        volumes.append(Series(name, table.volume / 1e6, table.level, "dashed", colour))
        if table.area is not None:
            areas.append(Series(name, table.area / 1e4, table.level, "dashed", colour))

    marked = {
        capacity.levels.low_water: tr("Low water"),
        capacity.levels.high_water: tr("High water"),
        capacity.levels.flood_level: tr("Flood level"),
    }

    def chart(title: str, label: str, series: list[Series]) -> Chart:
        widest = max(np.nanmax(each.x) for each in series)
        return Chart(title, label, tr("Elevation (m)"), series + level_lines(marked, widest))

    return [
        chart(tr("Capacity curve"), tr("Capacity (million m³)"), volumes),
        chart(tr("Area curve"), tr("Area (ha)"), areas),
    ]

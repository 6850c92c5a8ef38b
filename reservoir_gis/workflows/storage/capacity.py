"""How much water the reservoir holds: the table, the zones, the interval and the cross-checks."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np
import shapely

from reservoir_gis.compute.geometry.coverage import cell_weights, covered_share
from reservoir_gis.compute.geometry.outline import repaired
from reservoir_gis.compute.storage.curve import Storage, end_area_volume, frustum_volume
from reservoir_gis.formats.rasters.beds import ReadBed
from reservoir_gis.model.chart import GREY, Chart, Series
from reservoir_gis.model.project import Project
from reservoir_gis.model.rounding import multiples, round_up
from reservoir_gis.model.sediment import CapacityTable
from reservoir_gis.model.survey import BedMap
from reservoir_gis.model.table import Column, Figure, Table, area_figure, facts_table, metres_figure, volume_figure
from reservoir_gis.model.year_colours import year_colour
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import number, short_number, supported_decimals, tr, volume_text
from reservoir_gis.workflows.geostatistics.evaluating import evaluate, groups_of
from reservoir_gis.workflows.mapping.findings import level_text
from reservoir_gis.workflows.mapping.fitting import inputs_of
from reservoir_gis.workflows.mapping.maps import inputs_digest, required_bed
from reservoir_gis.workflows.sediment.budget import storages_of
from reservoir_gis.workflows.storage.intervals import volume_margin
from reservoir_gis.workflows.terrain.banks import whole_storage
from reservoir_gis.workflows.terrain.findings import OF_A_LEVEL, rise_findings

MOST_ROWS = 200_000
MOST_SECTIONS = 300


def default_step(storage: Storage, level: float) -> float:
    return round_up(max(level - storage.lowest, 0.1) / 30)


def capacity_table(storage: Storage, level: float, step: float | None = None) -> Table:
    """At multiples of the step from the bottom, and last at the level itself."""
    step = default_step(storage, level) if step is None else step
    if not (math.isfinite(level) and step > 0 and (level - storage.lowest) / step <= MOST_ROWS):
        raise ReservoirError(tr("The step must be above zero, and give at most {count} rows.", count=number(MOST_ROWS)))
    levels = multiples(storage.lowest - 0.9999 * step, level, step)
    levels = np.r_[levels[levels < level - 1e-9], level]
    columns = [Column(tr("Elevation (m)"), levels, 2), Column(tr("Area (m²)"), storage.area(levels), 0)]
    return Table(tr("Capacity table"), [*columns, Column(tr("Capacity (m³)"), storage.volume(levels), 0)])


def error_of_mean(project: Project, progress: Progress = SILENT) -> float | None:
    """The method's own figure; else from the mean errors of held-out lines, their bias included."""
    bed, inputs = required_bed(project), inputs_of(project.reservoir)
    if bed.error_of_mean is not None or bed.inputs != inputs_digest(inputs) or len(inputs.soundings) < 10:
        return bed.error_of_mean
    residuals = evaluate(inputs, replace(bed.settings, cell=None), "line", 0, progress).residuals
    line, known = groups_of(inputs.soundings)[0], np.isfinite(residuals)
    if len(np.unique(line[known])) < 3:
        return None
    bias = residuals[known].mean()
    return math.hypot(bias, np.linalg.norm(np.bincount(line[known], residuals[known] - bias)) / known.sum())


def grid_findings(bed: ReadBed, level: float) -> list[Finding]:
    """Of a volume that is taken from a grid file: those that the file brings, and those of this level."""
    # Where its cells are simply added up, any land among them keeps the doubts that it was written with.
    restated = OF_A_LEVEL if bed.rise else {"vertical-walls"}
    of_its_level = restated | ({"level-from-soundings"} if level != bed.level else set())
    found = [each for each in bed.findings if each.key not in of_its_level]
    if bed.shore_level is not None:
        return found + rise_findings(level, bed.rise.shore if bed.rise else bed.shore_level, bed.rise)
    above = level > max(bed.storage.highest, bed.storage.highest if bed.level is None else bed.level) + 0.5
    return found + [finding("grid-edge-as-wall")] * above


def _zone(storage: Storage, error: float | None, low: float | None, high: float, design: float | None = None) -> Figure:
    volume = max(float(storage.volume(high) - (0 if low is None else storage.volume(low))), 0)
    remark = " " + tr("({share}% of design)", share=number(100 * volume / design)) if design else ""
    return volume_figure(volume, remark, volume_margin(storage, high, error, low))


def _interval(volume: float, margin: float) -> Figure:
    low, high = (volume_text(each, margin) for each in (max(volume - margin, 0), volume + margin))
    return Figure(tr("{low} to {high}", low=low, high=high), margin, "m³ (±)")


def storage_summary(project: Project, error: float | None) -> Table:
    """At the level on show, and by storage zone."""
    reservoir, survey, level = project.reservoir, project.survey, project.level
    storage = whole_storage(project)
    area, volume, margin = (
        float(storage.area(level)),
        float(storage.volume(level)),
        volume_margin(storage, level, error),
    )

    own_margin = volume_margin(storage, level, required_bed(project).error_of_mean)  # as beside the slider
    facts: dict[str, Figure | str | None] = {
        tr("Water level"): Figure(level_text(project), level, "m"),
        tr("Area"): area_figure(area),
        tr("Volume"): Figure(volume_text(volume, own_margin), volume, "m³"),
        tr("95% interval"): None if margin is None else _interval(volume, margin),
        tr("Mean depth"): metres_figure(volume / area if area else 0),
        tr("Maximum depth"): metres_figure(max(level - storage.lowest, 0)),
    }
    low, full, designed = survey.low_water, survey.full_level, reservoir.design_gross and reservoir.design_effective
    if low is not None:
        facts[tr("Low water")] = metres_figure(low)
        facts[tr("Dead storage")] = _zone(
            storage, error, None, low, designed and (reservoir.design_gross or 0) - designed
        )
        facts[tr("Effective storage")] = _zone(storage, error, low, full, reservoir.design_effective)
    if survey.high_water is not None:
        facts[tr("High water")] = metres_figure(survey.high_water)
    facts[tr("Gross storage")] = _zone(storage, error, None, full, reservoir.design_gross)
    if survey.flood_level is not None:
        facts[tr("Flood level")] = metres_figure(survey.flood_level)
        facts[tr("Flood storage")] = _zone(storage, error, full, survey.flood_level)
        facts[tr("Storage at flood level")] = _zone(storage, error, None, survey.flood_level)
    return facts_table(tr("Storage"), facts)


def cross_checks(project: Project, error: float | None = None) -> Table:
    """With the `error` of the mean depth, the volumes are rounded to what the interval supports."""
    storage, level, soundings = whole_storage(project), project.level, project.survey.used
    interval = round_up(max(level - storage.lowest, 0.1) / 12)
    volumes = {
        tr("Cells of the map"): float(storage.volume(level)),
        tr("Contours every {interval} m", interval=short_number(interval)): frustum_volume(storage, level, interval),
    }
    line, kind = groups_of(soundings) if len(soundings) else (None, "blocks")
    if (
        line is not None
        and kind != "blocks"
        and line.max() < MOST_SECTIONS
        and (ends := end_area_volume(soundings, line, level))
    ):
        volumes[tr("End areas (between the lines only)")] = ends
    values = np.array(list(volumes.values()))
    decimals = min(supported_decimals(margin), 0) if (margin := volume_margin(storage, level, error)) else 0
    columns = [Column(tr("Method"), list(volumes)), Column(tr("Volume (m³)"), values, decimals)]
    return Table(
        tr("Cross-checks"), [*columns, Column(tr("Difference (%)"), 100 * (values / (values[0] or np.nan) - 1), 1)]
    )


def level_lines(levels: dict[float | None, str], length: float) -> list[Series]:
    """Named, dashed lines across a plot of elevation. Curves and beds leave the middle of a level line free."""
    lines: list[Series] = []
    for z, name in reversed(levels.items()):
        if z is not None:
            crowding = sum(abs(line.y[0] - z) < 4 for line in lines)  # the names of close levels stand apart
            across = np.array([0, (0.5, 0.75, 0.25)[crowding], 1]) * length
            lines.append(Series("", across, np.full(3, z), "dashed", GREY, ["", name]))
    return lines


def _band(storage: Storage, levels: np.ndarray, error: float, ink: str) -> Series:
    volumes, margins = storage.volume(levels), np.array([volume_margin(storage, level, error) for level in levels])
    around = np.r_[np.maximum(volumes - margins, 0), (volumes + margins)[::-1]] / 1e6
    return Series(tr("95% interval"), around, np.r_[levels, levels[::-1]], "band", ink)


def curves(project: Project, error: float | None = None) -> list[Chart]:
    """Capacity and area against level, of every mapped survey and every earlier table.

    With the `error` of the current survey's mean depth, its capacity has a band.
    """
    tables: list[tuple[str, CapacityTable, Literal["line", "dashed"], str]] = []
    ink = partial(year_colour, project.reservoir)
    storages = storages_of(project.reservoir)
    for survey in sorted(storages, key=lambda survey: survey is not project.survey):
        if storage := storages[survey]:
            levels = np.linspace(storage.lowest, max(survey.top_level, storage.lowest), 200)
            tables.append(
                (
                    survey.label,
                    CapacityTable(0, levels, storage.volume(levels), storage.area(levels)),
                    "line",
                    ink(survey),
                )
            )
    tables += [
        (tr("Table of {year}", year=table.year), table, "dashed", ink(table.year))
        for table in project.reservoir.capacity_tables
    ]
    survey = project.survey
    marked = {
        survey.low_water: tr("Low water"),
        survey.high_water: tr("High water"),
        survey.flood_level: tr("Flood level"),
    }
    bands = [_band(storages[survey], tables[0][1].level, error, ink(survey))] if error and survey in storages else []

    def chart(title: str, label: str, field: str, unit: float) -> Chart:
        series = bands * (field == "volume") + [
            Series(name, getattr(table, field) / unit, table.level, style, colour)
            for name, table, style, colour in tables
            if getattr(table, field) is not None
        ]
        return Chart(
            title, label, tr("Elevation (m)"), series + level_lines(marked, max(np.nanmax(s.x) for s in series))
        )

    return [
        chart(tr("Capacity curve"), tr("Capacity (million m³)"), "volume", 1e6),
        chart(tr("Area curve"), tr("Area (ha)"), "area", 1e4),
    ]


@dataclass(frozen=True)
class Within:
    """Inside a polygon, in m² and m³. `dredging` is the bed that stands above a target level."""

    area: float
    water_area: float
    volume: float
    dredging: float | None


def within(bed: BedMap, polygon: shapely.Geometry, level: float, target: float | None) -> Within:
    grid, shape = bed.surface.grid, repaired(polygon) & bed.outline
    whole = covered_share(grid, bed.outline)
    part = np.divide(covered_share(grid, shape), whole, out=np.zeros(grid.shape), where=whole > 0)
    weights = (cell_weights(grid, bed.outline) * part * grid.cell**2)[known := np.isfinite(bed.surface.z)]
    z = bed.surface.z[known]
    dredging = None if target is None else float(weights @ np.maximum(z - target, 0))
    return Within(shape.area, float(weights @ (z < level)), float(weights @ np.maximum(level - z, 0)), dredging)


def within_table(found: Within) -> Table:
    facts: dict[str, Figure | str] = {
        tr("Area inside the boundary"): area_figure(found.area),
        tr("Area under water"): area_figure(found.water_area),
        tr("Volume"): volume_figure(found.volume),
        tr("To dredge"): tr("Type a target level.") if found.dredging is None else volume_figure(found.dredging),
    }
    return facts_table(tr("Inside the drawn area"), facts)

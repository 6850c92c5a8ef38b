"""A capacity as tables: its summary, its rows by level, and the checks on its arithmetic."""

import math

import numpy as np

from reservoir_gis.compute.storage.curve import Storage, end_area_volume, frustum_volume
from reservoir_gis.model.rounding import multiples, round_up
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.table import Column, Figure, Table, area_figure, facts_table, metres_figure, volume_figure
from reservoir_gis.model.volume import Volume
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import number, short_number, supported_decimals, tr, volume_text
from reservoir_gis.workflows.core.lines import groups_of
from reservoir_gis.workflows.mapping.findings import level_text
from reservoir_gis.workflows.mapping.unsounded import volume_in
from reservoir_gis.workflows.storage.capacity import Capacity

MOST_ROWS = 200_000
MOST_SECTIONS = 300


def default_step(storage: Storage, level: float) -> float:
    """Return the round step that gives a capacity table up to about thirty rows."""
    return round_up(max(level - storage.lowest, 0.1) / 30)


def capacity_table(storage: Storage, level: float, step: float | None = None) -> Table:
    """Return the area and the capacity at multiples of the step from the bottom, and last at the level itself."""
    step = default_step(storage, level) if step is None else step
    if not (math.isfinite(level) and step > 0 and (level - storage.lowest) / step <= MOST_ROWS):
        raise ReservoirError(tr("The step must be above zero, and give at most {count} rows.", count=number(MOST_ROWS)))
    levels = multiples(storage.lowest - 0.9999 * step, level, step)
    levels = np.r_[levels[levels < level - 1e-9], level]
    columns = [Column(tr("Elevation (m)"), levels, 2), Column(tr("Area (m²)"), storage.area(levels), 0)]
    return Table(tr("Capacity table"), [*columns, Column(tr("Capacity (m³)"), storage.volume(levels), 0)])


def _zone(volume: Volume, design: float | None = None) -> Figure:
    remark = " " + tr("({share}% of design)", share=number(100 * volume.value / design)) if design else ""
    return volume_figure(volume, remark)


def _interval(volume: Volume) -> Figure | None:
    if volume.margin is None or volume.interval is None:
        return None
    low, high = (volume_text(end, volume.margin) for end in volume.interval)
    return Figure(tr("{low} to {high}", low=low, high=high), volume.margin, "m³ (±)")


def _by_coverage(scope: Scope, capacity: Capacity) -> dict[str, Figure]:
    """Return the parts of a volume in the sounded and the unsurveyed water; nothing if all was sounded."""
    bed = scope.survey.bed
    if bed is None or bed.unsurveyed is None or bed.leeway is None:
        return {}
    inside = volume_in(bed, bed.unsurveyed, capacity.level)
    less, more = bed.leeway.inside(capacity.level)
    sounded = capacity.volume.value - inside
    share = number(100 * bed.unsurveyed.area / bed.outline.area)
    return {
        tr("Where it was sounded"): Figure(volume_text(sounded, capacity.volume.margin), sounded, "m³"),
        tr("In the unsurveyed {share}%", share=share): volume_figure(Volume(inside, min(less, inside), more)),
    }


def storage_summary(scope: Scope, capacity: Capacity) -> Table:
    """Return a survey's capacity as named figures: at its level, and then by storage zone."""
    volume = capacity.volume
    chosen = None if capacity.level == scope.levels.default else capacity.level
    facts: dict[str, Figure | str | None] = {
        tr("Water level"): Figure(level_text(scope, chosen), capacity.level, "m"),
        tr("Area"): area_figure(capacity.area),
        tr("Volume"): Figure(volume.rounded, volume.value, "m³"),
        tr("95% interval"): _interval(volume),
        **_by_coverage(scope, capacity),
        tr("Mean depth"): metres_figure(capacity.mean_depth),
        tr("Maximum depth"): metres_figure(capacity.greatest_depth),
    }
    levels = capacity.levels
    design = scope.reservoir.design
    if levels.low_water is not None and capacity.dead and capacity.effective:
        facts[tr("Low water")] = metres_figure(levels.low_water)
        facts[tr("Dead storage")] = _zone(capacity.dead, design.dead)
        facts[tr("Effective storage")] = _zone(capacity.effective, design.effective)
    if levels.high_water is not None:
        facts[tr("High water")] = metres_figure(levels.high_water)
    facts[tr("Gross storage")] = _zone(capacity.gross, design.gross)
    if levels.flood_level is not None and capacity.flood and capacity.at_flood_level:
        facts[tr("Flood level")] = metres_figure(levels.flood_level)
        facts[tr("Flood storage")] = _zone(capacity.flood)
        facts[tr("Storage at flood level")] = _zone(capacity.at_flood_level)
    return facts_table(tr("Storage"), facts)


def _by_end_areas(soundings: Soundings, level: float) -> float | None:
    if not len(soundings):
        return None
    line, kind = groups_of(soundings)
    if kind == "blocks" or line.max() >= MOST_SECTIONS:
        return None
    return end_area_volume(soundings, line, level)


def cross_checks(survey: Survey, capacity: Capacity) -> Table:
    """Return a volume beside what the contour method and end areas give, rounded to what its interval supports."""
    interval = round_up(max(capacity.greatest_depth, 0.1) / 12)
    by_contours = frustum_volume(capacity.curve.storage, capacity.level, interval)
    volumes = {
        tr("Cells of the map"): capacity.volume.value,
        tr("Contours every {interval} m", interval=short_number(interval)): by_contours,
    }
    if by_end_areas := _by_end_areas(survey.used, capacity.level):
        volumes[tr("End areas (between the lines only)")] = by_end_areas
    values = np.array(list(volumes.values()))
    margin = capacity.volume.margin
    columns = [
        Column(tr("Method"), list(volumes)),
        Column(tr("Volume (m³)"), values, min(supported_decimals(margin), 0) if margin else 0),
        Column(tr("Difference (%)"), 100 * (values / (values[0] or np.nan) - 1), 1),
    ]
    return Table(tr("Cross-checks"), columns)

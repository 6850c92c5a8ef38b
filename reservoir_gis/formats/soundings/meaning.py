"""What the values of a column mean: their unit, and whether they are depths or elevations."""

from typing import NamedTuple

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.crs.vertical import Vertical, length_unit
from reservoir_gis.formats.soundings import clues
from reservoir_gis.formats.soundings.silt_columns import is_thickness, silt_columns, stated_kind
from reservoir_gis.formats.tables.preamble import column_remark, stated_unit
from reservoir_gis.formats.tables.table import BEYOND_EARTH, SourceTable, no_data
from reservoir_gis.formats.weighing import Candidate, Verdict
from reservoir_gis.model.units import METRES
from reservoir_gis.support.findings import finding, phrase

DEEPEST_LAKE = 1700.0
SHALLOW = 30.0


class ValueKind(NamedTuple):
    """What the values of a column were taken for."""

    name: str  # "depth", "elevation" or "value"
    may_be_depths: bool = False  # though they were taken as elevations; the user has been warned


def _too_large(sample: np.ndarray, depths: bool) -> bool:
    """Return whether the values cannot be metres. Many different ones lie beyond the limit, which no code would do."""
    size = np.abs(sample)
    beyond = size[size > (DEEPEST_LAKE if depths else BEYOND_EARTH)]
    return len(np.unique(beyond)) >= 3 and len(beyond) > 0.05 * len(size) and bool(np.median(beyond) < 1e6)


def choose_unit(
    table: SourceTable, column: int, kind: str | None, across: float, vertical: Vertical | None, account: Account
) -> str:
    """Return the likeliest unit of a column that states none. `across` is the unit of the positions, in metres."""
    units = {unit: Candidate(unit, phrase("values-in", unit=unit), {"z_unit": unit}) for unit in METRES}
    role = table.headings[column].role
    sample = clues.known(table.sample(column))
    depths = kind == "depth" or role in ("depth", "distance")
    viewer = clues.viewer_headings(table)
    remarked = column_remark(table, column).unit
    titled = stated_unit(table)
    feet = length_unit(across)
    units["m"].weigh(2, "usual-unit")
    if remarked in METRES:
        units[remarked].weigh(12, "heading-says-so")
    if titled:
        units[titled].weigh(9, "title-says-so")
    if vertical:
        units[vertical.unit].weigh(6, "vertical-system")
    # A grid keeps the unit in which its capacity is taken, and carries its own doubt about that.
    if feet in ("ft", "us-ft") and table.unit_doubt is None:
        units[feet].weigh(3, "positions-in-feet")
    units["ft"].weigh(5 if viewer > 2 else 1, "viewer-headings", viewer > 1)
    units["mm"].weigh(3, "sounder-distance", role == "distance" and len(sample) and np.median(sample) > 300)
    if impossible := _too_large(sample, depths):
        from_zero = depths or np.abs(sample).min() < 0.25 * np.abs(sample).max()
        units["m"].weigh(-3, "too-large-for-metres")
        units["mm"].weigh(1.5 if from_zero else 0.5, "too-large-for-metres")
        units["cm"].weigh(1, "too-large-for-metres")
    verdict = Verdict("unit", (each for each in units.values() if each.evidence))
    unit = account.decide(verdict)
    if verdict.rivals:
        key = "unit-too-large" if impossible else "unit-guessed"
        account.add(finding(key, unit=unit, reason=verdict.best.reasons[0], other=verdict.rivals[0].answer))
    elif unit == titled != "m" and unit != remarked:
        account.add(finding("unit-from-title", unit=unit))
    return unit


def no_data_codes(values: np.ndarray, unit: str) -> np.ndarray:
    """Return which are no-data codes. 99 cm and 999 mm are ordinary depths."""
    found = no_data(values, METRES[unit])
    if METRES[unit] < 0.1:
        found &= ~((values > 0) & (values * METRES[unit] < 1))
    return found


def _is_depth_of_silt(table: SourceTable, column: int) -> bool:
    """Return whether it is the top of the silt over a hard bottom with larger numbers, so that both are depths."""
    silt = silt_columns(table)
    if silt is None or silt.top != column or is_thickness(table.headings[silt.bottom].words):
        return False
    top, bottom = table.sample(column), table.sample(silt.bottom)
    return bool(np.nanmedian(top) > 0 and np.sum(bottom > top) > np.sum((bottom < top) & (bottom != 0)))


def choose_kind(
    table: SourceTable, column: int, values: np.ndarray, degrees: bool, vertical: Vertical | None, account: Account
) -> ValueKind:
    """Return what a column's values are. `values` are in metres, and `degrees` is whether the positions are."""
    heading = table.headings[column]
    if not stated_kind(heading.words) and _is_depth_of_silt(table, column):
        account.add(finding("top-as-depths", column=table.titles[column]))
        return ValueKind("depth")
    if heading.role in ("depth", "elevation", "quantity"):
        return ValueKind("value" if heading.role == "quantity" else heading.role)
    low, high = values.min(), values.max()
    bare_log = degrees and not table.layout.headed
    unknown = not heading.role and table.layout.names[column]
    from_zero = low >= 0 and high < 500 and low < 0.25 * high
    small = bare_log and low >= 0 and high < SHALLOW
    downwards = {"below", "bawah", "down"} & {*heading.words, *column_remark(table, column).words}
    elevation = Candidate("elevation", phrase("as-elevations"), {"z": "elevation"}).weigh(2, "usual-kind")
    elevation.weigh(6, "vertical-system", vertical and not vertical.down and heading.role == "z")
    depth = Candidate("depth", phrase("as-depths"), {"z": "depth"})
    depth.weigh(6, "vertical-system", vertical and vertical.down)
    depth.weigh(4, "heading-says-so", downwards and low >= 0)
    depth.weigh(2.1, "sounder-distance", heading.role == "distance")
    depth.weigh(1, "small-and-positive", from_zero or small)
    logged = bare_log and (((from_zero or small) and clues.is_timed(table)) or clues.is_deeper_export(table))
    depth.weigh(2.1, "like-a-log", logged and low >= 0)
    verdict = Verdict("kind", (each for each in (elevation, depth) if each.evidence))
    kind = account.decide(verdict)
    if kind == "depth" and verdict.rivals:
        account.add(finding("log-as-depths") if logged else finding("column-as-depths", column=table.titles[column]))
    elif kind == "elevation" and unknown:
        account.add(finding("column-as-elevation", column=table.titles[column]))
    elif verdict.rivals:
        account.add(finding("elevations-like-depths"))
        return ValueKind(kind, may_be_depths=True)
    return ValueKind(kind)

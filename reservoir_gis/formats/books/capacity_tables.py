"""Elevation-area-capacity tables from earlier surveys: knowing one, and reading it in metres."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.books.capacity_headings import ACRE, ACRE_FOOT, LEVEL_ROLES, column_kind, own_name, speaks_of
from reservoir_gis.formats.books.capacity_series import Series, find_series
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.sediment import CapacityTable
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import ReservoirError, UnclearInputError
from reservoir_gis.support.findings import Amount, finding
from reservoir_gis.support.text import tr
from reservoir_gis.support.years import sole_year_in

MOST_ROWS = 50_000
SMALLEST_AREA = 1000.0  # m², on average over its levels; a table that gives less is not in m³
AGREEMENT = math.log(1.3)  # between the volumes and the sum of the areas
_POSITIONS = ("east", "north", "x", "y", "longitude", "latitude", "distance")


@dataclass(frozen=True)
class TableOptions:
    """What the user or the project knows. `volume_unit` and `size`, the reservoir's rough capacity, are in m³.

    `water_level` is that of the full reservoir, for a table that goes by depth.
    """

    volume_unit: float | None = None
    level_unit: str | None = None
    water_level: float | None = None
    size: float | None = None


def _may_be_one(table: SourceTable) -> bool:
    """A quick look, since every table of soundings is asked."""
    if table.positioned or not 0 < len(table.cells) <= MOST_ROWS:
        return False
    placed = {table.headings[c].role for c in table.with_role(*_POSITIONS) if not column_kind(table.layout.labels[c])}
    if len(placed) > 1 or placed - {"x", "y"}:
        return False
    head = [cell for row in table.cells.rows(slice(min(table.layout.first_row + 2, 60))) for cell in row if cell]
    return any(speaks_of(cell, "volume") or column_kind(cell) in LEVEL_ROLES for cell in head)


def is_capacity_table(table: SourceTable) -> bool:
    """Return whether it has levels with volumes that follow them, and no positions."""
    if not _may_be_one(table):
        return False
    try:
        found = find_series(table)
    except UnclearInputError:  # a decimal mark is in doubt, which matters only once it is read
        found = find_series(table, ".")
    return any(each.steadiness >= 0.6 for each in found)


def find_capacity_tables(sheets: list[SourceTable], decimal: str | None = None) -> list[Series]:
    """Return the capacity tables of all the sheets.

    Raises ReservoirError if there is none. No two have the same name and year; if all are of one dam, the name is
    blank.
    """
    found = []
    for sheet in filter(_may_be_one, sheets):
        title = sheet.sheet or ""
        for each in find_series(sheet, decimal):
            name = " ".join(dict.fromkeys(f"{own_name(title, dated=True)} {each.name}".split()))
            found.append(replace(each, name=name, year=each.year or sole_year_in(title)))
    if not found:
        raise ReservoirError(
            tr("{file} needs a column headed elevation, and one headed volume or capacity.", file=sheets[0].name)
        )
    common = set.intersection(*(set(each.name.split()) for each in found))
    found = [replace(each, name=" ".join(w for w in each.name.split() if w not in common)) for each in found]
    total = Counter((each.name, each.year) for each in found)
    seen = Counter[tuple[str, int | None]]()
    for index, each in enumerate(found):
        title_and_year = (each.name, each.year)
        seen[title_and_year] += 1
        if total[title_and_year] > 1:
            found[index] = replace(each, name=f"{each.name} {seen[title_and_year]}".strip())
    return found


def skipped_count(found: list[Series]) -> int:
    """Return how many rows were left out. A row that several of the tables share counts once."""
    return len({row for series in found for row in series.skipped})


def level_unit_of(series: Series) -> str:
    """Return the unit of a table's levels: its own; else feet beside acres, and metres otherwise."""
    acres = series.volume_unit in (ACRE_FOOT, 1e3 * ACRE_FOOT) or series.area_unit == ACRE
    return series.level_unit or ("ft" if acres else "m")


def _misfit(level: np.ndarray, volume: np.ndarray, area: np.ndarray) -> float:
    """Return the size of the logarithm of the areas' sum over the rise in volume; 0 if there are no areas."""
    known = np.isfinite(area)
    if known.sum() < 2 or not np.ptp(volume[known]) or not area[known].any():
        return 0.0
    return abs(math.log(abs(np.trapezoid(area[known], level[known])) / np.ptp(volume[known]) or 1))


def _possible_volume_units(stated: float | None, in_feet: bool) -> list[float]:
    """Return their sizes in m³, the likeliest first."""
    if stated:
        return [stated]
    return [ACRE_FOOT, 1.0, 1e6] if in_feet else [1.0, 1e6, 1e3]


def _possible_area_units(stated: float | None, in_feet: bool) -> list[float]:
    """Return their sizes in m², the likeliest first."""
    if stated:
        return [stated]
    metric = [1.0, 1e4, 1e6, 1e3]
    return [ACRE, 0.3048**2, *metric] if in_feet else metric


def units_of(series: Series, options: TableOptions) -> tuple[float, float]:
    """Return the sizes of its units of volume and area, in m³ and m².

    Units that the table does not state must fit each other, and then the reservoir's size.
    """
    _, level, volume, area = series.sorted_rows.T
    level_unit = options.level_unit or level_unit_of(series)
    level = level * METRES[level_unit]
    in_feet = "ft" in level_unit
    volume_units = _possible_volume_units(options.volume_unit or series.volume_unit, in_feet)
    area_units = _possible_area_units(series.area_unit, in_feet)

    def penalty(units: tuple[float, float]) -> tuple[bool, float]:
        volume_unit, area_unit = units
        misfit = _misfit(level, volume * volume_unit, area * area_unit)
        disagrees = misfit > AGREEMENT
        capacity = max(volume.max() * volume_unit, 1e-9)
        if options.size:
            return disagrees, round(abs(math.log(capacity / options.size)), 3) + misfit / 1e4
        score = 1.0 if capacity < SMALLEST_AREA * np.ptp(level) else 0.0
        if disagrees:
            score += misfit / 1e4
        return disagrees, score

    return min(product(volume_units, area_units), key=penalty)


def _from_depths(rows: np.ndarray, full: float) -> np.ndarray:
    """Depths count down from the full level if the volume or the area falls with them; else up from the bottom."""
    rows = rows[np.argsort(np.abs(rows[:, 1]), kind="stable")]
    depth = np.abs(rows[:, 1])
    volume = rows[:, 2]
    area = rows[:, 3]
    if volume[-1] > volume[0] and not area[-1] < area[0]:
        rows[:, 1] = full - depth[-1] + depth
        return rows
    if volume[-1] > volume[0]:  # summed from the surface down
        rows[:, 2] = volume[-1] - volume
    rows[:, 1] = full - depth
    return rows[::-1]


def read_capacity_table(series: Series, year: int, options: TableOptions = TableOptions()) -> CapacityTable:
    """Return a table in metres, m² and m³, with what was assumed among its findings.

    Raises ReservoirError unless the capacity rises with the level.
    """
    account = Account(series.file, list(series.findings))
    unit = options.level_unit or level_unit_of(series)
    volume_unit, area_unit = units_of(series, options)
    rows = series.sorted_rows * (1, METRES[unit], volume_unit, area_unit)
    if series.by_depth:
        rows = _from_depths(rows, options.water_level or 0.0)
        account.add(finding("capacity-by-depth", level=options.water_level or 0.0))
    lines, level, volume, area = rows.T.copy()
    rise = np.diff(volume)
    faults = np.flatnonzero((rise < 0) | ((np.diff(level) == 0) & (rise > 0.01 * volume[-1])))
    if len(faults) or not rise.any():
        raise ReservoirError(
            tr(
                "{file}, line {line}: the capacity must rise with the level, over two rows or more.",
                file=series.file,
                line=int(lines[faults[0] + 1 if len(faults) else -1]),
            )
        )
    has_areas = bool(np.isfinite(area).any())
    fitting = _misfit(level, volume, area) <= AGREEMENT
    if unit != "m" and not (options.level_unit or series.level_unit):
        account.add(finding("capacity-levels-in-feet"))
    if not (options.volume_unit or series.volume_unit):
        account.add(finding("capacity-unit-judged", volume=Amount(volume_unit, "volume")))
    if has_areas and not series.area_unit and area_unit != 1:
        account.add(finding("capacity-area-unit-judged", area=Amount(area_unit, "area")))
    if not fitting and len(level) >= 4:  # few rows sum badly
        account.add(finding("capacity-against-areas"))
    once = np.r_[np.diff(level) > 0, True]
    return CapacityTable(year, level[once], volume[once], area[once] if has_areas else None, account.findings())

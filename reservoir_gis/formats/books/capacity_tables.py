"""Elevation-area-capacity tables from earlier surveys: knowing one, and reading it in metres."""

import math
from collections import Counter
from dataclasses import dataclass, replace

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
    """Whether it has levels with volumes that follow them, and no positions."""
    if not _may_be_one(table):
        return False
    try:
        found = find_series(table)
    except UnclearInputError:  # a decimal mark is in doubt, which matters only once it is read
        found = find_series(table, ".")
    return any(each.steadiness >= 0.6 for each in found)


def find_capacity_tables(sheets: list[SourceTable], decimal: str | None = None) -> list[Series]:
    """Those of all the sheets. No two have the same name and year; if all are of one dam, the name is blank."""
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
    total, seen = Counter((each.name, each.year) for each in found), Counter[tuple[str, int | None]]()
    for index, each in enumerate(found):
        seen[key := (each.name, each.year)] += 1
        found[index] = replace(each, name=f"{each.name} {seen[key]}".strip()) if total[key] > 1 else each
    return found


def skipped_count(found: list[Series]) -> int:
    """Return how many rows were left out. A row that several of the tables share counts once."""
    return len({row for series in found for row in series.skipped})


def level_unit_of(series: Series) -> str:
    """Its own; else feet beside acres, and metres otherwise."""
    acres = series.volume_unit in (ACRE_FOOT, 1e3 * ACRE_FOOT) or series.area_unit == ACRE
    return series.level_unit or ("ft" if acres else "m")


def _misfit(level: np.ndarray, volume: np.ndarray, area: np.ndarray) -> float:
    """The logarithm of the areas' sum over the rise in volume, as a size; 0 if there are no areas to judge by."""
    known = np.isfinite(area)
    if known.sum() < 2 or not np.ptp(volume[known]) or not area[known].any():
        return 0.0
    return abs(math.log(abs(np.trapezoid(area[known], level[known])) / np.ptp(volume[known]) or 1))


def units_of(series: Series, options: TableOptions) -> tuple[float, float]:
    """The sizes of its units of volume and area. Those unsaid must fit each other, and then the reservoir's size."""
    _, level, volume, area = series.sorted_rows.T
    unit = options.level_unit or level_unit_of(series)
    level, feet, stated = level * METRES[unit], "ft" in unit, options.volume_unit or series.volume_unit
    volumes = [stated] if stated else [ACRE_FOOT, 1.0, 1e6] if feet else [1.0, 1e6, 1e3]
    areas = [series.area_unit] if series.area_unit else [ACRE, 0.3048**2] * feet + [1.0, 1e4, 1e6, 1e3]

    def fault(pair: tuple[float, float]) -> tuple[bool, float]:
        unfit, top = _misfit(level, volume * pair[0], area * pair[1]), max(volume.max() * pair[0], 1e-9)
        if options.size:
            return unfit > AGREEMENT, round(abs(math.log(top / options.size)), 3) + unfit / 1e4
        return unfit > AGREEMENT, (top < SMALLEST_AREA * np.ptp(level)) + (unfit > AGREEMENT) * unfit / 1e4

    return min(((v, a) for v in volumes for a in areas), key=fault)


def _from_depths(rows: np.ndarray, full: float) -> np.ndarray:
    """Depths count down from the full level if the volume or the area falls with them; else up from the bottom."""
    rows = rows[np.argsort(np.abs(rows[:, 1]), kind="stable")]
    depth, volume, area = np.abs(rows[:, 1]), rows[:, 2], rows[:, 3]
    if volume[-1] > volume[0] and not area[-1] < area[0]:
        rows[:, 1] = full - depth[-1] + depth
        return rows
    if volume[-1] > volume[0]:  # summed from the surface down
        rows[:, 2] = volume[-1] - volume
    rows[:, 1] = full - depth
    return rows[::-1]


def read_capacity_table(series: Series, year: int, options: TableOptions = TableOptions()) -> CapacityTable:
    """In metres, with what was assumed among its findings."""
    account, unit = Account(series.file, list(series.findings)), options.level_unit or level_unit_of(series)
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
    has_areas, fitting = bool(np.isfinite(area).any()), _misfit(level, volume, area) <= AGREEMENT
    if unit != "m" and not (options.level_unit or series.level_unit):
        account.add(finding("capacity-levels-in-feet"))
    if not (options.volume_unit or series.volume_unit):
        account.add(finding("capacity-unit-judged", volume=Amount(volume_unit, "volume")))
    if has_areas and not series.area_unit and area_unit != 1:
        account.add(finding("capacity-area-unit-judged", area=Amount(area_unit, "area")))
    account.add(None if fitting or len(level) < 4 else finding("capacity-against-areas"))  # few rows sum badly
    once = np.r_[np.diff(level) > 0, True]
    return CapacityTable(year, level[once], volume[once], area[once] if has_areas else None, account.findings())

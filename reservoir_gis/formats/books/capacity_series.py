"""Every run of levels with its volumes in a sheet, as written: which columns belong together, and which rows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.books.capacity_blocks import Block, find_blocks
from reservoir_gis.formats.books.capacity_headings import LEVEL_ROLES, is_partial, names_a_unit, own_name, unit_size
from reservoir_gis.formats.tables.headers import read_heading
from reservoir_gis.formats.tables.layout import Layout
from reservoir_gis.formats.tables.table import Numbers, SourceTable, filled_down
from reservoir_gis.model.units import METRES
from reservoir_gis.support.findings import Finding, finding, phrase
from reservoir_gis.support.years import sole_year_in, year_in


@dataclass(frozen=True, eq=False)
class Series:
    """One capacity table of a sheet, in the sheet's own units.

    `rows` is (n, 4): the line in the file, the level, the volume, and the area or NaN. A unit is None if unsaid.
    """

    file: str
    name: str
    year: int | None
    rows: np.ndarray
    by_depth: bool
    level_unit: str | None
    volume_unit: float | None
    area_unit: float | None
    findings: tuple[Finding, ...] = ()
    skipped: frozenset[tuple[str | None, int]] = frozenset()  # the sheet and the line of each row left out

    @property
    def sorted_rows(self) -> np.ndarray:
        """Return the rows by level, and then by volume."""
        return self.rows[np.lexsort((self.rows[:, 2], self.rows[:, 1]))]

    @property
    def steadiness(self) -> float:
        """Return the share of its steps in which the volume goes the usual way."""
        steps = np.diff(self.sorted_rows[:, 2])
        return max((steps >= 0).mean(), (steps <= 0).mean()) if steps.any() else 0.0


class _Sheet:
    """The numbers of a whole sheet, by its own rows. Decimal marks are settled by all the blocks together."""

    def __init__(self, source: SourceTable, blocks: list[Block], decimal: str | None) -> None:
        widest = max(blocks, key=lambda block: len(block.stacks))
        labels = tuple(map(widest.label, range(len(widest.stacks))))
        self.first = blocks[0].rows[0]
        self.table = SourceTable(
            source.name, source.cells, Layout(self.first, labels, labels, headed=True), source.sheet
        )
        self.foreign = self.table.foreign_rows([len(labels) - 1])
        self.numbers = cache(lambda column: self.table.numbers(column, decimal))

    def rows(self, block: Block) -> np.ndarray:
        return np.array(block.rows) - self.first

    def values(self, block: Block, column: int) -> np.ndarray:
        read: Numbers = self.numbers(column)
        return read.values[self.rows(block)]

    def texts(self, block: Block, column: int) -> np.ndarray:
        return np.array(self.table.texts(column, self.rows(block)), object)


def _unit(block: Block, label: str, kind: str) -> float | None:
    titled = (unit_size(title, kind) for title in block.titles if names_a_unit(title, kind))
    return unit_size(label, kind) or next(titled, None)


def _nearest(block: Block, volume: int, candidates: list[int]) -> list[int]:
    """Return those whose heading shares most with the volume's, in its own words and its year."""

    def marks(column: int) -> set[str | int | None]:
        return {*own_name(block.label(column)).split(), sole_year_in(block.label(column))} - {None}

    shared = [len(marks(each) & marks(volume)) - 0.01 * len(marks(each) - marks(volume)) for each in candidates]
    best = max(shared, default=0)
    return [each for each, count in zip(candidates, shared) if count == best or best <= 0]


def _level_for(block: Block, volume: int, levels: list[int], volumes: list[int]) -> tuple[int, list[int]]:
    """A volume's own column of levels, and any others that could as well be meant."""
    step = 1 if min(volumes) < min(levels) else -1
    levels = _nearest(block, volume, levels)
    beside = (
        sorted((each for each in levels if (each - volume) * step > 0), key=lambda each: abs(each - volume)) or levels
    )
    group = [each for each in beside if not any(min(each, beside[0]) < v < max(each, beside[0]) for v in volumes)]

    def rank(column: int) -> tuple[int, bool]:
        return LEVEL_ROLES.index(block.kind(column)), read_heading(block.label(column)).unit not in ("m", "")

    best = sorted(each for each in group if rank(each) == min(map(rank, group)))
    chosen = best[volumes.index(volume)] if len(best) == len(volumes) else best[0]
    return chosen, [each for each in best if each != chosen]


def _is_steps_of(steps: np.ndarray, total: np.ndarray) -> bool:
    rise = np.abs(np.diff(total))
    close = (np.isclose(part, rise, rtol=0.02) for part in (steps[1:], steps[:-1]))
    return len(rise) > 2 and any(each.mean() > 0.8 for each in close)


def _whole_volumes(sheet: _Sheet, block: Block, volumes: list[int]) -> list[int]:
    """Without the columns that hold only the steps of another, or a part of it."""
    whole = [column for column in volumes if not is_partial(block.label(column))] or volumes
    values = {column: sheet.values(block, column) for column in whole}
    return [c for c in whole if not any(_is_steps_of(values[c], values[o]) for o in whole if o != c)] or whole


def _groups(sheet: _Sheet, block: Block, level: int) -> dict[tuple[str, int | None], np.ndarray]:
    """Return the block's rows by the dam and the year that its columns give; a blank cell repeats the one above."""
    keys: dict[str, list] = {"name": [""] * len(block.rows), "year": [None] * len(block.rows)}
    for column in sorted(range(len(block.stacks)), key=lambda column: (column > level, abs(column - level)))[::-1]:
        if (kind := block.kind(column)) in keys:
            texts = filled_down(sheet.texts(block, column))
            if len(set(texts)) <= len(texts) / 2:
                keys[kind] = list(texts if kind == "name" else map(year_in, texts))
    groups: dict[tuple[str, int | None], list[int]] = {}
    for row, key in enumerate(zip(keys["name"], keys["year"])):
        groups.setdefault(key, []).append(row)
    return {key: np.array(rows) for key, rows in groups.items()}


def _usable(
    sheet: _Sheet, block: Block, rows: np.ndarray, among: np.ndarray, volume: int
) -> tuple[np.ndarray, Account]:
    """A table that is shorter than its neighbour ends in blank cells, which are no fault."""
    account = Account(sheet.table.name)
    keep = np.zeros(len(rows), bool)
    keep[among] = True
    lines = rows[:, 0].astype(int)
    given = np.flatnonzero(keep & np.isfinite(rows[:, 2]))
    if len(given):
        outside = (np.arange(len(rows)) < given[0]) | (np.arange(len(rows)) > given[-1])
        keep &= ~(outside & np.isin(sheet.texts(block, volume), ("", "-")))
    for reason, foreign in sheet.foreign.items():
        account.skip(keep, foreign[sheet.rows(block)], lines, reason)
    account.skip(keep, np.isnan(rows[:, 1] + rows[:, 2]) | (rows[:, 2] <= -999), lines, phrase("no-level-or-volume"))
    return rows[keep], account


def _in_columns(sheet: _Sheet, block: Block) -> Iterator[Series]:
    def of_kind(*kinds: str) -> list[int]:
        found = (column for column in range(len(block.stacks)) if block.kind(column) in kinds)
        return [column for column in found if np.isfinite(sheet.values(block, column)).any()]

    levels = of_kind(*LEVEL_ROLES)
    volumes = _whole_volumes(sheet, block, of_kind("volume"))
    for volume in volumes if levels else []:
        level, rivals = _level_for(block, volume, levels, volumes)
        label = block.label(volume)
        year = sole_year_in(label) or sole_year_in(block.label(level))
        name = own_name(label, bool(year))
        if not name and len(levels) > 1:
            name = own_name(block.label(level), bool(year))
        areas = [
            column
            for column in _nearest(block, volume, of_kind("area"))
            if sole_year_in(block.label(column)) in (None, year)
            and not is_partial(block.label(column))
            and _level_for(block, column, levels, of_kind("area"))[0] == level
        ]
        area = min(
            areas, key=lambda column: (abs(column - volume), (column - volume) * (volumes[0] - areas[0])), default=None
        )
        columns = [sheet.values(block, level), sheet.values(block, volume)]
        columns.append(np.full(len(block.rows), np.nan) if area is None else sheet.values(block, area))
        rows = np.column_stack([sheet.table.lines[sheet.rows(block)], *columns])
        unit = read_heading(block.label(level)).unit
        for (dam, dated), among in _groups(sheet, block, level).items():
            kept, account = _usable(sheet, block, rows, among, volume)
            if rivals:
                account.add(sheet.table.passed_over(level, rivals))
            yield Series(
                sheet.table.name,
                " ".join(filter(None, (block.name, dam, name))),
                dated or year or block.year,
                kept,
                block.kind(level) == "depth",
                next((each for each in (unit, sheet.numbers(level).unit) if each in METRES), None),
                _unit(block, label, "volume"),
                None if area is None else _unit(block, block.label(area), "area"),
                tuple(account.problems()),
                frozenset((sheet.table.sheet, int(line)) for lines in account.skipped.values() for line in lines),
            )


def _in_lookup(sheet: _Sheet, block: Block) -> Iterator[Series]:
    """The columns share the step between two rows evenly, whether they are headed 0.01 or 1 (cm)."""
    level = min(block.offsets) - 1
    offsets = np.array(list(block.offsets.values()))
    starts = sheet.values(block, level)
    label = block.label(level)
    steps = np.abs(np.diff(starts[np.isfinite(starts)]))
    if not steps.any() or block.is_of_areas:
        return
    scale = 10.0 ** np.floor(np.log10(np.median(steps) / offsets[-1]) + 1e-6)
    volumes = np.column_stack([sheet.values(block, column) for column in block.offsets])
    lines = np.repeat(sheet.table.lines[sheet.rows(block)], len(offsets))
    levels = np.round(starts[:, None] + min(scale, 1) * offsets, 6)
    rows = np.column_stack([lines, levels.ravel(), volumes.ravel(), np.full(volumes.size, np.nan)])
    unit = next((word for word in ("m", "ft") if read_heading(label).unit == word), None)
    headings = " ".join(map(block.label, range(len(block.stacks))))
    yield Series(
        sheet.table.name,
        block.name,
        block.year,
        rows[np.isfinite(rows[:, 1] + rows[:, 2])],
        block.kind(level) == "depth",
        unit,
        _unit(block, headings if names_a_unit(headings, "volume") else "", "volume"),
        None,
        (finding("capacity-lookup"),),
    )


def _continues(first: Series, second: Series) -> bool:
    """Return whether the second is the next page or column of the first: its levels and its volumes both carry on."""
    if second.year not in (None, first.year) or first.volume_unit != second.volume_unit:
        return False
    low, high = sorted((first.sorted_rows, second.sorted_rows), key=lambda rows: rows[0, 1])
    both = replace(first, rows=np.r_[low, high])
    step = max(np.diff(rows[:, 1]).max(initial=0) for rows in (low, high))
    return bool(0 <= high[0, 1] - low[-1, 1] <= 2.01 * step and both.steadiness == 1)


def _joined(found: list[Series]) -> list[Series]:
    joined: list[Series] = []
    for each in found:
        at = next((i for i in reversed(range(len(joined))) if _continues(joined[i], each)), None)
        if at is None:
            joined.append(each)
        else:
            first = joined[at]
            joined[at] = replace(
                first,
                rows=np.r_[first.rows, each.rows],
                findings=first.findings + each.findings,
                skipped=first.skipped | each.skipped,
            )
    return joined


def _parted(series: Series) -> list[Series]:
    """Tables that follow each other with nothing between them show where the levels start again."""
    steps = np.sign(np.diff(series.rows[:, 1]))
    if not len(steps) or (series.steadiness == 1 and len(np.unique(series.rows[:, 1])) > 0.6 * len(series.rows)):
        return [series]
    parts = [
        replace(series, rows=rows) for rows in np.split(series.rows, np.flatnonzero(steps == -np.sign(steps.sum())) + 1)
    ]
    return parts if all(len(part.rows) > 2 and part.steadiness == 1 for part in parts) else [series]


def _is_in_other_units(series: Series, other: Series) -> bool:
    if (series.name, series.year, len(series.rows)) != (other.name, other.year, len(other.rows)):
        return False
    tops = [each.rows[:, 2].max() * (each.volume_unit or np.nan) for each in (series, other)]
    return series.volume_unit != other.volume_unit and bool(np.isclose(tops[0], tops[1], rtol=0.01))


def find_series(table: SourceTable, decimal: str | None = None) -> list[Series]:
    """Return the capacity tables of a sheet, in order; none if it has no headings of levels and volumes."""
    if not (blocks := find_blocks(table)):
        return []
    sheet = _Sheet(table, blocks, decimal)
    found = [each for block in blocks for each in (_in_lookup if block.offsets else _in_columns)(sheet, block)]
    found = _joined([part for each in found if len(each.rows) for part in _parted(each)])
    return [each for i, each in enumerate(found) if not any(_is_in_other_units(each, other) for other in found[:i])]

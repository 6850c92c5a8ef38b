"""The blocks of rows in a sheet of capacity tables, each with the headings and the titles that stand over it."""

from dataclasses import dataclass, field, replace

import numpy as np

from reservoir_gis.formats.books.capacity_headings import LEVEL_ROLES, column_kind, own_name, speaks_of
from reservoir_gis.formats.tables.cells import parse_texts
from reservoir_gis.formats.tables.layout import is_comment, value_counts
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.support.years import FIRST_YEAR, LAST_YEAR, sole_year_in

Row = list[str]


@dataclass
class Block:
    """Rows of numbers, with the headings and the titles that stand over them.

    `rows` count from the top of the sheet. `stacks` are each column's headings, from the top down.

    `offsets` are set in a lookup table, whose columns each add a little to the row's level: that amount, by column.
    """

    stacks: list[Row]
    offsets: dict[int, float]
    titles: list[str]
    name: str = ""
    year: int | None = None
    rows: list[int] = field(default_factory=list)

    def label(self, column: int) -> str:
        """Return all of a column's headings as one text."""
        return " ".join(self.stacks[column])

    def kind(self, column: int) -> str:
        """Return what a column holds, by its lowest heading that tells.

        Under a bare year stand volumes, unless the titles speak only of areas.
        """
        kind = next(filter(None, map(column_kind, reversed(self.stacks[column]))), "")
        if kind in ("", "year", "name") and sole_year_in(self.label(column)):
            return "area" if self.is_of_areas else "volume"
        return kind

    @property
    def is_of_areas(self) -> bool:
        """Return whether the titles speak of areas and not of volumes."""
        text = " ".join(self.titles)
        return speaks_of(text, "area") and not speaks_of(text, "volume")


def _numbers(row: Row) -> dict[int, float]:
    values = parse_texts(row)[0]
    return {int(column): float(values[column]) for column in np.flatnonzero(np.isfinite(values))}


def _offsets(row: Row) -> dict[int, float]:
    """Return those of a row such as "Level 0 1 2 … 9" or "0.00 0.01 … 0.09"; else none."""
    found = _numbers(row)
    steps = np.diff(values := list(found.values()))
    even = len(values) >= 4 and values[0] == 0 and steps[0] > 0 and np.allclose(steps, steps[0])
    return found if even and min(found) > 0 else {}


def _names_a_level(row: Row) -> bool:
    return any(column_kind(cell) in LEVEL_ROLES for cell in row if cell)


def _heads_with_numbers(row: Row, short: bool, after_data: bool) -> bool:
    """Return whether a row's numbers are years, offsets or the columns' own numbers.

    `short` rows have fewer than data.
    """
    if after_data and not _names_a_level(row) and not (short and _offsets(row)):
        return False
    values = list(_numbers(row).values())
    if not after_data and len(values) > 2 and values == list(range(1, len(values) + 1)):
        return True
    years = bool(values) and all(value % 1 == 0 and FIRST_YEAR <= value <= LAST_YEAR for value in values)
    return short and (years or bool(_offsets(row)))


def _stacks(rows: list[Row]) -> list[Row]:
    """A heading in merged cells is written once, and stands over all the headings below it."""
    width = max(map(len, rows))
    grid = [row + [""] * (width - len(row)) for row in rows]
    for index, row in enumerate(grid[:-1]):
        for column in range(1, width):
            if not row[column] and any(lower[column] for lower in grid[index + 1 :]):
                row[column] = row[column - 1]
    return [[row[column] for row in grid if row[column]] for column in range(width)]


def _heading_start(above: list[Row]) -> int | None:
    """Return which of the rows over a block is the first of its headings."""
    filled = [sum(map(bool, row)) for row in above]
    near = range(max(len(above) - 4, 0), len(above))
    found = [i for i in near if _offsets(above[i])] or [i for i in near if filled[i] > 1 and _names_a_level(above[i])]
    if not found:
        return None
    start = found[-1]
    while start and len(above) - start < 4:
        upper = above[start - 1]
        lower = above[start]
        indented = not any(upper[: next(i for i, cell in enumerate([*lower, "."]) if cell) + 1])
        # A label with its value, such as "Year, 1990", is a title; so is a sentence that commas have cut up.
        grouping = filled[start - 1] > 1 and ("" in upper[1:] or len(upper) == len(lower) > 2)
        if _offsets(lower) or not (indented or grouping):
            break
        start -= 1
    return start


def _block_under(above: list[Row], before: Block | None, spaced: list[str] | None) -> Block | None:
    """Without headings of its own, it has those of the block before. `spaced` are the headings of text with no tabs."""
    start = _heading_start(above)
    titles = [" ".join(filter(None, row)) for row in above[:start]]
    if start is not None:
        offsets = _offsets(above[start])
        stacks = [[label] for label in spaced] if spaced and not offsets else _stacks(above[start:])
        block = Block(stacks, offsets, [*titles, *(before.titles if before else [])], before.name if before else "")
    elif before:
        block = replace(before, rows=[], year=None)
    else:
        return None
    block.year = next(filter(None, map(sole_year_in, reversed(titles))), None)
    names = (
        own_name(title, dated=True)
        for title in reversed(titles)
        if not (before and sole_year_in(title) and ":" in title)
    )
    block.name = next(filter(None, names), block.name)
    return block


def find_blocks(table: SourceTable) -> list[Block]:
    """Return the blocks of a sheet, from the top down. A row of words between the numbers begins a new block."""
    rows = table.cells.rows(slice(None))
    counts = value_counts(rows)
    spaced = list(table.layout.labels) if table.cells.delimiter == " " and table.layout.headed else None
    blocks: list[Block] = []
    above: list[Row] = []
    for index, (row, count) in enumerate(zip(rows, counts)):
        after_data = bool(index) and not above
        short = count < max(counts[index + 1 : index + 4], default=0)
        if count >= 2 and (short or not after_data) and _heads_with_numbers(row, short, after_data):
            if short:  # the columns' own numbers say nothing
                above.append(row)
        elif row and is_comment(row[0]) and blocks:
            continue
        elif count >= 2 or (after_data and count == 1 and not sole_year_in(" ".join(row))):
            if above and (block := _block_under(above, blocks[-1] if blocks else None, spaced)):
                blocks.append(block)
                above = []
            if blocks:
                blocks[-1].rows.append(index)
            elif len(above) > 40 or index > 80:
                break
        else:
            above.append(row)
    return blocks

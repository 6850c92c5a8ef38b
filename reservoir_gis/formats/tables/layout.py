"""Where the table is in a file: its delimiter, its heading rows and its first row of data."""

import re
from collections import Counter
from dataclasses import dataclass
from statistics import median

import numpy as np

from reservoir_gis.formats.tables import scan
from reservoir_gis.formats.tables.angles import parse_angle
from reservoir_gis.formats.tables.cells import Cells, TextCells, parse_texts
from reservoir_gis.formats.tables.headers import UNITS, read_heading

HEAD_ROWS = 400
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}|\d{1,2}:\d\d|\d{1,2}[- ][A-Za-z]{3,9}[- ]\d{2,4}")
_SEVERAL_CELLS = re.compile(r",.*,|,[^\d ]|,.*\.")  # a time may end in ",5", but then in nothing more
_FAILED_FORMULA = re.compile(r"#(N/?[ADV]|[A-Z/0]+[!?])")  # #N/A, #DIV/0! and their translations
TWO_LEVELS = re.compile(r"(-?\d+[.,]?\d*)\s*/\s*(-?\d+[.,]?\d*)")
WITH_UNIT = re.compile(r"([-+−]? ?[\d.,]*\d)\s*([A-Za-z]{1,12})")
CHAINAGE = re.compile(r"(?:sta\.?\s*)?(\d+)\s*\+\s*(\d{2,3})(?:[.,](\d+))?", re.I)  # 1+030 is 1030, and 1+30 is 130


@dataclass(frozen=True)
class Layout:
    """Where a table's data begins, and how its columns are headed.

    `names` are the headings as written; `labels` add the words of the rows around them, such as units.
    """

    first_row: int
    names: tuple[str, ...]
    labels: tuple[str, ...]
    headed: bool


def is_comment(first_cell: str) -> bool:
    """Return whether a row that begins so is a comment. A failed formula, such as #N/A, is none."""
    return first_cell.startswith(("#", "//")) and not _FAILED_FORMULA.fullmatch(first_cell)


def value_counts(rows: list[list[str]]) -> list[int]:
    """Return how many cells of each row hold a number, an angle or a date."""
    cells = [cell for row in rows for cell in row]
    kinds = parse_texts(cells)[1].tolist()
    valued = iter([kind > scan.BLANK or (kind == scan.NOT_NUMBER and _is_value(c)) for c, kind in zip(cells, kinds)])
    return [sum(next(valued) for _ in row) for row in rows]


def _is_value(text: str) -> bool:
    if len(text) > 40 or not any(map(str.isdigit, text)):
        return False
    unit = WITH_UNIT.fullmatch(text)
    return bool(
        (_DATE.match(text) and not _SEVERAL_CELLS.search(text))
        or TWO_LEVELS.fullmatch(text)
        or CHAINAGE.fullmatch(text)
        or re.fullmatch(r"\(\d+[.,]\d+\)|[\d.,]+-", text)
        or (unit and unit[2].lower() in UNITS)
        or np.isfinite(parse_angle(text)[0])
    )


def find_delimiter(data: bytes) -> str:
    """Return the delimiter that best parts the first rows into values. A space stands for any run of blanks."""
    head = data[:40_000]
    splits = {}
    counts = {}
    for delimiter in "\t;|, ":
        if delimiter == " " or delimiter.encode() in head:
            rows = TextCells(head, delimiter).rows(slice(HEAD_ROWS))
            valued = [(row, count) for row, count in zip(rows, value_counts(rows)) if count >= 2]
            splits[delimiter] = [row for row, _ in valued]
            counts[delimiter] = sum(count for _, count in valued)
    most = max(map(len, splits.values()))
    if not most:
        return max("\t;,", key=lambda delimiter: head.count(delimiter.encode()))
    fitting = [delimiter for delimiter, rows in splits.items() if len(rows) >= most / 2]
    share = {d: counts[d] / sum(bool(cell) for row in splits[d] for cell in row) for d in fitting}
    if fitting[0] == "\t" and " " in fitting:
        # Tabs may only pad columns: then the gaps vary, or spaces part some of the numbers.
        padded = len({len(row) for row in splits["\t"]}) > 1 and len({len(row) for row in splits[" "]}) == 1
        if padded or share["\t"] < share[" "] == 1:
            return " "
    return " " if fitting == [",", " "] and share[" "] > share[","] else fitting[0]


def _heading_cells(row: list[str], delimiter: str) -> list[str]:
    cells = [row[0].lstrip("#%/ "), *row[1:]]
    if delimiter != " ":
        return cells
    joined: list[str] = []
    for cell in filter(None, cells):
        if joined and (cell[0] in "([" or cell.lower() in UNITS) and joined[-1].strip("([])").lower() not in UNITS:
            joined[-1] += " " + cell
        else:
            joined.append(cell)
    return joined


def _numbers_the_columns(row: list[str], following: list[list[str]]) -> bool:
    """Forms often carry a row "1 2 3 4" under the headings; real coordinates are far from those."""
    if len(row) < 3 or [cell.strip("()") for cell in row] != [str(n + 1) for n in range(len(row))] or not following:
        return False
    return bool(np.any(np.abs(parse_texts(following[0])[0]) > 1000))


def find_layout(cells: Cells) -> Layout:
    """Return the first row of data and the headings above it, past any titles and comments."""
    rows = cells.rows(slice(HEAD_ROWS))
    counts = value_counts(rows)
    usual = median([count for count in counts if count >= 2] or [1])
    commented = [bool(row) and is_comment(row[0]) for row in rows]
    few_comments = sum(commented) < len(rows)
    first = next(
        (
            i
            for i, count in enumerate(counts)
            if count >= max(min(usual, 3), 0.6 * usual) and not (commented[i] and few_comments)
        ),
        len(rows),
    )
    width = Counter(len(row) for row in rows[first:]).most_common(1)[0][0] if rows[first:] else 0
    above = [_heading_cells(row or [""], cells.delimiter) for row in rows[:first]]

    def merit(index: int) -> tuple[int, int, int]:
        roles = [read_heading(cell) for cell in above[index]]
        words = sum(bool(h.words) and not all(word in UNITS for word in h.words) for h in roles)
        return len({h.role for h in roles if h.role}), min(words, width), index

    plausible = [
        index
        for index, row in enumerate(above)
        if sum(map(bool, row)) >= 2
        and 2 * counts[index] < sum(map(bool, row))
        and (cells.delimiter != " " or len(row) == width or not width)
    ]
    best = max(plausible, key=merit, default=None)
    if best is None:
        width = max(map(len, rows[first:]), default=0)
        return Layout(first, ("",) * width, ("",) * width, headed=False)
    start = best + 1
    while start < first and not counts[start] and start - best < 3:
        start += 1
    below = [
        row
        for row in above[best + 1 : start]
        if any(_is_label(cell) for cell in row) and (cells.delimiter != " " or len(row) == width)
    ]
    upper = above[best - 1] if best - 1 in plausible else []
    width = max(width, len(above[best]), *map(len, below))
    stacks = [[row[c] if c < len(row) else "" for row in (above[best], *below, upper)] for c in range(width)]
    names = tuple(next(filter(None, stack), "") for stack in stacks)
    labels = tuple(" ".join(filter(None, stack[:-1] if read_heading(stack[0]).role else stack)) for stack in stacks)
    if start < len(rows) and _numbers_the_columns(rows[start], rows[start + 1 :]):
        start += 1
    return Layout(start, names, labels, headed=True)


def _is_label(cell: str) -> bool:
    heading = read_heading(cell)
    return bool(heading.role or heading.unit) and len(heading.words) <= 3

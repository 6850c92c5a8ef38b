"""A table as found in a file: named columns that can be read as numbers, angles or text."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reservoir_gis.formats.tables import scan
from reservoir_gis.formats.tables.angles import parse_angle
from reservoir_gis.formats.tables.cells import Cells, ColumnCells, Parsed, parse_texts
from reservoir_gis.formats.tables.headers import UNITS, Heading, read_heading
from reservoir_gis.formats.tables.layout import CHAINAGE, WITH_UNIT, Layout, find_layout, is_comment
from reservoir_gis.formats.tables.marks import DoubtfulMark, settle_marks
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import ReservoirError, UnclearInputError
from reservoir_gis.support.findings import Finding, Message, finding, phrase
from reservoir_gis.support.parallel import chunks
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import listing, tr

SAMPLE = 3000
BEYOND_EARTH = 9000.0
_CODES = (99.0, 99.9, 99.99, 999.0, 999.25, 999.9, 999.99, 9999.0, 9999.9, 9999.99, 32767.0, 32768.0, 65535.0, 99999.0)
_ACCOUNTING = re.compile(r"\((\d[\d.,]*)\)|(\d[\d.,]*)-")  # how spreadsheets may write a negative number
_WIDE = re.compile(r"[-+.,０-９．，－]+")  # as an East Asian keyboard types digits
_TOTAL = re.compile(
    r"(sub ?|grand )?(totals?|sum|jumlah|rata[- ]?(rata|2)|rerata|mean|average|min(imum)?|ma(x|ks)(imum)?|count)\b",
    re.I,
)


@dataclass(frozen=True, eq=False)
class Numbers:
    """A column, read as numbers.

    NaN where a cell holds none. `unit` and `axis` are what the cells themselves show, as in "5 ft" or "8° S".
    """

    values: np.ndarray
    unit: str = ""
    axis: str = ""
    finding: Finding | None = None


class SourceTable:
    """A table as found in a file, before anything is known of what it means.

    `crs` and `positioned` are set by formats that carry geometry: their first two columns are x and y.
    """

    def __init__(self, name: str, cells: Cells, layout: Layout | None = None, sheet: str | None = None) -> None:
        self.name = name
        self.cells = cells
        self.sheet = sheet
        self.layout = layout or find_layout(cells)
        self.headings: list[Heading] = [read_heading(label) for label in self.layout.labels]
        self.rows = slice(self.layout.first_row, None)
        self.lines = cells.lines[self.rows]
        self.crs: str | None = None
        self.declared_crs: str | None = None  # as the file gives it, with any vertical part
        self.positioned = self.hidden = False
        self.findings: list[Finding] = []
        self.unit_doubt: Finding | None = None  # among `findings`, if the file leaves its values' unit in doubt
        self._samples: dict[int, np.ndarray] = {}
        self._numeric: dict[int, bool] = {}

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def titles(self) -> list[str | Message]:
        """Return each column's heading, or else its number: for findings."""
        return [name or phrase("column-number", number=index) for index, name in enumerate(self.layout.names, 1)]

    @property
    def names(self) -> list[str]:
        """Return each column's heading, or else its number, in the user's language."""
        return list(map(str, self.titles))

    def column(self, key: str | int) -> int:
        """Return a column's index from its heading, or from its number counted from 1."""
        wanted = str(key).strip()
        for same in (str.strip, str.casefold, lambda text: "".join(read_heading(text).words) or None):
            for names in (self.layout.names, self.layout.labels):
                found = [index for index, name in enumerate(names) if name and same(name) == same(wanted) is not None]
                if found and not isinstance(key, int):
                    return found[0]
        if wanted.isdecimal() and 1 <= int(wanted) <= len(self.headings):
            return int(wanted) - 1
        raise UnclearInputError(
            tr(
                '{file} has no column "{column}". Its columns are: {columns}.',
                file=self.name,
                column=wanted,
                columns=listing(self.names, 30),
            )
        )

    def with_role(self, *roles: str, numeric: bool = True) -> list[int]:
        """Return the columns that have one of the roles, the likeliest first."""
        found = [i for i, h in enumerate(self.headings) if h.role in roles and (not numeric or self.is_numeric(i))]
        return sorted(
            found,
            key=lambda i: (self.headings[i].extra, roles.index(self.headings[i].role), self.headings[i].unit != "m"),
        )

    def passed_over(self, column: int, others: list[int]) -> Finding:
        """Return the warning that one column was taken among several that could have been meant."""
        quoted = [phrase("quoted", text=self.titles[other]) for other in others]
        return finding("columns-passed-over", column=self.titles[column], others=quoted)

    def texts(self, column: int, rows: np.ndarray | None = None) -> list[str]:
        """Return a column's cells as text: those of all the data, or of these rows of it."""
        return self.cells.texts(column, self.rows if rows is None else rows + self.layout.first_row)

    @cached_property
    def sample_rows(self) -> np.ndarray:
        """Return rows spread through the whole table, irregularly, since logs repeat in cycles."""
        return np.sort(subsample(len(self), SAMPLE, seed=0))

    def sample(self, column: int) -> np.ndarray:
        """Return a column's numbers at `sample_rows`, read roughly, for guessing."""
        if column not in self._samples:
            values, kinds = parse_texts(self.texts(column, self.sample_rows))
            self._read_written(column, (values, kinds), self.sample_rows)
            self._samples[column] = values
        return self._samples[column]

    def is_numeric(self, column: int) -> bool:
        """Return whether at least a quarter of a column's filled cells are numbers."""
        if column not in self._numeric:
            found = np.isfinite(self.sample(column)).sum()
            self._numeric[column] = found > 0 and 4 * found >= sum(map(bool, self.texts(column, self.sample_rows)))
        return self._numeric[column]

    def _read_written(self, column: int, parsed: Parsed, rows: np.ndarray | None = None) -> tuple[str, str]:
        """Fill in the cells that are angles or carry a unit. Returns the unit, and the axis that hemispheres show."""
        values, kinds = parsed
        failed = np.flatnonzero(kinds == scan.NOT_NUMBER)
        units: dict[int, str] = {}
        axes = set()
        for part in chunks(len(failed), 50_000):
            texts = self.texts(column, failed[part] if rows is None else rows[failed[part]])
            suffixed = {}
            for index, text in zip(failed[part].tolist(), texts):
                if (found := WITH_UNIT.fullmatch(text)) and UNITS.get(found[2].lower()) in METRES:
                    suffixed[index] = found[1]
                    units[index] = UNITS[found[2].lower()]
                elif found := _ACCOUNTING.fullmatch(text):
                    suffixed[index] = "-" + (found[1] or found[2])
                elif found := CHAINAGE.fullmatch(text):
                    suffixed[index] = f"{found[1]}{found[2]}.{found[3] or 0}e0"  # with no mark left to doubt
                elif _WIDE.fullmatch(text):
                    suffixed[index] = unicodedata.normalize("NFKC", text)
                elif len(text) <= 40:
                    values[index], axis = parse_angle(text)
                    axes.add(axis)
            values[list(suffixed)], kinds[list(suffixed)] = parse_texts(list(suffixed.values()))
        if len(set(units.values())) > 1:
            raise ReservoirError(
                tr(
                    '{file}: column "{column}" mixes units ({units}). Convert it to one.',
                    file=self.name,
                    column=self.names[column],
                    units=listing(sorted(set(units.values()))),
                )
            )
        angles = np.isfinite(values[failed]).sum() > np.count_nonzero(kinds[failed] > scan.BLANK)
        axes.discard("")
        unit = next(iter(units.values()), "deg" if angles else "")
        axis = axes.pop() if len(axes) == 1 else ""
        return unit, axis

    @cached_property
    def usual_mark(self) -> str:
        """Return the decimal mark that the numbers prove across all columns: ".", ",", or "" if none or both."""
        head = slice(self.layout.first_row, self.layout.first_row + 500)
        kinds = np.concatenate([self.cells.numbers(c, head)[1] for c in range(min(len(self.headings), 60))])
        points = (kinds == scan.POINTED).sum()
        commas = (kinds == scan.COMMAED).sum()
        if points > 10 * commas:
            return "."
        return "," if commas > 10 * points else ""

    def numbers(self, column: int, decimal: str | None = None, progress: Progress = SILENT) -> Numbers:
        """Read a column as numbers.

        Raises UnclearInputError if its decimal mark is in doubt and `decimal` gives none.
        """
        parsed = self.cells.numbers(column, self.rows, progress)
        unit, axis = self._read_written(column, parsed)
        try:
            mixed = settle_marks(*parsed, decimal, lambda: self.usual_mark, self.cells.delimiter)
        except DoubtfulMark as doubt:
            row = np.array(doubt.args)
            raise UnclearInputError(
                tr(
                    '{file}, line {line}: "{text}" in column "{column}" could be a decimal or a number of thousands. '
                    "Set the number format (--decimal point or --decimal comma).",
                    file=self.name,
                    line=self.lines[row[0]],
                    text=self.texts(column, row)[0],
                    column=self.names[column],
                )
            ) from None
        found = finding("both-decimal-marks", column=self.titles[column]) if mixed else None
        return Numbers(parsed[0], unit or self.headings[column].unit, axis, found)

    def foreign_rows(self, used: list[int]) -> dict[Message, np.ndarray]:
        """Return masks of the rows that may hold numbers in the used columns and yet are no data, by reason."""
        widths = self.cells.widths[self.rows]
        usual = int(np.bincount(widths[self.sample_rows]).argmax())
        text_last = max(used) < usual - 1 and not self.is_numeric(usual - 1)
        if self.cells.delimiter == " ":
            # With no delimiter to hold its place, a missing cell shifts all that follow.
            ragged = widths < usual - 1 if text_last else widths != usual
            ragged &= ~self._ends_in_words(np.flatnonzero(widths > usual), usual)
        elif self.cells.delimiter:
            widest = max(usual, len(self.headings)) if self.layout.headed else usual
            ragged = widths > widest
            ragged &= ~self._ends_in_words(np.flatnonzero(ragged), widest)
        else:
            ragged = np.zeros(len(self), bool)
        worded = self.cells.worded_rows() - self.layout.first_row
        worded = worded[worded >= 0]
        if len(worded) > 20_000:  # every row is named or indented: totals stand at the end
            worded = worded[-200:]
        totals = np.zeros(len(self), bool)
        comments = np.zeros(len(self), bool)
        leads = [a or b or c for a, b, c in zip(*(self.texts(column, worded) for column in range(3)))]
        totals[worded] = [bool(_TOTAL.match(lead)) for lead in leads]
        comments[worded] = [is_comment(lead) for lead in leads]
        found = {phrase("a-total"): totals, phrase("a-comment"): comments}
        # Where nearly every row begins so, it is how the points are named.
        found = {reason: rows for reason, rows in found.items() if rows[-200:].mean() < 0.9}
        return found | {phrase("ragged-row"): ragged}

    def _ends_in_words(self, rows: np.ndarray, column: int) -> np.ndarray:
        """Return which of these overlong rows merely carry a remark from `column` on."""
        remarks = np.zeros(len(self), bool)
        remarks[rows] = parse_texts(self.texts(column, rows))[1] == scan.NOT_NUMBER
        return remarks

    def check_repeated_headings(self, rows: np.ndarray) -> None:
        """Raise ReservoirError if any of these rows repeats the headings in another order, as joined logs may."""
        own = [name.casefold() for name in self.layout.names if name]
        for line, row in zip(self.lines[rows[:500]], self.cells.rows(rows[:500] + self.layout.first_row)):
            other = [cell.casefold() for cell in row if cell]
            if len(own) > 1 and other != own and sorted(other) == sorted(own):
                raise ReservoirError(
                    tr(
                        "{file}, line {line}: the columns change order. Split the file there, and load both parts.",
                        file=self.name,
                        line=line,
                    )
                )


def typed_table(
    name: str, columns: dict[str, np.ndarray], crs: str | None, lines: np.ndarray | None = None
) -> SourceTable:
    """Return a table from a format that knows its positions: they are the first two columns."""
    count = len(next(iter(columns.values())))
    cells = ColumnCells(list(columns.values()), np.arange(count) + 1 if lines is None else lines)
    table = SourceTable(name, cells, Layout(0, tuple(columns), tuple(columns), headed=True))
    table.crs = crs
    table.positioned = True
    return table


def within(values: np.ndarray, limit: float) -> np.ndarray:
    """Return whether each is smaller in size. Taking sizes would copy the column, and fresh memory is slow."""
    return (values < limit) & (values > -limit)


def no_data(values: np.ndarray, unit: float = 1.0) -> np.ndarray:
    """Return which values are codes such as -9999.

    One that could be real counts only if it is far from all the rest.
    """
    impossible = (values > BEYOND_EARTH / unit) | (values < -BEYOND_EARTH / unit)
    coded = ~within(values, _CODES[0])
    coded[coded] = np.isin(np.abs(values[coded]), _CODES)
    if coded.any():
        rest = values[~coded & ~impossible & np.isfinite(values)]
        low, high = (rest.min(), rest.max()) if len(rest) else (-1000.0, 1000.0)
        margin = max(high - low, 20.0) if len(rest) else 0.0
        coded &= (values < low - margin) | (values > high + margin)
    return coded | impossible


def filled_down(values: np.ndarray, within: np.ndarray | None = None) -> np.ndarray:
    """Return the values with each blank taking the one above, as in merged cells; not across a change in `within`."""
    starts = values != "" if values.dtype == object else np.isfinite(values)
    if within is not None:
        starts[1:] |= within[1:] != within[:-1]
    return values[np.maximum.accumulate(np.where(starts, np.arange(len(values)), 0))]

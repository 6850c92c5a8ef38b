"""One sheet of a field book: its columns, and the range, year and water level of each row."""

import re
from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.books.monuments import (
    Network,
    end_column,
    plain_columns,
    ranges_in_rows,
    stated_ends,
)
from reservoir_gis.formats.soundings.columns import value_roles
from reservoir_gis.formats.soundings.reading import start_reading, value_unit
from reservoir_gis.formats.soundings.water_levels import own_levels
from reservoir_gis.formats.tables.headers import Heading
from reservoir_gis.formats.tables.layout import TWO_LEVELS
from reservoir_gis.formats.tables.table import SourceTable, filled_down, no_data
from reservoir_gis.model.ranges import FieldBook, Range, field_book
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import UnclearInputError
from reservoir_gis.support.findings import finding, phrase
from reservoir_gis.support.text import parse_number, tr
from reservoir_gis.support.years import year_in

_WORD = r"cross[- ]?section|cross|range|section|line|profile?|jalur|lajur|lintasan|penampang|potongan"
_HEADING = re.compile(rf"(?:{_WORD})\.?\s*(?:no\.?\s*)?([\w./-]*\d[\w./-]*)\s*(?:[:=(]\s*|\s|$)(.*?)\)?", re.I)
_RUNNING = {"kumulatif", "komulatif", "akumulasi", "langsung", "cumulative", "running"}
_STEPWISE = {"antara", "antar", "ruas", "parsial", "interval", "between", "partial", "step"}
_DATUM_YEARS = {1929, 1988}  # NGVD 29 and NAVD 88, which books from the United States give side by side
_PAIR = [
    re.compile(pattern, re.I)
    for pattern in (r"(.+?)\s+(?:[-–—]+|to|ke|s/d)\s+(.+)", r"(.*?\d\w*)\s*[-–—]\s*([^\W\d].*)")
]


@dataclass(frozen=True)
class BookOptions:
    """What the user may say about how to read a field book.

    None leaves it to the reader. Columns are headings, or numbers from 1.
    """

    range: str | int | None = None
    distance: str | int | None = None
    value: str | int | None = None
    kind: str | None = None
    distance_unit: str | None = None
    value_unit: str | None = None
    decimal: str | None = None
    draft: float = 0.0


@dataclass(frozen=True, eq=False)
class BookSheet:
    """What one column of values gives, in one sheet of a field book.

    `years` and `levels` are those of the book's rows: 0 and NaN where the sheet gives none.
    """

    book: FieldBook
    years: np.ndarray
    levels: np.ndarray
    network: Network
    options: BookOptions


def _headed_range(text: str) -> Range | None:
    """Return the range of a heading such as "Cross 16 : WRS.49 - WRS.42"."""
    found = _HEADING.fullmatch(text.strip())
    if not found:
        return None
    pair = next(filter(None, (pattern.fullmatch(found[2]) for pattern in _PAIR)), None)
    return Range(found[1], pair[1].strip(), pair[2].strip()) if pair else Range(found[1])


def _headings(table: SourceTable) -> dict[int, Range]:
    """Return the ranges that rows head, by the number of the row. Those above the data count from below zero."""
    rows = table.cells.worded_rows()[:100_000]
    found = {}
    for row, cells in zip(rows, table.cells.rows(rows)):
        filled = list(filter(None, cells))
        line = _headed_range(" ".join(filled))
        if line and (line.start or len(filled) <= 2) and not re.fullmatch(r"[\d.,\s-]+", line.start + line.end or "x"):
            found[int(row) - table.layout.first_row] = line
    return found


def is_field_book(table: SourceTable) -> bool:
    """Return whether a table gives distances or angles along ranges, and no coordinates."""
    if not len(table) or plain_columns(table, "east", "x", "longitude"):
        return False
    return bool(plain_columns(table, "distance", "alpha")) or (len(table) < 200_000 and bool(_headings(table)))


def no_field_book(file: str) -> UnclearInputError:
    """Return the error for a file that lacks the columns of a field book."""
    return UnclearInputError(tr("{file} needs a column of distances, and one of elevations or depths.", file=file))


def _headed_year(heading: Heading) -> int:
    """Return the year of "Elevasi 2014"; 0 for a difference between years, or a datum such as NAVD 1988."""
    years = list(filter(None, map(year_in, heading.words)))
    harmless = len({"tahun", "thn", "th", "year", "survey", "survei"} & set(heading.words))
    return years[0] if len(years) == 1 == heading.extra - harmless else 0


def _first(table: SourceTable, columns: list[int], account: Account) -> int | None:
    """Return the likeliest, with a word on the others of its role."""
    rivals = [c for c in columns[1:] if table.headings[c].role == table.headings[columns[0]].role]
    if rivals:
        account.add(table.passed_over(columns[0], rivals))
    return next(iter(columns), None)


def _is_stepwise(table: SourceTable, column: int) -> bool:
    words = table.headings[column].words
    return bool(_STEPWISE & set(words)) and not any(map(str.isdecimal, words))  # not "at 10 m intervals"


def _columns(table: SourceTable, options: BookOptions, account: Account) -> tuple[int | None, dict[int, int]]:
    """Return the column of distances, if any; and those of the values, by year if each has its own."""
    numeric = [c for c in range(len(table.headings)) if table.is_numeric(c) and not table.headings[c].role]
    found = [table.column(options.value)] if options.value else plain_columns(table, *value_roles(options.kind))
    alike = [c for c in found if table.headings[c].role == table.headings[found[0]].role] or numeric
    dated = [] if table.with_role("year") else alike
    values = {year: c for c in dated if (year := _headed_year(table.headings[c]))}
    if len(values) < 2:
        first = _first(table, found or numeric[-1:], account)
        values = {} if first is None else {0: first}
    elif set(values) == _DATUM_YEARS:
        values = {0: values[max(values)]}
        account.add(finding("datums-not-years", column=table.titles[values[0]]))
    distances = plain_columns(table, "distance")
    distances = [c for c in distances if "chainage" not in table.headings[c].words] or distances  # along the river
    running = [c for c in distances if _RUNNING & set(table.headings[c].words)]
    distances = running or [c for c in distances if not _is_stepwise(table, c)] or distances
    distances = distances or [c for c in numeric if c not in values.values() and not table.with_role("alpha")][-1:]
    distance = table.column(options.distance) if options.distance else _first(table, distances, account)
    if not values or (distance is None and not table.with_role("alpha")) or distance in values.values():
        raise no_field_book(table.name)
    return distance, values


def _range_names(table: SourceTable, column: int | None, headings: dict[int, Range]) -> np.ndarray:
    if column is not None:
        names = filled_down(np.array(table.texts(column), object))
        whole = all(re.fullmatch(r"(\d+[.,]0)?", name) for name in set(names))  # numbers saved as 16.0
        plain = {name: name[:-2] if whole else (_headed_range(name) or Range(name)).name for name in set(names)}
        return np.array([plain[name] for name in names], object)
    own = table.sheet or table.name.rpartition(".")[0]
    names = np.full(len(table), (_headed_range(own) or Range(own)).name, object)
    for row, line in headings.items():
        names[max(row, 0) :] = line.name
    return names


def _years(table: SourceTable) -> np.ndarray:
    columns = table.with_role("year", "date", numeric=False)
    if not columns:
        return np.zeros(len(table))
    years = [year_in(text) or np.nan for text in table.texts(columns[0])]
    return np.nan_to_num(filled_down(np.array(years, float)))


def _origins(
    table: SourceTable, end: int, names: np.ndarray, years: np.ndarray, unit: str, decimal: str | None
) -> np.ndarray:
    """Return the distance at which a monument stands.

    Where it is blank, another row of the range tells: that year's first.
    """
    column = end_column(table, end, "distance")
    if column is None:
        return np.full(len(table), np.nan)
    read = table.numbers(column, decimal)
    values = read.values * METRES.get(read.unit, METRES[unit]) / METRES[unit] if read.unit != unit else read.values
    stated = np.flatnonzero(np.isfinite(values))[::-1]
    by_year = dict(zip(zip(names[stated], years[stated]), values[stated]))
    by_range = dict(zip(names[stated], values[stated]))
    told = np.array([by_year.get((name, year), by_range.get(name, np.nan)) for name, year in zip(names, years)])
    return np.where(np.isnan(values), told, values)


def _sextant(table: SourceTable, role: str) -> list[int]:
    """The word "angle" may head both angles, so "beta" is looked for among all the words."""
    beta = [c for c, heading in enumerate(table.headings) if {"beta", "β"} & set(heading.words)]
    if role == "baseline":
        return table.with_role(role) or [
            c for c, heading in enumerate(table.headings) if heading.words in (("b",), ("b", "m"))
        ]
    return beta if role == "beta" else [c for c in table.with_role(role) if c not in beta]


def _summed(steps: np.ndarray, names: np.ndarray, years: np.ndarray) -> np.ndarray:
    """Return distances from the start of each range, from those between its points. The first point may have none."""
    starts = np.r_[True, (names[1:] != names[:-1]) | (years[1:] != years[:-1])]
    total = np.nancumsum(steps)
    sums = (total - filled_down(np.where(starts, total - np.nan_to_num(steps), np.nan))).round(6)
    return np.where(np.isnan(steps) & (sums != 0), np.nan, sums)


def _with_points(table: SourceTable, book: FieldBook, distance: int | None, value: int) -> FieldBook:
    """Return the book with the points' names, and the two levels of a monument."""
    labels = plain_columns(table, "name", numeric=False) or [
        c for c in range(min(value, distance or 0)) if not table.headings[c].role and not table.layout.headed
    ]
    for column in sorted(labels, key=lambda c: table.is_numeric(c) and np.isfinite(table.sample(c)).all())[:1]:
        book = replace(book, point=np.array(table.texts(column), object))
    values = book.value.copy()
    tops = book.top.copy()
    blank = np.flatnonzero(np.isnan(book.value))
    for row, text in zip(blank, table.texts(value, blank)):
        if levels := TWO_LEVELS.fullmatch(text):
            values[row], tops[row] = map(parse_number, levels.groups())
    return replace(book, value=values, top=tops)


def _rows_of_data(
    table: SourceTable, book: FieldBook, used: list[int], headings: list[int], own: Account
) -> np.ndarray:
    """Return the mask of the rows to keep. `used` are the columns of the value and the distance."""
    keep = start_reading(table, used, own)
    blank = np.flatnonzero(np.isnan(book.value))
    label = table.layout.labels[used[0]]
    repeated = [int(row) for row, text in zip(blank, table.texts(used[0], blank)) if text and text in label]
    structure = [row for row in (*headings, *repeated) if row >= 0]
    keep[structure] = False
    own.forget(table.lines[structure])
    own.skip(
        keep, np.isnan(book.distance) & np.isnan(book.alpha) & np.isnan(book.top), table.lines, phrase("no-distance")
    )
    absent = np.isnan(book.value) | no_data(book.value, METRES[book.value_unit])
    own.skip(keep, absent, table.lines, phrase("no-value"))
    return keep


def _network(
    table: SourceTable, names: np.ndarray, headed: tuple[Range, ...], closing: np.ndarray, decimal: str | None
) -> Network:
    """Return the ranges that the sheet describes. `closing` is the distance in metres to each row's end monument."""
    network = ranges_in_rows(table, names, decimal) | Network(ranges=headed)
    if len(only := set(names) - {""}) == 1 and all(ends := stated_ends(table)):
        network = Network(ranges=(Range(only.pop(), ends[0], ends[1]),)) | network
    lengths = {name: float(length) for name, length in zip(names, closing) if length > 0}
    return network | Network(ranges=tuple(Range(name, length=length) for name, length in lengths.items() if name))


def _read_column(
    table: SourceTable, distance: int | None, value: int, years: np.ndarray, options: BookOptions, own: Account
) -> BookSheet:
    headings = _headings(table)
    decimal = options.decimal
    grouped = [] if headings else plain_columns(table, "line", numeric=False)
    line = table.column(options.range) if options.range else next(iter(grouped), None)
    names = _range_names(table, line, headings)
    read = table.numbers(value, decimal)
    along = table.numbers(distance, decimal) if distance is not None else None
    unit = options.distance_unit or (along.unit if along and along.unit in METRES else "m")
    book = field_book(
        len(table),
        range=names,
        value=read.values,
        origin=_origins(table, 0, names, years, unit, decimal),
        kind=options.kind or ("depth" if table.headings[value].role == "depth" else "elevation"),
        distance_unit=unit,
        value_unit=options.value_unit or value_unit(table, read.unit, own),
        **{
            role: table.numbers(found[0], decimal).values
            for role in ("alpha", "beta", "baseline")
            if (found := _sextant(table, role))
        },
    )
    book = replace(book, beta=filled_down(book.beta, names), baseline=filled_down(book.baseline, names))
    if along:
        book = replace(book, distance=along.values)
    book = _with_points(table, book, distance, value)
    if distance is not None and _is_stepwise(table, distance):
        book = replace(book, distance=_summed(book.distance, names, years))
        own.add(finding("stepwise-distances", column=table.titles[distance]))
    keep = _rows_of_data(table, book, [value, distance or 0], list(headings), own)
    levels, stating = own_levels(table, value, book.value_unit, keep, decimal, own)
    own.forget(table.lines[stating])
    closing = (_origins(table, 1, names, years, unit, decimal) - np.nan_to_num(book.origin)) * METRES[unit]
    names[~keep] = ""
    network = _network(table, names, tuple(headings.values()), closing, decimal)
    line, distance = (None if column is None else column + 1 for column in (line, distance))
    chosen = BookOptions(line, distance, value + 1, book.kind, unit, book.value_unit, decimal, options.draft)
    if levels is None:
        levels = np.full(len(table), np.nan)
    return BookSheet(book.take(np.flatnonzero(keep)), years[keep], levels[keep], network, chosen)


def read_book_sheet(table: SourceTable, options: BookOptions, account: Account) -> list[BookSheet]:
    """Read a sheet as one book for each column of values, since it may have a column for each year."""
    distance, values = _columns(table, options, account)
    sheets = []
    for year, value in values.items():
        own = Account(table.name)
        years = np.full(len(table), year) if year else _years(table)
        sheet = _read_column(table, distance, value, years, options, own)
        sheets.append(replace(sheet, options=replace(sheet.options, value=None)) if year else sheet)
        account.include(own, table.sheet, str(year or ""))
    return sheets

"""Tables of monuments, and of the ranges between them."""

from dataclasses import dataclass

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.soundings.reading import read_points
from reservoir_gis.formats.tables.preamble import stated_facts, stated_zone
from reservoir_gis.formats.tables.table import SourceTable, filled_down
from reservoir_gis.model.ranges import Monument, Range, name_key
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import finding, phrase
from reservoir_gis.support.text import tr

_ENDS = (
    {"1", "a", "start", "from", "awal", "dari", "kiri", "left"},
    {"2", "b", "end", "to", "akhir", "ke", "kanan", "right"},
)
_LENGTH_WORDS = {"length", "panjang"}


def end_column(table: SourceTable, end: int, *roles: str) -> int | None:
    """Return the column of a fact about a range's start (0) or end (1), such as "patok akhir" for its name."""
    found = [
        column
        for column, heading in enumerate(table.headings)
        if _ENDS[end] & set(heading.words)
        and (heading.role in roles or ("name" in roles and not heading.role and len(heading.words) == 1))
        and any(table.texts(column, table.sample_rows))
    ]
    return min(found, key=lambda column: table.headings[column].extra, default=None)


def stated_ends(table: SourceTable) -> list[str]:
    """Return the start and end monuments that a range's own sheet names above its table; blank where it does not."""
    named = [
        (set(label.words), text) for label, text in stated_facts(table) if label.role == "name" or len(label.words) == 1
    ]
    return [next((text for words, text in named if words & end), "") for end in _ENDS]


def plain_columns(table: SourceTable, *roles: str, numeric: bool = True) -> list[int]:
    """Return the columns that `SourceTable.with_role` gives, without those that describe a range's ends."""
    return [
        c for c in table.with_role(*roles, numeric=numeric) if not (_ENDS[0] | _ENDS[1]) & set(table.headings[c].words)
    ]


def optional(value: float) -> float | None:
    """Return the value, or None for NaN."""
    return float(value) if np.isfinite(value) else None


@dataclass(frozen=True)
class Network:
    """Monuments, and the ranges between them.

    `crs` is that of the monuments' coordinates, if they show it; `titled_crs` is one that a title names.
    """

    monuments: tuple[Monument, ...] = ()
    ranges: tuple[Range, ...] = ()
    crs: str | None = None
    titled_crs: str | None = None

    def __or__(self, newer: "Network") -> "Network":
        """Both, with the newer winning by name wherever it says anything."""
        monuments = {name_key(m.name): m for m in (*self.monuments, *newer.monuments)}
        ranges = {name_key(line.name): line for line in self.ranges}
        for line in newer.ranges:
            old = ranges.get(name_key(line.name), line)
            ranges[name_key(line.name)] = Range(
                old.name, line.start or old.start, line.end or old.end, old.length or line.length
            )
        return Network(
            tuple(monuments.values()),
            tuple(ranges.values()),
            newer.crs or self.crs,
            newer.titled_crs or self.titled_crs,
        )


def _row_ends(table: SourceTable, end: int, decimal: str | None) -> tuple[list[str], np.ndarray]:
    """Return each row's monument name and position at one end of its range, as far as the table has them."""
    name, x, y = (end_column(table, end, *roles) for roles in (("name",), ("east", "x"), ("north", "y")))
    xy = np.full((len(table), 2), np.nan)
    if x is not None and y is not None:
        xy = np.column_stack([table.numbers(column, decimal).values for column in (x, y)])
    return [""] * len(table) if name is None else table.texts(name), xy


def ranges_in_rows(table: SourceTable, names: np.ndarray, decimal: str | None) -> Network:
    """Return the ranges that the rows describe. One whose monuments have moved between rows is renamed in `names`."""
    ends = [_row_ends(table, end, decimal) for end in (0, 1)]
    lengths = [c for c, heading in enumerate(table.headings) if _LENGTH_WORDS & set(heading.words)]
    read = table.numbers(lengths[0], decimal) if lengths else None
    monuments: dict[str, Monument] = {}
    ranges: dict[str, Range] = {}
    places: dict[str, list[np.ndarray]] = {}
    for row in np.flatnonzero(names != ""):
        place = np.r_[ends[0][1][row], ends[1][1][row]]
        known = places.setdefault(names[row], [])
        variant = next((n for n, other in enumerate(known) if not np.abs(other - place).max() > 0.01), len(known))
        if variant:
            names[row] += f" ({variant + 1})"
        if variant < len(known):
            continue
        known.append(place)
        pair = []
        for letter, (labels, xy) in zip("AB", ends):
            label = labels[row]
            if np.isfinite(xy[row]).all():
                label = label or f"{names[row]} {letter}"
                taken = monuments.get(name_key(label))
                if taken and (taken.x, taken.y) != tuple(xy[row]):
                    label += f" ({names[row]} {letter})"
                monuments[name_key(label)] = Monument(label, *xy[row].tolist())
            pair.append(label)
        length = optional(read.values[row] * METRES.get(read.unit, 1.0)) if read else None
        ranges[names[row]] = Range(names[row], pair[0], pair[1], length)
    return Network(tuple(monuments.values()), tuple(ranges.values()))


def describes_ranges(table: SourceTable) -> bool:
    """Return whether each row names a range and its two ends."""
    named = all(end_column(table, end, "name", "east", "x") is not None for end in (0, 1))
    return named and bool(plain_columns(table, "line", "name", numeric=False))


def lists_monuments(table: SourceTable) -> bool:
    """Return whether the table has columns that are headed as a position."""
    return all(table.with_role(*roles) for roles in (("east", "x", "longitude"), ("north", "y", "latitude")))


def read_network(table: SourceTable, decimal: str | None, account: Account) -> Network:
    """Read a table with one row a range, or one row a monument. Two monuments in a row may share a range's number."""
    if describes_ranges(table):
        return ranges_in_rows(
            table, np.array(table.texts(plain_columns(table, "line", "name", numeric=False)[0]), object), decimal
        )
    positions, keep, own = read_points(table, ImportOptions(decimal=decimal), Frame())
    spare = [c for c in range(len(table.headings)) if c not in positions.columns]
    worded = [c for c in spare if not table.is_numeric(c) and any(table.texts(c))]
    named = table.with_role("name", numeric=False)
    label = next(iter([c for c in named if c in worded] or named or worded or spare[: min(positions.columns)]), None)
    if label is None:
        raise ReservoirError(tr("{file} has no column with the monuments' names. Add one.", file=table.name))
    heights = table.with_role("z", "elevation", "height") or [
        c for c in spare if c > max(positions.columns) and not table.headings[c].role and table.is_numeric(c)
    ]
    read = table.numbers(heights[0], decimal) if heights else None
    z = read.values * METRES.get(read.unit, 1.0) if read else np.full(len(table), np.nan)
    names = table.texts(label)
    xy = positions.xy if positions.crs == positions.source_crs else positions.given
    own.skip(keep, np.array(names) == "", table.lines, phrase("no-name"))
    monuments: dict[str, Monument] = {}
    for row in np.flatnonzero(keep):
        monument = Monument(names[row], float(xy[row, 0]), float(xy[row, 1]), optional(z[row]))
        first = monuments.setdefault(name_key(names[row]), monument)
        if (first.x, first.y) != (monument.x, monument.y):
            raise ReservoirError(
                tr(
                    "{file}, line {line}: monument {name} is given twice, in different places.",
                    file=table.name,
                    line=table.lines[row],
                    name=names[row],
                )
            )
    pairs: dict[str, list[str]] = {}
    for column in table.with_role("line", numeric=False)[:1]:
        for line, name in zip(filled_down(np.array(table.texts(column), object))[keep], np.array(names)[keep]):
            pairs.setdefault(line, []).append(str(name))
    account.found += [finding("monuments-read", count=len(monuments)), *own.notes]
    account.found += own.problems()
    ranges = tuple(Range(line, ends[0], ends[1]) for line, ends in pairs.items() if len(ends) == 2)
    return Network(tuple(monuments.values()), ranges, positions.source_crs, stated_zone(table))

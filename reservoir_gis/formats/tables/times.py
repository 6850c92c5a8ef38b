"""Dates and times of day, as seconds since 1970 on the clock that they were written in."""

import datetime
import math
import re
from dataclasses import dataclass

import numpy as np

from reservoir_gis.formats.tables.distinct import like_hours
from reservoir_gis.formats.tables.table import SourceTable, filled_down
from reservoir_gis.formats.tables.zones import zone_of, zone_within
from reservoir_gis.support.errors import UnclearInputError
from reservoir_gis.support.text import tr
from reservoir_gis.support.years import full_year

DAY = 86_400
UNDATED = 100 * DAY  # times below this have no date
_MONTH_WORDS = "jan, feb peb, mar, apr, may mei, jun, jul, aug agu agt ags, sep, oct okt, nov nop, dec des"
_MONTHS = {word: str(month) for month, words in enumerate(_MONTH_WORDS.split(","), 1) for word in words.split()}
_MOMENT = re.compile(
    r"(?:(\d{1,4})([-/. ])(\d{1,2}|[a-z]{3,9})[-/. ](\d{2,4})(?!\d))?[t ,]*"
    r"(?:(\d{1,2})[:.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?\s*([ap])?)?"
)

_CLOCK = re.compile(r"\d\d?(:\d\d(:\d\d([.,]\d+)?)?|\.\d\d\.\d\d)\s*([ap]m|wib|wita?|utc|gmt|z)?\s*(\+[\d:]+)?")

Date = tuple[str, str, str, str]  # first part, separator, second part, third part


@dataclass(frozen=True, eq=False)
class Times:
    """The times of a table's rows.

    Each row's time, or NaN; the columns that gave it; and its zone in seconds ahead of UTC, if the table tells.
    """

    seconds: np.ndarray
    columns: list[int]
    zone: int | None


def _day_seconds(date: Date, day_first: bool) -> float:
    """Return the start of the day in seconds since 1970; NaN if there is no such day."""
    first, _, second, third = date
    if len(first) == 4:
        year, month, day = first, second, third
    elif day_first or second.isalpha():
        day, month, year = first, second, third
    else:
        month, day, year = first, second, third
    try:
        found = datetime.date(full_year(year, earliest=1970), int(_MONTHS.get(month[:3], month)), int(day))
    except ValueError:
        return math.nan
    return (found - datetime.date(1970, 1, 1)).days * DAY


def _days(dates: set[Date], order: str | None, table: SourceTable) -> dict[Date, float]:
    day_first, month_first = ({date: _day_seconds(date, first) for date in dates} for first in (True, False))
    failures = [np.isnan(list(days.values())).sum() for days in (day_first, month_first)]
    if failures[0] != failures[1]:
        return day_first if failures[0] < failures[1] else month_first
    for date in sorted(dates):
        if date[1] != "." and abs(day_first[date] - month_first[date]) > 0:  # dates with points put the day first
            if order is not None:
                return day_first if order == "dmy" else month_first
            raise UnclearInputError(
                tr(
                    '{file}: in "{date}" either the day or the month may come first. Say which (--dates dmy or mdy).',
                    file=table.name,
                    date=date[1].join((date[0], *date[2:])),
                )
            )
    return day_first


def _counted_seconds(values: np.ndarray) -> np.ndarray | None:
    """Return seconds since 1970, if the numbers count those, or milliseconds, or a spreadsheet's days from 1900."""
    usual = np.nanmedian(values)
    if 1e11 < usual < 1e13:
        return values / 1000
    if 1e8 < usual < 1e10:
        return values
    if 10_000 < usual < 80_000:
        return (values - 25_569) * DAY
    return None


def _time_columns(table: SourceTable) -> list[int]:
    """Return the column of the date, and then that of the time."""

    def shown(column: int) -> list[str]:
        return table.texts(column, table.sample_rows[:20])

    named = [
        column
        for role in ("date", "time")
        for column in [c for c in table.with_role(role, numeric=False) if "elapsed" not in table.headings[c].words][:1]
    ]
    worded = [c for c in range(len(table.headings)) if not table.is_numeric(c) and c not in named]
    dates = [c for c in worded if table.headings[c].role != "line" and any(_split(text)[0] for text in shown(c))]
    clocks = [c for c in worded if c not in dates[:1] and any(_CLOCK.fullmatch(text.lower()) for text in shown(c))]
    counted = [c for c in range(len(table.headings)) if table.is_numeric(c) and np.nanmedian(table.sample(c)) > 1e9]
    stamps = [column for column in counted if table.headings[column].role in ("date", "time")]
    if stamps and not {*stamps} & {*named} and all(map(table.is_numeric, named)):  # those are a year, a minute or such
        return stamps[:1]
    if len(named) == 1 and table.headings[named[0]].role == "time":
        return [*dates[:1], *named]
    return [*(named or dates[:1]), *clocks][:2] or counted[:1]


def _numeric_clock(values: np.ndarray, words: tuple[str, ...]) -> np.ndarray:
    """Seconds into the day: as such, or from a spreadsheet's share of a day, from 8.5 hours, 8.30, 0830 or 083000."""
    most = np.nanmax(values)
    fractions = (values[np.isfinite(values)] % 1).round(6)
    if {"s", "sec", "seconds", "detik"} & set(words):
        return values
    if most < 1:
        return values * DAY
    if most <= 24 and (fractions.max() >= 0.6 or not (fractions % 0.25).any()):
        return values * 3600
    if most <= 24:
        digits = np.round(values * 10_000)
    elif most <= 2400:
        digits = np.round(values * 100)
    else:
        digits = np.round(values)
    minutes = digits // 100 % 100
    seconds = digits % 100
    if np.nanmax(np.fmax(minutes, seconds)) > 60:
        return values
    return digits // 10_000 * 3600 + minutes * 60 + seconds


def _with_colons(texts: set[str], dated: bool) -> dict[str, str]:
    """08.00.00 is a time of day if the date stands elsewhere, or if some such text can be no date."""
    dotted = {text: found for text in texts if (found := re.match(r"([012]?\d)\.([0-5]\d)\.([0-5]\d)(?![\d.])", text))}
    clocks = dated or any(math.isnan(_day_seconds((f[1], ".", f[2], f[3]), True)) for f in dotted.values())
    return {text: text.replace(".", ":", 2) if clocks and text in dotted else text for text in texts}


def _split(text: str) -> tuple[Date | None, float | None]:
    found = _MOMENT.match(text.lower())
    assert found is not None  # every part is optional
    hour, minute, second, half = found.groups()[4:]
    clock = None
    if hour:
        hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
        clock = 3600 * hours + 60 * int(minute) + float((second or "0").replace(",", "."))
    date = (found[1], found[2], found[3], found[4]) if found[1] else None
    return date, clock


def _cell_zone(text: str) -> int | None:
    """Return the zone that follows a time of day. In 08:00-09:00 there is none."""
    found = _MOMENT.match(text.lower())
    assert found is not None
    rest = text[found.end() :].lower().removeprefix("m")
    a_span = rest.startswith("-") and not found[7] and "t" not in found[0]
    return zone_of(rest) if rest and found[5] and not a_span else None


def _stated_zone(table: SourceTable, columns: list[int]) -> int | None:
    """From the times' headings, from a column of zones beside them, or from a title."""
    labels = [re.sub(r"(?<=[a-z])(?=[A-Z])", " ", table.layout.labels[column]).upper() for column in columns]
    beside = max(columns) + 1
    cells = table.texts(beside, table.sample_rows[:1]) if beside < len(table.headings) else []
    names = set(filter(None, table.layout.names))
    titles = [" ".join(row) for row in table.cells.rows(slice(min(table.layout.first_row, 40))) if not names & {*row}]
    title = re.sub(r"\d:\d\d\s*(UTC|GMT)", "", " ".join(titles))  # that is when the file was made
    return next((zone for text in (" ".join(labels), *cells, title) if (zone := zone_within(text)) is not None), None)


def _past_midnight(day: np.ndarray, clock: np.ndarray) -> np.ndarray:
    """Return the days that have passed since a date was last given, where the clock runs on through midnight."""
    known = np.flatnonzero(np.isfinite(clock))
    passed = np.zeros(len(clock))
    steps = np.diff(clock[known])
    undated = np.isnan(day[known[1:]])
    if undated.any() and (steps[undated] % DAY < DAY / 2).mean() > 0.95:  # the rows are in order of time
        passed[known[1:]] = undated & (steps < -DAY / 2)
    passed = np.cumsum(passed)
    return passed - np.maximum.accumulate(np.where(np.isnan(day), 0, passed))


def zoned_times(table: SourceTable, order: str | None) -> Times:
    """Read each row's time, with the zone if the table tells it.

    `order` is "dmy", "mdy" or None. With no date, the day is 1970's first. Where cells name several zones, all are
    brought to the first one.
    """
    columns = _time_columns(table)
    day, clock, zones = np.full((3, len(table)), np.nan)
    used = []
    for column in columns:
        dated = not np.isnan(day).all()
        if dated and np.nansum(day % DAY) + np.nansum(clock) > 0:  # the date has the time with it
            break
        used.append(column)
        if table.is_numeric(column):
            numbers = table.numbers(column).values
            counted = None if dated and np.nanmax(numbers) <= 240_000 else _counted_seconds(numbers)
            if counted is not None:
                day = counted
                if np.nanmedian(numbers) > 1e8 and _stated_zone(table, [column]) is None:
                    zones[:] = 0  # counts from 1970 are in UTC
            elif table.headings[column].role == "time" and 0 <= np.nanmin(numbers) <= np.nanmax(numbers) <= 240_000:
                day = day - day % DAY
                clock = _numeric_clock(numbers, table.headings[column].words)
            continue
        hours, later = like_hours(table, column)
        texts = table.texts(column, hours.first)
        parts = {text: (*_split(plain), _cell_zone(plain)) for text, plain in _with_colons(set(texts), dated).items()}
        days = _days({date for date, _, _ in parts.values() if date}, order, table)
        values = {text: (days[date] if date else None, *rest) for text, (date, *rest) in parts.items()}
        found = np.array([values[text] for text in texts], float).reshape(-1, 3)[hours.codes]
        found[:, 1] = np.round(found[:, 1] + later, 9)
        day = np.where(np.isnan(day), found[:, 0], day)
        clock = np.where(np.isnan(found[:, 1]), clock, found[:, 1])
        zones = np.where(np.isnan(found[:, 2]), zones, found[:, 2])
    clock = clock + DAY * _past_midnight(day, clock)
    day = np.where(np.isnan(clock), day, filled_down(day))  # a sheet may give each date once
    seconds = clock if np.isnan(day).all() else day + np.nan_to_num(clock)
    if len(named := zones[np.isfinite(zones)]):
        return Times(seconds - np.nan_to_num(filled_down(zones) - named[0]), columns, int(named[0]))
    return Times(seconds, columns, _stated_zone(table, used) if used else None)


def read_times(table: SourceTable, order: str | None) -> tuple[np.ndarray, list[int]]:
    """Return each row's time on the table's own clock, NaN where it has none, and the columns that gave it."""
    times = zoned_times(table, order)
    return times.seconds, times.columns

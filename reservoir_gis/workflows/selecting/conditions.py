"""Selecting features by their attributes."""

import datetime
import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from reservoir_gis.formats.tables.times import DAY
from reservoir_gis.model.moments import is_moments
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import listing, parse_number, tr

_ORDERS: dict[str, Callable[[Any, Any], Any]] = {
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_WRITTEN = re.compile(r"(.+?)(<=|>=|!=|==?|<|>|~)(?![<>=])(.*)", re.S)
_MOMENT = re.compile(r"(\d{4}-\d\d-\d\d)?[ T]*(?:([01]?\d|2[0-3])[:.]([0-5]\d)(?:[:.]([0-5]\d(?:[.,]\d+)?))?)?")
_YEAR_LAST = re.compile(r"\d\d?([-/. ])(\d\d?|[a-z]{3,9})\1\d{4}\b")


@dataclass(frozen=True)
class Condition:
    """A test of one attribute, such as depth >= 5.

    `test` is a key of `comparison_names`. `value` is as typed; "=" with none finds the blank cells.
    """

    field: str
    test: str
    value: str


def comparison_names() -> dict[str, str]:
    """Return the words for each test, by its sign."""
    return {
        "=": tr("is"),
        "!=": tr("is not"),
        ">": tr("is more than"),
        ">=": tr("is at least"),
        "<": tr("is less than"),
        "<=": tr("is at most"),
        "~": tr("contains"),
    }


def parse_condition(text: str) -> Condition:
    """Return the condition that is written as "depth>=5", for example."""
    match = _WRITTEN.fullmatch(text.strip())
    if not match:
        raise ReservoirError(
            tr('"{text}" is no condition. Write a name, one of = != < <= > >= ~, and a value.', text=text)
        )
    field, test, value = match.groups()
    return Condition(field.strip().strip("'\""), test.replace("==", "="), value.strip().strip("'\""))


def _number(text: str) -> float:
    try:
        return parse_number(text)
    except ValueError:
        return math.nan


def _by_number(values: np.ndarray, test: str, typed: str) -> np.ndarray:
    wanted = _number(typed)
    if math.isnan(wanted):
        raise ReservoirError(tr('"{text}" is not a number, and this attribute holds numbers.', text=typed))
    if values.dtype == np.float64:  # a level less a depth has noise in its last digits
        values = np.where(np.abs(values - wanted) <= 1e-14 * abs(wanted), wanted, values)
    return _ORDERS[test](values, wanted)


def _typed_moment(typed: str) -> tuple[float, float, bool]:
    """Return the start and the length in seconds of a typed day, minute or second, and whether it has a date."""
    try:
        match = _MOMENT.fullmatch(typed)
        if not match:
            raise ValueError(typed)
        date, hour, minute, second = match.groups()
        days = (datetime.date.fromisoformat(date) - datetime.date(1970, 1, 1)).days if date else 0
    except ValueError:
        message = tr('"{text}" is not a time. Write it as 2024-03-15, 2024-03-15 08:30 or 08:30.', text=typed)
        raise ReservoirError(message) from None
    start = days * DAY + 3600 * int(hour or 0) + 60 * int(minute or 0) + parse_number(second or "0")
    length: float
    if not hour:
        length = DAY
    elif not second:
        length = 60
    else:
        length = 1 if len(second) == 2 else 0.001
    return start, length, bool(date)


def _by_time(values: np.ndarray, test: str, typed: str) -> np.ndarray:
    """Return the mask of the times that pass. A date alone is the whole day; a time alone is that on every day."""
    start, length, dated = _typed_moment(typed)
    if dated and values.dtype.kind == "m":
        raise ReservoirError(tr("These times have no date. Give only the time of day, such as 08:30."))
    counts = values.view(np.int64) if dated else values.view(np.int64) % (1000 * DAY)
    step = round(1000 * length) if test == "=" or length == DAY else 1
    return _ORDERS[test](counts // step, round(1000 * start) // step) & ~np.isnat(values)


def _natural(text: str) -> list[Any]:
    """Return a sorting key by which L9 comes before L10."""
    return [(len(p.lstrip("0")), p.lstrip("0")) if n % 2 else p for n, p in enumerate(re.split(r"(\d+)", text))]


def _text_passes(cell: str, test: str, typed: str) -> bool:
    if test == "~":
        return typed in cell
    if test == "=" or not cell:
        return cell == typed
    if _YEAR_LAST.match(cell):
        raise ReservoirError(tr('Dates such as "{text}" are text here, and have no order. Use "contains".', text=cell))
    wanted = _number(typed)
    if math.isfinite(wanted):
        return _ORDERS[test](_number(cell), wanted)
    return _ORDERS[test](_natural(cell), _natural(typed))


def _by_text(values: np.ndarray, test: str, typed: str) -> np.ndarray:
    cells = ["" if cell is None else str(cell) for cell in values.tolist()]
    passes = {cell: _text_passes(cell.strip().casefold(), test, typed.casefold()) for cell in set(cells)}
    return np.fromiter(map(passes.__getitem__, cells), bool, len(cells))


def _passing(values: np.ndarray, test: str, typed: str) -> np.ndarray:
    if test == "!=":
        return ~_passing(values, "=", typed)
    if not typed and test != "=":
        raise ReservoirError(tr("Type a value to compare with."))
    if values.dtype.kind not in "fiubMm":
        return _by_text(values, test, typed)
    if test == "~":
        raise ReservoirError(tr('Only text can be searched with "contains".'))
    if not typed:
        return np.isnan(values)
    if is_moments(values):
        return _by_time(values, test, typed)
    return _by_number(values, test, typed)


def _field(fields: Mapping[str, np.ndarray], name: str) -> np.ndarray:
    for each in (name, *(each for each in fields if each.casefold() == name.casefold())):
        if each in fields:
            return fields[each]
    raise ReservoirError(
        tr('There is no attribute "{name}". There are: {names}.', name=name, names=listing(fields, 30))
    )


def matching(fields: Mapping[str, np.ndarray], conditions: Sequence[Condition], every: bool = True) -> np.ndarray:
    """Return the numbers of the rows that meet `every` condition, or else any one. Text matches in any case."""
    masks = [_passing(_field(fields, each.field), each.test, each.value.strip()) for each in conditions]
    return np.flatnonzero(np.all(masks, axis=0) if every else np.any(masks, axis=0))

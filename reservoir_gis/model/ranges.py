"""Monuments, the range lines between them, and the field books measured along those."""

import math
import re
from dataclasses import dataclass, fields, replace

import numpy as np
import shapely

from reservoir_gis.model.arrays import ReadOnlyArrays


@dataclass(frozen=True)
class Monument:
    """`z` is its top. A coordinate that is not known yet is None."""

    name: str
    x: float | None = None
    y: float | None = None
    z: float | None = None


@dataclass(frozen=True)
class Range:
    """`start` and `end` name monuments; `length` is as measured in the field, in metres."""

    name: str
    start: str = ""
    end: str = ""
    length: float | None = None


@dataclass(frozen=True)
class RangeNetwork:
    """A reservoir's monuments, and the ranges between them."""

    monuments: tuple[Monument, ...] = ()
    ranges: tuple[Range, ...] = ()


@dataclass(frozen=True)
class DrawnSection:
    """A line that the user drew on the map. No two of a reservoir have the same name."""

    name: str
    line: shapely.LineString


@dataclass(frozen=True, eq=False)
class FieldBook(ReadOnlyArrays):
    """As it was written, in its own units: one array a column, with NaN or "" where a cell is blank.

    `origin` is the distance at which the start monument stands, and `top` a monument's second level.
    `alpha` and `beta` (degrees) and `baseline` are a sextant fix, used where there is no distance.
    """

    range: np.ndarray
    point: np.ndarray
    distance: np.ndarray
    value: np.ndarray
    top: np.ndarray
    origin: np.ndarray
    alpha: np.ndarray
    beta: np.ndarray
    baseline: np.ndarray
    kind: str = "elevation"
    distance_unit: str = "m"
    value_unit: str = "m"

    def __len__(self) -> int:
        return len(self.range)

    def take(self, rows: np.ndarray) -> "FieldBook":
        return replace(self, **{name: getattr(self, name)[rows] for name in BOOK_COLUMNS})


BOOK_COLUMNS = tuple(field.name for field in fields(FieldBook))[:9]
TEXT_COLUMNS = BOOK_COLUMNS[:2]


def field_book(count: int, **given: object) -> FieldBook:
    """A book of `count` rows, blank in the columns that are not given."""
    blank = {
        name: np.full(count, "", object) if name in TEXT_COLUMNS else np.full(count, math.nan) for name in BOOK_COLUMNS
    }
    return FieldBook(**blank | given)  # type: ignore[arg-type]


def name_key(name: str) -> str:
    """Names match whatever their case, spaces and punctuation: "WRS.49" is "wrs 49"."""
    return " ".join(part.lstrip("0") or "0" for part in re.findall(r"\d+|[^\W\d_]+|['′]", name.casefold())) or name

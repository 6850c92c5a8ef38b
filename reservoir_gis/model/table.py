"""Results in rows and columns, as shown, exported and reported."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from reservoir_gis.model.moments import moment_text
from reservoir_gis.model.volume import Volume
from reservoir_gis.support.findings import Finding, warnings_in, weight_names
from reservoir_gis.support.text import (
    area_text,
    number,
    plain_number,
    tr,
    without_options,
)


@dataclass(frozen=True, eq=False)
class Column:
    """`decimals` is for display only. None shows a number as it is, ungrouped, since it may be a year or an id."""

    name: str
    values: Any
    decimals: int | None = None

    def text(self, row: int) -> str:
        value = self.values[row]
        if value is None:
            return ""
        if isinstance(value, np.datetime64 | np.timedelta64):
            return moment_text(value)
        if self.decimals is not None and not isinstance(value, str):
            return number(value, self.decimals)
        if isinstance(value, float | np.floating):
            return plain_number(float(value)) if np.isfinite(value) else ""
        return str(value)


@dataclass(frozen=True, eq=False)
class Table:
    """`in_files` are further columns, which only an exported file gets. A workbook also lists the `findings`."""

    title: str
    columns: Sequence[Column]
    in_files: Sequence[Column] = ()
    findings: Sequence[Finding] = ()

    def __len__(self) -> int:
        return len(self.columns[0].values) if self.columns else 0

    @property
    def as_exported(self) -> "Table":
        return Table(self.title, [*self.columns, *self.in_files])

    def take(self, rows: np.ndarray) -> "Table":
        def picked(values: Any) -> Any:
            return values[rows] if isinstance(values, np.ndarray) else [values[row] for row in rows]

        return Table(self.title, [Column(c.name, picked(c.values), c.decimals) for c in self.columns])


def position_columns(xy: np.ndarray) -> list[Column]:
    return [Column(tr("Easting (m)"), xy[:, 0], 2), Column(tr("Northing (m)"), xy[:, 1], 2)]


@dataclass(frozen=True)
class Figure:
    """A fact as it reads, and as a spreadsheet can reckon with it."""

    text: str
    amount: float
    unit: str


def volume_figure(volume: Volume, remark: str = "") -> Figure:
    return Figure(f"{volume}{remark}", volume.value, "m³")


def area_figure(area: float) -> Figure:
    return Figure(area_text(area), area, "m²")


def metres_figure(metres: float, decimals: int = 2) -> Figure:
    return Figure(f"{number(metres, decimals)} m", metres, "m")


def share_figure(share: float, decimals: int = 1) -> Figure:
    return Figure(f"{number(100 * share, decimals)}%", 100 * share, "%")


def facts_table(title: str, facts: Mapping[str, Figure | str | None]) -> Table:
    """Names and values. Facts that are None or blank are left out."""
    known = {name: value for name, value in facts.items() if value}
    figures = [value if isinstance(value, Figure) else Figure(value, math.nan, "") for value in known.values()]
    shown = [Column(tr("Item"), list(known)), Column(tr("Value"), [figure.text for figure in figures])]
    bare = [
        Column(tr("Amount"), np.array([figure.amount for figure in figures], float), 3),
        Column(tr("Unit"), [figure.unit for figure in figures]),
    ]
    return Table(title, shown, bare if any(isinstance(value, Figure) for value in known.values()) else ())


def findings_table(findings: Iterable[Finding]) -> Table:
    """The doubts and assumptions among them."""
    found = warnings_in(findings)
    columns = [
        Column(tr("Kind"), [weight_names()[each.weight] for each in found]),
        Column(tr("What was found"), [without_options(str(each)) for each in found]),
    ]
    return Table(tr("Doubts and assumptions"), columns)

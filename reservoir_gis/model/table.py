"""Results in rows and columns, as shown, exported and reported."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from reservoir_gis.support.text import number, short_number, tr


@dataclass(frozen=True, eq=False)
class Column:
    """`decimals` is for display only; None shows a number as it is."""

    name: str
    values: Any
    decimals: int | None = None

    def text(self, row: int) -> str:
        value = self.values[row]
        if value is None:
            return ""
        if self.decimals is not None and not isinstance(value, str):
            return number(value, self.decimals)
        if isinstance(value, float | np.floating):
            return short_number(float(value), 6) if np.isfinite(value) else ""
        return str(value)


@dataclass(frozen=True, eq=False)
class Table:
    title: str
    columns: Sequence[Column]

    def __len__(self) -> int:
        return len(self.columns[0].values) if self.columns else 0

    def take(self, rows: np.ndarray) -> "Table":
        def picked(values: Any) -> Any:
            return values[rows] if isinstance(values, np.ndarray) else [values[row] for row in rows]

        return Table(self.title, [Column(c.name, picked(c.values), c.decimals) for c in self.columns])


def position_columns(xy: np.ndarray) -> list[Column]:
    return [Column(tr("Easting (m)"), xy[:, 0], 2), Column(tr("Northing (m)"), xy[:, 1], 2)]


def facts_table(title: str, facts: dict[str, Any]) -> Table:
    """Names and values. Facts that are None or blank are left out."""
    known = {name: value for name, value in facts.items() if value not in (None, "")}
    return Table(title, [Column(tr("Item"), list(known)), Column(tr("Value"), list(known.values()))])

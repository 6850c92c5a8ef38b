"""What the logs of all makes share: a table that knows its rejected rows, its draft and its clock."""

import math
from collections.abc import Sequence

import numpy as np

from reservoir_gis.formats.tables.cells import ColumnCells
from reservoir_gis.formats.tables.layout import Layout
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.formats.tables.times import DAY, UNDATED
from reservoir_gis.model.limits import check_rows
from reservoir_gis.support.findings import Finding, Message, phrase

SHORT_GAP = 5.0  # seconds between two fixes
LONGEST_GAP = 30.0


class LogTable(SourceTable):
    """The table of an instrument's log. Its columns begin with x, y and the value.

    `depth_reference` is what the depths are measured from: "transducer", "surface" or "keel".
    `drafts` are those that the log gives for its rows, in metres.
    `assumptions_by_option` holds findings by the name of the import option that settles them.
    """

    def __init__(self, name: str, columns: dict[str, np.ndarray], crs: str | None, lines: np.ndarray) -> None:
        check_rows(len(lines), name)
        # Conversions leave long tails of digits, which the import dialog would show.
        values = [column.round(9) if column.dtype == float else column for column in columns.values()]
        cells = ColumnCells(values, lines.astype(int))
        super().__init__(name, cells, Layout(0, tuple(columns), tuple(columns), headed=True))
        self.crs = crs
        self.positioned = True
        self.depth_reference = "transducer"
        self.drafts = np.zeros(len(lines))
        self.assumptions_by_option: dict[str, Finding] = {}
        self._left_out: dict[Message, np.ndarray] = {}

    def leave_out(self, reason: str, rows: np.ndarray) -> None:
        """Mark rows as no data. `reason` is the key of a phrase, and `rows` a mask."""
        self._left_out[phrase(reason)] = rows.astype(bool)

    def foreign_rows(self, used: list[int]) -> dict[Message, np.ndarray]:
        return dict(self._left_out)


def number(text: str | bytes) -> float:
    """Return a field's number; NaN if it is blank or damaged."""
    try:
        return value if math.isfinite(value := float(text)) else math.nan
    except ValueError:
        return math.nan


def longest_gap(times: np.ndarray) -> float:
    """Return the seconds between two fixes across which positions are interpolated. A longer gap is an outage."""
    steps = np.diff(times)
    steps = steps[steps > 0]
    return float(np.clip(1.5 * np.median(steps), SHORT_GAP, LONGEST_GAP)) if len(steps) else SHORT_GAP


def time_texts(seconds: np.ndarray, zone: str = "") -> np.ndarray:
    """Return seconds since 1970 as ISO 8601, with `zone` at the end. Times with no date give the time of day alone."""
    known = np.isfinite(seconds)
    stamps = np.datetime_as_string(np.round(seconds[known] * 1000).astype("int64").astype("datetime64[ms]"))
    start = 0 if (seconds[known] > UNDATED).any() else len("1970-01-01T")
    texts = np.full(len(seconds), "", object)
    texts[known] = [stamp[start:] + zone for stamp in stamps.tolist()]
    return texts


def running_on(clocks: np.ndarray) -> np.ndarray:
    """Return a log's times of day, counted on past each midnight."""
    known = np.isfinite(clocks)
    counted = clocks.copy()
    counted[known] = np.unwrap(clocks[known], period=DAY)
    return counted


def track_column(names: Sequence[str]) -> dict[str, np.ndarray]:
    """Return the column that names each row's track, if any has a name.

    One or two tracks are whole outings, whose lines are better found from the positions.
    """
    heading = "line" if len(set(names)) > 2 else "recorded track name"
    return {heading: np.array(names, object)} if any(names) else {}

"""What a sample of a table's rows, and the habits of known instruments, tell about its columns."""

import re

import numpy as np

from reservoir_gis.formats.tables.table import SourceTable

CLOCK = 1e9  # seconds or milliseconds since 1970
FEW = 8  # rows, below which a pattern may be chance
_LOWRANCE_RADIUS = 6_356_752.3142
_VIEWER_HEADINGS = {"upperlimit", "lowerlimit", "depthvalid", "positionvalid", "positionx", "positiony", "timeoffsetms"}
_WRITTEN_TIME = re.compile(r"\d:\d\d")


def known(values: np.ndarray) -> np.ndarray:
    """Return the values that are not NaN."""
    return values[np.isfinite(values)]


def spread(values: np.ndarray) -> float:
    """Return the range of the middle four fifths, which spikes do not widen."""
    values = known(values)
    return float(np.ptp(np.percentile(values, [10, 90]))) if len(values) else 0.0


def is_counter(values: np.ndarray, rows: np.ndarray) -> bool:
    """Return whether the values at these rows merely number the rows."""
    found = np.isfinite(values)
    if found.sum() < 2:
        return False
    return bool(np.all(values[found] % 1 == 0) and np.median(np.diff(values[found]) / np.diff(rows[found])) == 1)


def only_rises(values: np.ndarray) -> bool:
    """Return whether the values rise as a clock or a distance run does, though it may start again on each line."""
    steps = np.diff(known(values))
    return bool(np.count_nonzero(steps) >= FEW and np.sum(steps > 0) > 0.9 * np.count_nonzero(steps))


def is_flag(values: np.ndarray) -> bool:
    """Return whether the values are at most two whole numbers."""
    values = known(values)
    return len(values) >= FEW and not (values % 1).any() and len(np.unique(values)) <= 2


def roughness(values: np.ndarray) -> float:
    """Return the step from row to row, over that between any two rows: near 0 along a track, and near 1 for noise."""
    values = known(values)
    if len(values) < FEW or not np.ptp(values):
        return np.nan
    shuffled = np.random.default_rng(0).permutation(values)
    return float(np.abs(np.diff(values)).mean() / np.abs(np.diff(shuffled)).mean())


def measurements(table: SourceTable) -> list[int]:
    """Return the numeric columns, less clocks, names and a leading point number."""
    numeric = [c for c in range(len(table.headings)) if table.is_numeric(c)]
    numeric = [c for c in numeric if np.nanmedian(np.abs(table.sample(c))) < CLOCK]
    numeric = [c for c in numeric if table.headings[c].role not in ("name", "line", "year", "date", "time")]
    return numeric[1:] if len(numeric) > 3 and is_counter(table.sample(numeric[0]), table.sample_rows) else numeric


def is_timed(table: SourceTable) -> bool:
    """Return whether some column is a clock, in numbers or written out."""
    return any(
        np.nanmedian(table.sample(c)) > CLOCK
        if table.is_numeric(c)
        else any(map(_WRITTEN_TIME.search, table.texts(c, table.sample_rows[:5])))
        for c in range(len(table.headings))
    )


def is_deeper_export(table: SourceTable) -> bool:
    """It has no headings: latitude, longitude, depth, and then milliseconds, with or without a temperature."""
    width = len(table.headings)
    clocks = (table.is_numeric(c) and np.nanmedian(table.sample(c)) > 1000 * CLOCK for c in range(3, width))
    return not table.layout.headed and width <= 5 and any(clocks)


def has_confidence(table: SourceTable) -> bool:
    """Echo sounders such as the Ping give one with each distance."""
    return any({"confidence", "conf"} & set(heading.words) for heading in table.headings)


def viewer_headings(table: SourceTable) -> int:
    """Return how many headings are those of Lowrance's viewer. Two may be chance; three are not."""
    return len({"".join(heading.words) for heading in table.headings} & _VIEWER_HEADINGS)


def from_lowrance_mercator(xy: np.ndarray) -> np.ndarray:
    """Return longitudes and latitudes. Lowrance projects them on a sphere with the Earth's polar radius."""
    x, y = (xy / _LOWRANCE_RADIUS).T
    return np.degrees(np.column_stack([x, np.arctan(np.sinh(np.clip(y, -20, 20)))]))

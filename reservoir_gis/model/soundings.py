"""Measured points on the bed."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from reservoir_gis.model.arrays import ReadOnlyArrays
from reservoir_gis.model.grid import Box, bounds_of


@dataclass(frozen=True, eq=False)
class Soundings(ReadOnlyArrays):
    """Positions (n, 2) and bed elevations (n,). `line` numbers each point's survey line, where that is known.

    `line_names` go by those numbers, and may be empty. `time` is in seconds since 1970 on the clock of the log, with
    NaN where a row has none; times with no date count from 1970's first day. `file` is a place in `Source.files`.
    `attributes` are the file's other columns (n,): floats with NaN for a blank, or objects that are all texts.
    `depth` is the depth as read, where it did not hang from the survey's one water level; elsewhere it is NaN.
    """

    xy: np.ndarray
    z: np.ndarray
    line: np.ndarray | None = None
    time: np.ndarray | None = None
    file: np.ndarray | None = None
    line_names: tuple[str, ...] = ()
    attributes: dict[str, np.ndarray] = field(default_factory=dict)
    depth: np.ndarray | None = None

    def __len__(self) -> int:
        return len(self.z)

    @cached_property
    def bounds(self) -> Box:
        return bounds_of(self.xy)

    @cached_property
    def highest(self) -> float:
        """The highest bed level; 0 if there are no soundings."""
        return float(self.z.max()) if len(self) else 0.0

    def take(self, which: np.ndarray) -> "Soundings":
        line, time, file = (None if values is None else values[which] for values in (self.line, self.time, self.file))
        attributes = {name: values[which] for name, values in self.attributes.items()}
        depth = None if self.depth is None else self.depth[which]
        return Soundings(self.xy[which], self.z[which], line, time, file, self.line_names, attributes, depth)

    def depths_below(self, level: float) -> np.ndarray:
        """Below their own water surface where that is known, and else below `level`."""
        return level - self.z if self.depth is None else np.where(np.isnan(self.depth), level - self.z, self.depth)

    def joining(self, own: float | None, other: float | None) -> "Soundings":
        """Return them ready to join a survey at the water level `other`, though they were measured at `own`."""
        return self if own is None or own == other else replace(self, depth=self.depths_below(own))

    def from_file(self, place: int) -> "Soundings":
        return replace(self, file=np.full(len(self), place, np.int32))

    def line_name(self, line: int) -> str:
        """A line with no name goes by its number, from 1."""
        return self.line_names[line] if line < len(self.line_names) else str(line + 1)

    def moved(self, xy: np.ndarray) -> "Soundings":
        return replace(self, xy=xy)


def downward(depths: np.ndarray) -> int:
    """1 if depths are written positive down, as most of them show; else -1."""
    return 1 if np.count_nonzero(depths > 0) >= np.count_nonzero(depths < 0) else -1


def _as_texts(values: np.ndarray) -> np.ndarray:
    if values.dtype == object:
        return values
    distinct, codes = np.unique(values, return_inverse=True)
    return np.array(["" if np.isnan(value) else f"{value:.15g}" for value in distinct], object)[codes]


def _joined_column(columns: list[np.ndarray | None], parts: list[Soundings]) -> np.ndarray:
    """Blank where a part lacks it, and all text if any of it is."""
    filled = [np.full(len(part), np.nan) if values is None else values for values, part in zip(columns, parts)]
    return np.concatenate(list(map(_as_texts, filled)) if any(each.dtype == object for each in filled) else filled)


def _names_of_lines(part: Soundings) -> list[str]:
    return [] if part.line is None else list(map(part.line_name, range(part.line.max(initial=-1) + 1)))


def _with_line_as_attribute(part: Soundings) -> dict[str, np.ndarray]:
    named = {} if part.line is None else {"line": np.array(_names_of_lines(part), object)[part.line]}
    return part.attributes | named


def joined(parts: list[Soundings]) -> Soundings:
    """One set from several. Lines stay distinct; unless every part has them, their names become an attribute.

    The numbers of the files stay as they are, and are kept only if every part has them.
    """
    if len(parts) == 1:
        return parts[0]
    lines, files = [p.line for p in parts if p.line is not None], [p.file for p in parts if p.file is not None]
    offsets, lined = np.cumsum([0, *(line.max(initial=-1) + 1 for line in lines)]), len(lines) == len(parts)
    others = [part.attributes if lined else _with_line_as_attribute(part) for part in parts]
    named = lined and any(part.line_names for part in parts)
    return Soundings(
        np.concatenate([part.xy for part in parts]),
        np.concatenate([part.z for part in parts]),
        np.concatenate([a + b for a, b in zip(lines, offsets)]) if lined else None,
        _joined_column([p.time for p in parts], parts) if any(p.time is not None for p in parts) else None,
        np.concatenate(files) if len(files) == len(parts) else None,
        tuple(name for part in parts for name in _names_of_lines(part)) if named else (),
        {
            name: _joined_column([own.get(name) for own in others], parts)
            for name in dict.fromkeys(name for own in others for name in own)
        },
        _joined_column([p.depth for p in parts], parts) if any(p.depth is not None for p in parts) else None,
    )

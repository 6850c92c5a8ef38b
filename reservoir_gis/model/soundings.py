"""Measured points on the bed."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reservoir_gis.model.grid import Box, bounds_of


@dataclass(frozen=True, eq=False)
class Soundings:
    """Positions (n, 2) and bed elevations (n,). `line` numbers each point's survey line, where that is known."""

    xy: np.ndarray
    z: np.ndarray
    line: np.ndarray | None = None

    def __len__(self) -> int:
        return len(self.z)

    @cached_property
    def bounds(self) -> Box:
        return bounds_of(self.xy)

    def take(self, which: np.ndarray) -> "Soundings":
        return Soundings(self.xy[which], self.z[which], None if self.line is None else self.line[which])

    def moved(self, xy: np.ndarray) -> "Soundings":
        return replace(self, xy=xy)


def downward(depths: np.ndarray) -> int:
    """1 if depths are written positive down, as most of them show; else -1."""
    return 1 if np.count_nonzero(depths > 0) >= np.count_nonzero(depths < 0) else -1


def joined(parts: list[Soundings]) -> Soundings:
    """One set from several. Lines stay distinct, and are kept only if every part has them."""
    if len(parts) == 1:
        return parts[0]
    lines = [part.line for part in parts if part.line is not None]
    offsets = np.cumsum([0, *(line.max(initial=-1) + 1 for line in lines)])
    line = np.concatenate([a + b for a, b in zip(lines, offsets)]) if len(lines) == len(parts) else None
    return Soundings(np.concatenate([p.xy for p in parts]), np.concatenate([p.z for p in parts]), line)

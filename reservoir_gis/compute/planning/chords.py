"""Measuring and cutting lines, and straight ones from bank to bank.

Throughout this folder a line is (k, 2) positions in metres. Lines across an arm are straight, so for them k is 2.
"""

from collections.abc import Sequence

import numpy as np
import shapely

from reservoir_gis.compute.geometry.outline import edges_of

BEARINGS = 18


def line_length(line: np.ndarray) -> float:
    """Return the length of a line (k, 2), in metres."""
    return float(np.hypot(*np.diff(line, axis=0).T).sum())


def total_length(lines: Sequence[np.ndarray]) -> float:
    """Return the length of all the lines, in metres."""
    return sum(map(line_length, lines), 0.0)


def as_shapes(lines: Sequence[np.ndarray]) -> np.ndarray:
    """Return the lines as an array of LineStrings."""
    return np.array([shapely.LineString(line) for line in lines], object)


def wet_parts(outline: shapely.MultiPolygon, lines: Sequence[np.ndarray]) -> list[list[np.ndarray]]:
    """Return each line's stretches on the water."""
    shapes = as_shapes(lines)
    water = shapely.from_wkb(outline.wkb)  # a prepared geometry is for one thread
    shapely.prepare(water)
    found = []
    for line, shape, whole in zip(lines, shapes, shapely.covers(water, shapes)):
        if whole:
            found.append([line])
        else:
            parts = shapely.get_parts(shapely.line_merge(shape & water, directed=True))
            found.append([shapely.get_coordinates(part) for part in parts if part.length > 0])
    return found


def on_water(outline: shapely.MultiPolygon, lines: Sequence[np.ndarray]) -> list[np.ndarray]:
    """Return the longest stretch on the water of each line that has one."""
    return [max(parts, key=line_length) for parts in wet_parts(outline, lines) if parts]


def stations(line: np.ndarray, along: np.ndarray) -> np.ndarray:
    """Return the positions (m, 2) at distances (m,) along a line."""
    ends = np.r_[0, np.cumsum(np.hypot(*np.diff(line, axis=0).T))]
    return np.column_stack([np.interp(along, ends, axis) for axis in line.T])


class Chords:
    """Chords of an outline that is simplified to within `tolerance` metres."""

    def __init__(self, outline: shapely.MultiPolygon, tolerance: float) -> None:
        edges = edges_of(outline.simplify(tolerance))
        self._start = edges[:, :2]
        self._step = edges[:, 2:] - edges[:, :2]
        self._margin = 2 * tolerance

    def through(self, point: np.ndarray, angles: np.ndarray) -> np.ndarray:
        """Return chords (k, 2, 2) through a point at each angle from east, ending just short of the first bank."""
        way = np.column_stack([np.cos(angles), np.sin(angles)])
        offset = self._start - point
        with np.errstate(divide="ignore", invalid="ignore"):
            turn = way[:, :1] * self._step[:, 1] - way[:, 1:] * self._step[:, 0]
            along = (offset[:, 0] * self._step[:, 1] - offset[:, 1] * self._step[:, 0]) / turn
            on_edge = (offset[:, 0] * way[:, 1:] - offset[:, 1] * way[:, :1]) / turn
        met = (on_edge >= 0) & (on_edge <= 1)
        ends = np.column_stack(
            [np.where(met & (sign * along > 0), sign * along, np.inf).min(axis=1) for sign in (-1, 1)]
        )
        ends = np.maximum(np.where(np.isfinite(ends), ends, 0) - self._margin, 0) * [-1, 1]
        return point + ends[..., None] * way[:, None]

    def whole(self, line: np.ndarray) -> np.ndarray:
        """Return a straight line, carried on to both banks."""
        dx, dy = line[1] - line[0]
        return self.through(line.mean(axis=0), np.array([np.arctan2(dy, dx)]))[0]

    def shortest_first(self, point: np.ndarray) -> np.ndarray:
        """Return the chords (k, 2, 2) through a point at every bearing, the shortest first."""
        chords = self.through(point, np.linspace(0, np.pi, BEARINGS, endpoint=False))
        return chords[np.argsort(np.hypot(*(chords[:, 1] - chords[:, 0]).T))]

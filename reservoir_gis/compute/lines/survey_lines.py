"""Putting every sounding in order along its line, so that a survey can be looked at line by line."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.lines.grouping import find_lines, line_numbers, on_principal_axes
from reservoir_gis.compute.lines.stretches import SHORTEST, thinned
from reservoir_gis.compute.lines.tracks import corner_indices, step_lengths, without_strays
from reservoir_gis.model.features import geometry_array
from reservoir_gis.support.progress import SILENT, Progress

MOST_CORNERS = 2000
MOST_STRIPS = 200
Origin = Literal["given", "found", "strips"]


@dataclass(frozen=True, eq=False)
class SurveyLines:
    """For each line: its soundings' indices in order, their distances along it, which never fall, and its path.

    `line_of` gives each sounding's line. Scattered soundings have no lines, and are cut into "strips" instead.
    """

    ids: list[np.ndarray]
    along: list[np.ndarray]
    paths: np.ndarray
    line_of: np.ndarray
    origin: Origin

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def tree(self) -> shapely.STRtree:
        """An index of the paths."""
        return shapely.STRtree(self.paths)


def _order_by_position(xy: np.ndarray) -> np.ndarray:
    """Return an order from one end to the other. A bent line is followed through its minimum spanning tree."""
    along, across = on_principal_axes(xy).T
    if np.ptp(across) <= 0.2 * np.ptp(along) or len(xy) < SHORTEST:
        return np.argsort(along, kind="stable")
    points, square = thinned(xy, np.ptp(along) / 30)
    tree = scipy.sparse.csgraph.minimum_spanning_tree(scipy.spatial.distance.cdist(points, points))
    end = scipy.sparse.csgraph.dijkstra(tree, False, square[along.argmax()]).argmax()
    distance, before = scipy.sparse.csgraph.dijkstra(tree, False, end, return_predecessors=True)
    course = points - points[before.clip(0)]
    course[end] = points[np.argsort(distance)[1]] - points[end]
    course /= np.hypot(*course.T)[:, None]
    within_square = ((xy - points[square]) * course[square]).sum(axis=1)
    return np.argsort(distance[square] + within_square, kind="stable")


def _as_recorded_or_placed(ids: np.ndarray, xy: np.ndarray) -> np.ndarray:
    """Return the indices as recorded, if that is a boat's path: a far shorter way through them shows that it is not."""
    placed = ids[_order_by_position(xy[ids])]
    recorded_length = step_lengths(without_strays(xy[ids])).sum()
    placed_length = step_lengths(without_strays(xy[placed])).sum()
    return ids if recorded_length <= 1.25 * placed_length else placed


def _strips(xy: np.ndarray) -> list[np.ndarray]:
    along, across = on_principal_axes(xy).T
    count = np.clip(math.sqrt(len(xy) * across.std() / (along.std() or 1)) // 2, 1, MOST_STRIPS)
    return [ids[np.argsort(along[ids])] for ids in np.array_split(np.argsort(across), int(count))]


def _ordered_members(
    xy: np.ndarray, line: np.ndarray | None, time: np.ndarray | None
) -> tuple[list[np.ndarray], Origin]:
    if not len(xy):
        return [], "found"
    lines = find_lines(xy, line, time)
    if lines is None:
        return _strips(xy), "strips"
    if lines.in_order:
        return lines.members, lines.origin
    if lines.origin == "given":
        return [_as_recorded_or_placed(ids, xy) for ids in lines.members], "given"
    return [ids[_order_by_position(xy[ids])] for ids in lines.members], "found"


def _trace(xy: np.ndarray) -> tuple[np.ndarray, shapely.LineString]:
    """Return distances, and the path that they are measured on. It is smoothed, as wavering fixes would add length."""
    if len(xy) == 1:
        return np.zeros(1), shapely.LineString([xy[0], xy[0]])
    xy = without_strays(xy)
    lag = min(20, len(xy) - 1)
    spacing = np.hypot(*(xy[lag:] - xy[:-lag]).T).mean() / lag
    window = max(min(int(5 / (spacing or 1)), len(xy) // 10), len(xy) // MOST_CORNERS)
    window |= 1  # odd, so that it has a middle
    smooth = scipy.ndimage.uniform_filter1d(xy - xy[0], window, axis=0, mode="nearest") + xy[0]
    smooth[[0, -1]] = xy[[0, -1]]
    corners = corner_indices(smooth, 0.75, window)
    path = smooth[corners]
    leg = np.searchsorted(corners[1:-1], np.arange(len(xy)), "right")
    lengths = step_lengths(path)
    along_leg = ((xy - path[leg]) * np.diff(path, axis=0)[leg]).sum(axis=1) / np.maximum(lengths[leg], 1e-9)
    along = np.r_[0, np.cumsum(lengths)][leg] + along_leg.clip(0, lengths[leg])
    never_falling = (np.maximum.accumulate(along) + np.minimum.accumulate(along[::-1])[::-1]) / 2
    return never_falling, shapely.LineString(path)


def survey_lines(
    xy: np.ndarray, line: np.ndarray | None = None, time: np.ndarray | None = None, progress: Progress = SILENT
) -> SurveyLines:
    """Return the lines of `find_lines` for soundings at `xy` (n, 2), each put in order and given a path."""
    members, origin = _ordered_members(xy, line, time)
    distances = []
    paths = []
    for number, ids in enumerate(members):
        progress.report(0.5 + 0.5 * number / len(members))
        along, path = _trace(xy[ids])
        distances.append(along)
        paths.append(path)
    return SurveyLines(members, distances, geometry_array(paths), line_numbers(members), origin)


def crossings_of(lines: SurveyLines, place: int, z: np.ndarray, used: np.ndarray) -> np.ndarray:
    """Return where other lines cross the one at `place`, (k, 3): the distance along it, a level, and the other line.

    The level is the other line's, from the levels `z` (n,) of its soundings that are `used` (n,).
    """
    if lines.origin == "strips":
        return np.empty((0, 3))
    path = lines.paths[place]
    others = np.setdiff1d(lines.tree.query(path, "intersects"), [place])
    xy, which = shapely.get_coordinates(shapely.intersection(path, lines.paths[others]), return_index=True)
    points = shapely.points(xy)
    others = others[which]
    along_own = shapely.line_locate_point(path, points)
    along_other = shapely.line_locate_point(lines.paths[others], points)
    rows = []
    for distance, other, at in zip(along_own, others, along_other):
        middle = int(np.searchsorted(lines.along[other], at))
        near = slice(max(middle - 10, 0), middle + 10)
        ids = lines.ids[other][near]
        kept = used[ids]
        if kept.any():
            level = np.interp(at, lines.along[other][near][kept], z[ids[kept]], np.nan, np.nan)
            rows.append((distance, level, other))
    table = np.array(rows, float).reshape(-1, 3)
    return table[np.isfinite(table[:, 1])]

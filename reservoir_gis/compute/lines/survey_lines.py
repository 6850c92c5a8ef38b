"""Putting every sounding on one line, in order along it, so that a survey can be looked at line by line."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.lines.grouping import SHORTEST, find_lines, thinned
from reservoir_gis.compute.lines.tracks import find_track, near_points
from reservoir_gis.model.features import geometry_array
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.progress import SILENT, Progress

TURN = math.radians(45)  # off a line's course, where the next line begins
MOST_CORNERS = 2000
MOST_STRIPS = 200
Origin = Literal["given", "found", "strips"]


@dataclass(frozen=True, eq=False)
class SurveyLines:
    """For each line: its soundings' numbers in order, their distances along it, which never fall, and its path.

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
        return shapely.STRtree(self.paths)


def _steps(xy: np.ndarray) -> np.ndarray:
    return np.hypot(*np.diff(xy, axis=0).T)


def _steadied(xy: np.ndarray) -> np.ndarray:
    """With stray fixes put back between their neighbours, so that they neither bend a line nor cut it."""
    if len(xy) < SHORTEST:
        return xy
    middle = np.column_stack([scipy.ndimage.median_filter(axis, 5, mode="mirror") for axis in xy.T])
    stray = np.hypot(*(xy - middle).T) > max(10 * np.percentile(_steps(xy), 75), 10)
    return np.where(stray[:, None], middle, xy)


def _corners(xy: np.ndarray, tolerance: float, stride: int) -> np.ndarray:
    """The places of the points that Douglas and Peucker's method keeps, of every `stride`-th and the last."""
    some = np.r_[np.arange(0, max(len(xy) - 1, 1), stride), len(xy) - 1]
    simple = shapely.simplify(shapely.linestrings(*xy[some].T, some), tolerance, preserve_topology=False)
    return np.unique(np.r_[0, shapely.get_coordinates(simple, include_z=True)[:, 2], len(xy) - 1]).astype(int)


def _turns(xy: np.ndarray, tolerance: float) -> list[int]:
    """Where a track leaves the course that it has held since its last turn."""
    corners, cuts = _corners(xy, tolerance, len(xy) // 100_000 + 1), [0]
    for here, ahead in pairwise(corners[1:]):
        course, onward = complex(*(xy[here] - xy[cuts[-1]])), complex(*(xy[ahead] - xy[here]))
        if abs(np.angle(onward * course.conjugate())) > TURN:
            cuts.append(int(here))
    # A few soundings in a turn are no line: they stay with the line before, or at the start with the one after.
    kept = [0]
    for cut, end in pairwise([*cuts[1:], len(xy)]):
        # The short pieces of one wide turn stay together.
        behind, beyond = np.hypot(*(xy[[kept[-1], end - 1]] - xy[cut]).T)
        if min(end - cut, cut) >= SHORTEST and (
            max(behind, beyond) > 6 * tolerance or cut - kept[-1] > 5 * (end - cut)
        ):
            kept.append(cut)
    return kept[1:]


def _cut_track(xy: np.ndarray) -> np.ndarray:
    """Where each line but the first starts: after a long gap, or at a turn."""
    xy = _steadied(xy)
    steps, size = _steps(xy), np.ptp(np.percentile(xy, [1, 99], axis=0), axis=0).max()
    pauses = np.flatnonzero(steps > 3 * np.percentile(steps[steps > 0], 75)) + 1
    gaps = pauses[steps[pauses - 1] > size / 25]
    cuts = gaps.tolist()
    for start, end in pairwise([0, *gaps, len(xy)]):
        for turn in _turns(xy[start:end], np.clip(size / 100, 3, 12)):
            # Where the sounder paused in the turn, the line ends exactly there.
            near = pauses[slice(*np.searchsorted(pauses, [start + turn - 2, start + turn + 3]))]
            cuts.append(near[steps[near - 1].argmax()] if len(near) else start + turn)
    return np.unique(cuts).astype(int)


def _on_own_axes(xy: np.ndarray) -> np.ndarray:
    """Coordinates along and across the points' longest extent, which runs eastward or northward."""
    offsets = xy - xy.mean(axis=0)
    axes = np.linalg.eigh(offsets.T @ offsets)[1][:, ::-1]
    return offsets @ (axes * np.sign(axes[np.abs(axes).argmax(axis=0), [0, 1]]))


def _by_position(xy: np.ndarray) -> np.ndarray:
    """An order from one end to the other. A bent line is followed through its shortest tree."""
    along, across = _on_own_axes(xy).T
    if np.ptp(across) <= 0.2 * np.ptp(along) or len(xy) < SHORTEST:
        return np.argsort(along, kind="stable")
    points, cell = thinned(xy, np.ptp(along) / 30)
    tree = scipy.sparse.csgraph.minimum_spanning_tree(scipy.spatial.distance.cdist(points, points))
    end = scipy.sparse.csgraph.dijkstra(tree, False, cell[along.argmax()]).argmax()
    reach, before = scipy.sparse.csgraph.dijkstra(tree, False, end, return_predecessors=True)
    course = points - points[before.clip(0)]
    course[end] = points[np.argsort(reach)[1]] - points[end]
    course /= np.hypot(*course.T)[:, None]
    return np.argsort(reach[cell] + ((xy - points[cell]) * course[cell]).sum(axis=1), kind="stable")


def _in_order(ids: np.ndarray, xy: np.ndarray) -> np.ndarray:
    """As they were recorded, if that is a boat's path: a far shorter way through them shows that it is not."""
    placed = ids[_by_position(xy[ids])]
    recorded, shortest = (_steps(_steadied(xy[order])).sum() for order in (ids, placed))
    return ids if recorded <= 1.25 * shortest else placed


def _grouped(labels: np.ndarray) -> list[np.ndarray]:
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def _strips(xy: np.ndarray) -> list[np.ndarray]:
    along, across = _on_own_axes(xy).T
    count = np.clip(math.sqrt(len(xy) * across.std() / (along.std() or 1)) // 2, 1, MOST_STRIPS)
    return [ids[np.argsort(along[ids])] for ids in np.array_split(np.argsort(across), int(count))]


def _traced(xy: np.ndarray) -> tuple[np.ndarray, shapely.LineString]:
    """Distances, and the path that they are measured on. It is smoothed, since wavering fixes would add length."""
    if len(xy) == 1:
        return np.zeros(1), shapely.LineString([xy[0], xy[0]])
    xy, lag = _steadied(xy), min(20, len(xy) - 1)
    spacing = np.hypot(*(xy[lag:] - xy[:-lag]).T).mean() / lag
    window = max(min(int(5 / (spacing or 1)), len(xy) // 10), len(xy) // MOST_CORNERS) | 1
    smooth = scipy.ndimage.uniform_filter1d(xy - xy[0], window, axis=0, mode="nearest") + xy[0]
    smooth[[0, -1]] = xy[[0, -1]]
    corners = _corners(smooth, 0.75, window)
    path, leg = smooth[corners], np.searchsorted(corners[1:-1], np.arange(len(xy)), "right")
    lengths = _steps(path)
    ahead = ((xy - path[leg]) * np.diff(path, axis=0)[leg]).sum(axis=1) / np.maximum(lengths[leg], 1e-9)
    along = np.r_[0, np.cumsum(lengths)][leg] + ahead.clip(0, lengths[leg])
    return (np.maximum.accumulate(along) + np.minimum.accumulate(along[::-1])[::-1]) / 2, shapely.LineString(path)


def _divided(xy: np.ndarray, line: np.ndarray | None, time: np.ndarray | None) -> tuple[list[np.ndarray], Origin]:
    if line is not None and np.ptp(line) > 0:
        return [_in_order(ids, xy) for ids in _grouped(line)], "given"
    for order in [np.arange(len(xy))] + ([] if time is None else [np.argsort(time, kind="stable")]):
        points = Soundings(xy[order], np.zeros(len(xy)))
        if len(xy) >= 2 * SHORTEST and find_track(points, near_points(points)):
            cuts = _cut_track(points.xy)
            return np.split(order, cuts), "found" if line is None or len(cuts) else "given"
    if (found := find_lines(xy)) is not None:
        groups = [ids[_by_position(xy[ids])] for ids in _grouped(found)]
        places = _on_own_axes(np.array([xy[ids].mean(axis=0) for ids in groups]))[:, 0]
        return [groups[place] for place in np.argsort(places)], "found"
    if line is not None:
        return [_in_order(np.arange(len(xy)), xy)], "given"
    return _strips(xy), "strips"


def survey_lines(
    xy: np.ndarray, line: np.ndarray | None = None, time: np.ndarray | None = None, progress: Progress = SILENT
) -> SurveyLines:
    """The lines that `line` numbers; else a boat's track cut at its turns; else those that the positions show.

    The track is in the order of the rows, or failing that of `time`.
    """
    groups, origin = _divided(xy, line, time) if len(xy) else ([], "found")
    line_of, traces = np.zeros(len(xy), np.int32), []
    for place, ids in enumerate(groups):
        progress.report(0.5 + 0.5 * place / len(groups))
        line_of[ids] = place
        traces.append(_traced(xy[ids]))
    paths = geometry_array([path for _, path in traces])
    return SurveyLines(groups, [along for along, _ in traces], paths, line_of, origin)


def crossings_of(lines: SurveyLines, place: int, z: np.ndarray, used: np.ndarray) -> np.ndarray:
    """(n, 3): the distance of each crossing, the level there by the `used` soundings, and the other line."""
    path, found = lines.paths[place], []
    others = np.setdiff1d(lines.tree.query(path, "intersects"), [place]) if lines.origin != "strips" else np.arange(0)
    xy, which = shapely.get_coordinates(shapely.intersection(path, lines.paths[others]), return_index=True)
    spots, others = shapely.points(xy), others[which]
    here, there = shapely.line_locate_point(path, spots), shapely.line_locate_point(lines.paths[others], spots)
    for distance, other, at in zip(here, others, there):
        middle = int(np.searchsorted(lines.along[other], at))
        near = slice(max(middle - 10, 0), middle + 10)
        ids, along = lines.ids[other][near], lines.along[other][near]
        if (kept := used[ids]).any():
            found.append((distance, np.interp(at, along[kept], z[ids[kept]], np.nan, np.nan), other))
    table = np.array(found, float).reshape(-1, 3)
    return table[np.isfinite(table[:, 1])]

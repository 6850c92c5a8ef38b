"""Lines across every arm at one spacing."""

import math
from collections.abc import Sequence

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.planning.channels import middle_route, pool_ends
from reservoir_gis.compute.planning.chords import Chords, as_shapes, line_length, on_water, stations
from reservoir_gis.compute.shore.mesh import Mesh
from reservoir_gis.support.progress import SILENT, Progress

MOST_LINES = 1000
LEAST_APART = 0.45  # of the spacing: a line stops where it comes nearer than this to another
ARM_LENGTH = 3  # in its own widths: a longer arm gets lines across it
UNCOVERED = 0.8  # of the spacing: water that lies farther from a line needs one more


def least_spacing(mesh: Mesh) -> float:
    """Return the spacing that gives about the most lines allowed. A channel is four of the mesh's widths wide."""
    return mesh.outline.area / (4 * mesh.width) / MOST_LINES


class _Layout:
    def __init__(self, mesh: Mesh, chords: Chords, spacing: float, progress: Progress) -> None:
        self._mesh = mesh
        self._chords = chords
        self._spacing = spacing
        self._progress = progress
        self.lines: list[np.ndarray] = []
        self._taken = as_shapes([])
        self._pools = np.empty(0)
        self.covered = np.zeros(len(mesh), bool)

    def take(self, line: np.ndarray) -> None:
        """Count a line as laid, so that others keep away from it."""
        length = line_length(line)
        nodes = self._mesh.tree.query(stations(line, np.linspace(0, length, 2 + int(length / self._mesh.cell))))[1]
        self.covered[nodes] = True
        self._taken = np.r_[self._taken, as_shapes([line])]
        self._pools = np.r_[self._pools, self._mesh.pool[nodes[len(nodes) // 2]]]

    def _clear_part(self, chord: np.ndarray, point: np.ndarray) -> np.ndarray | None:
        """Return the part of a chord around its point that keeps its distance from the other lines of its pool."""
        apart = LEAST_APART * self._spacing
        line = shapely.LineString(chord)
        others = self._taken[self._pools == self._mesh.pool[self._mesh.tree.query(point)[1]]]
        near = others[shapely.dwithin(others, line, apart)]
        # Flat ends, since what lies beyond the end of a line is land, or another arm.
        parts = shapely.get_parts(line - shapely.union_all(shapely.buffer(near, apart, cap_style="flat")))
        own = parts[shapely.dwithin(parts, shapely.Point(point), 1e-3)] if len(near) else [line]
        return shapely.get_coordinates(own[0])[[0, -1]] if len(own) else None

    def _short_of_arms(self, point: np.ndarray, end: np.ndarray) -> np.ndarray:
        """Return where a line from a point should stop: at its end, or in the mouth of an arm that it would run up."""
        for place in np.linspace(point, end, 10)[1:]:
            if (rest := math.dist(place, end)) < 1.5 * self._spacing:
                break
            if rest > ARM_LENGTH * line_length(self._chords.shortest_first(place)[0]):
                return place
        return end

    def along(self, route: np.ndarray, first: float) -> None:
        """Lay lines square to a route, from a distance along it. In wide water, a long stretch sets the bearing."""
        distances = np.arange(first, line_length(route), self._spacing)
        points = stations(route, distances)
        wet = inside(self._mesh.outline, points)
        for at, point in zip(distances[wet], points[wet]):
            self._progress.check()
            reach = max(line_length(self._chords.shortest_first(point)[0]), 3 * self._mesh.cell)
            dx, dy = np.diff(stations(route, np.array([at - reach, at + reach])), axis=0)[0]
            chord = self._chords.through(point, np.array([math.atan2(dx, -dy)]))[0]
            line = self._clear_part(np.array([self._short_of_arms(point, end) for end in chord]), point)
            if line is not None and line_length(line) > self._mesh.cell:
                self.lines.append(line)
                self.take(line)


def spaced_lines(
    mesh: Mesh, chords: Chords, spacing: float, kept: Sequence[np.ndarray] = (), progress: Progress = SILENT
) -> list[np.ndarray]:
    """Return lines `spacing` metres apart, besides those `kept`.

    They go first along the longest way through each pool, and then up each arm that is still far from a line.
    """
    layout = _Layout(mesh, chords, spacing, progress)
    for line in kept:
        layout.take(line)
    for ends in pool_ends(mesh):
        route = middle_route(mesh, mesh.distance, *ends)
        length = line_length(route)
        count = max(round(length / spacing), 1)
        layout.along(route, (length - (count - 1) * spacing) / 2)
    given_up = np.zeros(len(mesh), bool)
    while len(layout.lines) < 2 * MOST_LINES and layout.covered.any():
        away, _, nearest = scipy.sparse.csgraph.dijkstra(
            mesh.graph, indices=np.flatnonzero(layout.covered), min_only=True, return_predecessors=True
        )
        far = (away > UNCOVERED * spacing + mesh.cell) & ~given_up
        progress.report(1 - far.mean())
        if not far.any():
            break
        head = int(np.where(far, away, 0).argmax())
        count = len(layout.lines)
        route = middle_route(mesh, mesh.distance, int(nearest[head]), head)
        layout.along(route, min(spacing, 0.7 * line_length(route)))
        if len(layout.lines) == count:
            given_up |= np.hypot(*(mesh.xy - mesh.xy[head]).T) < max(spacing / 2, 2 * mesh.cell)
    return [line[[0, -1]] for line in on_water(mesh.outline, layout.lines)]

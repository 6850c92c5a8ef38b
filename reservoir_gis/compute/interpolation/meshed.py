"""What the methods that work on a mesh of the water share."""

from abc import abstractmethod
from copy import copy
from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.contours import contour_band
from reservoir_gis.compute.geometry.outline import inside, polygons_in
from reservoir_gis.compute.geometry.sounded_outline import sounded_outline
from reservoir_gis.compute.interpolation.base import Interpolator
from reservoir_gis.compute.shore.detail import Detail, sounding_noise
from reservoir_gis.compute.shore.mesh import NODES, Mesh
from reservoir_gis.compute.shore.outline import cut_ends, widened
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.parallel import chunks
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, tr

MOST_WEIGHTS = 40


@dataclass(frozen=True)
class Shoreline:
    """The outline is a waterline at `level`, except along its `walls`. With no level it only guides."""

    outline: shapely.MultiPolygon | None = None
    level: float | None = None
    walls: shapely.Geometry | None = None
    thalweg: shapely.Geometry | None = None
    is_bed: bool = True  # other values, such as rainfall, say nothing of where the water is


def mesh_for(shoreline: Shoreline, xy: np.ndarray, z: np.ndarray, nodes: int = NODES) -> Mesh:
    outline, walls = shoreline.outline, shoreline.walls
    if outline is None:
        around = sounded_outline(xy, z if shoreline.is_bed else None)
        return Mesh(polygons_in(around.buffer(0.05 * around.area**0.5)))
    if shoreline.level is None:
        return Mesh(outline, cut_ends(outline) if walls is None else walls, nodes)
    return Mesh(widened(outline, walls, xy, shoreline.level - z), walls, nodes)


class MeshedMethod(Interpolator):
    """It solves for depth on the mesh, below the shore level or else below the highest sounding."""

    _refit_budget = 0
    _least_depth = 0.0
    _with_detail = True
    _fine_depth: np.ndarray | None = None  # what the last step honours, if not the soundings' own depths

    def __init__(self, shoreline: Shoreline, mesh: Mesh | None = None) -> None:
        self._shoreline, self._given_mesh = shoreline, mesh
        self._pinned = shoreline.outline is not None and shoreline.level is not None

    def _prepare(self, xy: np.ndarray, depth: np.ndarray, progress: Progress) -> None:
        """Learn whatever stays the same when soundings are held out."""

    @abstractmethod
    def _solve(self, xy: np.ndarray, depth: np.ndarray, progress: Progress) -> np.ndarray:
        """The depth at every node."""

    def _finish(self, xy: np.ndarray, depth: np.ndarray, progress: Progress) -> None:
        """Whatever only the map needs, and a held-out fit does not."""

    def _in_water(self, xy: np.ndarray) -> np.ndarray:
        within = inside(self._mesh.outline, xy)
        if not self._pinned:
            within[~within] = self._mesh.tree.query(xy[~within])[0] < 3 * self._mesh.cell
        return within

    def _fit(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> None:
        self._mesh = self._given_mesh or mesh_for(self._shoreline, xy, z)
        used = self._in_water(xy)
        if not used.any():
            raise ReservoirError(tr("No sounding lies in the water. Check the boundary, or use IDW."))
        # Points of the waterline itself fall on either side of it by rounding, and nothing is lost with them.
        on_shore = used.all() or inside(self._mesh.outline.buffer(0.05, quad_segs=1), xy[~used])
        self._ignored, xy, z = int(np.sum(np.logical_not(on_shore))), xy[used], z[used]
        self._top = float(self._shoreline.level if self._pinned and self._shoreline.level is not None else z.max())
        self._xy, self._depth = xy, self._top - z
        if np.mean(self._depth < self._least_depth) > 0.75:
            raise ReservoirError(
                tr(
                    "Most soundings lie above the shore level of {level} m. Check that level.",
                    level=number(self._top, 2),
                )
            )
        self._noise = sounding_noise(xy, z, self._mesh.cell)
        self._prepare(xy, self._depth, progress.part(0.1, 0.55))
        self._adopt(self._solve(xy, self._depth, progress.part(0.55, 0.7)))
        self._fit_detail()
        self._finish(xy, self._depth, progress.part(0.75, 1))

    def _adopt(self, depth: np.ndarray) -> None:
        self._detail: Detail | None = None
        self._field = np.maximum(depth, self._least_depth) / self._mesh.node_taper if self._pinned else depth

    def _fit_detail(self) -> None:
        smooth = np.concatenate([self._depth_at(self._xy[part]) for part in chunks(len(self._xy), 100_000)])
        depth = self._depth if self._fine_depth is None else self._fine_depth
        self._detail = Detail(self._xy, depth - smooth, self._noise, self._mesh.cell)

    def _still_suits(self, xy: np.ndarray, z: np.ndarray) -> bool:
        """Soundings can push the mesh's outline out, and a false one must not go on doing so."""
        shoreline = self._shoreline
        if shoreline.outline is None or shoreline.level is None:
            return shoreline.outline is not None
        now = widened(shoreline.outline, shoreline.walls, xy, shoreline.level - z)
        return bool(abs(now.area - self._mesh.outline.area) < self._mesh.cell**2)

    def _roughly(self) -> Self:
        other = copy(self)
        other._with_detail = False
        return other

    def _refitted(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        other, used = copy(self), self._in_water(xy)
        other._has_variance = False
        if used.any():
            other._xy, other._depth = xy[used], self._top - z[used]
            other._adopt(other._solve(other._xy, other._depth, progress))
            if self._with_detail:
                other._fit_detail()
        else:
            other._adopt(np.full(len(self._mesh), np.nan))
        return other

    def _depth_at(self, targets: np.ndarray) -> np.ndarray:
        return self._depth_and_reading(targets)[0]

    def _depth_and_reading(self, targets: np.ndarray) -> tuple[np.ndarray, "scipy.sparse.csr_array", np.ndarray]:
        """The depths (m,), with the corners and the taper by which any other field can be read at the same places."""
        mesh, walls = self._mesh, self._shoreline.walls
        corners, taper = mesh.corners(targets), mesh.taper(targets) if self._pinned else np.ones(len(targets))
        wet, near = taper.copy(), np.flatnonzero(~mesh.offshore(targets))
        if self._pinned and len(near):
            within = inside(mesh.outline, targets[near])
            if walls is not None:  # a point on a wall may fall a hair outside
                within |= inside(walls.buffer(mesh.cell), targets[near])
            wet[near] *= within
        detail = 0 if self._detail is None else self._detail(targets) * np.minimum(8 * wet, 1)
        return corners @ self._field * wet + detail, corners, taper

    @property
    def unsurveyed(self) -> shapely.MultiPolygon | None:
        """Pools with no sounding, and water that is farther from one than the lines are apart."""
        mesh = self._mesh
        sounded = np.unique(mesh.tree.query(self._xy[:: len(self._xy) // 200_000 + 1])[1])
        away = scipy.sparse.csgraph.dijkstra(mesh.graph, indices=sounded, min_only=True)
        limit = max(8 * np.percentile(away, 25), 2 * mesh.width)
        away[~np.isin(mesh.pool, mesh.pool[sounded])] = 2 * limit
        if self._shoreline.outline is None or (
            np.mean(away > limit) < 0.005 and len(np.unique(mesh.pool)) == len(np.unique(mesh.pool[sounded]))
        ):
            return None
        return contour_band(mesh.grid, mesh.spread(away), limit, 2 * away.max(), self._shoreline.outline) or None

    @property
    def findings(self) -> list[Finding]:
        notes = []
        if self._ignored:
            notes.append(finding("beyond-shore", count=self._ignored))
        if self._pinned and self._mesh.outline is not self._shoreline.outline:
            notes.append(finding("deep-at-shore"))
        return notes

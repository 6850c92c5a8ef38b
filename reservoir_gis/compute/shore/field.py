"""A depth that was solved for at the mesh's nodes, read at any position."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import scipy

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.shore.detail import Detail
from reservoir_gis.compute.shore.shoreline import Domain
from reservoir_gis.support.parallel import chunks


class Stencil(NamedTuple):
    """How any field on the nodes is read at m positions: their bilinear weights (m, n), and the taper (m,)."""

    corners: "scipy.sparse.csr_array"
    taper: np.ndarray

    def read(self, untapered: np.ndarray) -> np.ndarray:
        """Return the values (m,) of a field (n,) that `without_taper` has prepared."""
        return self.corners @ untapered * self.taper


def stencil_at(domain: Domain, xy: np.ndarray) -> Stencil:
    """Return the stencil for positions (m, 2)."""
    return Stencil(domain.mesh.corners(xy), domain.taper(xy))


def without_taper(domain: Domain, values: np.ndarray) -> np.ndarray:
    """Return a field (n,) that is zero on a waterline over the taper, which is smooth enough to interpolate."""
    return values / domain.mesh.node_taper if domain.pinned else values


@dataclass(frozen=True, eq=False)
class DepthField:
    """The depth in metres: `untapered` (n,) at the nodes, plus the `detail` that is finer than the mesh."""

    domain: Domain
    untapered: np.ndarray
    detail: Detail | None = None

    def at(self, xy: np.ndarray, stencil: Stencil | None = None) -> np.ndarray:
        """Return the depths (m,) at positions (m, 2), whose stencil may be at hand. Past a waterline they are zero."""
        if stencil is None:
            stencil = stencil_at(self.domain, xy)
        wet = stencil.taper * self._in_water(xy)
        depth = stencil.corners @ self.untapered * wet
        if self.detail is not None:
            depth += self.detail(xy) * np.minimum(8 * wet, 1)
        return depth

    def _in_water(self, xy: np.ndarray) -> np.ndarray:
        wet = np.ones(len(xy), bool)
        if not self.domain.pinned:
            return wet
        mesh = self.domain.mesh
        near_shore = np.flatnonzero(~mesh.offshore(xy))
        if len(near_shore):
            wet[near_shore] = inside(mesh.outline, xy[near_shore])
            walls = self.domain.shoreline.walls
            if walls is not None:  # a point on a wall may fall a hair outside
                wet[near_shore] |= inside(walls.buffer(mesh.cell), xy[near_shore])
        return wet

    def with_detail(self, xy: np.ndarray, depth: np.ndarray, noise: float) -> "DepthField":
        """Return this smooth field, made to honour depths (m,) at positions (m, 2) to within their noise."""
        smooth = np.concatenate([self.at(xy[part]) for part in chunks(len(xy), 100_000)])
        return replace(self, detail=Detail(xy, depth - smooth, noise, self.domain.mesh.cell))


def depth_field(domain: Domain, depth: np.ndarray) -> DepthField:
    """Return the smooth field through depths (n,) at the nodes."""
    if domain.pinned:
        depth = np.maximum(depth, domain.least_depth)
    return DepthField(domain, without_taper(domain, depth))


def unknown_field(domain: Domain) -> DepthField:
    """Return the field that is NaN everywhere, for when no sounding is in the water."""
    return DepthField(domain, np.full(len(domain.mesh), np.nan))

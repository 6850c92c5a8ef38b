"""The shoreline as it was given, and the meshed water within it.

Throughout this folder, n counts the mesh's nodes and m any other points. Positions are (m, 2) in metres, and depth is
positive down.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from reservoir_gis.compute.geometry.outline import inside, polygons_in
from reservoir_gis.compute.geometry.sounded_outline import sounded_outline
from reservoir_gis.compute.shore.mesh import NODES, Mesh
from reservoir_gis.compute.shore.outline import cut_ends, widened

LEAST_OPEN = 0.005  # of an outline: less than this between its walls is a slip of the pen


@dataclass(frozen=True)
class Shoreline:
    """The edge of the water. The `outline` is a waterline at `level` metres, except along its `walls`.

    With no level it is a boundary, which suggests the bed's shape and does not pin it. `thalweg` holds the deepest
    lines, if the user drew them.
    """

    outline: shapely.MultiPolygon | None = None
    level: float | None = None
    walls: shapely.Geometry | None = None
    thalweg: shapely.Geometry | None = None
    is_bed: bool = True  # other values, such as rainfall, say nothing of where the water is

    @cached_property
    def pinned(self) -> bool:
        """Whether the outline is a waterline, on which the depth is zero. One that is walled all round is none."""
        if self.outline is None or self.level is None:
            return False
        if self.walls is None:
            return True
        edge = self.outline.boundary
        return bool(edge.difference(self.walls.buffer(edge.length * 1e-4)).length > LEAST_OPEN * edge.length)


def mesh_for(shoreline: Shoreline, xy: np.ndarray, z: np.ndarray, nodes: int = NODES) -> Mesh:
    """Return a mesh of the water, as the shoreline and the soundings at `xy` (m, 2) with levels `z` (m,) show it."""
    outline = shoreline.outline
    if outline is None:
        around = sounded_outline(xy, z if shoreline.is_bed else None)
        return Mesh(polygons_in(around.buffer(0.05 * around.area**0.5)))
    if shoreline.level is None or not shoreline.pinned:
        walls = cut_ends(outline) if shoreline.walls is None else shoreline.walls
        return Mesh(outline, walls, nodes)
    return Mesh(widened(outline, shoreline.walls, xy, shoreline.level - z), shoreline.walls, nodes)


@dataclass(frozen=True, eq=False)
class Domain:
    """A shoreline with its mesh, on which a depth is solved for.

    `least_depth` is 0 for a bed, which cannot stand above its waterline, and minus infinity for a change.
    """

    shoreline: Shoreline
    mesh: Mesh
    least_depth: float = 0.0

    @property
    def pinned(self) -> bool:
        """Whether the depth is zero on the shore."""
        return self.shoreline.pinned

    def contains(self, xy: np.ndarray) -> np.ndarray:
        """Return which points (m, 2) are in the water. A boundary that is no waterline may be three cells out."""
        within = inside(self.mesh.outline, xy)
        if not self.pinned:
            within[~within] = self.mesh.tree.query(xy[~within])[0] < 3 * self.mesh.cell
        return within

    def taper(self, xy: np.ndarray) -> np.ndarray:
        """Return the factor (m,) that takes a field to zero on a waterline. Without one it is 1."""
        return self.mesh.taper(xy) if self.pinned else np.ones(len(xy))

    def still_fits(self, xy: np.ndarray, z: np.ndarray) -> bool:
        """Return whether other soundings would give the same mesh.

        Soundings can push the mesh's outline out, and a false one that was excluded must not go on doing so.
        """
        shoreline = self.shoreline
        if shoreline.outline is None:
            return False
        if shoreline.level is None or not shoreline.pinned:
            return True
        outline = widened(shoreline.outline, shoreline.walls, xy, shoreline.level - z)
        return bool(abs(outline.area - self.mesh.outline.area) < self.mesh.cell**2)


def domain_for(shoreline: Shoreline, xy: np.ndarray, z: np.ndarray, mesh: Mesh | None = None) -> Domain:
    """Return the domain of a bed with these soundings, on `mesh` if one has been made for them already."""
    return Domain(shoreline, mesh or mesh_for(shoreline, xy, z))

"""Which water a survey's soundings speak for. It depends on where the boat went, and on no method."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.contours import contour_band
from reservoir_gis.compute.geometry.outline import polygons_in
from reservoir_gis.compute.shore.features import local_thickness
from reservoir_gis.compute.shore.mesh import Mesh
from reservoir_gis.compute.shore.outline import typical_width
from reservoir_gis.support.sampling import subsample

NODES = 5000, 30_000  # the fewest, and the most for water that has many narrow arms
MOST_SOUNDINGS = 50_000
# Water is unsounded by degrees: not at all at the first of these distances from a sounding, and wholly at the second.
# They are in spacings of the lines, so water half-way between two lines is sounded.
FADING = 0.55, 0.8
SPACINGS = 1.0, 6.0  # the least and the greatest spacing that is credited, in the mesh's widths
SPACING_OF_A_TRACK = 4.0  # in the mesh's widths: it speaks for the water beside it, up to the banks
SMALLEST_PATCH = 0.01  # of the water
MOST_IN_SPECKS = 0.05  # likewise, for all smaller patches together
MOST_ON_THE_EDGE = 0.4  # of the soundings
SECTION_REACH = 1.5  # in the mesh's widths
LEAST_SPAN = 0.28  # of the way from the bank to mid-channel; lines across span most of it, and a lap next to none
LEAST_ON_BANKS = 0.25  # of the soundings; lines across have half of theirs nearer a bank than mid-channel


class Pattern(Enum):
    """How a boat went. Only lines across the water, or scattered soundings, show the shape of its cross-section."""

    ACROSS = auto()
    LAP = auto()  # round the shore
    TRACK = auto()  # down the middle


@dataclass(frozen=True, eq=False)
class Coverage:
    """How far each node of a `mesh` is `unsounded` (n,), from 0 to 1, and the `pattern` of the soundings."""

    mesh: Mesh
    unsounded: np.ndarray
    pattern: Pattern

    @property
    def node_area(self) -> float:
        """The water that one node stands for, in m²."""
        return self.mesh.outline.area / len(self.mesh)

    def outline(self) -> shapely.MultiPolygon | None:
        """Return the water that is more unsounded than not, without its specks; None if there is none."""
        if not (self.unsounded > 0.5).any():
            return None
        water = self.mesh.outline
        parts = shapely.get_parts(contour_band(self.mesh.grid, self.mesh.spread(self.unsounded), 0.5, 2, water))
        areas = shapely.area(parts)
        large = areas > SMALLEST_PATCH * water.area
        specks_add_up = areas[~large].sum() > MOST_IN_SPECKS * water.area
        return polygons_in(parts if specks_add_up else parts[large]) or None

    def shared_with(self, other: "Coverage") -> "Coverage":
        """Return what two surveys on one mesh have both covered."""
        pattern = other.pattern if self.pattern == Pattern.ACROSS else self.pattern
        return Coverage(self.mesh, np.maximum(self.unsounded, other.unsounded), pattern)


def coarse_mesh(outline: shapely.MultiPolygon) -> Mesh:
    """Return a mesh that is just fine enough to tell what was covered: about eight nodes across a channel."""
    return Mesh(outline, nodes=int(np.clip(outline.area / (typical_width(outline) / 2) ** 2, *NODES)))


def coverage_of(mesh: Mesh, xy: np.ndarray) -> Coverage:
    """Return what soundings at `xy` (m, 2) cover. Distances are by water, and a pool with none is unsounded."""
    apart, nearest = mesh.tree.query(xy[subsample(len(xy), MOST_SOUNDINGS)])
    sounded = np.unique(nearest[apart <= max(2 * mesh.cell, apart.min())])
    gap, _, source = scipy.sparse.csgraph.dijkstra(mesh.graph, indices=sounded, min_only=True, return_predecessors=True)
    pattern = _pattern(mesh, sounded)
    spacing = _usual_spacing(mesh, gap, source) if pattern == Pattern.ACROSS else SPACING_OF_A_TRACK * mesh.width
    unsounded = np.interp(gap / spacing, FADING, (0, 1))
    unsounded[~np.isin(mesh.pool, mesh.pool[sounded])] = 1
    if pattern == Pattern.LAP:  # nothing tells what lies farther out than the boat went
        farther_out = (mesh.distance - mesh.distance[source]) / mesh.width
        unsounded = np.maximum(unsounded, np.interp(farther_out, (0.2, 0.6), (0, 1)))
    return Coverage(mesh, unsounded, pattern)


def _pattern(mesh: Mesh, sounded: np.ndarray) -> Pattern:
    """Return the pattern of the `sounded` nodes (k,). Soundings that stand alone sample banks and middle alike."""
    tree = scipy.spatial.cKDTree(mesh.xy[sounded])
    step = np.median(tree.query(tree.data, [3])[0])
    if step > max(0.6 * mesh.width, 3 * mesh.cell):
        return Pattern.ACROSS
    if np.mean(mesh.distance[sounded] < 2 * mesh.cell) > MOST_ON_THE_EDGE:
        return _pattern_on_the_edge(mesh, tree, max(2 * step, 3 * mesh.cell))
    if _keeps_to_the_middle(mesh, sounded):
        return Pattern.TRACK
    return Pattern.LAP if _follows_the_shore(mesh, sounded) else Pattern.ACROSS


def _pattern_on_the_edge(mesh: Mesh, sounded: "scipy.spatial.cKDTree", link: float) -> Pattern:
    """Return the pattern of soundings that mostly lie on the outline, as they do when that was drawn round them.

    A few lines lie apart. A track or a lap is one chain, with links of at most `link` metres; a lap is a closed one.
    """
    chain = scipy.sparse.csgraph.connected_components(sounded.sparse_distance_matrix(sounded, link), directed=False)[1]
    beside = sounded.query(mesh.xy)[0] <= link
    fills_the_water = beside.mean() > 0.9 and mesh.width > link
    if np.bincount(chain).max() < 0.7 * len(chain) or fills_the_water:
        return Pattern.ACROSS
    cells = np.zeros(mesh.grid.shape, bool)
    cells[mesh.rows[beside], mesh.columns[beside]] = True
    enclosed = scipy.ndimage.binary_fill_holes(cells) & ~cells
    return Pattern.LAP if enclosed.sum() > 0.2 * len(mesh) else Pattern.TRACK


def _usual_spacing(mesh: Mesh, gap: np.ndarray, source: np.ndarray) -> float:
    """Return the metres between neighbouring lines, from the nodes that have a sounding on either side.

    `gap` (n,) is each node's distance from the sounded node `source` (n,). Water beyond the last line has a sounding on
    one side only, so however much of it there is, it does not widen the spacing.
    """
    links = mesh.graph.tocoo()
    across = gap[links.row] + gap[links.col] + links.data
    between = np.hypot(*(mesh.xy[source[links.row]] - mesh.xy[source[links.col]]).T)
    midway = (between > 0.8 * across) & (across > 1.5 * links.data)
    least, most = np.multiply(SPACINGS, mesh.width)
    if not midway.any():
        return float(2 * least)
    return float(np.clip(np.median(across[midway]), least, most))


def _follows_the_shore(mesh: Mesh, sounded: np.ndarray) -> bool:
    """Return whether neighbouring soundings are all about as far from the shore, though the water around is not."""
    size = 2 * round(SECTION_REACH * mesh.width / mesh.cell) + 1

    def span(nodes: np.ndarray) -> np.ndarray:
        """Return the range (k,) of the distances from the shore among some nodes, near each sounded one."""
        cells = np.full((2, *mesh.grid.shape), -np.inf, np.float32)
        cells[:, mesh.rows[nodes], mesh.columns[nodes]] = mesh.distance[nodes], -mesh.distance[nodes]
        ends = scipy.ndimage.maximum_filter(cells, (1, size, size))
        return ends[:, mesh.rows[sounded], mesh.columns[sounded]].sum(axis=0)

    return bool(np.median(span(sounded) / np.maximum(span(np.arange(len(mesh))), 1e-9)) < LEAST_SPAN)


def _keeps_to_the_middle(mesh: Mesh, sounded: np.ndarray) -> bool:
    """Return whether few soundings lie nearer to a bank than to mid-channel, though much of the water does."""
    on_bank = mesh.distance < 0.5 * local_thickness(mesh)
    return bool(on_bank[sounded].mean() < min(LEAST_ON_BANKS, 0.5 * on_bank.mean()))

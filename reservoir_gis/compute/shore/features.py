"""Numbers that describe each place on the water by the shape of the shoreline around it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import scipy

from reservoir_gis.compute.shore.mesh import Mesh, solver
from reservoir_gis.compute.shore.outline import embankments
from reservoir_gis.compute.shore.routes import distances_from
from reservoir_gis.support.parallel import run_parallel
from reservoir_gis.support.progress import Progress

Places = dict[str, np.ndarray]  # lengths are in units of the mesh's width; "log" features are their logarithms

LANDMARKS = 40
DIMENSIONS = 8
UNPINNED_OFFSET = 0.1


def take(places: Places, which: np.ndarray | slice) -> Places:
    """Return the features of some of the places."""
    return {name: values[which] for name, values in places.items()}


def _landmark_scaling(mesh: Mesh, progress: Progress) -> np.ndarray:
    """Return coordinates (n, at most 8), in metres, in which straight distance is close to the distance by water.

    This is landmark multidimensional scaling (de Silva and Tenenbaum), with the farthest chosen first. With Δ their
    squared distances and H the centring matrix, -HΔH / 2 = VΛVᵀ; a node at squared distances δ from them lies at
    -Λ^(-1/2) Vᵀ (δ - mean Δ) / 2.
    """
    landmarks = [int(mesh.distance.argmax())]
    rows = []
    nearest = np.full(len(mesh), np.inf)
    for _ in range(LANDMARKS):
        progress.check()
        rows.append(distances_from(mesh.graph, landmarks[-1]))
        nearest = np.minimum(nearest, rows[-1])
        landmarks.append(int(nearest.argmax()))
    squares = np.square(rows)
    between = squares[:, landmarks[:-1]]
    centring = np.eye(LANDMARKS) - 1 / LANDMARKS
    sizes, axes = np.linalg.eigh(-0.5 * centring @ between @ centring)
    kept = np.flatnonzero(sizes > 1e-6 * sizes[-1])[-DIMENSIONS:]
    return -0.5 * (squares - between.mean(axis=1)[:, None]).T @ (axes[:, kept] / np.sqrt(sizes[kept]))


def local_thickness(mesh: Mesh) -> np.ndarray:
    """Return the radius (n,) of the largest disc of water that covers each node (Hildebrand and Rüegsegger)."""
    thickness = mesh.distance.copy()
    for radius in np.geomspace(min(2 * mesh.cell, 0.5 * thickness.max()), 0.99 * thickness.max(), 16):
        centres = scipy.spatial.cKDTree(mesh.xy[(mesh.distance >= radius) & (mesh.distance < radius + 2 * mesh.cell)])
        gap = centres.query(mesh.xy, eps=0.05, distance_upper_bound=1.15 * radius)[0]
        thickness[np.isfinite(gap) & (thickness < radius)] = radius
    return thickness


def _stiffness(mesh: Mesh) -> "scipy.sparse.csr_array":
    """Return -∇², with a trace of decay that holds a pool which has no shore."""
    return mesh.laplacian(pinned=True) + scipy.sparse.eye_array(len(mesh)) / (100 * mesh.width) ** 2


def _torsion_features(mesh: Mesh, distance: np.ndarray) -> Places:
    # In a channel, -∇²u = 1 gives u = (w² - x²) / 2: so the half-width w, and x, follow from u and its slope.
    u = solver(_stiffness(mesh))(np.ones(len(mesh)))
    width = mesh.width
    slope = mesh.gradient(u)
    half_width = np.sqrt(2 * u + (slope**2).sum(axis=1))
    return {
        "log torsion ratio": np.log(u / distance / width),
        "log half width": np.log(half_width / width),
        "log valley width": np.log(mesh.smoothed(half_width, 3 * width, distance / width + 0.05) / width),
        "side": slope / half_width[:, None],
    }


def _heat_features(mesh: Mesh, distance: np.ndarray) -> Places:
    """Return the distance to the shore with its corners rounded off."""
    found = {}
    stiffness = _stiffness(mesh)
    shore = (mesh.laplacian(pinned=True) @ np.ones(len(mesh))).clip(0)
    for name, reach in (("near", 0.2 * mesh.width), ("far", 0.6 * mesh.width)):
        heat = solver(scipy.sparse.eye_array(len(mesh)) + reach**2 * stiffness)(reach**2 * shore)
        heat_distance = -reach * np.log(np.clip(heat, 1e-300, 1 - 1e-9))
        found[f"log {name} heat distance"] = np.log(np.clip(heat_distance / distance, 0.05, 20))
    return found


def _dam_feature(mesh: Mesh, distance: np.ndarray) -> Places:
    crest = mesh.near(embankments(mesh.outline, mesh.width), mesh.cell)
    if not crest.any():
        return {"log dam": np.zeros(len(mesh))}
    past_dam = np.maximum(scipy.spatial.cKDTree(mesh.rim[~crest]).query(mesh.xy)[0], distance)
    return {"log dam": np.log((past_dam + 0.3 * mesh.width) / (distance + 0.3 * mesh.width))}


def _thickness_feature(mesh: Mesh) -> Places:
    thickness = mesh.smoothed(local_thickness(mesh), 0.3 * mesh.width, np.ones(len(mesh)))
    return {"log thickness": np.log(thickness / mesh.width)}


def _position_feature(mesh: Mesh, progress: Progress) -> Places:
    """Return a position that is half by water and half direct: scaling alone can fold a small arm flat."""
    position = np.hstack([_landmark_scaling(mesh, progress), mesh.xy - mesh.xy.mean(axis=0)])
    return {"position": position / mesh.width / 2**0.5}


def _with_distance(places: Places, distance: np.ndarray) -> Places:
    """Return the places with the features that follow from their distance (m,) to the shore, in widths."""
    return places | {
        "distance": distance,
        "log distance": np.log(distance),
        "log offshore": np.log1p(distance),
        "root torsion": np.sqrt(2 * distance * np.exp(places["log torsion ratio"])),
    }


@dataclass(frozen=True, eq=False)
class ShoreFeatures:
    """The features of every node (`nodes`), and of any other points (`at`). Lengths are in units of the mesh's width.

    With d the distance to the shore, and u Prandtl's torsion function (-∇²u = 1, and u = 0 on the shore):

    distance, offshore      d, and 1 + d
    torsion ratio           u / d
    root torsion            √(2u), which is a half circle across a straight channel
    half width              √(2u + |∇u|²), which is exact in a straight channel
    side                    ∇u over the half width, (n, 2): a unit vector at a bank, and zero in mid-channel
    heat distance           -t log v over d, where v - t²∇²v = 0 and v = 1 on the shore (Varadhan); for two reaches t
    valley width            the half width, averaged along the valley
    thickness               the local thickness
    dam                     the distance to a natural bank over d, which is above 1 only near an embankment
    known depth             a depth that is known already, over that which d alone suggests; 1 with none
    position                (n, up to 10), half by water and half direct
    pool                    the number of the outline's part

    `smooth` are those that can be interpolated between nodes. `offset` is added to d, so that the shape does not fall
    quite to zero on a boundary that is no waterline.
    """

    mesh: Mesh
    offset: float
    smooth: Places
    nodes: Places

    def with_known_depth(self, depth: np.ndarray) -> "ShoreFeatures":
        """Return the features with a known depth (n,), for mapping what follows that depth, as silt does."""
        usual = usual_shape(self.mesh)
        relative = np.maximum(depth, 0) / (np.abs(depth).mean() or 1)
        feature = {"log known depth": np.log((relative + 0.05) / (usual / usual.mean() + 0.05))}
        return replace(self, smooth=self.smooth | feature, nodes=self.nodes | feature)

    def at(self, xy: np.ndarray) -> Places:
        """Return the features at positions (m, 2). The distance is exact, and the others are interpolated."""
        mesh = self.mesh
        corners = mesh.corners(xy)
        places = {name: corners @ values for name, values in self.smooth.items()}
        places["pool"] = mesh.pool[corners.argmax(axis=1)]
        distance = np.maximum(mesh.shore_distance(xy), mesh.cell / 8)
        return _with_distance(places, distance / mesh.width + self.offset)


def _node_distance(mesh: Mesh) -> np.ndarray:
    """Return each node's distance (n,) to the shore, in metres, kept off zero."""
    return np.maximum(mesh.distance, mesh.cell / 20)


def usual_shape(mesh: Mesh) -> np.ndarray:
    """Return the depth (n,), to no scale, that the distance from the shore alone suggests."""
    distance = _node_distance(mesh) / mesh.width
    return distance / (1 + distance) ** 0.7


def shore_features(mesh: Mesh, pinned: bool, progress: Progress) -> ShoreFeatures:
    """Return the features of a mesh, whose outline is a waterline if `pinned`."""
    distance = _node_distance(mesh)
    parts: list[Callable[[], Places]] = [
        partial(_torsion_features, mesh, distance),
        partial(_position_feature, mesh, progress.muted()),
        partial(_thickness_feature, mesh),
        partial(_heat_features, mesh, distance),
        partial(_dam_feature, mesh, distance),
    ]
    smooth = {"log known depth": np.zeros(len(mesh))}
    for found in run_parallel(lambda part: part(), parts, progress):
        smooth |= found
    offset = 0.0 if pinned else UNPINNED_OFFSET
    nodes = _with_distance(smooth | {"pool": mesh.pool}, distance / mesh.width + offset)
    return ShoreFeatures(mesh, offset, smooth, nodes)

"""Numbers that describe each place on the water by the shape of the shoreline around it."""

import numpy as np
import scipy

from reservoir_gis.compute.shore.mesh import Mesh, solver
from reservoir_gis.compute.shore.outline import embankments
from reservoir_gis.support.progress import Progress

Places = dict[str, np.ndarray]  # lengths are in units of the mesh's width; "log" features are their logarithms

LANDMARKS = 40
DIMENSIONS = 8
UNPINNED_OFFSET = 0.1


def take(places: Places, which: np.ndarray | slice) -> Places:
    return {name: values[which] for name, values in places.items()}


def _by_water(mesh: Mesh, progress: Progress) -> np.ndarray:
    """Coordinates in which straight distance is close to the distance by water: landmark scaling."""
    landmarks, rows = [int(mesh.distance.argmax())], []
    for _ in range(LANDMARKS):
        progress.check()
        rows.append(scipy.sparse.csgraph.dijkstra(mesh.graph, indices=landmarks[-1]))
        landmarks.append(int(np.min(rows, axis=0).argmax()))
    squares = np.square(rows)
    between, centring = squares[:, landmarks[:-1]], np.eye(LANDMARKS) - 1 / LANDMARKS
    sizes, axes = np.linalg.eigh(-0.5 * centring @ between @ centring)
    kept = np.flatnonzero(sizes > 1e-6 * sizes[-1])[-DIMENSIONS:]
    return -0.5 * (squares - between.mean(axis=1)[:, None]).T @ (axes[:, kept] / np.sqrt(sizes[kept]))


def _thickness(mesh: Mesh) -> np.ndarray:
    """The radius of the largest disc of water that covers each node."""
    thickness = mesh.distance.copy()
    for radius in np.geomspace(min(2 * mesh.cell, 0.5 * thickness.max()), 0.99 * thickness.max(), 16):
        centres = scipy.spatial.cKDTree(mesh.xy[(mesh.distance >= radius) & (mesh.distance < radius + 2 * mesh.cell)])
        gap = centres.query(mesh.xy, eps=0.05, distance_upper_bound=1.15 * radius)[0]
        thickness[np.isfinite(gap) & (thickness < radius)] = radius
    return thickness


class ShoreFeatures:
    """Without `pinned`, the outline only guides, and the shape does not fall quite to zero on it.

    `guide` is a depth at each node that is known already, for mapping what follows it, as silt does.
    """

    def __init__(self, mesh: Mesh, pinned: bool, progress: Progress, guide: np.ndarray | None = None) -> None:
        self._mesh, self._offset = mesh, 0.0 if pinned else UNPINNED_OFFSET
        width, ones = mesh.width, np.ones(len(mesh))
        distance = np.maximum(mesh.distance, mesh.cell / 20)
        identity = scipy.sparse.eye_array(len(mesh))
        stiffness = mesh.laplacian(pinned=True) + identity / (100 * width) ** 2
        # In a channel, -∇²u = 1 gives u = (w² - x²) / 2: so the half-width w, and x, follow from u and its slope.
        u = solver(stiffness)(ones)
        slope = mesh.gradient(u)
        half_width = np.sqrt(2 * u + (slope**2).sum(axis=1))
        progress.report(0.2)
        fields = {"openness": u / distance / width, "half width": half_width / width}
        for name, reach in (("soft", 0.2 * width), ("softer", 0.6 * width)):
            # The distance to the shore with its corners rounded off, after Varadhan.
            echo = solver(identity + reach**2 * stiffness)(reach**2 * (mesh.laplacian(pinned=True) @ ones).clip(0))
            fields[name] = np.clip(-reach * np.log(np.clip(echo, 1e-300, 1 - 1e-9)) / distance, 0.05, 20)
        fields["valley width"] = mesh.smoothed(half_width, 3 * width, distance / width + 0.05) / width
        fields["thickness"] = mesh.smoothed(_thickness(mesh), 0.3 * width, ones) / width
        natural = ~mesh.near(embankments(mesh.outline, width), mesh.cell)
        past_dam = np.maximum(scipy.spatial.cKDTree(mesh.rim[natural]).query(mesh.xy)[0], distance)
        fields["dam"] = (past_dam + 0.3 * width) / (distance + 0.3 * width)
        usual = (distance / width) / (1 + distance / width) ** 0.7
        fields["guide"] = (
            ones
            if guide is None
            else (np.maximum(guide, 0) / (np.abs(guide).mean() or 1) + 0.05) / (usual / usual.mean() + 0.05)
        )
        progress.report(0.6)
        self._fields = {f"log {name}": np.log(values) for name, values in fields.items()}
        self._fields["side"] = slope / half_width[:, None]
        # Half by water and half direct: scaling alone can fold a small arm flat.
        self._fields["position"] = (
            np.hstack([_by_water(mesh, progress), mesh.xy - mesh.xy.mean(axis=0)]) / width / 2**0.5
        )
        self.nodes = self._complete(self._fields | {"pool": mesh.pool}, distance)

    def _complete(self, places: Places, distance: np.ndarray) -> Places:
        distance = distance / self._mesh.width + self._offset
        derived = {"log distance": np.log(distance), "log offshore": np.log1p(distance), "distance": distance}
        return places | derived | {"dome": np.sqrt(2 * distance * np.exp(places["log openness"]))}

    def at(self, xy: np.ndarray) -> Places:
        mesh, corners = self._mesh, self._mesh.corners(xy)
        places = {name: corners @ values for name, values in self._fields.items()}
        places["pool"] = mesh.pool[corners.argmax(axis=1)]
        return self._complete(places, np.maximum(mesh.shore_distance(xy), mesh.cell / 8))

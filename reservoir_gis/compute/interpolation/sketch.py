"""The shore-guided method at its roughest, for a first look while the real map is made."""

import numpy as np

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.interpolation.base import Estimate, Interpolator, References
from reservoir_gis.compute.interpolation.shore import posterior_estimate, posterior_references, require_outline
from reservoir_gis.compute.shore.observations import observe
from reservoir_gis.compute.shore.posterior import condition
from reservoir_gis.compute.shore.prior import read_shoreline
from reservoir_gis.compute.shore.shoreline import Domain, Shoreline, mesh_for
from reservoir_gis.compute.shore.sites import choose_sites
from reservoir_gis.support.findings import Message, phrase
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.sampling import subsample

NODES = 2500
SITES = 250
MOST_SOUNDINGS = 3000


class Sketch(Interpolator):
    """The first two stages on a coarse mesh, with few sites and the default hyperparameters. It gives no error.

    The soundings at `xy` (m, 2) with levels `z` (m,) only shape the mesh; it has still to be fitted.
    """

    _refit_budget = 0

    def __init__(self, shoreline: Shoreline, xy: np.ndarray, z: np.ndarray) -> None:
        require_outline(shoreline)
        self._domain = Domain(shoreline, mesh_for(shoreline, *sketched(xy, z), NODES))

    def _fit(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> None:
        observations = observe(self._domain, xy, z)
        prior = read_shoreline(self._domain, observations, progress.part(0.1, 0.4))
        sites = choose_sites(prior, observations, progress.part(0.4, 0.7), SITES)
        self._posterior = condition(prior, sites, observations, progress.part(0.7, 1))

    def _estimate(self, targets: np.ndarray) -> Estimate:
        return posterior_estimate(self._posterior, None, targets)

    def _references(self, target: np.ndarray) -> References:
        return posterior_references(self._posterior, target)

    @property
    def description(self) -> Message:
        return phrase("shore-guided")


def sketched(xy: np.ndarray, z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return as many of the positions (m, 2) and levels (m,) as a sketch needs."""
    sample = subsample(len(z), MOST_SOUNDINGS)
    return xy[sample], z[sample]


def mean_depth_of_sketch(shoreline: Shoreline, xy: np.ndarray, z: np.ndarray) -> float:
    """Return the mean depth, in metres, of a sketch of soundings at `xy` (m, 2) with levels `z` (m,)."""
    xy, z = sketched(xy, z)
    sketch = Sketch(shoreline, xy, z).fit(xy, z)
    nodes = sketch._domain.mesh.xy
    assert shoreline.outline is not None
    return float(sketch._posterior.depth.at(nodes[inside(shoreline.outline, nodes)]).mean())

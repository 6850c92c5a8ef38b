"""Interpolating the change of a bed, where it was measured twice along the same lines."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from reservoir_gis.compute.interpolation.meshed import Shoreline
from reservoir_gis.compute.interpolation.shore import Shore
from reservoir_gis.compute.shore.mesh import Mesh


class Change(Shore):
    """Of either sign, zero on a waterline, and larger where `depth_at` says that the water is deep."""

    _least_depth = -np.inf

    def __init__(self, shoreline: Shoreline, mesh: Mesh, depth_at: Callable[[np.ndarray], np.ndarray]) -> None:
        super().__init__(replace(shoreline, level=None if shoreline.level is None else 0.0), mesh)
        self._bed_depth = depth_at

    def _guide(self) -> np.ndarray:
        return np.nan_to_num(self._bed_depth(self._mesh.xy))

    def _with_thalweg(self, first: np.ndarray, *_: object) -> np.ndarray:
        """The guide has the thalweg in it already."""
        return first

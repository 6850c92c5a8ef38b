"""The ground around a reservoir, and how the water spreads over it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reservoir_gis.model.arrays import ReadOnlyArrays, as_stored
from reservoir_gis.model.grid import Grid, Surface
from reservoir_gis.support.findings import Finding


@dataclass(frozen=True, eq=False)
class Terrain(ReadOnlyArrays):
    """Heights in the reservoir's coordinate system, NaN where unknown. The water that it shows is still in it."""

    grid: Grid
    z: np.ndarray
    sources: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "z", as_stored(self.z))
        super().__post_init__()

    @cached_property
    def surface(self) -> Surface:
        return Surface(self.grid, self.z)


@dataclass(frozen=True)
class Spill:
    """The level at which the water first leaves its valley, and where. `off_terrain` is whether the data end there."""

    level: float
    x: float
    y: float
    off_terrain: bool


@dataclass(frozen=True, eq=False)
class Rise(ReadOnlyArrays):
    """What the land adds to a bed's storage, as the water rises above the `shore` level.

    `layers` are (3, k), rising: a level, the area in m² that the water reaches there, and the m³ of the hollows that
    then fill at once. `height_error` is the standard error of a terrain's heights; None if there is no terrain, and
    the banks' slope was continued.
    """

    shore: float
    layers: np.ndarray
    height_error: float | None = None
    spill: Spill | None = None


@dataclass(frozen=True, eq=False)
class Land(ReadOnlyArrays):
    """The ground `z` around a shoreline, and the level at which the lake `floods` each cell; NaN if it never does."""

    grid: Grid
    z: np.ndarray
    floods: np.ndarray
    rise: Rise

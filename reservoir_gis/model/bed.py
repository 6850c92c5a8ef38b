"""Beds on a grid: the map of a survey, and an earlier bed that guides one."""

from dataclasses import dataclass

import numpy as np
from shapely import MultiPolygon

from reservoir_gis.model.arrays import ReadOnlyArrays, as_stored, read_only
from reservoir_gis.model.grid import Grid, Surface
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.volume import Leeway
from reservoir_gis.support.findings import Finding, Message


@dataclass(frozen=True, eq=False)
class BedMap:
    """A computed bed, with what it was made from.

    `fingerprint` is that of its survey's inputs, and `others_fingerprint` that of the reservoir's other surveys, when
    it was made. By these and the `settings`, a map is known to be out of date.
    """

    surface: Surface
    outline: MultiPolygon
    settings: MethodSettings
    fingerprint: str
    method: Message
    findings: tuple[Finding, ...] = ()  # its own; `workflows.mapping.findings` adds those of its inputs
    provenance: str = ""  # JSON: its inputs in words, for the report
    unsurveyed: MultiPolygon | None = None
    error_of_mean: float | None = None  # the standard error of the mean depth, where the method gives one
    spikes: int = 0  # how many of its soundings are flagged as spikes or stray fixes
    series: tuple[str, ...] = ()  # the keys of the surveys whose beds were found together, if this was one of them
    others_fingerprint: str = ""
    leeway: Leeway | None = None  # of the unsurveyed water
    adds_up: bool = False  # its cells sum to its volumes; up to release 0.2.0 those had a correction of their own
    shore_level: float | None = None  # of its outline, where that is the waterline of a whole series

    def __post_init__(self) -> None:
        # A bare surface stays writable, since the public interpolators hand one to their caller.
        z = read_only(self.surface.z)
        variance = None if self.surface.variance is None else read_only(self.surface.variance)
        if z is not self.surface.z or variance is not self.surface.variance:
            object.__setattr__(self, "surface", Surface(self.surface.grid, z, variance))


@dataclass(frozen=True, eq=False)
class EarlierBed(ReadOnlyArrays):
    """A denser survey, old contours or the valley before the dam, as levels (rows, columns) that guide a map."""

    grid: Grid
    z: np.ndarray
    source: str
    findings: tuple[Finding, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "z", as_stored(self.z))
        super().__post_init__()

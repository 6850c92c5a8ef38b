"""What is known of a reservoir's past capacity, and the change between two surveys."""

from dataclasses import dataclass

import numpy as np
from shapely import MultiPolygon

from reservoir_gis.model.alignment import Alignment
from reservoir_gis.model.arrays import ReadOnlyArrays
from reservoir_gis.model.grid import Grid
from reservoir_gis.model.volume import Leeway
from reservoir_gis.support.findings import Finding, Message


@dataclass(frozen=True, eq=False)
class CapacityTable(ReadOnlyArrays):
    """An earlier table: volumes in m³ at rising levels, and areas in m² if it gave them."""

    year: int
    level: np.ndarray
    volume: np.ndarray
    area: np.ndarray | None = None
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True, eq=False)
class Comparison(ReadOnlyArrays):
    """`earlier` and `later` are surveys' keys. `change` is the later bed minus the earlier, so deposit is positive.

    Change below `limit` cannot be told from error. The `fingerprint` is of the method and of the surveys: these
    two, and the `others` whose beds were found with them.
    """

    earlier: str
    later: str
    fingerprint: str
    grid: Grid
    outline: MultiPolygon
    later_bed: np.ndarray
    change: np.ndarray
    limit: np.ndarray
    error_of_mean: float | None
    method: Message
    findings: tuple[Finding, ...] = ()
    others: tuple[str, ...] = ()
    unsounded: MultiPolygon | None = None  # the water that one survey, or both, did not reach
    leeway: Leeway | None = None
    alignment: Alignment | None = None  # of the later survey on the earlier; None if the soundings cannot tell

    @property
    def keys(self) -> tuple[str, ...]:
        """The keys of all the surveys that it was made from."""
        return self.earlier, self.later, *self.others

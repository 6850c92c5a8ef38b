"""Independent check points, and the standard that a map is tested against."""

from dataclasses import dataclass, field

import numpy as np

from reservoir_gis.model.arrays import ReadOnlyArrays, no_ids


@dataclass(frozen=True, eq=False)
class CheckPoints(ReadOnlyArrays):
    """`field` and `mapped` are (n, 3), NaN where not known. With no `mapped`, heights are read from the bed."""

    names: np.ndarray
    field: np.ndarray
    mapped: np.ndarray | None = None

    def __len__(self) -> int:
        return len(self.names)


@dataclass(frozen=True, eq=False)
class Checks(ReadOnlyArrays):
    """What a survey's map is tested against: independent `points`, or its own soundings that are `set_aside`."""

    points: CheckPoints | None = None
    set_aside: np.ndarray = field(default_factory=no_ids)


@dataclass(frozen=True)
class MapStandard:
    """`limits` is the JSON of another edition; blank uses the program's own."""

    kind: str = "RBI"
    scale: int = 10_000
    interval: float | None = None
    limits: str = ""

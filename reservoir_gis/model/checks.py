"""Independent check points, and the standard that a map is tested against."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class CheckPoints:
    """`field` and `mapped` are (n, 3), NaN where not known. With no `mapped`, heights are read from the bed."""

    names: np.ndarray
    field: np.ndarray
    mapped: np.ndarray | None = None

    def __len__(self) -> int:
        return len(self.names)


@dataclass(frozen=True)
class MapStandard:
    """`limits` is the JSON of another edition; blank uses the program's own."""

    kind: str = "RBI"
    scale: int = 10_000
    interval: float | None = None
    limits: str = ""

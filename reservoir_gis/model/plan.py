"""The lines of a survey that is still to be sounded."""

from dataclasses import dataclass, replace
from typing import TypedDict

import numpy as np

USUAL_SPEED = 7.0  # km/h, a little under four knots


@dataclass(frozen=True)
class PlannedLine:
    """`kind` is "cross", "check" or "kept". `points` are x, y, x, y and so on, in the direction of travel."""

    name: str
    kind: str
    points: tuple[float, ...] = ()

    @property
    def xy(self) -> np.ndarray:
        return np.reshape(self.points, (-1, 2))

    @property
    def length(self) -> float:
        return float(np.hypot(*np.diff(self.xy, axis=0).T).sum())

    def through(self, xy: np.ndarray) -> "PlannedLine":
        return replace(self, points=tuple(np.ravel(xy).astype(float).tolist()))


@dataclass(frozen=True)
class Plan:
    """Lines in their running order, and what was asked for: a `spacing` or a `length` in metres.

    `keep` is "", "ranges" or "lines": the old ones that are run again. `speed` is the boat's, in km/h.
    """

    lines: tuple[PlannedLine, ...] = ()
    spacing: float | None = None
    length: float | None = None
    keep: str = ""
    speed: float = USUAL_SPEED
    fills_gap: bool = False  # its lines add to those of the earlier survey


class PlanChanges(TypedDict, total=False):
    """The fields of a `Plan`."""

    lines: tuple[PlannedLine, ...]
    spacing: float | None
    length: float | None
    keep: str
    speed: float
    fills_gap: bool

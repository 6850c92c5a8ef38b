"""Positional accuracy under SNI 8202, NSSDA and IHO S-44."""

import json
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Amount, phrase
from reservoir_gis.support.resources import RESOURCES

CE90 = 1.5175
LE90 = 1.6499
NSSDA_HORIZONTAL = 1.7308
NSSDA_VERTICAL = 1.96
TVU = {"Exclusive": (0.15, 0.0075), "Special": (0.25, 0.0075), "1a, 1b": (0.5, 0.013), "2": (1.0, 0.023)}


@dataclass(frozen=True)
class Rule:
    """The statistic that `figure` names, such as CE90, is `factor` times the RMSE.

    Its `limits`, by class, are in mm on the map or in contour intervals.
    """

    figure: str
    factor: float
    limits: tuple[float, ...]


@dataclass(frozen=True)
class Limits:
    """What an edition of the standard allows one kind of map. `scales` gives each scale's contour interval first."""

    edition: str
    kind: str
    horizontal: Rule
    vertical: Rule
    scales: dict[int, list[float]]
    scale_per_interval: float | None

    def interval(self, scale: int) -> float:
        """Return the contour interval, in metres, of a map at 1:`scale`."""
        if scale in self.scales:
            return self.scales[scale][0]
        if self.scale_per_interval is None:
            scales = tuple(f"1:{Amount(each, 0)}" for each in self.scales)
            raise ReservoirError(phrase("scale-not-listed", kind=self.kind, scales=scales))
        return scale / self.scale_per_interval

    def horizontal_limits(self, scale: int) -> list[float]:
        """Return the horizontal limit of each class, in metres, at 1:`scale`."""
        return [mm * scale / 1000 for mm in self.horizontal.limits]

    def vertical_limits(self, scale: int, interval: float | None = None) -> list[float]:
        """Return the vertical limit of each class, in metres, for the contour interval or else the scale's own."""
        return [share * (interval or self.interval(scale)) for share in self.vertical.limits]


def _rule(entry: dict[str, Any], limits: str) -> Rule:
    return Rule(str(entry["figure"]), float(entry["factor"]), tuple(map(float, entry[limits])))


def read_limits(text: str = "") -> dict[str, Limits]:
    """Return the limits by kind of map, from the JSON of an edition; by default those of SNI 8202:2015."""
    try:
        data = json.loads(text or (RESOURCES / "standards" / "sni-8202-2015.json").read_text("utf-8"))
        found = {}
        for kind, entry in data["maps"].items():
            horizontal = _rule(entry["horizontal"], "limits_mm")
            vertical = _rule(entry["vertical"], "limits_intervals")
            scales = {int(scale): [float(each[0]), *map(float, each[1:])] for scale, each in entry["scales"].items()}
            scales = dict(sorted(scales.items()))
            edition = str(data["edition"])
            found[kind] = Limits(edition, kind, horizontal, vertical, scales, entry.get("scale_per_interval"))
        if not found:
            raise KeyError("RBI")
        return found
    except (ValueError, KeyError, TypeError, AttributeError, IndexError) as error:
        raise ReservoirError(phrase("limits-unreadable", reason=repr(error))) from error


def root_mean_square(errors: np.ndarray) -> float | None:
    """Return the root mean square of the errors that are known; None if there are none."""
    known = errors[np.isfinite(errors)]
    return math.sqrt(np.mean(known**2)) if len(known) else None


def class_met(error: float | None, limits: list[float]) -> int | None:
    """Return the best class, from 1, whose limit the error does not pass; None if it passes them all or is unknown."""
    if error is None:
        return None
    for number, limit in enumerate(limits, 1):
        if error <= limit * (1 + 1e-9):
            return number
    return None


def within_tvu(errors: np.ndarray, depths: np.ndarray) -> dict[str, float]:
    """Return the share of the errors (n,), at depths (n,), within each order's total vertical uncertainty (S-44)."""
    known = np.isfinite(errors + depths)
    return {
        order: float(np.mean(np.abs(errors[known]) <= np.hypot(a, b * depths[known])))
        for order, (a, b) in TVU.items()
        if known.any()
    }

"""Positional accuracy under SNI 8202, NSSDA and IHO S-44."""

import json
import math
from dataclasses import dataclass

import numpy as np

from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Amount, phrase
from reservoir_gis.support.resources import RESOURCES

CE90, LE90, NSSDA_HORIZONTAL, NSSDA_VERTICAL = 1.5175, 1.6499, 1.7308, 1.96
TVU = {"Exclusive": (0.15, 0.0075), "Special": (0.25, 0.0075), "1a, 1b": (0.5, 0.013), "2": (1.0, 0.023)}


@dataclass(frozen=True)
class Rule:
    """A figure is `factor` times the RMSE. `limits`, by class, are in mm on the map or in contour intervals."""

    figure: str
    factor: float
    limits: tuple[float, ...]


@dataclass(frozen=True)
class Limits:
    edition: str
    kind: str
    horizontal: Rule
    vertical: Rule
    scales: dict[int, list[float]]
    scale_per_interval: float | None

    def interval(self, scale: int) -> float:
        if scale in self.scales:
            return self.scales[scale][0]
        if self.scale_per_interval is None:
            scales = tuple(f"1:{Amount(each, 0)}" for each in self.scales)
            raise ReservoirError(phrase("scale-not-listed", kind=self.kind, scales=scales))
        return scale / self.scale_per_interval

    def horizontal_limits(self, scale: int) -> list[float]:
        return [mm * scale / 1000 for mm in self.horizontal.limits]

    def vertical_limits(self, scale: int, interval: float | None = None) -> list[float]:
        return [share * (interval or self.interval(scale)) for share in self.vertical.limits]


def read_limits(text: str = "") -> dict[str, Limits]:
    """By kind of map, from the JSON of an edition."""
    try:
        data = json.loads(text or (RESOURCES / "standards" / "sni-8202-2015.json").read_text("utf-8"))
        found = {}
        for kind, entry in data["maps"].items():
            horizontal, vertical = (
                Rule(str(entry[axis]["figure"]), float(entry[axis]["factor"]), tuple(map(float, entry[axis][key])))
                for axis, key in (("horizontal", "limits_mm"), ("vertical", "limits_intervals"))
            )
            scales = {int(scale): [float(each[0]), *map(float, each[1:])] for scale, each in entry["scales"].items()}
            found[kind] = Limits(
                str(data["edition"]),
                kind,
                horizontal,
                vertical,
                dict(sorted(scales.items())),
                entry.get("scale_per_interval"),
            )
        return {kind: found[kind] for kind in found or ["RBI"]}
    except (ValueError, KeyError, TypeError, AttributeError, IndexError) as error:
        raise ReservoirError(phrase("limits-unreadable", reason=repr(error))) from error


def root_mean_square(errors: np.ndarray) -> float | None:
    """Of the errors that are known; None if there are none."""
    known = errors[np.isfinite(errors)]
    return math.sqrt(np.mean(known**2)) if len(known) else None


def class_met(figure: float | None, limits: list[float]) -> int | None:
    """The best class, from 1, whose limit the figure does not pass."""
    return (
        None if figure is None else next((n for n, limit in enumerate(limits, 1) if figure <= limit * (1 + 1e-9)), None)
    )


def within_tvu(errors: np.ndarray, depths: np.ndarray) -> dict[str, float]:
    """The share of points within each order's total vertical uncertainty."""
    known = np.isfinite(errors + depths)
    return {
        order: float(np.mean(np.abs(errors[known]) <= np.hypot(a, b * depths[known])))
        for order, (a, b) in TVU.items()
        if known.any()
    }

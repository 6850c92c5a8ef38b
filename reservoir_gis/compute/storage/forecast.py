"""How fast a reservoir fills with silt, and at which levels the silt settles. Volumes are in m³, levels in metres."""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

LAYERS = 400
NEAR_BORDER = 0.15  # in M, which is no surer than this
STEPS = 2000
LEAST_TRAPPED = 1e-9  # Dendy's curve reaches zero in floating point, and we divide by it


def trap_efficiency(capacity: ArrayLike, inflow: float | None) -> np.ndarray:
    """Return the share of arriving silt that stays: Brune's median curve as fitted by Dendy, 0.97^(0.19^log₁₀(C/I)).

    `inflow` is the water of one year. Without it, all silt stays.
    """
    if inflow is None:
        return np.ones(np.shape(capacity))
    return np.maximum(0.97 ** (0.19 ** np.log10(np.maximum(np.divide(capacity, inflow), 1e-12))), LEAST_TRAPPED)


def silt_supplied(before: float, after: float, inflow: float | None) -> float:
    """Return the silt that must arrive for the capacity to fall from `before` to `after`: ∫ dC / trap efficiency."""
    middles = after + (before - after) * (np.arange(STEPS) + 0.5) / STEPS
    return (before - after) * float(np.mean(1 / trap_efficiency(middles, inflow)))


def capacity_left(capacity: float, supplied: float, inflow: float | None) -> float:
    """Return the capacity after some silt has arrived, as the inverse of `silt_supplied`. Less than none is none."""
    edges = np.linspace(capacity, 0, STEPS + 1)
    needed = np.cumsum(capacity / STEPS / trap_efficiency((edges[1:] + edges[:-1]) / 2, inflow))
    return float(np.interp(supplied, np.r_[0, needed], edges))


def yearly_supply(years: ArrayLike, capacities: ArrayLike, inflow: float | None) -> tuple[float, float | None]:
    """Return the steady supply, in m³ a year, that fits the capacities best; with three or more, its 95% margin."""
    volumes = np.asarray(capacities, float)
    line = scipy.stats.linregress(years, [silt_supplied(volumes[0], each, inflow) for each in volumes])
    freedom = len(volumes) - 2
    margin = float(scipy.stats.t.ppf(0.975, freedom) * line.stderr) if freedom else None
    return float(line.slope), margin


@dataclass(frozen=True)
class ReservoirType:
    """Silt takes a relative area C pᵐ (1 − p)ⁿ at the relative height p. C only makes its integral one."""

    name: str
    m: float
    n: float

    def share_below(self, height: ArrayLike) -> np.ndarray:
        """Return the share of the silt that lies below a relative height, from 0 to 1."""
        return scipy.special.betainc(self.m + 1, self.n + 1, height)


# Borland and Miller's four types with Lara's exponents, each under the least slope M that it is for.
TYPES = {
    3.5: ReservoirType("I", 1.85, 0.36),
    2.5: ReservoirType("II", 0.57, 0.41),
    1.5: ReservoirType("III", 1.15, 2.32),
    -math.inf: ReservoirType("IV", -0.25, 1.34),
}


def type_for(slope: float) -> ReservoirType:
    """Return the type of a reservoir whose log capacity rises with this `slope`, M, on its log depth."""
    return next(each for least, each in TYPES.items() if slope >= least)


def type_across_border(slope: float) -> ReservoirType | None:
    """Return the other type that a slope may belong to, if it lies near the border between two."""
    near = (type_for(slope + step) for step in (-NEAR_BORDER, NEAR_BORDER))
    return next((each for each in near if each != type_for(slope)), None)


@dataclass(frozen=True, eq=False)
class Curve:
    """Capacity at rising levels, from none at the bed to the gross capacity at the top."""

    level: np.ndarray
    volume: np.ndarray

    def at(self, level: ArrayLike) -> np.ndarray:
        """Return the capacity at each level."""
        return np.interp(np.asarray(level, float), self.level, self.volume)

    @property
    def gross(self) -> float:
        """The capacity at the top."""
        return float(self.volume[-1])

    @property
    def height(self) -> np.ndarray:
        """The height of each level above the bed, from 0 to 1."""
        return (self.level - self.level[0]) / (self.level[-1] - self.level[0])

    @property
    def slope(self) -> float:
        """M, the slope of log capacity on log depth. The lowest fifth is left out: one pit would decide it."""
        used = (self.height >= 0.2) & (self.volume > 0)
        return float(np.polyfit(np.log(self.height[used]), np.log(self.volume[used]), 1)[0])


def curve_of_table(level: np.ndarray, volume: np.ndarray, top: float) -> Curve:
    """Return a table's curve up to `top`. Below one that stops short of the bed, the area narrows evenly to 0."""
    start = max(int(np.searchsorted(volume, volume[0], side="right")) - 1, 0)
    level = level[start:]
    volume = volume[start:]
    rise = float(np.diff(level[:2]).sum() / np.diff(volume[:2]).sum()) if len(level) > 1 else 0.0
    below = 2 * max(float(volume[0]), 0) * rise
    levels = np.linspace(level[0] - below, top, LAYERS + 1)
    foot = volume[0] * ((levels - levels[0]) / below) ** 2 if below else 0.0
    return Curve(levels, np.where(levels < level[0], foot, np.interp(levels, level, volume)))


class AreaReduction:
    """Borland and Miller's empirical area reduction of a curve.

    Silt fills the reservoir up to a new bed at the dam. Above it, silt takes the type's relative area, scaled to meet
    the reservoir's own area at that bed. Each level is tried as the bed, and a deposit is placed between two of them.
    The type and the relative heights are those of the `original` curve, from before the silt.
    """

    def __init__(self, curve: Curve, kind: ReservoirType | None = None, original: Curve | None = None) -> None:
        original = original or curve
        self.curve = curve
        self.kind = kind or type_for(original.slope)
        bottom = min(original.level[0], curve.level[0])
        water = np.diff(curve.volume)
        share = np.diff(self.kind.share_below((curve.level - bottom) / (curve.level[-1] - bottom)))
        # No layer can take more silt than it has water, so the tightest layer above a bed sets the scale.
        room = np.where(water > 0, water / share, np.max(water / share))
        scale = np.minimum.accumulate(room[::-1])[::-1]
        buried = np.tri(len(water), k=-1, dtype=bool)
        layers = np.where(buried, water, np.minimum(np.outer(scale, share), water))
        self._silt = np.cumsum(np.vstack([np.zeros_like(water), layers, water]), axis=1)
        self._beds = np.r_[curve.level[0], (curve.level[1:] + curve.level[:-1]) / 2, curve.level[-1]]

    def bed(self, deposit: float) -> float:
        """Return the level of the bed at the dam, once a deposit has settled."""
        return float(np.interp(deposit, self._silt[:, -1], self._beds))

    def deposit_to(self, bed: float) -> float:
        """Return the deposit that brings the bed at the dam up to a level."""
        return float(np.interp(bed, self._beds, self._silt[:, -1]))

    def after(self, deposit: float) -> Curve:
        """Return the curve that is left once a deposit has settled."""
        silt = [0.0, *(np.interp(deposit, self._silt[:, -1], below) for below in self._silt.T)]
        return Curve(self.curve.level, np.maximum.accumulate(np.maximum(self.curve.volume - silt, 0)))

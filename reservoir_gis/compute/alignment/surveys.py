"""The offset of datum and the shift of position between two surveys, beside the silt.

Silt thins to nothing at the shore, so on each line it is taken as αd + βd², at the depth d. What follows the bed's
slope is a shift (a, b), after Nuth and Kääb (2011). What stays constant up the banks is an offset c:

    z - bed(x - a, y - b) = c + αd + βd²

Silt that ponds on the floor follows no such curve, so the offset is read from the upper banks alone.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy

from reservoir_gis.compute.alignment.regression import margin_along, shared_fit, without_own_terms
from reservoir_gis.compute.lines.stretches import position_groups
from reservoir_gis.model.alignment import Alignment, Shift
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.sampling import subsample

MOST_SOUNDINGS = 1500
FEWEST_SOUNDINGS = 30
FEWEST_LINES = 4
STEPS = 8
SHARED_ERROR = 0.3  # of a reading's error, which all the lines may have in common
DRAPE = 0.2  # of the depth: so thick may silt lie in the shallowest water that was sounded
UPPER_BANKS = 0.6  # of a line's greatest depth
MOST_LEFT = 0.75  # of the misfit, once a shift is removed
NOISE = 0.07  # metres, of the difference of two soundings
MAP_ERROR = 0.4  # of the bed's usual rise over the distance to its nearest sounding
SILT_ERROR = 0.3  # of the usual silt at a depth, which a line's own terms leave unexplained

Bed = Callable[[np.ndarray], np.ndarray]  # levels (m,) at positions (m, 2)


def slopes_of(field: Bed, xy: np.ndarray, step: float) -> np.ndarray:
    """Return a field's gradient (m, 2) at positions (m, 2), over `step` metres to either side."""
    moves = step * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
    around = field((xy + moves[:, None]).reshape(-1, 2)).reshape(4, -1)
    return (around[:2] - around[2:]).T / (2 * step)


class _Reading(NamedTuple):
    """The `change` (m,) from a bed to some soundings, with the bed's `slopes` (m, 2) and the change's `weights`."""

    change: np.ndarray
    slopes: np.ndarray
    weights: np.ndarray
    depth: np.ndarray
    line: np.ndarray

    def take(self, which: np.ndarray) -> "_Reading":
        return _Reading(*(each[which] for each in self))

    @property
    def is_enough(self) -> bool:
        return len(self.line) >= FEWEST_SOUNDINGS and len(np.unique(self.line)) >= FEWEST_LINES

    def fit(self) -> tuple[np.ndarray, np.ndarray]:
        """Return c, a and b (3,), and their spread (3, 3)."""
        shared = np.column_stack([np.ones(len(self.line)), -self.slopes])
        return shared_fit(self.change, shared, self._own_terms(), self.line, self.weights)

    def misfit(self) -> float:
        """Return the usual size, in metres, of the change that neither silt nor an offset explains."""
        own = np.column_stack([np.ones(len(self.line)), self._own_terms()])
        return float(np.median(np.abs(without_own_terms(self.change[:, None], own, self.line))))

    def _own_terms(self) -> np.ndarray:
        return np.column_stack([self.depth, self.depth**2])


def _usual_slope(soundings: Soundings) -> float:
    """Return the bed's mean slope along the lines. A plain method's map is flat between them, and cannot tell it."""
    apart, near = scipy.spatial.cKDTree(soundings.xy).query(soundings.xy, [3])
    return float(np.abs(soundings.z[near[:, 0]] - soundings.z).sum() / (apart.sum() or 1))


def _weights(change: np.ndarray, rise: np.ndarray, depth: np.ndarray) -> np.ndarray:
    """Return 1 over the standard errors (m,) of the change, where the bed may `rise` so far from its last sounding."""
    of_silt = SILT_ERROR * np.median(np.abs(change - np.median(change))) * depth / (depth.mean() or 1)
    return 1 / np.sqrt(NOISE**2 + (MAP_ERROR * rise) ** 2 + of_silt**2)


def _upper_banks(reading: _Reading) -> _Reading:
    deepest = np.zeros(reading.line.max() + 1)
    np.maximum.at(deepest, reading.line, reading.depth)
    banks = reading.take(reading.depth <= UPPER_BANKS * deepest[reading.line])
    return banks if banks.is_enough else reading


def _offset(reading: _Reading) -> tuple[float, float]:
    """Return the offset of the datum and half its 95% interval, in metres."""
    banks = _upper_banks(reading)
    values, spread = banks.fit()
    offset = float(values[0])
    of_lines = math.sqrt(spread[0, 0])
    of_map = SHARED_ERROR * np.median(1 / banks.weights)
    # Either survey may hold the offset, so the depth that the silt follows is itself unsure by that much.
    of_depth = offset * min(abs(np.sum(banks.change - offset)) / (banks.depth.sum() or 1), 0.4)
    # Where there is silt anyway, a drape of it may reach up to the shallowest soundings, and thin out only above them.
    silt = math.copysign(1, offset) * np.mean(reading.change - offset)
    of_drape = np.clip(2 * silt, 0, DRAPE * np.percentile(reading.depth, 2))
    return offset, math.hypot(of_lines, of_map, of_depth, of_drape)


def aligned(bed: Bed, reference: Soundings, other: Soundings, top: float | None, water: np.ndarray) -> Alignment | None:
    """Return how the `other` survey stands against the `bed` of the `reference`; None if its lines are too few.

    Silt thins to nothing at the shore's level `top`, or else at the highest sounding. `water` (n, 2) are points all
    over the water.
    """
    other = other.take(subsample(len(other), MOST_SOUNDINGS))
    if min(len(other), len(reference)) < FEWEST_SOUNDINGS:
        return None
    line = position_groups(other.xy)
    depth = np.maximum((other.z.max() if top is None else top) - other.z, 0)
    reference = reference.take(subsample(len(reference), 200_000))
    tree = scipy.spatial.cKDTree(reference.xy)
    usual_slope = _usual_slope(other)
    step = 0.004 * np.sqrt(np.prod(np.ptp(water, axis=0)))

    def read(shift: np.ndarray) -> _Reading:
        back = other.xy - shift
        gap, nearest = tree.query(back)
        # A waterline pulls the map off the soundings beside it, and would hide the very offset that is sought.
        unmapped = (reference.z[nearest] - bed(reference.xy[nearest])) * np.exp(-((gap / (3 * step)) ** 2))
        change = other.z - bed(back) - unmapped
        slopes = slopes_of(bed, back, step)
        known = np.isfinite(change + slopes.sum(axis=1))
        weights = np.zeros(len(known))
        if known.any():
            rise = gap * (np.hypot(*slopes.T) + usual_slope) / 2
            weights[known] = _weights(change[known], rise[known], depth[known])
        return _Reading(change, slopes, weights, depth, line).take(known)

    shift = np.zeros(2)
    unshifted = reading = read(shift)
    for _ in range(STEPS):
        if not reading.is_enough:
            return None
        values, spread = reading.fit()
        move = values[1:]
        length = np.hypot(*move)
        shift += move * min(1, 4 * step / (length or 1))
        if length < max(0.3 * margin_along(move, spread[1:, 1:]), 0.05):
            break
        reading = read(shift)
    if not reading.is_enough:
        return None

    found = Shift(float(shift[0]), float(shift[1]), margin_along(shift, spread[1:, 1:]))
    if reading.misfit() > MOST_LEFT * unshifted.misfit():  # a map's errors between its lines can feign a slight one
        found = replace(found, margin=max(found.margin, found.length))
    offset, margin = _offset(reading if found.is_clear else unshifted)
    rise = np.nan_to_num(bed(other.xy - shift) - bed(other.xy))[scipy.spatial.cKDTree(other.xy).query(water)[1]]
    return Alignment(offset, margin, found, float(rise.mean()))

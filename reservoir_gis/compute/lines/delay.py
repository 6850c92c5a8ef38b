"""The delay between position and depth, from lines that were run in opposite directions.

A delay moves each profile along the boat's way, so opposite lines move apart. A sample of soundings is compared with
the lines to its left and right, and the delay is the shift in time that makes them agree best.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from reservoir_gis.compute.lines.timing import Passes, find_passes, velocities
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.sampling import subsample

LONGEST_DELAY = 5.0  # seconds
WIDEST_GAP = 200.0  # metres to a line that can still be compared
SAME_LINE = 4.0  # metres within which one line needs no other beside it
SAMPLES = 3000
MOST_SEGMENTS = 20_000
BLOCKS = 20


@dataclass(frozen=True)
class Estimate:
    """A value and the half width of its 95% interval."""

    value: float
    margin: float


def _at_times(values: np.ndarray, passes: Passes, clock: np.ndarray) -> np.ndarray:
    """Return a vector (k, 2) at each reading of the clock (k,), from those (n, 2) at the passes' soundings."""
    return np.column_stack([np.interp(clock, passes.clock, axis) for axis in values.T])


def _lines_beside(xy: np.ndarray, passes: Passes, clock: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the clock, the distance and whether it is opposite, (2, k) each, for the nearest line on either side."""
    place = _at_times(xy[passes.ids], passes, clock)
    heading = _at_times(velocities(xy, passes), passes, clock)
    heading /= np.maximum(np.hypot(*heading.T), 1e-9)[:, None]
    across = heading[:, ::-1] * (-1, 1)

    stride = max(len(passes.ids) // MOST_SEGMENTS + 1, int(1.0 / np.median(np.diff(passes.clock))))
    start = np.arange(0, len(passes.ids) - stride, stride)
    start = start[passes.first[start] == passes.first[start + stride]]
    ends = np.stack([xy[passes.ids[start]], xy[passes.ids[start + stride]]], axis=1)
    rays = shapely.linestrings(np.stack([place - WIDEST_GAP * across, place + WIDEST_GAP * across], axis=1))
    sample, segment = shapely.STRtree(shapely.linestrings(ends)).query(rays, "intersects")

    step = ends[segment, 1] - ends[segment, 0]
    offset = ends[segment, 0] - place[sample]
    onward = (step * heading[sample]).sum(axis=1)
    share = -(offset * heading[sample]).sum(axis=1) / np.where(onward == 0, np.inf, onward)
    aside = ((offset + share[:, None] * step) * across[sample]).sum(axis=1)
    when = passes.clock[start[segment]] * (1 - share) + passes.clock[start[segment] + stride] * share
    usable = (np.abs(onward) > 0.5 * np.hypot(*step.T)) & (np.abs(when - clock[sample]) > 2 * LONGEST_DELAY)

    clocks = np.tile(clock, (2, 1))
    distances = np.full((2, len(clock)), np.inf)
    opposite = np.zeros((2, len(clock)), bool)
    for side, chosen in enumerate((usable & (aside < 0), usable & (aside >= 0))):
        hits = np.flatnonzero(chosen)[np.argsort(np.abs(aside[chosen]))]
        found, nearest = np.unique(sample[hits], return_index=True)
        hits = hits[nearest]
        clocks[side, found] = when[hits]
        distances[side, found] = abs(aside[hits])
        opposite[side, found] = onward[hits] < 0
    return clocks, distances, opposite


def _misfits(soundings: Soundings, passes: Passes, delays: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each sample's difference from the lines beside it, (delays, k), and a class (k,) of their distance."""
    random = np.random.default_rng(0)
    moving = np.flatnonzero(np.hypot(*velocities(soundings.xy, passes).T) > 0.2)
    sample = np.sort(moving[subsample(len(moving), SAMPLES, seed=random)])
    # Reading between pings smooths their noise. A random phase keeps that from favouring any one delay.
    clock = passes.clock[sample] + random.uniform(-0.5, 0.5, len(sample)) * np.median(np.diff(passes.clock))
    clocks, distances, opposite = _lines_beside(soundings.xy, passes, clock)
    nearness = 1 / (distances + 1e-3)
    weights = nearness / np.maximum(nearness.sum(axis=0), 1e-12)
    usable = np.isfinite(distances).all(axis=0) | (distances.min(axis=0) < SAME_LINE)
    usable &= (weights * opposite).sum(axis=0) > 0.3
    clocks = np.vstack([clock, clocks])
    ping = np.clip(np.searchsorted(passes.clock, clocks), 0, len(passes.clock) - 1)
    within_pass = (clocks - LONGEST_DELAY >= passes.first[ping]) & (clocks + LONGEST_DELAY <= passes.last[ping])
    usable &= within_pass.all(axis=0)
    levels = np.interp(clocks[:, usable] - delays[:, None, None], passes.clock, soundings.z[passes.ids])
    classes = np.log2(np.maximum(distances.min(axis=0)[usable], SAME_LINE)).astype(int)
    return levels[:, 0] - (levels[:, 1:] * weights[:, usable]).sum(axis=1), classes


def estimate_delay(soundings: Soundings) -> Estimate | None:
    """Return the seconds by which positions lag behind depths, with a margin from a block bootstrap.

    It is None with no times, no opposite lines, or too flat a bed.
    """
    if (passes := find_passes(soundings)) is None or len(passes.ids) < 50:
        return None
    delays = np.linspace(-LONGEST_DELAY, LONGEST_DELAY, 401)
    misfits, classes = _misfits(soundings, passes, delays)
    if len(classes) < 2 * BLOCKS:
        return None
    at_best = np.abs(misfits[np.abs(misfits).mean(axis=1).argmin()])
    scale = np.zeros(len(classes))
    for each in np.unique(classes):
        scale[classes == each] = 2 * np.median(at_best[classes == each]) + 0.02
    loss = np.log1p((misfits / scale) ** 2)
    by_block = np.column_stack([part.sum(axis=1) for part in np.array_split(loss, BLOCKS, axis=1)])
    total = by_block.sum(axis=1)
    draws = np.random.default_rng(0).multinomial(BLOCKS, [1 / BLOCKS] * BLOCKS, 200)
    if total.min() > 0.9 * min(total[0], total[-1]):
        return None
    margin = 2 * delays[(by_block @ draws.T).argmin(axis=0)].std()
    return Estimate(round(float(delays[total.argmin()]), 2), round(max(float(margin), 0.05), 2))

"""How many check points a map needs, where they should lie, and how to sample its attributes."""

import math
from dataclasses import dataclass

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.model.grid import Box

LEAST_SHARE = 0.2
LEAST_SPACING = 0.1


def required_counts(area: float) -> tuple[int, int, int]:
    """Return the check points that an area in m² needs: horizontal, vertical in the open, and under vegetation."""
    steps = math.ceil((area / 1e6 - 500) / 250)
    return (20, 20, 0) if steps <= 0 else (20 + 5 * steps, 15 + 5 * steps, 5 + 5 * steps)


def quadrant_of(xy: np.ndarray, box: Box) -> np.ndarray:
    """Return each point's quadrant (n,) of the box: 0 north-west, 1 north-east, 2 south-west, 3 south-east."""
    return (xy[:, 0] >= (box[0] + box[2]) / 2) + 2 * (xy[:, 1] < (box[1] + box[3]) / 2)


def least_spacing(box: Box) -> float:
    """Return the least distance between check points, in metres: a tenth of the box's diagonal."""
    return LEAST_SPACING * math.hypot(box[2] - box[0], box[3] - box[1])


@dataclass(frozen=True, eq=False)
class Spread:
    """How check points lie. `shares` (4,) are those in each quadrant, and `short` lists the quadrants with too few.

    `crowded` (n,) marks the points that have another too near.
    """

    shares: np.ndarray
    short: list[int]
    crowded: np.ndarray


def spread_of(xy: np.ndarray, box: Box) -> Spread:
    """Return how the check points (n, 2) lie in the box."""
    shares = np.bincount(quadrant_of(xy, box), minlength=4) / len(xy)
    crowded = scipy.spatial.cKDTree(xy).query(xy, [2])[0][:, 0] < least_spacing(box)
    return Spread(shares, np.flatnonzero(shares < LEAST_SHARE - 1e-9).tolist(), crowded)


def propose_points(outline: shapely.Geometry, count: int, seed: int = 0) -> np.ndarray:
    """Return `count` check points (k, 2), even by quadrant and far enough apart; fewer if the box has no room.

    As many as possible are on the water.
    """
    random = np.random.default_rng(seed)
    box = outline.bounds
    candidates = random.uniform(box[:2], box[2:], (4000, 2))
    wet = inside(outline, candidates)
    quadrant = quadrant_of(candidates, box)
    best = np.empty((0, 2))
    best_score = (0, 0)
    for _ in range(60):
        free = np.ones(len(wet), bool)
        priority = random.random(len(wet)) + np.where(wet, 1, 0)
        chosen = []
        for turn in range(count):
            open_places = free & (quadrant == turn % 4)
            if open_places.any():
                chosen.append(int(np.argmax(np.where(open_places, priority, 0))))
                free &= np.hypot(*(candidates - candidates[chosen[-1]]).T) > 1.01 * least_spacing(box)
        score = (len(chosen), int(wet[chosen].sum()))
        if score > best_score:
            best = candidates[chosen]
            best_score = score
    return best


def sample_size(population: int, margin: float) -> int:
    """Return how many of a population to check for a margin of error, as a share, by Slovin's formula."""
    return round(population / (1 + population * margin**2))


def allocate(populations: np.ndarray, size: int) -> np.ndarray:
    """Return a sample's size shared among populations (k,): in proportion, by largest remainders, at least 1 each."""
    exact = size * populations / populations.sum()
    shares = np.maximum(np.floor(exact), 1).astype(int)
    while shares.sum() < size:
        shares[np.argmax(exact - shares)] += 1
    while shares.sum() > size and shares.max() > 1:
        shares[np.argmin(np.where(shares > 1, exact - shares, np.inf))] -= 1
    return shares

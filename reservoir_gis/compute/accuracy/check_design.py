"""How many check points a map needs, where they should lie, and how to sample its attributes."""

import math
from dataclasses import dataclass

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.model.grid import Box

LEAST_SHARE, LEAST_SPACING = 0.2, 0.1


def required_counts(area: float) -> tuple[int, int, int]:
    """Horizontal, vertical on open ground, and vertical under vegetation, for an area in m²."""
    steps = math.ceil((area / 1e6 - 500) / 250)
    return (20, 20, 0) if steps <= 0 else (20 + 5 * steps, 15 + 5 * steps, 5 + 5 * steps)


def quadrant_of(xy: np.ndarray, box: Box) -> np.ndarray:
    """0 north-west, 1 north-east, 2 south-west, 3 south-east."""
    return (xy[:, 0] >= (box[0] + box[2]) / 2) + 2 * (xy[:, 1] < (box[1] + box[3]) / 2)


def least_spacing(box: Box) -> float:
    return LEAST_SPACING * math.hypot(box[2] - box[0], box[3] - box[1])


@dataclass(frozen=True, eq=False)
class Spread:
    """`short` lists the quadrants with too few points; `crowded` marks the points that have another too near."""

    shares: np.ndarray
    short: list[int]
    crowded: np.ndarray


def spread_of(xy: np.ndarray, box: Box) -> Spread:
    shares = np.bincount(quadrant_of(xy, box), minlength=4) / len(xy)
    crowded = scipy.spatial.cKDTree(xy).query(xy, [2])[0][:, 0] < least_spacing(box)
    return Spread(shares, np.flatnonzero(shares < LEAST_SHARE - 1e-9).tolist(), crowded)


def propose_points(outline: shapely.Geometry, count: int, seed: int = 0) -> np.ndarray:
    """Evenly by quadrant and far enough apart; on the water as far as it has room. Fewer, if the box has none."""
    random, box, best, best_score = np.random.default_rng(seed), outline.bounds, np.empty((0, 2)), (0, 0)
    candidates = random.uniform(box[:2], box[2:], (4000, 2))
    wet, quadrant = inside(outline, candidates), quadrant_of(candidates, box)
    for _ in range(60):
        free, chosen, order = np.ones(len(wet), bool), [], random.random(len(wet)) + wet
        for turn in range(count):
            if (open_places := free & (quadrant == turn % 4)).any():
                chosen.append(int(np.argmax(order * open_places)))
                free &= np.hypot(*(candidates - candidates[chosen[-1]]).T) > 1.01 * least_spacing(box)
        if (score := (len(chosen), int(wet[chosen].sum()))) > best_score:
            best, best_score = candidates[chosen], score
    return best


def sample_size(population: int, margin: float) -> int:
    """Slovin's formula."""
    return round(population / (1 + population * margin**2))


def allocate(populations: np.ndarray, size: int) -> np.ndarray:
    """In proportion, by largest remainders, and at least one each."""
    exact = size * populations / populations.sum()
    shares = np.maximum(np.floor(exact), 1).astype(int)
    while shares.sum() < size:
        shares[np.argmax(exact - shares)] += 1
    while shares.sum() > size and shares.max() > 1:
        shares[np.argmin(np.where(shares > 1, exact - shares, np.inf))] -= 1
    return shares

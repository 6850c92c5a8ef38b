"""Taking fewer items than there are."""

import numpy as np

MOST_SHUFFLED = 25_000


def subsample(count: int, most: int, seed: "int | np.random.Generator | None" = None) -> np.ndarray:
    """Return the indices of at most `most` of `count` items. The same call gives the same indices.

    Without a seed they are evenly spaced, from the first item on, which keeps the course of a track. With one they
    are drawn at random and come in no order, for items that repeat in a cycle, such as the cells of a grid.

    >>> subsample(10, 4)
    array([0, 3, 6, 9])
    >>> len(subsample(10, 4, seed=0))
    4
    """
    if seed is None:
        return np.arange(0, count, count // most + 1)
    random = np.random.default_rng(seed)
    if count <= max(most, MOST_SHUFFLED):
        return random.permutation(count)[:most]
    return random.choice(count, most, replace=False)  # which need not shuffle millions to draw a few


def all_or_drawn(count: int, most: int) -> np.ndarray:
    """Return the indices of all `count` items in their order, or of `most` of them drawn at random if there are more.

    It is for results that depend on the order, such as the Q1 test of a variogram, which a small set must keep.
    """
    if count <= most:
        return np.arange(count)
    return np.random.default_rng(0).choice(count, most, replace=False)

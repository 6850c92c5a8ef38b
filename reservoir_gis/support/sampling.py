"""The one way to take fewer items than there are."""

import numpy as np

MOST_SHUFFLED = 25_000


def subsample(count: int, most: int, seed: "int | np.random.Generator | None" = None) -> np.ndarray:
    """Return the indices, ascending, of at most `most` of `count` items. The same call gives the same indices.

    Without a seed they are evenly spaced, from the first item on, which keeps the course of a track. With one they
    are drawn at random, for items whose order has a period of its own, such as the cells of a grid.

    >>> subsample(10, 4)
    array([0, 3, 6, 9])
    >>> len(subsample(10, 4, seed=0))
    4
    """
    if seed is None:
        return np.arange(0, count, count // most + 1)
    random = np.random.default_rng(seed)
    if count <= MOST_SHUFFLED:
        return np.sort(random.permutation(count)[:most])
    if count <= most:
        return np.arange(count)
    return np.sort(random.choice(count, most, replace=False))  # which need not shuffle millions to draw a few

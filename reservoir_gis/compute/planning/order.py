"""The order and the directions in which a boat runs its lines with little travel between them."""

import numpy as np

MOST_PASSES = 8


def _distance(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.linalg.norm(a - b, axis=-1)


def running_order(ends: np.ndarray, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the order (n,) of lines with the ends (n, 2, d) from the boat's `start` (d,), and which are reversed.

    It goes to the nearest end each time, and then runs any stretch of the tour backwards while that is shorter (2-opt).
    Lines that lie side by side thus alternate in direction.
    """
    points = ends.reshape(-1, len(start))
    free = np.ones(2 * len(ends), bool)
    tour = list[int]()
    while free.any():
        here = points[tour[-1]] if tour else start
        entry = int(np.where(free, _distance(points, here), np.inf).argmin())
        tour += [entry, entry ^ 1]  # the other end of the same line
        free[tour[-2:]] = False
    path = np.array(tour, int)
    for _ in range(MOST_PASSES):
        before = path.copy()
        for first in range(0, len(path), 2):
            here = points[path[first - 1]] if first else start
            rest = points[path[first:]]
            exits = rest[1::2]
            entries = rest[2::2]
            saved = _distance(here, rest[0]) - _distance(here, exits)
            saved[:-1] += _distance(exits[:-1], entries) - _distance(rest[0], entries)
            if saved.max() > 1e-6:
                stop = first + 2 * int(saved.argmax()) + 2
                path[first:stop] = path[first:stop][::-1]
        if (path == before).all():
            break
    return path[::2] // 2, path[::2] % 2 == 1

"""A level offset for each day or file, from the crossings between them."""

import numpy as np
import scipy

from reservoir_gis.compute.lines.delay import Estimate

FEWEST_CROSSINGS = 3  # between two groups, for them to count as compared


def _fitted(design: np.ndarray, differences: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the least-squares values and their 95% margins. By Huber's weights, a crossing on a cliff counts less."""
    weights = np.ones(len(differences))
    for _ in range(15):
        inverse = np.linalg.inv(design.T @ (design * weights[:, None]))
        values = inverse @ design.T @ (weights * differences)
        misses = np.abs(differences - design @ values)
        weights = np.minimum(1, (2 * np.median(misses) + 1e-6) / np.maximum(misses, 1e-9))
    freedom = max(len(differences) - len(values), 1)
    variances = np.diag(inverse) * (weights * misses**2).sum() / freedom
    return values, scipy.stats.t.ppf(0.975, freedom) * np.sqrt(variances)


def estimate_offsets(groups: np.ndarray, differences: np.ndarray, count: int) -> list[Estimate | None]:
    """Return the metres to add to the levels of each of `count` groups; None for one that seldom crosses another.

    `groups` (n, 2) are those of the two passes at each crossing, and `differences` the second's level less the first's.
    Among groups that are linked, the one that agrees best with the rest stays as it is; of two, the first.
    """
    links = np.zeros((count, count), int)
    np.add.at(links, (groups[:, 0], groups[:, 1]), 1)
    family = scipy.sparse.csgraph.connected_components(links + links.T >= FEWEST_CROSSINGS, directed=False)[1]
    found: list[Estimate | None] = [None] * count
    for each in np.flatnonzero(np.bincount(family) > 1):
        members = np.flatnonzero(family == each)
        rows = (family[groups] == each).all(axis=1) & (groups[:, 0] != groups[:, 1])
        design = (groups[rows, :1] == members).astype(float) - (groups[rows, 1:] == members)
        first = np.r_[0, _fitted(design[:, 1:], differences[rows])[0]]
        fixed = int(np.abs(first - first[:, None]).sum(axis=1).round(6).argmin())
        values, margins = _fitted(np.delete(design, fixed, 1), differences[rows])
        for member, value, margin in zip(members, np.insert(values, fixed, 0), np.insert(margins, fixed, 0)):
            found[member] = Estimate(round(float(value), 3), round(float(margin), 3))
    return found

"""The sum of several Matérn covariances, which is where the shore-guided method spends most of its time."""

import math

import numpy as np

from reservoir_gis.support.kernel import inner_kernel, summing_kernel


@inner_kernel
def _exp_minus(r: float) -> float:
    """Return exp(-r), to 1e-10, as (exp(-r / 1024))^1024. Unlike the library's, it runs in vector registers."""
    x = min(r, 60.0) * (-1 / 1024)
    value = 1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120)))))
    for _ in range(10):
        value *= value
    return value


@summing_kernel
def add_materns(
    a: np.ndarray, b: np.ndarray, shared: int, weights: np.ndarray, smooth: np.ndarray,
    size_a: np.ndarray, size_b: np.ndarray, scratch: np.ndarray, total: np.ndarray,
) -> None:  # fmt: skip
    """Add Σ size_a size_b M(r) to `total` (m, k), over t terms, with r² = Σ weights × (a - b)².

    `a` is (m, d), `b` is (d, k), `weights` (t, d), `size_a` (t, m), `size_b` (t, k) and `scratch` (2, k). The first
    `shared` dimensions have one weight within each term, so their distance is summed once. `smooth` (t,) is 1 for
    Matérn 3/2, and 0 for 1/2.
    """
    common = scratch[0]
    own = scratch[1]
    count = b.shape[1]
    for i in range(len(a)):
        row = total[i]
        for j in range(count):
            common[j] = 0.0
        for d in range(shared):
            value = a[i, d]
            others = b[d]
            for j in range(count):
                common[j] += (value - others[j]) * (value - others[j])
        for t in range(len(weights)):
            weight = weights[t, 0]
            for j in range(count):
                own[j] = weight * common[j]
            for d in range(shared, len(b)):
                value = a[i, d]
                others = b[d]
                weight = weights[t, d]
                if weight > 0:
                    for j in range(count):
                        own[j] += weight * (value - others[j]) * (value - others[j])
            size = size_a[t, i]
            sizes = size_b[t]
            rise = smooth[t]
            for j in range(count):
                r = math.sqrt(own[j])
                row[j] += size * sizes[j] * (1 + rise * r) * _exp_minus(r)

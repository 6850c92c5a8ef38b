"""Kriging from each target's own neighbours.

With C = LLᵀ the neighbours' covariance and L⁻¹F = QR the drift, the weights are L⁻ᵀ(a + Qg), where a = L⁻¹c and
g = R⁻ᵀf − Qᵀa; the variance is the sill − a·a + g·g. Each drift term is one entry of g, and can be left out alone.
"""

import math

import numpy as np

from reservoir_gis.support.kernel import summing_kernel

Model = tuple[int, float, float, float]  # the shape's place in SHAPES, nugget, partial sill, range

FLAT = 1e-7  # a drift term this close to the others, relatively, adds nothing
WILDEST = 100.0  # a drift may add this many times the ordinary variance; more is extrapolation across a line


@summing_kernel
def _covariance(model: Model, squared: float) -> float:
    shape, nugget, sill, reach = model
    if squared == 0:
        return nugget + sill
    t = math.sqrt(squared) / reach
    if shape >= 2:
        return sill * math.exp(-t if shape == 2 else -t * t)
    t = min(t, 1.0)
    if shape == 0:
        return sill * (1 - t * (1.5 - 0.5 * t * t))
    return sill * (1 - t * (1.875 + t * t * (0.375 * t * t - 1.25)))


@summing_kernel
def _dot(a: np.ndarray, b: np.ndarray, count: int) -> float:
    total = 0.0
    for i in range(count):
        total += a[i] * b[i]
    return total


@summing_kernel
def _forward(lower: np.ndarray, vector: np.ndarray, count: int) -> None:
    """Solve in place. The diagonal holds reciprocals."""
    for i in range(count):
        vector[i] = (vector[i] - _dot(lower[i], vector, i)) * lower[i, i]


@summing_kernel
def _factorise(
    model: Model, points: np.ndarray, count: int, lower: np.ndarray, basis: np.ndarray, upper: np.ndarray
) -> None:
    """`points` has rows x, y and z, with x and y about the first point. `basis` gets Qᵀ, and z becomes L⁻¹z."""
    x, y = points[0], points[1]
    for i in range(count):
        row = lower[i]
        for j in range(i):
            row[j] = _covariance(model, (x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2)
        _forward(lower, row, i)
        row[i] = 1 / math.sqrt(max(model[1] + model[2] - _dot(row, row, i), 1e-13 * (model[1] + model[2])))
    _forward(lower, points[2], count)
    for term in range(len(basis)):
        column = basis[term]
        for i in range(count):
            column[i] = (1.0, x[i], y[i], x[i] * x[i], x[i] * y[i], y[i] * y[i])[term]
        _forward(lower, column, count)
        size = _dot(column, column, count)
        for earlier in range(term):
            upper[earlier, term] = share = _dot(basis[earlier], column, count)
            for i in range(count):
                column[i] -= share * basis[earlier, i]
        left = _dot(column, column, count)
        upper[term, term] = inverse = 1 / math.sqrt(left) if left > FLAT * FLAT * size else 0.0
        for i in range(count):
            column[i] *= inverse


@summing_kernel
def krige_each(
    model: Model, xs: np.ndarray, ys: np.ndarray, z: np.ndarray, targets: np.ndarray, found: np.ndarray,
    points: np.ndarray, lower: np.ndarray, basis: np.ndarray, upper: np.ndarray, work: np.ndarray, out: np.ndarray,
) -> int:  # fmt: skip
    """Fill `out` with values and variances; returns how often the drift was simplified. `found` is sorted by row.

    A target with the last one's neighbours reuses their factors. `work[0]` is left holding the last weights.
    """
    width = found.shape[1]
    terms = len(basis)
    simplified = 0
    count = 0
    a = work[0]
    solved = work[1]
    g = work[2]
    x0 = y0 = 0.0
    for t in range(len(targets)):
        changed = t == 0
        for slot in range(width):
            changed |= found[t, slot] != found[t - 1, slot]
        if changed:
            count = 0
            x0 = xs[found[t, width - 1]]
            y0 = ys[found[t, width - 1]]
            for i in found[t]:
                if i >= 0:
                    points[0, count] = xs[i] - x0
                    points[1, count] = ys[i] - y0
                    points[2, count] = z[i]
                    count += 1
            _factorise(model, points, count, lower, basis, upper)
        x, y = targets[t, 0] - x0, targets[t, 1] - y0
        for i in range(count):
            a[i] = _covariance(model, (points[0, i] - x) ** 2 + (points[1, i] - y) ** 2)
        _forward(lower, a, count)
        variance = model[1] + model[2] - _dot(a, a, count)
        whole = True
        ordinary = 0.0
        for term in range(terms):
            rest = (1.0, x, y, x * x, x * y, y * y)[term]
            for earlier in range(term):
                rest -= upper[earlier, term] * solved[earlier]
            solved[term] = rest * upper[term, term]
            g[term] = solved[term] - _dot(basis[term], a, count)
            if term == 0:
                ordinary = variance + g[0] * g[0] + 1e-12 * (model[1] + model[2])
            elif upper[term, term] == 0 or g[term] * g[term] > WILDEST * ordinary:
                g[term] = 0.0
                whole = False
            variance += g[term] * g[term]
        for term in range(terms):
            for i in range(count):
                a[i] += g[term] * basis[term, i]
        if count > 0 and not whole:
            simplified += 1
        out[0, t] = _dot(a, points[2], count) if count else np.nan
        out[1, t] = max(variance, 0.0) if count else np.nan
    for i in range(count - 1, -1, -1):
        for j in range(i + 1, count):
            a[i] -= lower[j, i] * a[j]
        a[i] *= lower[i, i]
    return simplified

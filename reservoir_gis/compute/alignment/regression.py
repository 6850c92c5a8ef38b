"""Robust least squares for a few values that all lines share, beside values of each line's own."""

import numpy as np
import scipy

ROUNDS = 5


def without_own_terms(columns: np.ndarray, own: np.ndarray, line: np.ndarray) -> np.ndarray:
    """Return columns (m, c), less what each `line` (m,) can explain of them by its `own` terms (m, t)."""
    left = columns.copy()
    for each in np.unique(line):
        rows = line == each
        left[rows] -= own[rows] @ np.linalg.lstsq(own[rows], columns[rows], rcond=1e-6)[0]
    return left


def robust_weights(residuals: np.ndarray) -> np.ndarray:
    """Return Cauchy's weights (m,), as factors on the rows, so that a pit or a slide counts for little."""
    scale = 3.5 * np.median(np.abs(residuals)) + 1e-9
    return 1 / np.sqrt(1 + (residuals / scale) ** 2)


def shared_fit(
    values: np.ndarray, shared: np.ndarray, own: np.ndarray, line: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the coefficients (c,) of the `shared` terms (m, c), and their spread (c, c).

    Rows are multiplied by their `weights`. Soundings on one line err together, so the spread comes from leaving out
    each line in turn (the jackknife). It is the covariance times Student's t², so its root is half a 95% interval.
    """
    robust = np.ones(len(values))
    for _ in range(ROUNDS):
        factor = (weights * robust)[:, None]
        left = without_own_terms(np.column_stack([values, shared]) * factor, own * factor, line)
        coefficients = np.linalg.lstsq(left[:, 1:], left[:, 0])[0]
        residuals = (left[:, 0] - left[:, 1:] @ coefficients) / robust
        robust = robust_weights(residuals)

    lines = np.unique(line)
    products = np.array([left[line == each, 1:].T @ left[line == each] for each in lines])
    others = products.sum(axis=0) - products
    ridge = 1e-9 * np.diag(np.sum((shared * weights[:, None]) ** 2, axis=0) + 1e-9)
    without_one = np.linalg.solve(others[:, :, 1:] + ridge, others[:, :, :1])[..., 0]
    apart = without_one - without_one.mean(axis=0)
    jackknife = apart.T @ apart * (len(lines) - 1) / len(lines)
    # Lines that agree by chance, or that cannot tell at all, must not seem exact.
    plain = np.linalg.inv(products.sum(axis=0)[:, 1:] + ridge) * (np.mean((residuals * robust) ** 2) + 1e-4)
    return coefficients, (jackknife + plain) * scipy.special.stdtrit(len(lines) - 1, 0.975) ** 2


def margin_along(shift: np.ndarray, spread: np.ndarray) -> float:
    """Return half the 95% interval of a shift (2,) in its own direction, from its spread (2, 2)."""
    length = np.hypot(*shift)
    direction = shift / length if length else np.array([1.0, 0.0])
    return float(np.sqrt(direction @ spread @ direction))

"""Round numbers for cells, contours, legends and scales."""

import math

import numpy as np

_STEPS = (1.0, 2.0, 5.0)


def round_up(value: float, steps: tuple[float, ...] = _STEPS) -> float:
    """The least of 1, 2, 5, 10, 20, … that is not below a positive value."""
    power = math.floor(math.log10(value))
    return next(n for n in (float(f"{step}e{power}") for step in (*steps, 10.0)) if n >= value * (1 - 1e-9))


def round_down(value: float, steps: tuple[float, ...] = _STEPS) -> float:
    power = math.floor(math.log10(value) + 1e-9)
    return max(n for n in (float(f"{step}e{power}") for step in steps) if n <= value * (1 + 1e-8))


def multiples(low: float, high: float, step: float) -> np.ndarray:
    """The multiples of step from low to high, both included."""
    return np.round(np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1) * step, 9) + 0.0

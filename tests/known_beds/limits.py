"""What honest 95% intervals may show by chance. The limits come from the distributions, never from our own results."""

import numpy as np
from scipy import stats

Z_95 = stats.norm.ppf(0.975)
FALSE_ALARM = 0.001  # the chance that honest intervals fail one limit


def standard_score(estimate: float, interval: tuple[float, float], truth: float) -> float:
    """Return an estimate's error, in the standard errors that its 95% interval implies on the truth's side."""
    low, high = interval
    assert low < estimate < high
    margin = high - estimate if truth > estimate else estimate - low
    return Z_95 * (estimate - truth) / margin


def most_misses(count: int) -> int:
    """Return how many of `count` independent intervals may miss the truth, by the binomial distribution."""
    return int(stats.binom.isf(FALSE_ALARM, count, 0.05))


def rms_limits(count: int) -> tuple[float, float]:
    """Return the least and the greatest root mean square of `count` standard scores, by the χ² distribution."""
    low, high = np.sqrt(stats.chi2.ppf([FALSE_ALARM, 1 - FALSE_ALARM], count) / count)
    return low, high


def share_within(width: float) -> float:
    """Return the share of normal errors that lie within `width` standard errors of zero."""
    return 2 * stats.norm.cdf(width) - 1


def rms(values) -> float:
    return float(np.sqrt(np.mean(np.square(values))))

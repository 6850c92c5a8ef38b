"""Cross-validation of any method. A residual is predicted minus measured."""

import math
from dataclasses import dataclass

import numpy as np

from reservoir_gis.compute.interpolation.base import Interpolator, estimate
from reservoir_gis.support.parallel import chunks, run_parallel
from reservoir_gis.support.progress import SILENT, Progress

DRAWS = 5
DRAWN_SHARE = 0.1
FEWEST_FOLDS = 12
MOST_FOLDS = 400


@dataclass(frozen=True)
class Scores:
    """The mean error, the mean absolute error, the root mean square error, and G = 1 - MSE / the values' variance."""

    me: float
    mae: float
    rmse: float
    g: float


def scores_of(measured: np.ndarray, predicted: np.ndarray) -> Scores:
    """Return the scores over the points (n,) that got an estimate. G is NaN where the measured values do not vary."""
    known = np.isfinite(predicted)
    if not known.any():
        return Scores(math.nan, math.nan, math.nan, math.nan)
    errors = (predicted - measured)[known]
    variance = measured[known].var()
    mean_square = float(np.mean(errors**2))
    goodness = 1 - mean_square / variance if variance else math.nan
    return Scores(float(errors.mean()), float(np.abs(errors).mean()), math.sqrt(mean_square), goodness)


def mean_scores(scores: list[Scores]) -> Scores:
    """Return the mean of each score over several tests."""
    return Scores(*np.mean([list(vars(each).values()) for each in scores], axis=0).tolist())


def random_draws(count: int, seed: int) -> list[np.ndarray]:
    """Return five independent draws of the indices of a tenth of `count` points, rounded up."""
    random = np.random.default_rng(seed)
    return [random.choice(count, math.ceil(DRAWN_SHARE * count - 1e-9), replace=False) for _ in range(DRAWS)]


def fold_count(method: Interpolator, points: int, groups: int, most_folds: int = MOST_FOLDS) -> int:
    """Return the number of folds: one a group where the method is quick enough, and otherwise fewer."""
    return min(groups, most_folds, max(FEWEST_FOLDS, method._refit_budget // points))


def hold_out(
    method: Interpolator,
    xy: np.ndarray,
    z: np.ndarray,
    group: np.ndarray,
    progress: Progress = SILENT,
    most_folds: int = MOST_FOLDS,
) -> np.ndarray:
    """Return an estimate of each of the first `len(group)` points, from a refit of the method without its group.

    `group` numbers them from 0. Groups far apart in number may share a fold. Points after those are always used.
    """
    folds = fold_count(method, len(z), int(group.max()) + 1, most_folds)
    predicted = np.full(len(group), np.nan)

    def predict(fold: int) -> None:
        out = np.flatnonzero(group % folds == fold)
        if 0 < len(out) < len(z):
            rest = method._refitted(np.delete(xy, out, axis=0), np.delete(z, out), progress.muted())
            predicted[out] = estimate(rest, xy[out], progress.muted())[0]

    run_parallel(predict, range(folds), progress)
    return predicted


def leave_one_out(
    method: Interpolator, xy: np.ndarray, z: np.ndarray, which: np.ndarray, progress: Progress = SILENT
) -> tuple[np.ndarray, bool]:
    """Return estimates of the points with the indices `which`, and whether each was left out alone or in a fold."""
    if method._left_out(which[:1]) is not None:
        parts = run_parallel(lambda part: method._left_out(which[part]), chunks(len(which), 8192), progress)
        return np.concatenate([part for part in parts if part is not None]), True
    order = np.r_[which, np.delete(np.arange(len(z)), which)]
    predicted = hold_out(method, xy[order], z[order], np.arange(len(which)), progress)
    return predicted, fold_count(method, len(z), len(which)) == len(which)

"""The variogram of a survey: measured, fitted, tested and compared."""

import math
from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.compute.interpolation.base import merge_repeats
from reservoir_gis.compute.interpolation.cross_validation import leave_one_out, scores_of
from reservoir_gis.compute.interpolation.kriging import Kriging
from reservoir_gis.compute.search.neighbours import Ellipse
from reservoir_gis.compute.variogram.empirical import Lags, empirical_variogram
from reservoir_gis.compute.variogram.fitting import Fit, first_guess, fit_least_squares, fit_linear_program
from reservoir_gis.compute.variogram.trend import detrended
from reservoir_gis.compute.variogram.validation import Validation, validate
from reservoir_gis.model.settings import MethodSettings, fit_names
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.table import Column, Table
from reservoir_gis.model.variogram import SHAPES, Variogram, model_names
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import number, tr

MOST_PAIRED = 20_000
MOST_VALIDATED = 500
MOST_LEFT_OUT = 3000
# A Gaussian model fits the short lags along a line well, and then overshoots between the lines.
AUTOMATIC_MODELS = ("spherical", "pentaspherical", "exponential")


def some_of(count: int, most: int) -> np.ndarray:
    """All in order, or a seeded sample."""
    return np.arange(count) if count <= most else np.random.default_rng(0).choice(count, most, replace=False)


@remember(4)
def paired_points(soundings: Soundings, drift: str) -> tuple[np.ndarray, np.ndarray]:
    """The points that the variogram is measured on, less their trend."""
    chosen = some_of(len(soundings), MOST_PAIRED)
    return soundings.xy[chosen], detrended(soundings.xy[chosen], soundings.z[chosen], drift)


@remember(8)
def _lags(
    soundings: Soundings,
    drift: str,
    ellipse: Ellipse,
    lag: float | None,
    cutoff: float | None,
    bearing: float | None,
    progress: Progress,
) -> Lags:
    xy, z = paired_points(soundings, drift)
    return empirical_variogram(ellipse.rounded(xy), z, lag, cutoff, bearing, progress)


def lags_of(
    soundings: Soundings, settings: MethodSettings, bearing: float | None = None, progress: Progress = SILENT
) -> Lags:
    """In one direction, by true distance; or in all, by distance as the anisotropy counts it."""
    ellipse = Ellipse(settings.ellipse_ratio, settings.ellipse_angle) if bearing is None else Ellipse()
    return _lags(soundings, settings.drift, ellipse, settings.lag, settings.cutoff, bearing, progress)


def fitted_variogram(soundings: Soundings, settings: MethodSettings, progress: Progress = SILENT) -> Fit:
    lags, model = lags_of(soundings, settings, None, progress), settings.model or "spherical"
    variance = float(np.var(paired_points(soundings, settings.drift)[1], ddof=1)) if len(soundings) > 1 else 0.0
    variance = variance if variance > 1e-20 else 0.0
    if settings.fit == "manual":
        given = {
            name: value
            for name in ("nugget", "partial_sill", "range")
            if (value := getattr(settings, name)) is not None
        }
        found = Fit(replace(first_guess(lags, variance, model), **given), math.nan, tr("by hand"))
    elif len(lags.gamma) < 3 or not variance or not lags.gamma.any():
        found = Fit(
            first_guess(lags, variance, model), math.nan, tr("from the variance, since there is too little to fit")
        )
    else:
        Variogram(model, settings.nugget or 0)  # refuses a negative nugget before the fit meets it
        fit = fit_linear_program if settings.fit == "lp" else fit_least_squares
        found = min(
            (fit(lags, each, settings.nugget) for each in ([model] if settings.model else AUTOMATIC_MODELS)),
            key=lambda f: f.misfit,
        )
    return replace(
        found, variogram=replace(found.variogram, ratio=settings.ellipse_ratio, angle=settings.ellipse_angle)
    )


def kriging_for(soundings: Soundings, settings: MethodSettings, variogram: Variogram) -> Kriging:
    """With no number of reference points: all of a small survey; else 24 by quadrant, to reach other lines."""
    count, search = settings.neighbours, settings.search
    if count is None and (len(soundings) > 600 or search != "nearest" or settings.radius):
        count, search = 24, "quadrant" if search == "nearest" else search
    return Kriging(variogram, count, settings.drift, search=search, radius=settings.radius)


def tested(soundings: Soundings, settings: MethodSettings, variogram: Variogram) -> Validation:
    xy, z = paired_points(soundings, settings.drift)
    chosen = some_of(len(z), MOST_VALIDATED)
    return validate(variogram, *merge_repeats(xy[chosen], z[chosen])[:2])


def sampling_findings(soundings: Soundings) -> list[Finding]:
    found = finding("variogram-sampled", count=MOST_PAIRED), finding("test-sampled", count=MOST_VALIDATED)
    return [each for each in found if len(soundings) > each["count"]]


def verdict(test: Validation) -> str:
    if math.isnan(test.q1):
        return tr("Cannot be tested: add a nugget, or more points.")
    faults = [tr("its estimates are biased")] if abs(test.q1) > test.q1_limit else []
    faults += [tr("it overstates its errors")] if test.q2 < test.q2_limits[0] else []
    faults += [tr("it understates its errors")] if test.q2 > test.q2_limits[1] else []
    text = tr("Rejected: {faults}.", faults=", ".join(faults)) if faults else tr("Accepted.")
    return text + (" " + tr("The errors are not normal.") if test.normality < 0.05 else "")


def tests_note(test: Validation) -> str:
    """What Q1 and Q2 are, and the limits for this number of points."""
    return tr(
        "Each error is divided by the error that the model expects. Q1 is their mean, and should be within "
        "±{q1}. Q2 is their mean square, and should be from {low} to {high}.",
        q1=number(test.q1_limit, 2),
        low=number(test.q2_limits[0], 2),
        high=number(test.q2_limits[1], 2),
    )


def what_to_try(test: Validation) -> str:
    """Empty for a variogram that is accepted, or that cannot be tested."""
    if test.valid or math.isnan(test.q1):
        return ""
    steps = [tr("Try another drift.")] if abs(test.q1) > test.q1_limit else []
    steps += [tr("Try a smaller nugget or sill, or a longer range.")] if test.q2 < test.q2_limits[0] else []
    steps += [tr("Exclude any spikes, or try a larger nugget or sill.")] if test.q2 > test.q2_limits[1] else []
    return " ".join([*steps, tr("Or choose Compare models, or the Automatic method, which needs no variogram.")])


@dataclass(frozen=True)
class Comparison:
    """`settings` reproduce each row of the table."""

    table: Table
    settings: list[MethodSettings]
    best: int


def compare_variograms(soundings: Soundings, settings: MethodSettings, progress: Progress = SILENT) -> Comparison:
    """Every model by both fits, and the fit by hand if there is one.

    The best is the accepted one nearest to Q1 = 0 and Q2 = 1; if none is accepted, the one of least error.
    """
    if len(soundings) < 3:
        raise ReservoirError(tr("This needs at least three soundings."))
    free = replace(
        settings, partial_sill=None, range=None, nugget=None if settings.fit == "manual" else settings.nugget
    )
    rows = [replace(free, model=model, fit=fit) for model in SHAPES for fit in ("wls", "lp")]
    if settings.fit == "manual":
        rows.append(settings)
    models, tests, errors, which = [], [], [], some_of(len(soundings), MOST_LEFT_OUT)
    for index, row in enumerate(rows):
        models.append(
            fitted_variogram(
                soundings, row, progress.nth(index, len(rows), tr("Comparing variograms")).muted()
            ).variogram
        )
        tests.append(tested(soundings, row, models[-1]))
        kriging = kriging_for(soundings, row, models[-1]).fit(soundings.xy, soundings.z)
        errors.append(scores_of(soundings.z[which], leave_one_out(kriging, soundings.xy, soundings.z, which)[0]).rmse)
    ranks = [
        (0, abs(t.q1) + abs(t.q2 - 1)) if t.valid else (1, np.nan_to_num(e, nan=np.inf)) for t, e in zip(tests, errors)
    ]
    best = ranks.index(min(ranks))
    columns = [
        Column(tr("Best"), ["★" if index == best else "" for index in range(len(rows))]),
        Column(tr("Model"), [model_names()[model.model] for model in models]),
        Column(tr("Fit"), [fit_names()[row.fit] for row in rows]),
        Column("Q1", [test.q1 for test in tests], 3),
        Column("Q2", [test.q2 for test in tests], 3),
        Column(tr("Normality (p)"), [test.normality for test in tests], 3),
        Column("RMSE", errors, 3),
        Column(tr("Verdict"), [verdict(test) for test in tests]),
        Column(tr("Nugget"), [model.nugget for model in models], 3),
        Column(tr("Partial sill"), [model.partial_sill for model in models], 3),
        Column(tr("Range (m)"), [model.range for model in models], 1),
    ]
    return Comparison(Table(tr("Variogram models"), columns), rows, best)

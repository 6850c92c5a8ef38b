"""The variogram that kriging uses: measured on a survey's soundings, and fitted."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from reservoir_gis.compute.interpolation.kriging import Kriging
from reservoir_gis.compute.search.neighbours import Ellipse
from reservoir_gis.compute.variogram.empirical import Lags, empirical_variogram
from reservoir_gis.compute.variogram.fitting import Fit, first_guess, fit_least_squares, fit_linear_program
from reservoir_gis.compute.variogram.trend import detrended
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.variogram import Variogram
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import all_or_drawn
from reservoir_gis.support.text import tr

MOST_PAIRED = 20_000
# A Gaussian model fits the short lags along a line well, and then overshoots between the lines.
AUTOMATIC_MODELS = ("spherical", "pentaspherical", "exponential")


@remember(4)
def paired_points(soundings: Soundings, drift: str) -> tuple[np.ndarray, np.ndarray]:
    """Return the positions that the variogram is measured on, and their values less the trend."""
    chosen = all_or_drawn(len(soundings), MOST_PAIRED)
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
    """Return the measured variogram: along a `bearing` by true distance, or else in all directions.

    In all directions, distance is counted as the settings' anisotropy counts it.
    """
    ellipse = Ellipse(settings.ellipse_ratio, settings.ellipse_angle) if bearing is None else Ellipse()
    return _lags(soundings, settings.drift, ellipse, settings.lag, settings.cutoff, bearing, progress)


def fitted_variogram(soundings: Soundings, settings: MethodSettings, progress: Progress = SILENT) -> Fit:
    """Return the variogram that the settings ask for. If they name no model, it is the one that fits best."""
    lags = lags_of(soundings, settings, None, progress)
    model = settings.model or "spherical"
    variance = float(np.var(paired_points(soundings, settings.drift)[1], ddof=1)) if len(soundings) > 1 else 0.0
    if not variance > 1e-20:
        variance = 0.0
    if settings.fit == "manual":
        parameters = {"nugget": settings.nugget, "partial_sill": settings.partial_sill, "range": settings.range}
        typed: dict[str, Any] = {name: value for name, value in parameters.items() if value is not None}
        fit = Fit(replace(first_guess(lags, variance, model), **typed), math.nan, tr("by hand"))
    elif len(lags.gamma) < 3 or not variance or not lags.gamma.any():
        guess = first_guess(lags, variance, model)
        fit = Fit(guess, math.nan, tr("from the variance, since there is too little to fit"))
    else:
        Variogram(model, settings.nugget or 0)  # refuses a negative nugget before the fit meets it
        fit_model = fit_linear_program if settings.fit == "lp" else fit_least_squares
        models = [model] if settings.model else AUTOMATIC_MODELS
        fit = min((fit_model(lags, each, settings.nugget) for each in models), key=lambda each: each.misfit)
    return replace(fit, variogram=replace(fit.variogram, ratio=settings.ellipse_ratio, angle=settings.ellipse_angle))


def kriging_for(soundings: Soundings, settings: MethodSettings, variogram: Variogram) -> Kriging:
    """Return the kriging that the settings ask for, not yet fitted.

    With no number of reference points it uses all of a small survey, and else 24 by quadrant, to reach other lines.
    """
    count = settings.neighbours
    search = settings.search
    if count is None and (len(soundings) > 600 or search != "nearest" or settings.radius):
        count = 24
        if search == "nearest":
            search = "quadrant"
    return Kriging(variogram, count, settings.drift, search=search, radius=settings.radius)

"""The variogram and the trend, as plots and tables."""

import math

import numpy as np

from reservoir_gis.compute.search.neighbours import Ellipse
from reservoir_gis.compute.variogram.empirical import Lags, cloud
from reservoir_gis.compute.variogram.trend import explained_share, fit_trend
from reservoir_gis.model.chart import GREY, Chart, Series, colour
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.table import Column, Table
from reservoir_gis.model.variogram import Variogram, model_names
from reservoir_gis.support.sampling import all_or_drawn
from reservoir_gis.support.text import compact_count, number, tr
from reservoir_gis.workflows.mapping.variogram import paired_points

MOST_PLOTTED = 3000
CLOUD_POINTS = 120
STRONG_TREND = 0.3


def lag_table(lags: Lags, variogram: Variogram) -> Table:
    """Return a row for each lag, with the measured semivariance and the model's."""
    columns = [
        Column(tr("Distance (m)"), lags.distance, 1),
        Column(tr("Semivariance"), lags.gamma, 4),
        Column(tr("Pairs"), lags.pairs, 0),
    ]
    return Table(tr("Lags"), [*columns, Column(tr("Model"), variogram(lags.distance), 4)])


def variogram_chart(lags: Lags, variogram: Variogram, bearing: float | None = None) -> Chart:
    """Return the chart of the lags and the model. `bearing` is that along which the lags were measured, if any."""
    h = np.linspace(0, 1.05 * lags.distance.max(initial=1.0), 200)
    along = np.array([[math.sin(math.radians(bearing or 0)), math.cos(math.radians(bearing or 0))]])
    stretch = 1.0 if bearing is None else float(np.hypot(*Ellipse(variogram.ratio, variogram.angle).rounded(along)[0]))
    every = len(lags.pairs) // 9 + 1  # there is room for no more; the table of lags has all
    tags = [compact_count(pairs) if place % every == 0 else "" for place, pairs in enumerate(lags.pairs)]
    series = [
        Series(tr("Measured, with the number of pairs"), lags.distance, lags.gamma, "points", tags=tags),
        Series(model_names()[variogram.model], h, variogram(h * stretch), "line", colour(1)),
    ]
    return Chart(tr("Variogram"), tr("Distance (m)"), tr("Semivariance"), series)


def cloud_chart(soundings: Soundings, drift: str, bearing: float | None) -> Chart:
    """Return the chart of the semivariance of each pair among a sample of the soundings."""
    xy, z = paired_points(soundings, drift)
    chosen = all_or_drawn(len(z), CLOUD_POINTS)
    name = tr("Pairs among {count} points", count=len(chosen))
    return Chart(
        tr("Variogram cloud"),
        tr("Distance (m)"),
        tr("Semivariance"),
        [Series(name, *cloud(xy[chosen], z[chosen], bearing), "points")],
    )


def statistics_table(z: np.ndarray) -> Table:
    """Return the count, the quartiles and the moments of some values."""
    low, lower, median, upper, high = np.percentile(z, [0, 25, 50, 75, 100])
    varies = len(z) > 1 and z.std() > 1e-9
    variance = z.var(ddof=1) if varies else 0.0
    figures = {
        tr("Count"): number(len(z)),
        tr("Minimum"): low,
        tr("Lower quartile"): lower,
        tr("Median"): median,
        tr("Mean"): z.mean(),
        tr("Upper quartile"): upper,
        tr("Maximum"): high,
        tr("Standard deviation"): math.sqrt(variance),
        tr("Variance"): variance,
        tr("Skewness"): np.mean((z - z.mean()) ** 3) / z.std() ** 3 if varies else math.nan,
    }
    return Table(
        tr("Statistics"), [Column(tr("Statistic"), list(figures)), Column(tr("Value"), list(figures.values()), 2)]
    )


def suggested_drift(soundings: Soundings) -> tuple[str, str]:
    """Return the drift that kriging should use, and the reason in words."""
    xy, z = paired_points(soundings, "none")
    linear, quadratic = (explained_share(xy, z, drift) for drift in ("linear", "quadratic"))
    if quadratic - linear > STRONG_TREND:
        drift = "quadratic"
    elif linear > STRONG_TREND:
        drift = "linear"
    else:
        drift = "none"
    advice = {
        "none": tr("Ordinary kriging will do."),
        "linear": tr("Try universal kriging with a linear drift."),
        "quadratic": tr("Try universal kriging with a quadratic drift."),
    }
    shares = tr(
        "A plane explains {linear}% of the variance, and a curved surface {quadratic}%.",
        linear=round(100 * linear),
        quadratic=round(100 * quadratic),
    )
    return drift, f"{shares} {advice[drift]}"


def trend_chart(soundings: Soundings, axis: int, drift: str, value_name: str) -> Chart:
    """Return the chart of the values and their trend against easting (`axis` 0) or northing (1)."""
    some = soundings.take(all_or_drawn(len(soundings), MOST_PLOTTED))
    along = some.xy[:, axis]
    name = (tr("Easting (m)"), tr("Northing (m)"))[axis]
    steps = np.linspace(along.min(), along.max(), 50)
    trend = fit_trend(np.column_stack([along, 0 * along]), some.z, "quadratic" if drift == "quadratic" else "linear")
    series = [
        Series("", along, some.z, "points"),
        Series(tr("Trend"), steps, trend(np.column_stack([steps, 0 * steps])), "line", colour(1)),
    ]
    return Chart((tr("Trend against x"), tr("Trend against y"))[axis], name, value_name, series)


def trend_chart_3d(soundings: Soundings, drift: str, azimuth: float) -> Chart:
    """Return the chart of the points and their trend surface in a box, seen from an azimuth in degrees."""
    some = soundings.take(all_or_drawn(len(soundings), MOST_PLOTTED))
    trend = fit_trend(some.xy, some.z, "quadratic" if drift == "quadratic" else "linear")
    points = np.column_stack([some.xy, some.z])
    low = points.min(axis=0)
    size = np.maximum(np.ptp(points, axis=0), 1e-9)
    sin, cos = math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))

    def seen(unit: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        x, y, z = (unit - 0.5).T
        return x * cos - y * sin, 0.35 * (x * sin + y * cos) + 0.8 * z

    a, b = np.meshgrid(np.r_[np.linspace(0, 1, 9), np.nan], np.linspace(0, 1, 9))
    mesh = np.column_stack([np.r_[a.ravel(), b.ravel()], np.r_[b.ravel(), a.ravel()]])
    mesh = np.column_stack([mesh, (trend(low[:2] + mesh * size[:2]) - low[2]) / size[2]])
    frame = np.array([(0, 0, 1), (0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 0)], float)
    series = [
        Series("", *seen(frame), "line", GREY, ["z", "", "x", "", "y"]),
        Series("", *seen((points - low) / size), "points"),
        Series(tr("Trend"), *seen(mesh), "line", colour(1)),
    ]
    return Chart(tr("Trend in 3D"), "", "", series)

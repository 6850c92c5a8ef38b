import numpy as np
import pytest

from reservoir_gis import Variogram
from reservoir_gis.compute.variogram.empirical import Lags, empirical_variogram
from reservoir_gis.compute.variogram.fitting import fit_least_squares, fit_linear_program
from reservoir_gis.model.variogram import SHAPES
from tests.helpers import REFERENCE, WONOREJO, points, table


def published():
    rows = table("variogram_15_lags.csv")
    return Lags(rows["lag"], rows["gamma"], rows["pairs"])


def test_bins_equal_gstat(cli):
    lags = cli("variogram", WONOREJO, "--lag", 100, "--cutoff", 1100)["lags"]
    np.testing.assert_allclose(
        [list(lag.values()) for lag in lags], table("gstat_variogram.csv").tolist(), atol=1e-5, rtol=0
    )


def test_a_direction_equals_brute_force():
    random = np.random.default_rng(0)
    xy, z = random.uniform(0, 100, (700, 2)), random.normal(size=700)
    i, j = np.triu_indices(700, 1)
    (dx, dy), squares = (xy[i] - xy[j]).T, (z[i] - z[j]) ** 2
    kept = (np.abs(np.degrees(np.arctan2(dx, dy)) % 180 - 45) <= 22.5) & (np.hypot(dx, dy) <= 50)
    bins = (np.hypot(dx, dy)[kept] // 10).astype(int)
    np.testing.assert_allclose(
        empirical_variogram(xy, z, 10, 50, 45).gamma, np.bincount(bins, squares[kept]) / np.bincount(bins) / 2
    )


def test_few_points_give_exact_distances():
    assert empirical_variogram(*points("walker_9.csv")).gamma[0] == pytest.approx(0.405)


def test_the_published_linear_program():
    fit = fit_linear_program(published(), "spherical", nugget=0)
    assert (fit.variogram.range, fit.variogram.partial_sill) == pytest.approx((579.2794, 5.470911), rel=1e-6)
    assert "series" in fit.how


def test_a_series_with_no_range_falls_back_on_the_search():
    lags = published()
    assert (
        "search" in fit_linear_program(Lags(lags.distance[:-1], lags.gamma[:-1], lags.pairs[:-1]), "spherical", 0).how
    )


@pytest.mark.parametrize("fit", [fit_least_squares, fit_linear_program])
@pytest.mark.parametrize("model", SHAPES)
def test_fits_recover_a_known_model(fit, model):
    h = np.linspace(20, 400, 15)
    found = fit(Lags(h, Variogram(model, 2, 30, 420)(h), np.full(15, 50)), model).variogram
    assert (found.nugget, found.partial_sill, found.range) == pytest.approx((2, 30, 420), rel=2e-3)


@pytest.mark.parametrize(
    ("sill", "reach", "q1", "q2"), [(3.54, 350, 0.350610, 1.183153), (5.470912, 579.2794, 0.244297, 1.199527)]
)
def test_q1_and_q2(cli, sill, reach, q1, q2):
    found = cli(
        "variogram",
        REFERENCE / "walker_9.csv",
        "--model",
        "spherical",
        "--fit",
        "manual",
        "--nugget",
        0,
        "--partial-sill",
        sill,
        "--range",
        reach,
    )
    assert (found["q1"], found["q2"]) == pytest.approx((q1, q2), abs=1e-6) and found["valid"]

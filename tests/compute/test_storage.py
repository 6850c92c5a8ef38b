import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

from reservoir_gis import Grid
from reservoir_gis.compute.geometry.coverage import cell_weights
from reservoir_gis.compute.storage.curve import (
    OLDER_SPREAD,
    Storage,
    end_area_volume,
    frustum_volume,
    storage_with_variance,
)
from reservoir_gis.compute.storage.smoothing import SPREAD, unsmoothed
from reservoir_gis.model.grid import Surface
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.text import volume_and_margin_text
from tests.helpers import CENTRE, DEPTH, RADIUS, bowl_shore


def basin(power):
    grid = Grid.covering(bowl_shore().bounds, 2)
    r = np.hypot(*np.meshgrid(grid.x - CENTRE[0], grid.y - CENTRE[1])) / RADIUS
    return Storage(DEPTH * r**power, cell_weights(grid, bowl_shore()), grid.cell)


@pytest.mark.parametrize("power", [1, 2])
@pytest.mark.parametrize("level", [7.3, 12, DEPTH])
def test_a_cone_and_a_paraboloid(power, level):
    storage, area = basin(power), np.pi * RADIUS**2 * (level / DEPTH) ** (2 / power)
    volume = area * level / (3 if power == 1 else 2)
    assert (storage.area(level), storage.volume(level)) == pytest.approx((area, volume), rel=1e-3)
    assert storage.level(volume) == pytest.approx(level, abs=0.01)


@given(st.integers(0, 9999))
def test_capacity_equals_the_plain_sum_and_never_falls(seed):
    random = np.random.default_rng(seed)
    z, weights, levels = (
        random.normal(1500, 3, 200).round(1),
        random.choice([0, 0.3, 1, 1, 1.4], 200),
        np.linspace(1480, 1520, 401),
    )
    volumes = Storage(z, weights, 2).volume(levels)
    np.testing.assert_allclose(volumes, 4 * np.maximum(levels[:, None] - z, 0) @ weights, atol=1e-6)
    assert (np.diff(volumes) >= 0).all()


def test_frustums_are_exact_for_a_cone_and_end_areas_for_a_prism():
    assert frustum_volume(basin(1), DEPTH, 5) == pytest.approx(np.pi * RADIUS**2 * DEPTH / 3, rel=2e-3)
    xy = np.array([(x, y) for x in (0, 300, 100) for y in (-50, 0, 50)], float)
    assert end_area_volume(Soundings(xy, np.abs(xy[:, 1]) / 5), np.repeat([0, 1, 2], 3), 10) == pytest.approx(500 * 300)
    staggered = xy + np.column_stack([np.zeros(9), 0.4 * xy[:, 0]])  # a sheared prism has the same volume
    leaning = Soundings(staggered, np.abs(xy[:, 1]) / 5)
    assert end_area_volume(leaning, np.repeat([0, 1, 2], 3), 10) == pytest.approx(500 * 300)


def test_an_older_maps_storage_restores_what_smoothing_took_from_the_deep():
    """The true bed is the estimate plus a normal error; the stated error is larger than that."""
    estimate = np.linspace(0, 30, 400_000).reshape(400, -1)
    error = 3 * np.sin(np.pi * estimate / 30) ** 2
    ones, u = np.ones(estimate.shape), (10 - estimate) / np.maximum(error, 1e-9)
    true = np.sum((10 - estimate) * scipy.stats.norm.cdf(u) + error * scipy.stats.norm.pdf(u))
    plain, expected = (
        Storage(estimate, ones, 1),
        storage_with_variance(estimate, (error / OLDER_SPREAD) ** 2, ones, 1, spread=True),
    )
    assert abs(expected.volume(10) - true) < 0.15 * abs(plain.volume(10) - true)
    assert expected.volume(30) == pytest.approx(plain.volume(30), rel=1e-9)
    assert expected.error_share([0, 15, 31]) == pytest.approx([0, 0.5, 1], abs=0.002)


def test_the_cells_take_the_correction_for_smoothing_and_soundings_stay_put():
    """The true bed is the estimate plus a normal error, which is none in every tenth row."""
    estimate = np.tile(np.linspace(0, 30, 500), (200, 1))
    error = 3 * np.sin(np.pi * estimate / 30) ** 2 * (np.arange(200) % 10 > 0)[:, None]
    u = (10 - estimate) / np.maximum(error, 1e-9)
    true = np.sum((10 - estimate) * scipy.stats.norm.cdf(u) + error * scipy.stats.norm.pdf(u))
    z = unsmoothed(Surface(Grid(0, 0, 1, 200, 500), estimate, (error / SPREAD) ** 2)).z
    before, after = (np.maximum(10 - each, 0).sum() - true for each in (estimate, z))
    assert abs(after) < 0.2 * abs(before)
    assert z.mean() == pytest.approx(estimate.mean(), rel=1e-9)
    np.testing.assert_array_equal(z[::10], estimate[::10])


@pytest.mark.parametrize(
    ("volume", "margin", "text"),
    [
        (8_099_257, 412_345, "8.10 ± 0.41 million m³"),
        (764_730, 21_900, "765,000 ± 22,000 m³"),
        (52.2, 3.3, "52 ± 3 m³"),
    ],
)
def test_a_volume_is_rounded_to_its_interval(volume, margin, text):
    assert volume_and_margin_text(volume, margin) == text

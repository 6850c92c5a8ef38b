import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reservoir_gis import IDW, Grid, ReservoirError
from tests.helpers import points


def twin(xy, z, targets, k, power=2, radius=np.inf, sectors=1):
    values = []
    for target in targets:
        dx, dy = (xy - target).T
        squared = dx**2 + dy**2
        order = np.argsort(squared, kind="stable")
        order = order[squared[order] <= radius**2]
        sector = (((dx < 0) + 2 * (dy < 0) + 4 * (abs(dy) > abs(dx))) % sectors)[order]
        rank = (
            np.array([(sector[:i] == s).sum() for i, s in enumerate(sector)]) if sectors > 1 else np.arange(len(order))
        )
        chosen = order[np.argsort(rank, kind="stable")][: min(k, (rank < -(-k // sectors)).sum())]
        d = np.sqrt(squared[chosen])
        values.append(np.average(z[chosen], weights=d == 0 if (d == 0).any() else d**-power) if len(d) else np.nan)
    return np.array(values)


@pytest.mark.parametrize(("k", "expected"), [(10, 3.371165), (5, 3.362126)])
def test_published_example(k, expected):
    assert IDW(k).fit(*points("idw_example.csv")).predict([(8, 12)])[0] == pytest.approx(expected, abs=1e-6)


@given(
    st.integers(0, 9999),
    st.integers(1, 300),
    st.integers(1, 20),
    st.sampled_from([0, 1, 2, 3.5]),
    st.sampled_from([None, 3.0]),
)
def test_equals_brute_force_with_ties_repeats_and_few_points(seed, n, k, power, radius):
    random = np.random.default_rng(seed)
    xy, z = random.integers(0, 12, (n, 2)) + 0.5, random.normal(size=n)
    grid = Grid.covering((-3, -2, 16, 15), 1)
    targets = np.stack(np.meshgrid(grid.x, grid.y), axis=-1).reshape(-1, 2)
    found = IDW(k, power, radius=radius).fit(xy, z).grid(grid).z.ravel()
    np.testing.assert_allclose(found, twin(xy, z, targets, k, power, radius or np.inf), atol=1e-10)


@pytest.mark.parametrize(("search", "sectors"), [("nearest", 1), ("quadrant", 4), ("octant", 8)])
@pytest.mark.parametrize("k", [3, 8, 13])
def test_scattered_targets_and_sectors(search, sectors, k):
    random = np.random.default_rng(1)
    xy, z, targets = random.uniform(0, 100, (700, 2)), random.normal(size=700), random.uniform(-20, 120, (70, 2))
    np.testing.assert_allclose(
        IDW(k, search=search).fit(xy, z).predict(targets), twin(xy, z, targets, k, sectors=sectors)
    )


def test_ellipse_is_a_circle_in_stretched_coordinates():
    random = np.random.default_rng(2)
    xy, z, targets = random.uniform(0, 100, (200, 2)), random.normal(size=200), random.uniform(0, 100, (50, 2))
    found = IDW(6, ellipse_ratio=3, ellipse_angle=90, radius=30).fit(xy, z).predict(targets)
    np.testing.assert_allclose(found, twin(xy * (1, 3), z, targets * (1, 3), 6, radius=30))


def test_high_power_far_away_does_not_underflow():
    assert IDW(2, 100).fit([(0, 0), (1e6, 0)], [1, 2]).predict([(-1e5, 0)])[0] == pytest.approx(1)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: IDW(0),
        lambda: IDW(power=np.nan),
        lambda: IDW(radius=-1),
        lambda: IDW(search="all"),
        lambda: IDW().predict([(0, 0)]),
        lambda: IDW().fit([], []),
        lambda: IDW().fit([(0, np.nan)], [1]),
        lambda: IDW().fit([(0, 0)], [1, 2]),
        lambda: Grid.covering((0, 0, 1e6, 1e6), 1),
        lambda: Grid.covering((0, 0, 1, 1), 0),
    ],
)
def test_misuse_is_refused(misuse):
    with pytest.raises(ReservoirError):
        misuse()

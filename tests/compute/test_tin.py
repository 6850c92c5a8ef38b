import numpy as np
import pytest
from scipy.interpolate import griddata

from reservoir_gis import TIN, ReservoirError
from tests.helpers import CENTRE


def test_equals_scipy_inside_the_hull_and_the_nearest_point_outside():
    random = np.random.default_rng(0)
    xy, z, targets = random.uniform(0, 100, (500, 2)), random.normal(size=500), random.uniform(-10, 110, (3000, 2))
    linear = griddata(xy, z, targets)
    expected = np.where(np.isnan(linear), griddata(xy, z, targets, "nearest"), linear)
    np.testing.assert_allclose(TIN().fit(xy + CENTRE, z).predict(targets + CENTRE), expected, atol=1e-6)


def test_plane_on_a_lattice_with_repeats():
    xy = np.indices((12, 12)).reshape(2, -1).T.repeat(2, axis=0).astype(float)
    targets = np.indices((23, 23)).reshape(2, -1).T / 2
    z = xy @ (2, -3) + np.tile([-1, 1], 144)
    np.testing.assert_allclose(TIN().fit(xy, z).predict(targets), targets @ (2, -3), atol=1e-9)


def test_points_on_one_line_are_refused():
    with pytest.raises(ReservoirError, match="straight line"):
        TIN().fit([(0, 0), (1, 1), (2, 2)], [1, 2, 3])

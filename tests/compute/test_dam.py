"""A V-shaped valley that falls steadily to an embankment, sounded on lines that stop short of its deepest part."""

import numpy as np
import pytest
import shapely.affinity

from reservoir_gis.compute.interpolation.shore import Shore
from reservoir_gis.compute.shore.shoreline import Shoreline

LENGTH, DEEPEST, FACE = 2000.0, 40.0, 0.4


def half_width(x):
    return 250 * (1 - x / LENGTH) * (1 + 0.12 * np.sin(x / 60))


def depth(xy):
    x, y = xy.T
    return np.minimum(DEEPEST * (1 - x / LENGTH) * (1 - np.abs(y) / half_width(x)), FACE * x)


@pytest.fixture(scope="module")
def fitted():
    x = np.linspace(0, LENGTH - 10, 200)
    shore = shapely.Polygon(np.r_[np.column_stack([x, half_width(x)]), np.column_stack([x, -half_width(x)])[::-1]])
    xy = np.array(
        [(at, y) for at in range(420, 1900, 300) for y in np.arange(-245, 250, 7.0) if abs(y) < half_width(at) - 2]
    )
    return Shore(Shoreline(shapely.MultiPolygon([shore]), 0.0)).fit(xy, -depth(xy))


def test_the_deep_reaches_the_foot_of_the_dam_and_the_face_is_a_plane(fitted):
    axis = np.column_stack([[30.0, 60.0, 130.0], np.zeros(3)])
    assert -fitted.predict(axis) == pytest.approx(depth(axis), rel=0.1)


def test_the_long_profile_falls_without_humps(fitted):
    axis = np.column_stack([np.arange(1600, 150, -10.0), np.zeros(145)])
    found = -fitted.predict(axis)
    assert (1 - found / np.maximum.accumulate(found)).max() < 0.08  # the room that a channel is given about its hints
    assert np.abs(found / depth(axis) - 1).mean() < 0.05

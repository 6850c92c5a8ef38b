"""The three stages of the shore-guided method, and the methods that are composed of them."""

from dataclasses import FrozenInstanceError

import numpy as np
import pytest

from reservoir_gis.compute.geometry.outline import polygons_in
from reservoir_gis.compute.interpolation.base import fit, fitted_like, refitted
from reservoir_gis.compute.interpolation.change import Change, measured_change
from reservoir_gis.compute.interpolation.shore import Shore
from reservoir_gis.compute.interpolation.sketch import Sketch
from reservoir_gis.compute.shore.observations import depths_around
from reservoir_gis.compute.shore.shoreline import Shoreline
from reservoir_gis.model.soundings import Soundings
from tests.helpers import bowl_depth, bowl_lines, bowl_shore

SHORELINE = Shoreline(polygons_in(bowl_shore()), 0.0)
SOUNDED = bowl_lines(100)
BETWEEN = bowl_lines(50)[::7] + np.array([0, 0.5])


@pytest.fixture(scope="module")
def bowl():
    return Shore(SHORELINE).fit(SOUNDED, -bowl_depth(SOUNDED))


def test_a_refit_is_another_posterior_of_the_same_prior_and_leaves_the_first_alone(bowl):
    before = bowl.predict(BETWEEN)
    deeper = refitted(bowl, SOUNDED, -1.5 * bowl_depth(SOUNDED))
    assert deeper.posterior.prior is bowl.posterior.prior
    assert deeper.posterior.sites is bowl.posterior.sites
    np.testing.assert_allclose(deeper.predict(BETWEEN), -1.5 * bowl_depth(BETWEEN), atol=0.2)
    np.testing.assert_array_equal(bowl.predict(BETWEEN), before)
    with pytest.raises(FrozenInstanceError):
        bowl.posterior.prior = deeper.posterior.prior


def test_another_survey_keeps_the_prior_and_has_sites_of_its_own(bowl):
    xy = bowl_lines(130)
    other = fitted_like(bowl, xy, -bowl_depth(xy))
    assert other.posterior.prior is bowl.posterior.prior
    assert set(other.posterior.sites.xy[:, 0]) == set(xy[:, 0])
    np.testing.assert_allclose(other.predict(BETWEEN), -bowl_depth(BETWEEN), atol=0.2)


def test_held_out_errors_equal_those_of_solving_without_the_group(bowl):
    posterior = bowl.posterior
    covariance = posterior.sites.covariance
    _, depth = depths_around(posterior.prior.domain, posterior.observations, posterior.sites.xy)
    held = posterior.sites.group == posterior.sites.group[len(depth) // 2]
    predicted = covariance[np.ix_(held, ~held)] @ np.linalg.solve(covariance[np.ix_(~held, ~held)], depth[~held])
    expected = (depth[held] - predicted) * posterior.observations.scale
    np.testing.assert_allclose(bowl.uncertainty.held_out[held], expected, atol=1e-6)


def test_the_covariance_of_the_errors_has_their_variances_on_its_diagonal(bowl):
    xy = BETWEEN[::10]
    covariance = bowl.uncertainty.covariance(xy)
    np.testing.assert_allclose(np.diag(covariance), bowl.uncertainty.at(xy) ** 2, rtol=1e-4)
    assert np.linalg.eigvalsh(covariance).min() > 0


@pytest.mark.parametrize(("spacing", "same_lines"), [(100, True), (130, False)])
@pytest.mark.parametrize("share", [0.1, -0.1])
def test_silt_and_scour_that_follow_the_depth_are_recovered(bowl, spacing, same_lines, share):
    xy = bowl_lines(spacing)
    later = Soundings(xy, (share - 1) * bowl_depth(xy))
    measured = measured_change(Soundings(SOUNDED, -bowl_depth(SOUNDED)), bowl, later, SHORELINE.outline.area)
    assert measured.same_lines == same_lines
    change = fit(Change(bowl, same_lines), measured.xy, measured.change)
    np.testing.assert_allclose(change.predict(BETWEEN), share * bowl_depth(BETWEEN), atol=0.1)


def test_a_sketch_is_near_the_bed():
    z = -bowl_depth(SOUNDED)
    sketch = Sketch(SHORELINE, SOUNDED, z).fit(SOUNDED, z)
    np.testing.assert_allclose(sketch.predict(BETWEEN), -bowl_depth(BETWEEN), atol=0.5)

import doctest

import numpy as np
import pytest

import reservoir_gis
from reservoir_gis import IDW, Grid, Kriging, RStarTree


@pytest.mark.parametrize("name", reservoir_gis.__all__)
def test_public_names_are_documented_with_examples_that_run(name):
    item = getattr(reservoir_gis, name)
    assert item.__doc__
    for example in doctest.DocTestFinder().find(item):
        assert doctest.DocTestRunner().run(example).failed == 0


XY, MASKED = [(0, 0), (1, 0), (0, 1)], np.ma.masked_equal([1, -9999, 3], -9999)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: IDW().fit(XY, MASKED), "one finite value"),
        (lambda: IDW().fit(np.ma.masked_equal(XY, 1), [1, 2, 3]), "finite numbers"),
        (lambda: IDW().fit([(0, 0), (1,)], [1, 2]), "array of numbers"),
        (lambda: IDW(neighbours=None), "reference points"),
        (lambda: Kriging("spherical"), "needs a Variogram"),
        (lambda: Grid.covering((0, 0, 1), 1), "xmin, ymin"),
        (lambda: RStarTree().insert(np.ma.masked_equal([[0, 0, 1, -9999]], -9999)), "none missing"),
    ],
)
def test_a_wrong_argument_is_named(call, cause):
    with pytest.raises(reservoir_gis.ReservoirError, match=cause):
        call()

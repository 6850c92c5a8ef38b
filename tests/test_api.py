import doctest

import pytest

import reservoir_gis


@pytest.mark.parametrize("name", reservoir_gis.__all__)
def test_public_names_are_documented_with_examples_that_run(name):
    item = getattr(reservoir_gis, name)
    assert item.__doc__
    for example in doctest.DocTestFinder().find(item):
        assert doctest.DocTestRunner().run(example).failed == 0

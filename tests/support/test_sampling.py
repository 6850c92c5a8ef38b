import numpy as np
import pytest

from reservoir_gis.support.sampling import subsample


@pytest.mark.parametrize("seed", [None, 0])
@pytest.mark.parametrize("count", [0, 1, 299, 300, 301, 5000, 100_000])
def test_a_subsample_is_distinct_within_its_limit_and_repeats(count, seed):
    indices = subsample(count, 300, seed)
    assert min(count, 150) <= len(indices) <= 300
    assert len(set(indices) & set(range(count))) == len(indices)
    np.testing.assert_array_equal(indices, subsample(count, 300, seed))


@pytest.mark.parametrize("seed", [None, 0])
@pytest.mark.parametrize("count", [10, 30_000])
def test_fewer_items_than_the_limit_are_all_taken(count, seed):
    np.testing.assert_array_equal(np.sort(subsample(count, count + 1, seed)), np.arange(count))


def test_a_random_subsample_does_not_fall_in_step_with_a_cycle():
    assert set(subsample(999, 100) % 10) == {0}
    assert set(subsample(999, 100, seed=0) % 10) == set(range(10))

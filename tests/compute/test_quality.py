import numpy as np
import pytest

from reservoir_gis.compute.quality import check_quality
from reservoir_gis.model.soundings import Soundings
from tests.helpers import CENTRE, bowl_depth, bowl_lines, bowl_shore


@pytest.mark.parametrize("shuffled", [False, True])
def test_planted_faults_are_flagged_and_nothing_else(shuffled):
    xy = bowl_lines()
    z = np.random.default_rng(0).normal(0, 0.05, len(xy)) - bowl_depth(xy)
    z[[300, 700]] += (9, -6)
    xy[500] += 4000
    xy[801], z[801] = xy[800], z[800]
    order = np.random.default_rng(1).permutation(len(z)) if shuffled else np.arange(len(z))
    flags = {
        kind: set(order[ids]) for kind, ids in check_quality(Soundings(xy[order], z[order]), bowl_shore()).flags.items()
    }
    assert flags.pop("repeats") in ({800}, {801})
    assert flags == {"spikes": {300, 700}, "strays": {500}, "outside": {500}}


def test_crossing_lines_give_their_offset():
    north = bowl_lines()
    east = (north - CENTRE)[:, ::-1] + CENTRE + 1.3
    xy = np.vstack([north, east])
    crossings = check_quality(Soundings(xy, 0.3 * (np.arange(len(xy)) >= len(north)) - bowl_depth(xy)), None).crossings
    assert len(crossings) > 280
    np.testing.assert_allclose(crossings[:, 2], 0.3, atol=0.01)

"""Sediment between two surveys, against simulated beds that have silted or been scoured."""

from dataclasses import dataclass

import numpy as np
import pytest

import reservoir_gis as rg
from tests.known_beds.limits import Z_95, most_misses, rms, rms_limits, standard_score
from tests.known_beds.peers import triangulation
from tests.known_beds.simulated import LEVEL, QUADRATURE_CELL, lake, valley

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # the API's doubts

LINES = 8
CELL = 20
SAME_LINES = 0.5
OTHER_LINES = 0.15
# The bed, the share of its depth that it loses, and where the later survey's lines run.
CASES = [
    (lake, 0.15, SAME_LINES),
    (valley, 0.15, SAME_LINES),
    (valley, 0.05, SAME_LINES),
    (valley, -0.1, SAME_LINES),
    (valley, 0.2, OTHER_LINES),
    (valley, -0.2, OTHER_LINES),
]


@dataclass(frozen=True)
class Trial:
    """The net sediment in m³, as it is and as a plain method has it; and what `sediment` found."""

    true_net: float
    triangulated_net: float
    found: object


@pytest.fixture(scope="module")
def trials():
    made = []
    for seed, (shape, share, offset) in enumerate(CASES):
        earlier = shape(seed)
        later = earlier.silted(share, 100 + seed)
        first = earlier.survey(LINES, seed, SAME_LINES)
        second = later.survey(LINES, 200 + seed, offset)
        found = rg.sediment(first, second, earlier.shore, shore_level=LEVEL, cell=CELL)
        points = earlier.quadrature_points()
        rise = triangulation(second, earlier.shore, points) - triangulation(first, earlier.shore, points)
        made.append(Trial(earlier.volume() - later.volume(), rise.sum() * QUADRATURE_CELL**2, found))
    return made


def test_silting_is_positive_and_scour_is_negative(trials):
    """Every true change is of one sign all over its bed, and large enough for the interval to leave out zero."""
    for trial, (_, share, _) in zip(trials, CASES):
        found = trial.found
        assert np.sign([trial.true_net, found.net_m3, *found.interval_m3]).tolist() == [np.sign(share)] * 4
        assert min(found.deposit_m3, found.scour_m3) >= 0
        assert found.deposit_m3 - found.scour_m3 == pytest.approx(found.net_m3)


def test_the_net_is_the_capacity_that_was_lost(trials):
    for trial in trials:
        earlier = trial.found.earlier.capacity(LEVEL).volume_m3
        later = trial.found.later.capacity(LEVEL).volume_m3
        assert trial.found.net_m3 == pytest.approx(earlier - later, rel=1e-4)


def test_the_net_is_nearer_to_the_truth_than_the_difference_of_two_triangulations(trials):
    ours = [trial.found.net_m3 / trial.true_net - 1 for trial in trials]
    theirs = [trial.triangulated_net / trial.true_net - 1 for trial in trials]
    assert rms(ours) < rms(theirs)


def test_the_intervals_hold_the_true_net_and_are_neither_too_narrow_nor_too_wide(trials):
    scores = np.array([standard_score(trial.found.net_m3, trial.found.interval_m3, trial.true_net) for trial in trials])
    assert np.sum(np.abs(scores) > Z_95) <= most_misses(len(scores))
    low, high = rms_limits(len(scores))
    assert low < rms(scores) < high

"""The default method's beds and volumes, and their intervals, against simulated beds."""

from dataclasses import dataclass

import numpy as np
import pytest
import shapely
from scipy import stats

import reservoir_gis as rg
from tests.known_beds.limits import FALSE_ALARM, Z_95, most_misses, rms, rms_limits, share_within, standard_score
from tests.known_beds.peers import thin_plate_spline, triangulation
from tests.known_beds.simulated import LEVEL, SimulatedBed, lake, valley

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # the API's doubts

LINES = 8
CELL = 20


@dataclass(frozen=True)
class Trial:
    """A simulated bed, its soundings and their map. The last four arrays have a row for each cell on the water."""

    truth: SimulatedBed
    soundings: np.ndarray
    volume: float
    interval: tuple[float, float]
    xy: np.ndarray
    true_z: np.ndarray
    residual: np.ndarray
    standard_error: np.ndarray


def trial_of(truth, seed):
    soundings = truth.survey(LINES, seed)
    bed = rg.make_bed(soundings, truth.shore, shore_level=LEVEL, cell=CELL)
    full = bed.capacity(LEVEL)
    x, y = np.meshgrid(bed.grid.x, bed.grid.y)
    wet = shapely.contains_xy(truth.shore, x, y)
    true_z = LEVEL - truth.depth(x[wet], y[wet])
    return Trial(
        truth=truth,
        soundings=soundings,
        volume=full.volume_m3,
        interval=full.interval_m3,
        xy=np.column_stack([x[wet], y[wet]]),
        true_z=true_z,
        residual=bed.z[wet] - true_z,
        standard_error=bed.error[wet],
    )


@pytest.fixture(scope="module")
def trials():
    """With fewer beds, the limits on the volumes' scores would be too wide to tell a halved error from chance."""
    beds = [lake(seed) for seed in range(4)] + [valley(seed) for seed in range(4, 24)]
    return [trial_of(bed, seed) for seed, bed in enumerate(beds)]


@pytest.fixture(scope="module")
def volume_scores(trials):
    return np.array([standard_score(trial.volume, trial.interval, trial.truth.volume()) for trial in trials])


def test_the_quadrature_agrees_with_mathematics():
    """A paraboloid holds half its area times its depth."""
    bowl = SimulatedBed(shapely.Point(0, 0).buffer(500, quad_segs=90), lambda x, y: 20 * (1 - (x**2 + y**2) / 500**2))
    assert bowl.volume() == pytest.approx(np.pi * 500**2 * 20 / 2, rel=1e-4)


@pytest.mark.parametrize("peer", [triangulation, thin_plate_spline])
def test_the_default_method_is_nearer_to_the_bed_than_a_plain_one(trials, peer):
    """By a paired t-test on the logarithms of the RMSEs. On a smooth, open lake a spline may do as well."""
    ours = [rms(trial.residual) for trial in trials]
    theirs = [rms(peer(trial.soundings, trial.truth.shore, trial.xy) - trial.true_z) for trial in trials]
    assert stats.ttest_rel(np.log(ours), np.log(theirs), alternative="less").pvalue < FALSE_ALARM


@pytest.mark.parametrize("width", [Z_95, 1.0], ids=["95%", "68%"])
def test_a_band_of_standard_errors_holds_its_share_of_the_bed(trials, width):
    """Neighbouring cells err together, so no count of them gives a limit. The standard errors must instead be nearer
    to right than to half or to double: within a factor of √2, which puts 83.4% to 99.4% of the bed in the 95% band.

    The narrower band is the better test of errors that are too large, since a few cells lie outside any wide one.
    """
    shares = [np.mean(np.abs(trial.residual) <= width * trial.standard_error) for trial in trials]
    assert share_within(width / np.sqrt(2)) < np.mean(shares) < share_within(width * np.sqrt(2))


def test_the_intervals_hold_the_true_volumes(volume_scores):
    assert np.sum(np.abs(volume_scores) > Z_95) <= most_misses(len(volume_scores))


def test_the_intervals_of_volumes_are_neither_too_narrow_nor_too_wide(volume_scores):
    low, high = rms_limits(len(volume_scores))
    assert low < rms(volume_scores) < high

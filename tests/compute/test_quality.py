import numpy as np
import pytest

from reservoir_gis.compute.cleaning.quality import check_quality
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.workflows.importing.files import load_soundings
from tests.helpers import CENTRE, bowl_depth, bowl_lines, bowl_shore, shared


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


def bowl_survey():
    xy = bowl_lines()
    line = np.unique(xy[:, 0], return_inverse=True)[1]
    return xy, line, bowl_depth(xy) + 1 + np.random.default_rng(0).normal(0, 0.05, len(xy))


def pings_of(xy, line, depth):
    found = check_quality(Soundings(xy, -depth, line), None, depth=depth).pings
    return {kind: ids.tolist() for kind, ids in found.items() if len(ids)}


@pytest.mark.parametrize("count", [2, 4, 8])
@pytest.mark.parametrize("at_end", [False, True])
@pytest.mark.parametrize(
    ("kind", "fault"),
    [("lost_bottom", lambda d: d + 25), ("stuck", lambda d: 0 * d + 99), ("zero_pings", lambda d: 0 * d)],
)
def test_a_run_of_bad_pings_is_found_and_named(kind, fault, at_end, count):
    xy, line, depth = bowl_survey()
    run = np.flatnonzero(line == 9)[-count:] - (0 if at_end else 30)
    depth[run] = fault(depth[run])
    assert pings_of(xy, line, depth) == {kind: run.tolist()}


def test_a_long_double_echo_is_found():
    xy, line, depth = bowl_survey()
    depth[run := np.flatnonzero(line == 9)[30:55]] *= 2
    assert pings_of(xy, line, depth) == {"double_echoes": run.tolist()}


@pytest.mark.parametrize(
    "landform",
    [
        lambda y: 8.0 * (y > 40),
        lambda y: 6.0 * (np.abs(y - 40) < 20),
        lambda y: np.clip(8 - np.abs(y - 45) / 3, 0, 6),
    ],
    ids=["cliff", "channel with walls", "steep channel"],
)
def test_landforms_are_not_flagged(landform):
    xy, line, depth = bowl_survey()
    inner = np.abs(xy[:, 0] - CENTRE[0]) < 450
    assert pings_of(xy[inner], line[inner], (depth + landform(xy[:, 1] - CENTRE[1]))[inner]) == {}


def test_lines_that_end_in_zeros_on_the_shore_are_not_flagged():
    xy, line, depth = bowl_survey()
    ends = np.r_[True, np.diff(line) != 0] | np.r_[np.diff(line) != 0, True]
    found = check_quality(Soundings(xy, -depth * ~ends, line), None, depth=depth * ~ends)
    assert not len(found.flags["spikes"])


def test_real_relief_sampled_every_100_m_is_no_bad_ping():
    soundings = load_soundings(shared("surveys/sefidrud/2003.csv")).soundings
    assert len(check_quality(soundings, None).flags["spikes"]) <= 0.003 * len(soundings)


def test_flags_do_not_grow_when_real_pings_are_thinned():
    """The full record of Lake Texana has 0.02% flagged, and its drowned channel is real."""
    soundings = load_soundings(shared("real/texana/soundings.csv")).soundings
    assert len(check_quality(soundings, None, depth=13.41 - soundings.z).flags["spikes"]) <= 0.003 * len(soundings)


def test_noise_that_repeats_by_chance_is_not_stuck():
    x, y = np.meshgrid(np.arange(60) * 50.0, np.arange(2000) * 2.0, indexing="ij")
    depth = (20 + 10 * np.sin(y / 400) + np.random.default_rng(0).normal(0, 0.05, x.shape)).round(2).ravel()
    assert pings_of(np.column_stack([x.ravel(), y.ravel()]), None, depth) == {}

"""Surveys that miss a part of the water, against simulated beds. The truth must lie in the interval, with a doubt."""

import numpy as np
import pytest
import shapely

import reservoir_gis as rg
from tests.known_beds.simulated import LEVEL, SimulatedBed, lake, valley

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # the API's doubts

CELL = 20
VALLEY = valley(1)
HEAD = 900  # metres from the valley's head to the foot of its delta


def doubts(findings):
    return [each.key for each in findings if each.weight == "doubt"]


def sounded(bed, xy):
    return np.column_stack([xy, LEVEL - bed.depth(*xy.T)])


def capacity(bed, soundings, method="auto"):
    return rg.make_bed(soundings, bed.shore, shore_level=LEVEL, method=method, cell=CELL).capacity(LEVEL)


def holds(interval, truth):
    return interval[0] <= truth <= interval[1]


def with_delta(bed):
    """The head of the valley has lost seven tenths of its depth, and the rest none."""
    return SimulatedBed(bed.shore, lambda x, y: bed.depth(x, y) * (1 - 0.7 * np.clip((HEAD - x) / 200, 0, 1)))


@pytest.mark.parametrize("method", ["auto", "spline", "idw", "kriging", "tin"])
def test_the_deep_half_unsounded(method):
    soundings = VALLEY.survey(14, 0)
    found = capacity(VALLEY, soundings[soundings[:, 0] < 1400], method)
    assert holds(found.interval_m3, VALLEY.volume())
    assert "unsounded-water" in doubts(found.findings)


def test_a_survey_that_covers_the_water_has_no_doubt_and_a_narrow_interval():
    found = capacity(VALLEY, VALLEY.survey(14, 0))
    assert holds(found.interval_m3, VALLEY.volume()) and np.ptp(found.interval_m3) < 0.2 * VALLEY.volume()
    assert not doubts(found.findings)


def test_one_track_down_a_v_shaped_valley():
    """A pyramid on a triangle of 3,000 by 600 m, 30 m deep at one end, holds 9 million m³."""
    wedge = SimulatedBed(shapely.Polygon([(0, -300), (3000, 0), (0, 300)]), lambda x, y: 30 - x / 100 - np.abs(y) / 10)
    found = capacity(wedge, sounded(wedge, np.column_stack([np.arange(10, 3000, 40), np.zeros(75)])))
    assert holds(found.interval_m3, 9e6) and "one-track" in doubts(found.findings)


@pytest.mark.parametrize("method", ["auto", "idw"])
def test_one_lap_round_a_lake(method):
    bed = lake(0)
    lap = shapely.get_coordinates(bed.shore.buffer(-60).exterior.segmentize(15))
    found = capacity(bed, sounded(bed, lap), method)
    assert holds(found.interval_m3, bed.volume()) and "one-lap" in doubts(found.findings)


@pytest.mark.parametrize(
    ("method", "has_boundary", "doubt"),
    [("auto", True, "unsounded-sediment"), ("tin", True, "unsounded-sediment"), ("idw", False, "water-runs-on")],
)
def test_a_delta_that_both_surveys_miss_is_unknown_and_not_zero(method, has_boundary, doubt):
    later = with_delta(VALLEY)
    first, second = (each[each[:, 0] > HEAD] for each in (VALLEY.survey(14, 0), later.survey(14, 1)))
    shore = {"boundary": VALLEY.shore, "shore_level": LEVEL} if has_boundary else {}
    found = rg.sediment(first, second, high_water=LEVEL, method=method, cell=CELL, **shore)
    silt = VALLEY.volume() - later.volume()
    assert abs(found.net_m3) < 0.1 * silt  # the soundings show none of it
    assert holds(found.interval_m3, silt) and doubt in doubts(found.findings)
    assert found.interval_m3[1] - found.net_m3 > 2 * (found.net_m3 - found.interval_m3[0])


@pytest.mark.parametrize("width", [110, 290])
def test_a_pit_may_end_anywhere_between_the_lines(width):
    """Lines 100 m apart cross a square pit twice, whether it is 110 m or 290 m wide."""
    bed = SimulatedBed(shapely.box(0, 0, 1600, 600), lambda x, y: 5 + 0 * x)
    dug = SimulatedBed(bed.shore, lambda x, y: 5 + 6.0 * ((np.abs(x - 800) < width / 2) & (np.abs(y - 300) < 100)))
    found = rg.sediment(bed.survey(16, 0), dug.survey(16, 1), bed.shore, high_water=LEVEL, method="tin", cell=CELL)
    assert found.interval_m3[0] < -6 * 200 * 0.85 * width and found.interval_m3[1] > -6 * 200 * 1.15 * width

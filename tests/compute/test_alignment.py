"""Offsets and shifts that are planted beside silt, on a simulated valley whose bed is known."""

import numpy as np
import pytest
import shapely

from reservoir_gis.compute.alignment.surveys import aligned
from reservoir_gis.compute.alignment.waterline import shift_from_waterline
from reservoir_gis.model.soundings import Soundings
from tests.known_beds.simulated import LEVEL, valley

BED = valley(2)
SHORE = shapely.MultiPolygon([BED.shore])


def alignment_of(move):
    earlier = BED.survey(14, 0)
    later = BED.silted(0.15, 7).survey(14, 1) + move
    surveys = (Soundings(each[:, :2].copy(), each[:, 2].copy()) for each in (earlier, later))
    return aligned(lambda xy: LEVEL - BED.depth(*xy.T), *surveys, LEVEL, BED.quadrature_points()[::50])


def test_silt_alone_is_neither_an_offset_nor_a_shift():
    found = alignment_of(np.zeros(3))
    assert not found.has_offset and not found.shift.is_clear


@pytest.mark.parametrize("up", [-0.6, 0.6])
def test_an_offset_of_the_datum_is_found_beside_the_silt(up):
    found = alignment_of(np.array([0, 0, up]))
    assert found.has_offset and not found.shift.is_clear
    assert abs(found.offset - up) < found.offset_margin < abs(up) / 2


@pytest.mark.parametrize(("east", "north"), [(0, 15), (12, -16)])
def test_a_shift_is_found_beside_the_silt(east, north):
    found = alignment_of(np.array([east, north, 0]))
    assert found.shift.is_clear and not found.has_offset
    assert (found.shift.east, found.shift.north) == pytest.approx((east, north), abs=2)


def test_too_few_lines_tell_nothing():
    few = BED.survey(2, 0)
    soundings = Soundings(few[:, :2].copy(), few[:, 2].copy())
    assert aligned(lambda xy: LEVEL - BED.depth(*xy.T), soundings, soundings, LEVEL, few[:, :2]) is None


def test_a_waterline_that_lies_off_its_soundings():
    soundings = BED.survey(30, 0)
    found = shift_from_waterline(SHORE, None, soundings[:, :2] + np.array([0, 20]), LEVEL - soundings[:, 2])
    assert found.north == pytest.approx(20, abs=3) and abs(found.east) < 6


@pytest.mark.parametrize("shrunk", [0, 25])
def test_a_waterline_that_fits_or_is_only_too_small_is_not_shifted(shrunk):
    soundings = BED.survey(30, 0)
    shore = shapely.MultiPolygon(shapely.get_parts(SHORE.buffer(-shrunk)))
    assert shift_from_waterline(shore, None, soundings[:, :2], LEVEL - soundings[:, 2]) is None

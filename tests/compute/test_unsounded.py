"""What soundings cover of a straight channel, where the answers follow from the geometry."""

import numpy as np
import pytest
import shapely

from reservoir_gis.compute.geometry.sounded_outline import sounded_outline
from reservoir_gis.compute.unsounded.coverage import FADING, Pattern, coarse_mesh, coverage_of
from reservoir_gis.compute.unsounded.leeway import SCOUR, sediment_leeway
from reservoir_gis.model.volume import Volume

CHANNEL = shapely.MultiPolygon([shapely.box(0, 0, 3000, 400)])
SPACING = 200


def lines(eastings):
    return np.array([(x, y) for x in eastings for y in range(5, 400, 10)], float)


def test_water_beyond_the_last_line_is_unsounded_and_does_not_widen_the_spacing():
    found = coverage_of(coarse_mesh(CHANNEL), lines(range(100, 1200, SPACING)))
    assert found.pattern == Pattern.ACROSS
    assert found.outline().bounds == pytest.approx((1100 + np.mean(FADING) * SPACING, 0, 3000, 400), abs=25)


def test_even_lines_leave_nothing_unsounded():
    assert coverage_of(coarse_mesh(CHANNEL), lines(range(100, 3000, SPACING))).outline() is None


def test_a_pool_next_door_is_unsounded_however_near_it_lies():
    pool = shapely.box(0, 410, 1000, 500)
    found = coverage_of(coarse_mesh(shapely.MultiPolygon([*CHANNEL.geoms, pool])), lines(range(100, 3000, SPACING)))
    assert found.outline().intersection(pool).area > 0.9 * pool.area


def test_a_track_and_a_lap_are_told_from_lines_and_from_spots():
    track = np.column_stack([np.arange(200, 2800, 10), np.full(260, 200)]).astype(float)
    lap = shapely.get_coordinates(CHANNEL.buffer(-50).exterior.segmentize(10))
    spots = np.random.default_rng(0).uniform((0, 0), (3000, 400), (30, 2))
    mesh = coarse_mesh(CHANNEL)
    assert [coverage_of(mesh, xy).pattern for xy in (track, lap, spots)] == [Pattern.TRACK, Pattern.LAP, Pattern.ACROSS]
    unbounded = [coverage_of(coarse_mesh(sounded_outline(xy)), xy).pattern for xy in (lap, lines([0, 300]))]
    assert unbounded == [Pattern.LAP, Pattern.ACROSS]


def test_unsounded_water_may_have_filled_to_the_brim():
    mesh = coarse_mesh(CHANNEL)
    coverage = coverage_of(mesh, lines(range(100, 1200, SPACING)))
    bed = np.full(len(mesh), -10.0)
    less, more = sediment_leeway((coverage, coverage), bed, bed, True).between(-99, 0)
    water = 10 * 400 * (1900 - np.mean(FADING) * SPACING)
    assert (less, more) == pytest.approx((SCOUR * water, water), rel=0.02)


@pytest.mark.parametrize(
    ("volume", "text"),
    [
        (Volume.within(310_000, 50_000, 900_000), "0.31 million m³ (0.26 to 1.21)"),
        (Volume.within(31_000, 5_000, 20_000), "31,000 m³ (26,000 to 51,000)"),
        (Volume.within(31_000, 5_000, 5_500), "31,000 ± 5,500 m³"),
        (Volume(31_000, 5_000, 20_000).times(-1).plus(100_000), "69,000 m³ (49,000 to 74,000)"),
    ],
)
def test_an_interval_is_lopsided_where_that_matters(volume, text):
    assert str(volume) == text

import numpy as np
import pytest
import shapely

from reservoir_gis.compute.geometry.outline import hull, outside
from reservoir_gis.compute.geometry.sounded_outline import sounded_outline

ORIGIN = np.array([588_000.0, 9_114_000.0])
RANDOM = np.random.default_rng


def lines_at(eastings, step=5.0):
    """Across a channel 400 m wide, with the bed's level."""
    x, y = (each.ravel() for each in np.meshgrid(eastings, np.arange(0, 401, step)))
    return np.column_stack([x, y]), -10 * np.sin(np.pi * y / 400)


def arc(degrees, count, across=21):
    """Lines across a channel between radii of 400 and 500 m."""
    turn, radius = (
        a.ravel() for a in np.meshgrid(np.radians(np.linspace(0, degrees, count)), np.linspace(400, 500, across))
    )
    return np.column_stack([radius * np.cos(turn), radius * np.sin(turn)]), -10 * np.sin(np.pi * (radius - 400) / 100)


def bowl(xy):
    return xy, ((xy / 500) ** 2).sum(axis=1) * 10


def shore_track(loops):
    turn, along = np.linspace(0, 2 * np.pi, 600), np.linspace(-480, 480, 200)
    rounds = [radius * np.column_stack([np.cos(turn), np.sin(turn)]) for radius in 500 - 10 * np.arange(loops)]
    return bowl(np.concatenate([*rounds, np.outer(along, [1, 0]), np.outer(along, [0.6, 0.8])]))


def together(*surveys):
    return tuple(np.concatenate(part) for part in zip(*surveys))


def shaken(survey, metres, times=1):
    xy, z = (np.repeat(each, times, axis=0) for each in survey)
    return xy + RANDOM(1).normal(0, metres, xy.shape), z


CONVEX = {
    "even lines": lines_at(np.arange(0, 1001, 50)),
    "a missing line": lines_at(np.delete(np.arange(0, 1001, 50), 7)),
    "uneven gaps": lines_at([0, 20, 40, 60, 80, 100, 250, 300, 500, 520, 800]),
    "two blocks": lines_at([0, 20, 40, 60, 300, 320, 340]),
    "there and back": lines_at([0, 5, 200, 205, 400, 405, 600, 605]),
    "two lines": lines_at([0, 900]),
    "wandering lines": shaken(lines_at(np.arange(0, 1001, 100), 1), 2),
    "many pings a station": shaken(lines_at(np.arange(0, 1001, 100), 50), 1, 20),
    "a dense patch": together(lines_at(np.arange(0, 200, 4)), lines_at(np.arange(300, 1001, 100))),
    "scattered": bowl(RANDOM(2).uniform(-500, 500, (300, 2))),
    "a shore track": shore_track(1),
    "three shore tracks": shore_track(3),
}


@pytest.mark.parametrize("levels", [True, False])
@pytest.mark.parametrize("layout", CONVEX)
def test_a_convex_survey_keeps_its_hull(layout, levels):
    xy, z = CONVEX[layout]
    outline = sounded_outline(xy + ORIGIN, z if levels else None)
    assert outline.area == pytest.approx(shapely.multipoints(xy).convex_hull.area)


@pytest.mark.parametrize(("degrees", "count", "across"), [(180, 30, 21), (270, 40, 5), (354, 60, 21), (270, 1500, 100)])
def test_the_land_inside_a_bend_or_a_ring_is_left_out(degrees, count, across):
    xy, z = arc(degrees, count, across)
    outline = sounded_outline(xy + ORIGIN, z)
    turn = 360 if degrees > 350 else degrees
    assert outline.area == pytest.approx(turn / 360 * np.pi * (500**2 - 400**2), rel=0.05)
    assert outline.is_valid and not outside(outline, xy + ORIGIN).any()


def test_an_unsounded_deep_middle_is_no_island():
    xy, z = bowl(arc(354, 60)[0])
    assert sounded_outline(xy, z).area == pytest.approx(np.pi * 500**2, rel=0.01)


def test_two_lakes_far_apart_stay_apart():
    xy = arc(354, 60)[0]
    lake = np.concatenate([xy * share for share in (1, 0.75, 0.55, 0.4, 0.25, 0.1)])
    outline = sounded_outline(np.r_[lake, lake + 3000], np.tile(bowl(lake)[1], 2))
    assert [part.area for part in outline.geoms] == pytest.approx([np.pi * 500**2] * 2, rel=0.02)


@pytest.mark.parametrize(
    "xy", [[(0, 0)] * 9, [(0, 0), (9, 0), (0, 9)], [(n, 2 * n) for n in range(50)], [(0, 0), (5, 5)] * 4]
)
def test_too_little_for_an_outline_gives_the_hull(xy):
    xy = np.array(xy) + ORIGIN
    assert sounded_outline(xy, np.arange(len(xy), dtype=float)).equals(hull(xy))

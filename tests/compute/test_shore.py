import json
import threading

import numpy as np
import pytest
import shapely

from reservoir_gis import ReservoirError
from reservoir_gis.compute.geometry.outline import points_along, polygons_in
from reservoir_gis.compute.interpolation.auto import blend_weights
from reservoir_gis.compute.interpolation.base import estimate
from reservoir_gis.compute.interpolation.shore import Shore
from reservoir_gis.compute.interpolation.spline import Spline
from reservoir_gis.compute.shore import process
from reservoir_gis.compute.shore.outline import cut_ends
from reservoir_gis.compute.shore.shoreline import Shoreline
from reservoir_gis.model.settings import Method, MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.errors import Cancelled
from reservoir_gis.support.progress import Progress
from reservoir_gis.workflows.mapping.maps import make_map
from reservoir_gis.workflows.mapping.unsounded import unsounded_findings
from tests.helpers import bowl_depth, bowl_lines, bowl_shore, points, said, scope_of, shared

CHANNEL = polygons_in(shapely.box(0, -50, 1500, 50))


def sections(*eastings):
    return np.array([(x, y) for x in eastings for y in np.arange(-47.5, 50, 5)])


def parabola(xy, depth=10):
    return -depth * (1 - (xy[:, 1] / 50) ** 2)


@pytest.mark.parametrize(
    ("name", "ratio", "volume"),
    [("canyon", 0.52, 0.05), ("branching", 0.52, 0.03), ("basin", 1, 0.03), ("bend", 1, None)],
)
def test_the_default_method_on_known_beds(cli, tmp_path, name, ratio, volume):
    folder = shared(f"truth/{name}")
    case, (_, z) = json.loads((folder / "case.json").read_text()), points(folder / "truth.csv")
    given = (
        folder / "soundings.csv",
        "--boundary",
        folder / "shoreline.geojson",
        "--shore-level",
        str(case["shore_level"]).lower(),
    )
    cli("predict", *given, "--at", folder / "truth.csv", "--out", tmp_path / "out.csv")
    _, _, predicted, variance = np.loadtxt(tmp_path / "out.csv", delimiter=",", skiprows=1).T
    assert np.sqrt(np.mean((predicted - z) ** 2)) <= ratio * min(peer["rmse_m"] for peer in case["peers"].values())
    assert 0.90 <= np.mean((predicted - z) ** 2 <= 1.96**2 * variance) <= 0.99
    if volume:
        assert (case["shore_level"] - predicted).sum() == pytest.approx((case["shore_level"] - z).sum(), rel=volume)


def test_a_channel_does_not_sag_honours_its_soundings_and_meets_the_waterline():
    xy = sections(200, 750, 1300)
    method = Shore(Shoreline(CHANNEL, 0.0)).fit(xy, parabola(xy))
    between = sections(475, 1025)
    np.testing.assert_allclose(method.predict(between), parabola(between), atol=0.4)
    np.testing.assert_allclose(method.predict(xy), parabola(xy), atol=0.05)
    np.testing.assert_allclose(method.predict(points_along(CHANNEL, 37)), 0, atol=0.15)
    assert estimate(method, [(475, 0)])[1] > estimate(method, [(750, 2.5)])[1]


@pytest.mark.parametrize("make", [Shore, Spline])
def test_nothing_reaches_across_a_narrow_dyke(make):
    hairpin = polygons_in(shapely.box(0, -50, 1500, 152) - shapely.box(-1, 50, 1400, 52))
    shallow, deep = sections(100, 200, 300, 400, 500, 600), sections(150, 250, 350, 450, 550)
    xy, z = np.vstack([shallow, deep + np.array([0, 102])]), np.r_[parabola(shallow, 2), parabola(deep, 30)]
    opposite = sections(350)
    np.testing.assert_allclose(
        make(Shoreline(hairpin, 0.0)).fit(xy, z).predict(opposite), parabola(opposite, 2), atol=0.8
    )


def test_a_wall_is_a_mirror_to_the_spline():
    xy, wall = sections(60, 200, 750, 1300), shapely.MultiLineString([[(0, -50), (0, 50)]])
    both, doubled = np.vstack([xy, xy * (-1, 1)]), polygons_in(shapely.box(-1500, -50, 1500, 50))
    mirrored = Spline(Shoreline(doubled, 0.0)).fit(both, parabola(both)).predict(sections(0.5))
    np.testing.assert_allclose(
        Spline(Shoreline(CHANNEL, 0.0, wall)).fit(xy, parabola(xy)).predict(sections(0.5)), mirrored, atol=0.3
    )


def test_depth_need_not_go_to_zero_at_a_wall():
    xy, wall = sections(60, 200, 750, 1300), shapely.MultiLineString([[(0, -50), (0, 50)]])
    open_end, closed = (
        Shore(Shoreline(CHANNEL, 0.0, walls)).fit(xy, parabola(xy)).predict([(0.5, 0)])[0] for walls in (wall, None)
    )
    assert open_end < -7 and closed > -1


def test_a_thalweg_draws_the_deep_line_towards_it():
    xy = sections(200, 750, 1300)
    thalweg = shapely.MultiLineString([[(200, 0), (475, 25), (750, 0)]])
    guided, plain = (
        Shore(Shoreline(CHANNEL, 0.0, thalweg=line)).fit(xy, parabola(xy)).predict([(475, 25)])[0]
        for line in (thalweg, None)
    )
    assert guided < plain - 0.1


def test_unsounded_pools_and_arms_are_marked():
    lake = polygons_in(CHANNEL | shapely.box(700, 0, 760, 1500) | shapely.box(0, 200, 100, 300))
    xy = sections(*range(100, 1500, 100))
    bed = make_map(scope_of(Soundings(xy, parabola(xy)), lake, 0.0, MethodSettings(Method.SHORE, 10)))
    assert shapely.contains_xy(bed.unsurveyed, [730, 50, 450], [1200, 250, 0]).tolist() == [True, True, False]
    assert np.nanmax(bed.surface.z) <= 0.05 and "unsurveyed" in " ".join(said(unsounded_findings(bed, 0.0)))


def test_the_spline_recovers_a_bowl_and_with_no_shoreline_a_plane():
    xy, between = bowl_lines(100), bowl_lines(50) + np.array([0, 0.5])
    np.testing.assert_allclose(
        Spline(Shoreline(polygons_in(bowl_shore()), 0.0), 0).fit(xy, -bowl_depth(xy)).predict(between),
        -bowl_depth(between),
        atol=0.15,
    )
    inner = between[bowl_depth(between) > 8]
    np.testing.assert_allclose(
        Spline(Shoreline(), 0).fit(xy, xy @ (0.01, 0.02)).predict(inner), inner @ (0.01, 0.02), atol=0.05, rtol=0
    )


def test_the_likelihood_gradient_equals_finite_differences():
    random = np.random.default_rng(0)
    names = {name for powers in process.ENVELOPES.values() for name in powers} | {
        name for term in process.TERMS for name in term.lengths
    }
    places, depth = (
        {name: random.uniform(0.1, 1, 20) for name in sorted(names)} | {"pool": np.zeros(20)},
        random.uniform(0, 2, 20),
    )
    start = {key: mean for key, (mean, _) in process.priors(True).items()}

    def at(parameters):
        return process.negative_log_likelihood(
            process.Process(parameters, True), places, depth, 1e-2, process.feature_distances(places)
        )

    for key, slope in at(start)[1].items():
        ahead, behind = (at(start | {key: start[key] + step})[0] for step in (1e-5, -1e-5))
        assert slope == pytest.approx((ahead - behind) / 2e-5, rel=1e-4, abs=1e-5)


def test_blending_follows_the_evidence_when_there_is_much():
    errors = np.array([[1.0, 1, -1, -1], [1, -1, 1, -1], [9, 9, 9, 9]])
    np.testing.assert_allclose(blend_weights(errors, np.array([0, 0, 1.0]), 10**6), [0.5, 0.5, 0], atol=1e-3)


def test_auto_repeats_exactly_and_can_be_cancelled():
    def bowl(settings):
        xy = bowl_lines(150)
        return scope_of(Soundings(xy, -bowl_depth(xy)), bowl_shore(), 0.0, settings)

    first, second = (make_map(bowl(MethodSettings(cell=10))) for _ in range(2))
    np.testing.assert_array_equal(first.surface.z, second.surface.z)
    assert str(first.findings[0]).startswith("A test on 7 lines chose")
    stop = threading.Event()
    with pytest.raises(Cancelled):
        make_map(bowl(MethodSettings()), Progress(lambda done, _: done > 0.2 and stop.set(), stop))


@pytest.mark.parametrize("count", [1, 2, 12])
@pytest.mark.parametrize("level", [0.0, None])
def test_auto_on_next_to_nothing(count, level):
    xy = sections(700)[4 : 4 + count]
    scope = scope_of(Soundings(xy, np.full(count, -3.0)), CHANNEL, level, MethodSettings(cell=10))
    z = make_map(scope).surface.z
    assert np.isfinite(z).all() and z.min() > -6 and z.max() <= 0.01


def test_a_wrong_shore_level_and_no_boundary_are_explained():
    with pytest.raises(ReservoirError, match="above the shore level"):
        Shore(Shoreline(CHANNEL, 0.0)).fit(sections(700), 150 + parabola(sections(700)))
    with pytest.raises(ReservoirError, match="needs a boundary"):
        Shore(Shoreline())


def test_a_cut_end_takes_none_of_the_banks_beside_it():
    assert cut_ends(shapely.MultiPolygon([shapely.box(0, 0, 1000, 100).segmentize(5)])).length == pytest.approx(200)

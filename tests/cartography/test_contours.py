import numpy as np
import pytest
import shapely

from reservoir_gis import Grid
from reservoir_gis.cartography.drawing.colours import contrast
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.contours import is_index
from reservoir_gis.cartography.map.drawings import spaced
from reservoir_gis.cartography.map.scene import build_scene
from reservoir_gis.cartography.map.spots import spot_drawing
from reservoir_gis.compute.geometry.contours import contour_lines, smooth_contour_lines
from reservoir_gis.model.display import Theme
from reservoir_gis.model.project import Project

GRID, BOX = Grid(0, 60, 1, 60, 60), shapely.box(0, 0, 60, 60)
X, Y = np.meshgrid(GRID.x, GRID.y)
CONE = np.hypot(X - 30, Y - 30)
BEDS = {
    "noisy": CONE + np.random.default_rng(1).normal(0, 0.4, X.shape),
    "cliff": np.where(CONE < 20, 0.0, 30.0),
    "channel": np.where(abs(X - 30.5) < 0.1, 4.9, 26.0),
}


def turning(lines):
    steps = [np.diff(shapely.get_coordinates(line), axis=0) @ (1, 1j) for line in lines]
    return sum((np.angle(step[1:] * step[:-1].conj()) ** 2).sum() for step in steps)


@pytest.mark.parametrize("name", BEDS)
def test_smoothing_keeps_contours_near_and_apart(name):
    levels = np.arange(5.0, 26, 2)
    plain, smooth = (trace(GRID, BEDS[name], levels, BOX) for trace in (contour_lines, smooth_contour_lines))
    before, after = ([shapely.multilinestrings(lines) for lines in found] for found in (plain, smooth))
    assert shapely.hausdorff_distance(before, after).max() < 1.3 * GRID.cell
    assert not any(a.intersects(b) for n, a in enumerate(after) for b in after[:n])
    assert turning(np.concatenate(smooth)) <= 0.6 * turning(np.concatenate(plain)) + 1e-9


def test_smoothing_leaves_a_plane_where_it_is():
    (line,) = smooth_contour_lines(GRID, X + 2 * Y, np.array([80.3]), shapely.box(5, 5, 55, 55))
    np.testing.assert_allclose(shapely.get_coordinates(line) @ (1, 2), 80.3)


def test_index_contours_are_round():
    assert [n for n in range(1, 12) if is_index(0.2 * n, 0.2)] == [5, 10]
    assert [2.5 * n for n in range(1, 9) if is_index(2.5 * n, 2.5)] == [10, 20]


@pytest.mark.parametrize("ramp", ["blue", "sea", "violet", "grey"])
def test_every_contour_stands_out_from_its_ground(demo, ramp):
    scene = build_scene(Project.of(demo).with_display(ramp=ramp, interval=1.0))
    drawing, grounds = scene.over[0], scene.colours.colours_of(np.array(scene.over[0].levels))
    assert contrast("#000000", "#ffffff") == pytest.approx(21)
    assert min(contrast(drawing.style_of(n).colour, "#" + bytes(g[:3]).hex()) for n, g in enumerate(grounds)) > 3


def test_a_dense_track_becomes_separate_dots():
    track = np.column_stack([np.linspace(-300, 300, 9000), np.linspace(-100, 100, 9000)])
    gaps = np.hypot(*np.diff(track[spaced(track, View(), 6)], axis=0).T)
    assert 4.5 < gaps.min() <= gaps.max() < 8


def test_excluded_soundings_stay_off_paper(demo):
    z = demo.survey.soundings.z
    project = Project.of(demo.replacing(demo.survey.with_cleaning(excluded=np.flatnonzero(z == z.min()))))
    assert "Excluded" in [each.name for each in build_scene(project, excluded=True).over]
    assert "Excluded" not in [each.name for each in build_scene(project).over]
    assert spot_drawing(project, Theme.DEPTH).values[0] == project.shown_level - z[z > z.min()].min()

import numpy as np
import pytest
import shapely

from reservoir_gis import Grid
from reservoir_gis.compute.geometry.contours import contour_lines
from reservoir_gis.compute.geometry.coverage import cell_weights, centres_inside, covered_share
from reservoir_gis.compute.geometry.outline import nest_rings

SHAPE = (shapely.Point(3.3, 4.1).buffer(9) - shapely.box(1, 2, 5.5, 4.2)) | shapely.box(14, 0, 18, 6.5)


@pytest.mark.parametrize("box", [SHAPE.bounds, (0, 0, 8, 8)])
def test_shares_and_centres_equal_shapely(box):
    grid = Grid.covering(box, 2)
    x, y = np.meshgrid(grid.x, grid.y)
    exact = shapely.area(shapely.intersection(shapely.box(x - 1, y - 1, x + 1, y + 1), SHAPE)) / 4
    np.testing.assert_allclose(covered_share(grid, SHAPE), exact, atol=1e-8)
    clear = shapely.distance(shapely.points(x, y), SHAPE.boundary) > 1e-9
    np.testing.assert_array_equal(centres_inside(grid, SHAPE)[clear], shapely.contains_xy(SHAPE, x, y)[clear])


def test_weights_hold_the_whole_area_on_cells_that_have_a_value():
    grid = Grid.covering(SHAPE.bounds, 2)
    assert cell_weights(grid, SHAPE)[centres_inside(grid, SHAPE)].sum() * 4 == pytest.approx(SHAPE.area)


def test_rings_nest_whatever_their_winding():
    rings = [np.array(shapely.box(-r, -r, r, r, ccw=r != 3).exterior.coords) for r in (1, 5, 3)]
    assert nest_rings(rings).area == 100 - 36 + 4


def test_contours_of_a_cone_are_circles_clipped_to_the_outline():
    grid = Grid.covering((-50, -50, 50, 50), 0.5)
    (lines,) = contour_lines(grid, np.hypot(*np.meshgrid(grid.x, grid.y)), np.array([20]), shapely.box(0, -50, 50, 50))
    assert shapely.length(lines).sum() == pytest.approx(np.pi * 20, rel=1e-3)

"""A cell that the boundary cuts counts for the part of it that is water.

The simulated basins have flat floors and upright walls, so each holds exactly its area times its depth. The cells are
so coarse that the boundary cuts many of them.
"""

import numpy as np
import pytest
import shapely

import reservoir_gis as rg
from tests.known_beds.simulated import LEVEL

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # the API's doubts

CELL = 50
DEPTH = 10
ROUNDING = 1e-6  # a saved grid has seven digits
# Each outline, with its area from geometry.
BASINS = {
    "triangle": (shapely.Polygon([(3, 7), (913, 7), (250, 627)]), 910 * 620 / 2),
    "slanting canal": (shapely.Polygon([(0, 0), (130, 0), (1040, 710), (910, 710)]), 130 * 710),
    "pond with an island": (shapely.box(11, 17, 631, 447) - shapely.box(205, 160, 340, 275), 620 * 430 - 135 * 115),
}


@pytest.fixture(params=BASINS.values(), ids=BASINS)
def basin(request):
    return request.param


def flat_survey(outline, depth):
    west, south, east, north = outline.bounds
    x, y = np.meshgrid(np.arange(west + 5, east, 60), np.arange(south + 5, north, 20), indexing="ij")
    wet = shapely.contains_xy(outline, x, y)
    return np.column_stack([x[wet], y[wet], np.full(wet.sum(), LEVEL - depth)])


@pytest.mark.parametrize("method", ["idw", "spline"])
def test_a_basin_holds_its_area_times_its_depth(basin, method):
    outline, area = basin
    full = rg.make_bed(flat_survey(outline, DEPTH), outline, method=method, cell=CELL).capacity(LEVEL)
    assert full.area_m2 == pytest.approx(area, rel=ROUNDING)
    assert full.volume_m3 == pytest.approx(area * DEPTH, rel=ROUNDING)


def test_a_saved_grid_holds_the_same(basin, cli, tmp_path):
    outline, area = basin
    rg.make_bed(flat_survey(outline, DEPTH), outline, method="idw", cell=CELL).save(tmp_path / "bed.tif")
    full = cli("capacity", tmp_path / "bed.tif", "--level", LEVEL)
    assert full["area_m2"] == pytest.approx(area, rel=ROUNDING)
    assert full["volume_m3"] == pytest.approx(area * DEPTH, rel=ROUNDING)


def test_an_even_layer_of_silt_is_the_area_times_its_thickness(basin):
    outline, area = basin
    earlier = flat_survey(outline, DEPTH)
    later = flat_survey(outline, DEPTH - 2)
    found = rg.sediment(earlier, later, outline, high_water=LEVEL, method="idw", cell=CELL)
    assert found.net_m3 == pytest.approx(2 * area, rel=ROUNDING)

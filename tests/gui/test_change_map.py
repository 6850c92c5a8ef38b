import numpy as np
import pytest
import shapely

from reservoir_gis.cartography.map.scene import build_scene
from reservoir_gis.gui.panels.status import _readout
from reservoir_gis.model.display import Theme
from reservoir_gis.model.grid import Grid
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.sediment import Comparison
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.findings import phrase


@pytest.fixture
def compared():
    """2 m of silt, known to 0.5 m in the west half and to 3 m in the east, with one wild cell."""
    change, limit = np.full((40, 40), 2.0), np.tile(np.repeat([0.5, 3.0], 20), (40, 1))
    change[3, 3] = -900
    surveys, outline = (Survey(year=2000), Survey(year=2010)), shapely.MultiPolygon([shapely.box(0, 0, 400, 400)])
    found = Comparison(
        surveys[0].key,
        surveys[1].key,
        "",
        Grid(0, 400, 10, 40, 40),
        outline,
        0 * limit,
        change,
        limit,
        None,
        phrase("drawn"),
    )
    return Project((Reservoir(surveys=surveys, comparison=found),)).with_display(theme=Theme.CHANGE)


def test_thickness_is_coloured_everywhere_and_hatched_where_uncertain(compared):
    scene = build_scene(compared)
    assert (scene.raster.values[:, 20:] == 2).all() and not scene.under
    (hatching,) = scene.over
    assert hatching.name == "Uncertain" and hatching.area.bounds == pytest.approx((200, 0, 400, 400), abs=5)
    assert scene.colours.limits == pytest.approx((-2, 2))


def test_the_status_bar_reads_the_thickness_with_its_error(compared):
    assert _readout(compared, (100, 100))[1:] == ["deposit 2.00 ± 0.50 m"]
    assert _readout(compared, (300, 100))[1:] == ["deposit 2.00 ± 3.00 m, uncertain"]
    assert _readout(compared, (35, 365))[1:] == ["scour 900.00 ± 0.50 m"]
    assert _readout(compared, (500, 100))[1:] == []

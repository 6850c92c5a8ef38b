"""The forecast in the Sediment tab."""

import numpy as np

from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.sediment import CapacityTable
from tests.gui.operator import facts


def test_the_forecast_unfolds_and_follows_what_is_typed(user):
    height = np.linspace(0, 1, 41)
    tables = tuple(CapacityTable(y, 100 + 40 * height, v * height**3) for y, v in ((2010, 10.1e6), (2020, 10e6)))
    user.open(Project((Reservoir(capacity_tables=tables),)))
    view = user.tab("sediment").forecast
    assert not view.isVisible()
    user.press("Forecast")
    assert facts(view)["Capacity left in 2070"] == "95%" and "Trap efficiency" not in facts(view)
    user.type(view.fields["inflow"], 100)
    user.type(view.fields["catchment_area"], 10)
    assert (facts(view)["Trap efficiency"], facts(view)["Specific yield"]) == ("85%", "1.2 mm a year")
    user.menu("Undo")
    assert view.fields["catchment_area"].text() == "" and "Specific yield" not in facts(view)
    user.press("Forecast")
    assert not view.isVisible()

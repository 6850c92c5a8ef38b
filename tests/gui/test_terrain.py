import numpy as np
import pytest
import shapely
from PySide6.QtCore import Qt

from reservoir_gis.gui.widgets.fields import NumberField
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.workflows.storage.curve import whole_storage
from tests.helpers import CENTRE
from tests.workflows.test_terrain import WATERS, X, Y, held, write_cone, write_terrain


def keys(user):
    return {each.key for each in user.window.findings.found}


def test_soundings_and_a_terrain_make_a_map_that_floods_the_land(user, tmp_path):
    soundings, _, _ = write_cone(tmp_path)
    notched = np.where((abs(Y) < 10) & (X > 260), 103 - (X - 260) / 20, WATERS["flat"])
    user.drop(soundings)
    if user.dialog():
        user.dialog().accept()
        user.wait()
    user.document.set_method(**vars(MethodSettings("tin", cell=4)))
    user.menu("Load a terrain…")
    user.give_file(write_terrain(tmp_path / "land.tif", notched))
    user.menu("Make map")
    assert user.scope.survey.shore_level == 100 and user.window.water.slider.maximum() > 10300
    user.type(user.window.water.level, 105)
    user.canvas.fit()
    user.wait()
    red, _, blue = user.colour_at(CENTRE + np.array([-170, 190]))
    assert blue > red + 20 and "spills-over" in keys(user)
    user.window.grab().save(str(tmp_path / "window.png"))
    user.press("Draw a wall")
    for y in (-60, 60):
        user.click(CENTRE + np.array([310, y]))
    user.key(Qt.Key.Key_Return)
    assert "spills-over" not in keys(user)
    assert whole_storage(user.scope.reservoir, user.scope.survey).volume(105) == pytest.approx(held(105), rel=0.015)

    user.menu("Shoreline from the terrain…")
    user.type(user.dialog().findChild(NumberField), 102)
    user.press("OK")
    assert user.scope.survey.bed.outline.area == pytest.approx(shapely.Point(0, 0).buffer(240).area, rel=0.01)

    user.menu("Load a terrain…")
    user.give_file(write_terrain(tmp_path / "high.tif", WATERS["flat"] + 1))
    user.menu("Make map")
    user.press("Remove the offset")
    assert "terrain-high" not in keys(user)
    assert whole_storage(user.scope.reservoir, user.scope.survey).area(105) == pytest.approx(np.pi * 300**2, rel=0.01)

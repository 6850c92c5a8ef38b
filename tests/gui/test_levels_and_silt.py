import numpy as np
import pytest

from tests.gui.walker import two_surveys
from tests.helpers import bowl_depth, bowl_lines, write_bowl, write_bowl_grid, write_rows


def test_operating_levels_are_shared_until_the_box_is_ticked(user):
    user.open(two_surveys())
    user.press("Operating levels")
    user.type(user.window.data.levels["flood_level"], 2)
    user.press("For this survey only")
    user.type(user.window.data.levels["flood_level"], 3)
    assert [user.scope.at(key).levels.flood_level for key in user.scope.reservoir.keys] == [3, 2]
    user.press("For this survey only")
    assert user.window.data.levels["flood_level"].value == 2


def test_a_dropped_grid_is_a_survey(user, tmp_path):
    user.drop(write_bowl_grid(tmp_path / "bed 1995.tif", cell=40))
    user.press("OK")
    assert user.scope.survey.year == 1995 and user.scope.survey.soundings.z.min() == pytest.approx(163, abs=0.1)


def test_two_frequencies_give_the_silt(user, tmp_path):
    xy = bowl_lines(100)
    file = write_rows(tmp_path / "a.csv", "x,y,depth 200 kHz,depth 33 kHz", xy, bowl_depth(xy, 18), bowl_depth(xy, 20))
    user.document.set_method(method="tin", cell=20.0)
    user.drop(write_bowl(tmp_path)[0], file)
    dialog = user.dialog()
    assert dialog.bottom.currentText() == "depth 33 kHz"
    user.press(dialog.ok.text())
    user.press("Map the silt")
    reservoir = user.scope.reservoir
    assert reservoir.compared[0].label == "Hard bottom"
    assert np.nanmax(reservoir.comparison.change) == pytest.approx(2, abs=0.05)

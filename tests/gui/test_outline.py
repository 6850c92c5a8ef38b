import numpy as np
import pytest

from reservoir_gis.cartography.charts.saving import save_chart
from reservoir_gis.gui.views.plots import Plot
from reservoir_gis.model.chart import BAND_OPACITY, Chart, Series
from reservoir_gis.model.inputs import inputs_of
from reservoir_gis.model.levels import Level
from reservoir_gis.workflows.editing.levels import with_level
from reservoir_gis.workflows.editing.outlines import with_adjusted_outline
from tests.compute.test_sounded_outline import ORIGIN, arc
from tests.helpers import pixels, write_rows


def test_the_soundings_outline_only_clips_until_it_is_adjusted_and_given_a_level(user, tmp_path):
    xy, z = arc(180, 30)
    user.drop(write_rows(tmp_path / "bend.csv", "x,y,depth", *(xy + ORIGIN).T, 1 - z))
    user.menu("From the soundings")
    reservoir = user.scope.reservoir
    survey = user.scope.survey
    assert reservoir.boundary.shape.area == pytest.approx(np.pi / 2 * (500**2 - 400**2), rel=0.03)
    assert survey.shore_level == 0 and inputs_of(reservoir, survey).shore_level is None
    adjusted = with_adjusted_outline(user.scope, reservoir.boundary.shape.buffer(5))
    assert inputs_of(adjusted.reservoir, adjusted.survey).shore_level is None
    levelled = with_level(adjusted, Level.SHORE, 0.0)
    assert inputs_of(levelled.reservoir, levelled.survey).shore_level == 0


def test_a_band_is_filled_translucent_on_screen_and_in_a_file(user, tmp_path):
    chart = Chart("", "x", "y", [Series("", np.array([0, 9, 9, 0.0]), np.array([0, 0, 5, 5.0]), "band", "#ff0000")])
    plot = Plot(user.window.context)
    plot.resize(500, 400)
    plot.show_chart(chart)
    plot.show()
    user.wait()
    plot.view.grab().save(str(tmp_path / "screen.png"))
    plot.close()
    save_chart(chart, tmp_path / "file.png")
    for name in ("screen.png", "file.png"):
        picture = pixels(tmp_path / name)[..., :3].reshape(-1, 3)
        assert np.median(picture, axis=0) == pytest.approx([255, *[255 * (1 - BAND_OPACITY)] * 2], abs=2)

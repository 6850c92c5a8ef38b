import numpy as np
import pytest
import shapely
from PySide6.QtCore import Qt

from reservoir_gis.cartography.layers.adding import with_tiles
from reservoir_gis.formats.crs.systems import reproject
from reservoir_gis.model.backdrops import TileSource
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Coordinates
from reservoir_gis.project.file import save_project
from tests.helpers import CENTRE, bowl_shore, scope_of, write_bowl, write_bowl_grid
from tests.rasters import QUARTERS, write_quarters, write_slope


def assert_quarters(user, reach=430):
    for side, colour in QUARTERS.items():
        assert user.colour_at(CENTRE + reach * np.array(side)) == pytest.approx(colour, abs=25)


@pytest.mark.parametrize("renderer", ["software", "best"])
def test_trace_the_shore_on_an_image_alone(new_operator, tmp_path, monkeypatch, renderer):
    monkeypatch.setenv("RESERVOIR_GIS_RENDERER", renderer)
    user = new_operator()
    photo = write_quarters(tmp_path / "drone.jpg", "EPSG:4326", "JPEG", size=200)
    user.drop(photo, photo.with_suffix(".jgw"), photo.with_suffix(".prj"))
    assert user.window.welcome.isHidden() and not user.dialog()
    assert_quarters(user)
    user.menu("Draw on the map")
    for corner in ((-1, -1), (1, -1), (1, 1), (-1, 1)):
        user.click(CENTRE + 300 * np.array(corner))
    user.key(Qt.Key.Key_Return)
    reservoir = user.scope.reservoir
    assert reservoir.crs == "EPSG:32749" and reservoir.boundary.shape.area == pytest.approx(600**2, rel=0.02)
    assert_quarters(user, 200)


def test_an_image_dropped_with_a_survey_lies_under_its_map(user, tmp_path):
    user.document.set_method(method="tin", cell=20.0)
    user.drop(write_quarters(tmp_path / "ortho.tif", size=200), *write_bowl(tmp_path))
    user.menu("Make map")
    assert_quarters(user)
    red, _, blue = user.colour_at(CENTRE + np.array([-100, 103]))
    assert blue > red
    panel = user.window.layers
    panel.list.setCurrentRow(panel.list.count() - 1)
    user.menu("Style and labels…")
    user.type(user.dialog().opacity, 40)
    user.press("OK")
    assert user.project.layers[-1].opacity == 0.4
    user.menu("Remove the layer")
    assert not any(layer.patches for layer in user.project.layers)


def test_a_grid_as_a_layer_is_read_by_the_status_bar_and_by_sections(user, tmp_path):
    user.drop(write_slope(tmp_path / "hills.tif"))
    assert user.dialog().use == "relief"
    user.press("OK")
    user.hover(user.spot(CENTRE + np.array([525, 0])))
    assert "ground 205.2" in user.window.status.readout.text()
    user.menu("Section")
    user.document.tab_wanted.emit("section")
    user.document.sketch("section", shapely.LineString(CENTRE + np.array([[-500, 0], [500, 0]])))
    distance, heights = user.tab("section").table.columns[:2]
    assert heights.values == pytest.approx(195 + distance.values / 100, abs=0.01)


def test_a_grid_dropped_as_terrain_is_a_standard_layer(user, tmp_path):
    shore, depths = write_bowl(tmp_path)
    user.drop(shore, depths, write_bowl_grid(tmp_path / "dem.tif", reach=800, empty=None))
    user.press("OK")
    land, layers = CENTRE + np.array([430, 430]), user.window.layers.list
    user.hover(user.spot(land))
    assert user.scope.reservoir.terrain and "ground" in user.window.status.readout.text()
    shaded, item = user.colour_at(land), layers.item(layers.count() - 1)
    assert item.text() == "Terrain"
    item.setCheckState(Qt.CheckState.Unchecked)
    user.wait()
    assert user.colour_at(land).sum() > shaded.sum() + 30


def test_a_grid_dropped_as_an_earlier_bed_guides_the_survey(user, tmp_path):
    user.drop(*write_bowl(tmp_path), write_bowl_grid(tmp_path / "predam.tif"))
    user.press("OK")
    assert user.scope.survey.earlier_bed.source == "predam.tif"


def test_a_typed_address_gives_a_background(user, server):
    user.menu("Background from a tile server…")
    dialog = user.dialog()
    assert dialog.address.text() == ""
    user.type(dialog.address, server.address)
    user.press("Fetch the background")
    assert "credit" in dialog.problem.text() and not server.asked
    longitude, latitude = reproject(CENTRE[None], "EPSG:32749", "EPSG:4326")[0]
    for field, text in (
        (dialog.credit, "Simulated"),
        (dialog.deepest, 13),
        (dialog.latitude, latitude),
        (dialog.longitude, longitude),
    ):
        user.type(field, text)
    user.press("Fetch the background")
    assert_quarters(user)
    assert user.canvas.scene.credit == "Simulated"


def test_another_persons_project_asks_first_and_offline_is_no_error(user, server, tmp_path):
    lake = Project.of(scope_of(boundary=bowl_shore()).with_reservoir(coordinates=Coordinates("EPSG:32749")))
    save_project(with_tiles(lake, TileSource(server.address, "Simulated", 13)), tmp_path / "theirs.rgis")
    user.drop(tmp_path / "theirs.rgis")
    assert "127.0.0.1" in user.window.banner.text.text() and not server.asked
    server.mood = "silent"
    user.press("Fetch the background")
    assert server.asked and not user.dialog() and "no tiles" in user.window.banner.text.text()

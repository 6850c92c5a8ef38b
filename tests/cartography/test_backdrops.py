import numpy as np
import pytest
import shapely
from rasterio import Affine

from reservoir_gis.cartography.drawing.images import blank_image, painting
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.layers.adding import add_images, add_relief, with_tiles
from reservoir_gis.cartography.layers.rasters import ground_at
from reservoir_gis.cartography.layers.stack import map_crs
from reservoir_gis.cartography.map.painting import paint_map
from reservoir_gis.cartography.map.scene import build_scene
from reservoir_gis.cartography.sheets.map_sheet import Sheet
from reservoir_gis.formats.crs.systems import reproject
from reservoir_gis.formats.rasters import images
from reservoir_gis.formats.rasters.tile_server import agree_to
from reservoir_gis.model.backdrops import TileSource
from reservoir_gis.model.boundary import Boundary
from reservoir_gis.model.outputs import SheetOptions
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Coordinates, Reservoir
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.support.errors import LimitError, ReservoirError
from reservoir_gis.workflows.importing.rasters import likely_use, raster_kind, without_companions
from tests.helpers import CENTRE, bowl_shore, pdf_page, pdf_text, pixels, write_bowl_grid
from tests.rasters import QUARTERS, write_quarters, write_raster, write_slope

pytestmark = pytest.mark.usefixtures("qapp")
UTM = "EPSG:32749"
EMPTY = Project((Reservoir(coordinates=Coordinates(UTM)),))
LAKE = Project.of(EMPTY.shown.with_reservoir(boundary=Boundary(shapely.MultiPolygon([bowl_shore()]))))
PLACE = Affine(10, 0, CENTRE[0] - 500, 0, -10, CENTRE[1] + 500)


def drawn(project, scale=1.0):
    """200 pixels square around CENTRE, on white."""
    image = blank_image(200, 200, "#ffffff")
    with painting(image) as painter:
        paint_map(painter, build_scene(project), View(*CENTRE, scale, 200, 200), 1.0)
    return pixels(image)


def assert_quarters(picture, gap=6):
    for (east, north), colour in QUARTERS.items():
        for reach in (gap, 90):
            assert picture[100 - north * reach, 100 + east * reach] == pytest.approx(colour, abs=35)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.tif", {}),
        ("a.tif", {"crs": "EPSG:4326"}),
        ("a.tif", {"crs": "EPSG:23835", "turn": 30}),
        ("a.jpg", {"driver": "JPEG", "crs": "EPSG:3857"}),
        ("a.png", {"driver": "PNG", "named": False}),
        ("a.png", {"driver": "PNG", "crs": "EPSG:4326", "named": False}),
    ],
)
def test_an_image_lies_in_its_place(tmp_path, name, options):
    project, found = add_images(EMPTY, [write_quarters(tmp_path / name, **options)])
    assert_quarters(drawn(project, 2.0))
    assert_quarters(drawn(project, 6.5))
    assert bool(found) == ("named" in options)


def test_tiles_are_one_layer_with_no_seam(tmp_path):
    files = [write_quarters(tmp_path / f"{n}.tif", size=100, reach=300, shift=n) for n in (-250, 350)]
    project, _ = add_images(EMPTY, files)
    assert len(project.layers) == len(EMPTY.layers) + 1
    assert np.abs(drawn(project, 1.37)[30, 115:] - QUARTERS[1, 1]).max() < 25


def test_the_project_keeps_what_it_needs_and_opens_without_the_file(tmp_path, monkeypatch):
    monkeypatch.setattr(images, "KEPT_PIXELS", 30_000)
    file = write_quarters(tmp_path / "wide.tif", size=1000, reach=5000)
    project, found = add_images(LAKE, [file])
    project, _ = add_relief(project, [write_slope(tmp_path / "dem.tif")])
    project = project.with_layer(project.layers[-2].key, visible=False)
    assert [each.key for each in found] == ["image-cut", "image-coarsened"]
    assert project.layers[-1].patches[0].columns == pytest.approx(3000 / 20, abs=1)
    save_project(project, tmp_path / "a.rgis")
    file.unlink()
    again = open_project(tmp_path / "a.rgis")
    assert_quarters(drawn(again, 3.0), gap=20)
    assert np.array_equal(again.layers[-2].relief.z, project.layers[-2].relief.z)


def test_opacity_mixes_with_the_paper(tmp_path):
    project, _ = add_images(EMPTY, [write_quarters(tmp_path / "a.tif", size=100)])
    half = project.with_layer(project.layers[-1].key, opacity=0.5)
    assert drawn(half, 5.0)[20, 20] == pytest.approx((np.array(QUARTERS[-1, 1]) + 255) / 2, abs=4)


@pytest.mark.parametrize("kind", ["alpha", "nodata", "sixteen bits"])
def test_what_has_no_data_is_transparent(tmp_path, kind):
    bands = np.full((4 if kind == "alpha" else 3, 100, 100), 255, np.uint16 if kind == "sixteen bits" else np.uint8)
    bands[1:3], bands[:, :, :50] = 20, 0
    options = {"alpha": {"alpha": "yes"}, "nodata": {"nodata": 0}}.get(kind, {})
    picture = drawn(add_images(EMPTY, [write_raster(tmp_path / "a.tif", bands, PLACE, UTM, **options)])[0])
    assert picture[100, 50].tolist() == [255] * 3 and picture[100, 150] == pytest.approx((255, 10, 10), abs=11)


def test_refusals_name_the_way_out(tmp_path, monkeypatch):
    blank_image(9, 9, "#123456").save(str(tmp_path / "photo.jpg"))
    with pytest.raises(ReservoirError, match="world file"):
        add_images(EMPTY, [tmp_path / "photo.jpg"])
    file = write_quarters(tmp_path / "a.tif", size=100)
    (cut := tmp_path / "cut.tif").write_bytes(file.read_bytes()[:9000])
    with pytest.raises(ReservoirError, match="damaged"):
        add_images(EMPTY, [cut])
    monkeypatch.setattr(images, "MAX_IMAGE_PIXELS", 9_999)
    with pytest.raises(LimitError, match="Cut it to the reservoir"):
        add_images(EMPTY, [file])


def test_an_image_of_another_place_is_doubted(tmp_path):
    _, found = add_images(LAKE, [write_quarters(tmp_path / "a.tif", size=50, shift=50_000)])
    assert [each.key for each in found] == ["layer-elsewhere"]


@pytest.mark.parametrize(("name", "driver"), [("a.tif", "GTiff"), ("a.asc", "AAIGrid"), ("a.grd", "GSBG")])
def test_a_relief_gives_its_heights(tmp_path, name, driver):
    project, _ = add_relief(Project(), [write_slope(tmp_path / name, driver)])
    assert ground_at(project, (CENTRE[0] + 333, CENTRE[1]), map_crs(project)) == pytest.approx(203.33, abs=0.01)
    assert ground_at(project, (CENTRE[0] + 3000, CENTRE[1]), map_crs(project)) is None


def test_an_srtm_tile_is_cut_to_the_reservoir(tmp_path):
    np.tile(np.arange(1, 1202, dtype=">i2"), (1201, 1)).tofile(file := tmp_path / "S09E111.hgt")
    assert (raster_kind(file), likely_use(file)) == ("grid", "terrain")
    project, _ = add_relief(LAKE, [file])
    longitude = reproject(CENTRE[None], UTM, "EPSG:4326")[0, 0]
    assert ground_at(project, tuple(CENTRE), UTM) == pytest.approx(1 + (longitude - 111) * 1200, abs=0.1)
    assert np.ptp(project.layers[-1].relief.grid.x) < 3100


def test_slopes_that_face_the_north_west_are_lit(tmp_path):
    east, south = np.meshgrid(*[np.arange(100) - 49.5] * 2)
    cone = (300 - 3 * np.hypot(east, south))[None].astype(np.float32)
    picture = drawn(add_relief(EMPTY, [write_raster(tmp_path / "hill.tif", cone, PLACE, UTM)])[0], 4.0)
    assert picture[50, 50].sum() > 1.3 * picture[150, 150].sum()


def test_a_world_file_stands_for_its_image_but_a_shared_prj_does_not(tmp_path):
    photo = write_quarters(tmp_path / "lake.png", driver="PNG", size=9)
    shore = [photo.with_suffix(".shp"), photo.with_suffix(".prj")]
    assert without_companions([photo.with_suffix(".pgw")]) == [photo] and without_companions(shore) == shore


def test_the_likely_use_of_a_grid(tmp_path):
    files = write_slope(tmp_path / "a.tif"), write_bowl_grid(tmp_path / "b.tif"), write_slope(tmp_path / "predam.tif")
    assert list(map(likely_use, files)) == ["terrain", "survey", "earlier"]


def test_a_background_lies_in_its_place_and_is_credited_on_paper(server, tmp_path):
    project = with_tiles(LAKE, TileSource(server.address, "© Simulated tiles", 15))
    assert drawn(project).min() == 255 and not server.asked
    agree_to(server.address)
    assert_quarters(drawn(project, 3.0))
    Sheet(project, SheetOptions(dpi=72)).save(tmp_path / "sheet.pdf")
    assert "© Simulated tiles" in pdf_text(tmp_path / "sheet.pdf")
    assert np.abs(pdf_page(tmp_path / "sheet.pdf", 1, 30)[40, 40] - QUARTERS[-1, 1]).max() < 40

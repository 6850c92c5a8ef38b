"""Drawings against geometry and against GDAL, which reads and writes DXF with code of its own."""

import math

import numpy as np
import pyogrio.raw
import pytest
import shapely

from reservoir_gis.formats.libraries import own_ezdxf
from reservoir_gis.formats.readers import open_layer
from reservoir_gis.formats.vectors.drafts import write_drafts, write_labelled_dxf
from reservoir_gis.formats.vectors.writing import write_features
from reservoir_gis.model.draft import Draft, Text
from reservoir_gis.model.features import Features
from reservoir_gis.model.plan import PlannedLine
from reservoir_gis.support.errors import LimitError
from reservoir_gis.workflows.importing.files import load_soundings

with own_ezdxf():
    import ezdxf

X = 588_000
Y = 9_113_000
MIRRORED = {"extrusion": (0, 0, -1)}


@pytest.fixture
def document():
    return ezdxf.new("R2018", units=6)


def read(document, folder, **options):
    document.saveas(folder / "a.dxf", **options)
    return open_layer(folder / "a.dxf")[0]


def by_gdal(path):
    about, _, shapes, columns = pyogrio.raw.read(path)
    return shapely.from_wkb(shapes), dict(zip(about["fields"], columns))


def vertices(shapes):
    return shapely.get_coordinates(shapes, include_z=True)


ROUND_SHAPES = {
    "circle": (lambda space: space.add_circle((X, Y), 50), math.pi * 50**2),
    "ellipse": (lambda space: space.add_ellipse((X, Y), (60, 80), 0.5), math.pi * 100 * 50),
    "stadium": (
        lambda space: space.add_lwpolyline(
            [(X, Y, 0), (X + 200, Y, 1), (X + 200, Y + 100, 0), (X, Y + 100, 1)], "xyb", close=True
        ),
        200 * 100 + math.pi * 50**2,
    ),
    "bitten square": (
        lambda space: space.add_polyline2d(
            [(X, Y, -1), (X + 100, Y, 0), (X + 100, Y + 100, 0), (X, Y + 100, 0)], "xyb", close=True
        ),
        100**2 - math.pi * 50**2 / 2,
    ),
}


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("name", ROUND_SHAPES)
def test_curves_enclose_their_true_area(document, tmp_path, name, form):
    draw, area = ROUND_SHAPES[name]
    draw(document.modelspace())
    (ring,) = read(document, tmp_path, fmt=form).shapes
    assert ring.is_closed
    assert shapely.Polygon(ring).area == pytest.approx(area, rel=1e-3)


def test_a_hatch_with_a_round_edge_and_a_hole(document, tmp_path):
    paths = document.modelspace().add_hatch().paths
    paths.add_edge_path().add_arc((X, Y), 100)
    paths.add_polyline_path([(X, Y), (X + 20, Y), (X + 20, Y + 20), (X, Y + 20)])
    (area,) = read(document, tmp_path).shapes
    assert area.area == pytest.approx(math.pi * 100**2 - 400, rel=3e-3)


def test_every_kind_of_entity_lies_where_gdal_puts_it(document, tmp_path):
    space = document.modelspace()
    corners = [(X, Y, 5), (X + 90, Y + 10, 6), (X + 100, Y + 80, 7), (X + 10, Y + 120, 8)]
    space.add_point(corners[0])
    space.add_line(*corners[:2])
    space.add_polyline3d(corners, close=True)
    space.add_lwpolyline([(-X, Y, 0.4), (-X - 80, Y, 0)], "xyb", dxfattribs={"elevation": -7, **MIRRORED})
    space.add_arc((-X, Y, -3), 40, 300, 70, dxfattribs=MIRRORED)
    space.add_ellipse((X, Y, 2), (60, 80), 0.5, 1, 4)
    space.add_open_spline(corners)
    space.add_3dface(corners[:3])
    space.add_solid([(X, Y), (X + 9, Y), (X, Y + 9), (X + 9, Y + 9)])
    space.add_text("12.5", dxfattribs={"insert": corners[1], "layer": "Teks"})
    space.add_mtext("Waduk", dxfattribs={"insert": corners[2]})
    ours = read(document, tmp_path)
    shapes, fields = by_gdal(tmp_path / "a.dxf")
    assert shapely.hausdorff_distance(ours.shapes, shapes).max() < 0.1
    assert shapely.get_dimensions(ours.shapes).tolist() == shapely.get_dimensions(shapes).tolist()
    for own, peer in zip(ours.shapes, shapes):
        assert vertices(own)[:, 2].max() == pytest.approx(np.nan_to_num(vertices(peer)[:, 2]).max())
    assert ours.fields["Layer"].tolist() == fields["Layer"].tolist()
    assert ours.fields["Text"].tolist() == [text or "" for text in fields["Text"]]


def test_a_block_in_a_block_is_turned_scaled_and_keeps_its_layer(document, tmp_path):
    inner = document.blocks.new("inner", base_point=(10, 0))
    inner.add_line((10, 0), (110, 0), dxfattribs={"layer": "shore"})
    inner.add_line((10, 0), (10, 50))
    document.blocks.new("outer", base_point=(0, 5)).add_blockref("inner", (0, 5), dxfattribs={"xscale": 2})
    document.modelspace().add_blockref("outer", (X, Y, 180), dxfattribs={"rotation": 90, "layer": "map"})
    features = read(document, tmp_path)
    assert features.fields["Layer"].tolist() == ["shore", "map"]
    expected = [(0, 0, 0), (0, 200, 0), (0, 0, 0), (-50, 0, 0)]
    np.testing.assert_allclose(vertices(features.shapes) - (X, Y, 180), expected, atol=1e-6)


def test_symbols_inside_a_bound_drawing_are_soundings(document, tmp_path):
    document.blocks.new("mark").add_circle((0, 0), 1)
    survey = document.blocks.new("survey")
    for index in range(6):
        survey.add_blockref("mark", (40 * index, 7 * index**2, 170 + index))
    document.modelspace().add_blockref("survey", (X, Y))
    document.saveas(tmp_path / "a.dxf")
    assert load_soundings(tmp_path / "a.dxf").soundings.z.tolist() == [170, 171, 172, 173, 174, 175]


def test_blocks_that_hold_themselves_or_multiply_come_to_an_end(document, tmp_path):
    document.blocks.new("0").add_line((0, 0), (900, 900))
    document.blocks.get("0").add_blockref("0", (0, 0))
    top = document.modelspace().add_blockref("0", (X, Y))
    assert len(read(document, tmp_path)) == 1
    for depth in range(1, 30):
        block = document.blocks.new(str(depth))
        block.add_blockref(str(depth - 1), (0, 0))
        block.add_blockref(str(depth - 1), (1, 0))
    top.dxf.name = "29"
    with pytest.raises(LimitError):
        read(document, tmp_path)


def test_a_line_with_no_height_is_not_at_zero(document, tmp_path):
    document.modelspace().add_lwpolyline([(X, Y), (X + 9, Y)])
    document.modelspace().add_polyline3d([(X, Y, 0), (X + 9, Y, 0)])
    assert shapely.has_z(read(document, tmp_path).shapes).tolist() == [False, True]


@pytest.mark.parametrize(("release", "code_page"), [("R12", "cp1250"), ("R2000", "cp1252"), ("R2018", "cp1252")])
def test_names_and_texts_keep_their_letters(tmp_path, release, code_page):
    document = ezdxf.new(release)
    document.encoding = code_page
    document.modelspace().add_text("Łódź 8%%d", dxfattribs={"insert": (X, Y), "layer": "Żur"})
    fields = read(document, tmp_path).fields
    assert (fields["Layer"][0], fields["Text"][0]) == ("Żur", "Łódź 8°")


@pytest.mark.parametrize(
    ("damage", "heights", "doubted"),
    [
        (lambda text: text[: text.index("173.25") + 2], [170.25, 171.25, 172.25], True),
        (lambda text: text.replace("173.25", "173,25"), [170.25, 171.25, 172.25, 173], True),
        (lambda text: text[: text.index("OBJECTS") + 99], [170.25, 171.25, 172.25, 173.25], False),
    ],
)
def test_a_damaged_drawing_is_read_with_a_doubt_if_its_entities_suffered(document, tmp_path, damage, heights, doubted):
    for index in range(4):
        document.modelspace().add_point((X + index, Y, 170.25 + index))
    path = tmp_path / "a.dxf"
    document.saveas(path)
    path.write_text(damage(path.read_text()))
    features, account = open_layer(path)
    assert vertices(features.shapes)[:, 2].tolist() == heights
    assert [each.key for each in account.warnings] == (["drawing-damaged"] if doubted else [])


def passes_audit(path):
    auditor = ezdxf.readfile(path).audit()
    return not auditor.has_errors and not auditor.has_fixes


def test_drafts_read_back_through_gdal(tmp_path):
    page = Draft()
    page.line([(10, 20), (30, 60)], "bed 2019", style="dashed")
    page.line([(5, 5)], "points", style="dots")
    page.write(Text(40, 50, "Situ Cé Żur 100%%d"))
    write_drafts(tmp_path / "a.dxf", [Draft(), page], 200, 100, 0.5)
    shapes, fields = by_gdal(tmp_path / "a.dxf")
    assert passes_audit(tmp_path / "a.dxf")
    assert shapely.get_coordinates(shapes).tolist() == [[105, 40], [115, 20], [102.5, 47.5], [120, 25]]
    assert fields["Layer"].tolist() == ["BED_2019", "POINTS", "TEXT"]
    assert fields["Linetype"][0] == "DASHED"
    assert open_layer(tmp_path / "a.dxf")[0].fields["Text"][2] == "Situ Cé Żur 100% %d"


def test_planned_lines_read_back_through_gdal(tmp_path):
    xy = np.array([(X + 0.125, Y), (X, Y + 300.5)])
    write_labelled_dxf(tmp_path / "a.dxf", [PlannedLine("L01", "check").through(xy)], "EPSG:32749")
    shapes, fields = by_gdal(tmp_path / "a.dxf")
    assert passes_audit(tmp_path / "a.dxf")
    assert shapely.get_coordinates(shapes).tolist() == xy[[0, 1, 0]].tolist()
    assert (fields["Layer"].tolist(), fields["Text"][1]) == (["CHECK", "NAMES"], "L01")


def test_excluded_soundings_have_a_layer_of_their_own(tmp_path):
    fields = {"elevation": np.array([170.0, 120.0, 171.0]), "excluded": np.array([0, 1, 0], np.int32)}
    write_features(tmp_path / "a.dxf", Features("points", np.array([(X, Y), (X + 5, Y), (X + 9, Y)], float), fields))
    shapes, found = by_gdal(tmp_path / "a.dxf")
    assert passes_audit(tmp_path / "a.dxf")
    assert list(zip(found["Layer"], shapely.get_z(shapes))) == [("0", 170), ("EXCLUDED", 120), ("0", 171)]

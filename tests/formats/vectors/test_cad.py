import numpy as np
import pytest

from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.support.errors import ReservoirError, SeveralLayersError
from reservoir_gis.workflows.importing.files import load_soundings, purpose_of, read_boundary


def ring(layer, corners, z=0):
    vertices = [code for x, y in corners for code in (10, 500_000 + x, 20, 9_000_000 + y)]
    return [0, "LWPOLYLINE", 8, layer, 38, z, 90, len(corners), 70, 1, *vertices]


def kite(layer, size, z=0, east=0):
    """Its area is 3 size²."""
    return ring(layer, [(east - size, 0), (east, -size), (east + 2 * size, 0), (east, size)], z)


def spot(kind, layer, x, z, *more):
    return [0, kind, 8, layer, 10, 500_000 + x, 20, 9_000_000 + x % 7, 30, z, *more]


def drawing(folder, *entities):
    codes = [0, "SECTION", 2, "ENTITIES", *(code for entity in entities for code in entity), 0, "ENDSEC", 0, "EOF"]
    (folder / "a.dxf").write_text("\n".join(map(str, codes)) + "\n")
    return folder / "a.dxf"


def area(path, layer=None):
    return sum(outline.shape.area for outline in read_boundary(path, layer).outlines)


FRAME = ring("0", [(-500, -500), (500, -500), (500, 500), (-500, 500)])
ROAD = [0, "LINE", 8, "JALAN", 10, 499_000, 20, 9_000_300, 11, 501_000, 21, 9_000_300]


def test_a_frame_and_a_road_are_no_shoreline_and_islands_are_kept(cli, tmp_path):
    path = drawing(tmp_path, FRAME, ROAD, kite("A1", 100), kite("Pulau", 10))
    assert purpose_of(path) == "boundary" and area(path) == cli("inspect", path)["area_m2"] == 3 * (100**2 - 10**2)
    assert area(path, "a1") == 3 * 100**2


def test_of_two_layers_that_close_the_user_picks(tmp_path):
    path = drawing(tmp_path, kite("A1", 100), kite("A2", 20))
    with pytest.raises(SeveralLayersError, match=r"A1, A2.*--boundary-layer"):
        read_boundary(path)
    assert area(path, "A1,A2") == 3 * (100**2 - 20**2)


def test_deeper_contours_are_no_islands(tmp_path):
    path = drawing(tmp_path, kite("K", 100, 183), kite("K", 50, 180), kite("K", 20, 177), kite("K", 5, 183, east=150))
    assert area(path) == 3 * (100**2 - 5**2)


def test_labels_are_no_soundings(tmp_path):
    points = [spot("POINT", "Titik", 10 * n, 170 + n) for n in range(4)]
    labels = [spot("TEXT", "Teks", 10 * n + 1, 0, 40, 1, 1, 170 + n) for n in range(4)]
    path = drawing(tmp_path, *points, *labels, spot("POINT", "BM", 99, 190))
    np.testing.assert_array_equal(load_soundings(path).soundings.z, [170, 171, 172, 173, 190])
    np.testing.assert_array_equal(load_soundings(path, ImportOptions(layer="titik")).soundings.z, [170, 171, 172, 173])


def test_a_shoreline_that_is_open_is_not_replaced_by_the_frame(tmp_path):
    with pytest.raises(ReservoirError, match="no lines that close"):
        read_boundary(drawing(tmp_path, FRAME, [*ROAD[:3], "GARIS_PANTAI", *ROAD[4:]]))


def test_an_island_drawn_with_no_height(tmp_path):
    assert area(drawing(tmp_path, kite("Shore", 100, 181.8), kite("Island", 10))) == 3 * (100**2 - 10**2)


def test_an_island_is_the_lowest_of_the_contours_above_the_shoreline(tmp_path):
    hill = kite("K", 20, 184), kite("K", 10, 186)
    assert area(drawing(tmp_path, kite("K", 100, 183), *hill, kite("K", 5, 180, east=150))) == 3 * (100**2 - 20**2)
    assert area(drawing(tmp_path, kite("K", 100, 183), *hill)) == 3 * (100**2 - 20**2)


@pytest.mark.parametrize("shore", [0, 1])
def test_contours_of_depth_are_no_islands(tmp_path, shore):
    assert area(drawing(tmp_path, kite("K", 100, shore), kite("K", 50, 5), kite("K", 20, 10))) == 3 * 100**2


def with_sections(path, header=(), blocks=()):
    codes = [0, "SECTION", 2, "HEADER", *header, 0, "ENDSEC", 0, "SECTION", 2, "BLOCKS", *blocks, 0, "ENDSEC"]
    path.write_text("\n".join(map(str, codes)) + "\n" + path.read_text(), encoding="utf-8")
    return path


def test_paper_space_and_hatches_are_no_shore(tmp_path):
    corners = [code for x, y in [(-10, 0), (0, -10), (20, 0), (0, 10)] for code in (10, 500_000 + x, 20, 9_000_000 + y)]
    hatch = [
        0,
        "HATCH",
        8,
        "0",
        100,
        "AcDbHatch",
        2,
        "SOLID",
        70,
        1,
        91,
        1,
        92,
        2,
        72,
        0,
        73,
        1,
        93,
        4,
        *corners,
        97,
        0,
    ]
    path = drawing(tmp_path, kite("0", 100), kite("0", 10), hatch, [*kite("0", 30), 67, 1])
    assert area(path) == pytest.approx(3 * (100**2 - 10**2))
    assert area(drawing(tmp_path, hatch)) == pytest.approx(300)


@pytest.mark.parametrize(("code", "size", "metres"), [(2, 100, 0.3048), (4, 100_000, 0.001), (4, 100, 1), (6, 100, 1)])
def test_the_unit_of_a_drawing_holds_where_it_suits_its_size(tmp_path, code, size, metres):
    path = drawing(
        tmp_path, [0, "LWPOLYLINE", 8, "0", 90, 3, 70, 1, 10, 0, 20, 0, 10, 4 * size, 20, 0, 10, 0, 20, size]
    )
    assert area(with_sections(path, [9, "$INSUNITS", 70, code])) == pytest.approx(2 * (size * metres) ** 2)


def test_a_symbol_is_one_sounding_and_a_shore_in_a_block_stays(tmp_path):
    mark = [0, "BLOCK", 2, "X", 10, 0, 20, 0, 0, "CIRCLE", 8, "0", 10, 0, 20, 0, 40, 1, 0, "ENDBLK"]
    shore = [0, "BLOCK", 2, "S", 10, 0, 20, 0, *kite("shore", 200), 0, "ENDBLK"]
    spots = [spot("INSERT", "spots", 10 * n, 170 + n, 2, "X") for n in range(8)]
    path = drawing(tmp_path, *spots, [0, "INSERT", 8, "shore", 2, "S", 10, 0, 20, 0])
    with_sections(path, [9, "$INSUNITS", 70, 2], [*mark, *shore])
    np.testing.assert_allclose(load_soundings(path).soundings.z, 0.3048 * (170 + np.arange(8)))
    assert area(path) == pytest.approx(3 * 200**2)


def test_layer_names_in_utf8(tmp_path):
    path = drawing(tmp_path, kite("NAME", 100), kite("other", 50, east=900))
    with_sections(path, [9, "$ACADVER", 1, "AC1021", 9, "$DWGCODEPAGE", 3, "ANSI_1252"])
    path.write_bytes(path.read_bytes().replace(b"NAME", "Jezioro Żur".encode()))
    assert area(path, "Jezioro Żur") == pytest.approx(30_000)

"""One simulated survey, written as different instruments and people would write it."""

import numpy as np
import pyproj
import pytest
import shapefile
import xlsxwriter

from reservoir_gis import ReservoirError
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.workflows.importing.files import load_soundings

N, LEVEL = 60, 88.0
STEP = np.arange(N)
EAST, NORTH = 431_100.25 + 20 * (STEP // 10), 9_162_400.75 + 15 * (STEP % 10)
XY = np.column_stack([EAST, NORTH])
DEPTH = np.round(2.2 + 8 * np.sin(np.pi * (STEP % 10 + 0.5) / 10) * np.sin(np.pi * (STEP // 10 + 0.7) / 7), 2)
SURFACE = LEVEL + 0.01 * (STEP % 3)
LON, LAT = pyproj.Transformer.from_crs(32749, 4326, always_xy=True).transform(EAST, NORTH)
CLOCK = 1_720_000_000_000 + 500 * STEP
RADIUS = 6_356_752.3142
MERCATOR = np.round(pyproj.Proj(proj="merc", R=RADIUS)(LON, LAT))
GRID, DEGREES = {"East": EAST, "North": NORTH}, {"Latitude": LAT, "Longitude": LON}
BAD = STEP % 7 == 0


@pytest.fixture
def read(tmp_path):
    def load(columns, /, title="", headed=True, frame=Frame(), **options):
        rows = zip(*(np.broadcast_to(values, N).tolist() for values in columns.values()))
        lines = [title, ",".join(columns) * headed, *(",".join(map(str, row)) for row in rows)]
        (tmp_path / "a.csv").write_text("\n".join(filter(None, lines)) + "\n", "utf-8")
        return load_soundings(tmp_path / "a.csv", ImportOptions(**options), frame)

    return load


def warned(found):
    return [each.key for each in found.account.warnings]


def assert_survey(found, z, rows=slice(None), within=0.01):
    np.testing.assert_allclose(found.soundings.z, z[rows], atol=0.002)
    np.testing.assert_allclose(found.soundings.xy, XY[rows], atol=within, rtol=0)


@pytest.mark.parametrize("heading", ["Elevation", "Z", "Tinggi"])
def test_a_flat_height_beside_a_depth_is_the_surface(read, heading):
    columns = GRID | {heading: SURFACE, "Depth": DEPTH}
    found = read(columns)
    assert_survey(found, SURFACE - DEPTH)
    assert warned(found) == ["flat-as-surface"]
    assert_survey(read(columns, surface="none"), -DEPTH)
    assert_survey(read(columns, water_level=90), 90 - DEPTH)
    assert not warned(read(columns, surface=heading))


def test_an_altitude_is_no_surface_and_a_bed_beside_its_depth_is_no_question(read):
    assert_survey(read(GRID | {"Altitude": SURFACE + 2, "Depth": DEPTH}), -DEPTH)
    found = read(GRID | {"Depth": DEPTH, "Elevation": LEVEL - DEPTH})
    assert_survey(found, LEVEL - DEPTH)
    assert not warned(found)


def test_an_elevation_that_ignores_the_depth_is_a_close_call(read):
    found = read(GRID | {"Elevation": np.random.default_rng(1).normal(90, 4, N), "Depth": DEPTH})
    assert_survey(found, -DEPTH)
    assert "--columns" in str(found.account.warnings[0])


def test_a_constant_elevation_is_the_water_level(read):
    found = read(GRID | {"lake_elevation": LEVEL, "current_surface_elevation": LEVEL - DEPTH})
    assert_survey(found, LEVEL - DEPTH)
    assert found.water_level == LEVEL


@pytest.mark.parametrize(("gap", "doubts"), [(0, []), (1, ["columns-do-not-add-up"])])
def test_surface_depth_and_bed_must_add_up(read, gap, doubts):
    assert warned(read(GRID | {"Water level": LEVEL, "Depth": DEPTH, "Bed": LEVEL - DEPTH - gap})) == doubts


def test_a_ping_s_distance_is_the_depth_where_it_is_confident(read):
    distance = np.where(BAD, 9000, np.round(100 * DEPTH))
    found = read(
        {"Time": CLOCK, "Distance (cm)": distance, "Confidence (%)": np.where(BAD, 10, 98), "Yaw": STEP} | DEGREES
    )
    assert_survey(found, -DEPTH, ~BAD)
    assert "Confidence (%)" in str(found.account.skips()[0])
    with pytest.raises(ReservoirError, match="no depth or elevation"):
        read(DEGREES | {"Confidence (%)": 90 + STEP % 5})


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [("Valid", 1, 0), ("GPS quality", 4, 6), ("Fix", "RTK", "No fix"), ("Rejected", "no", "yes"), ("conf", 0.9, 0.2)],
)
def test_rejected_rows_are_skipped(read, heading, good, bad):
    assert_survey(read(GRID | {"Depth": DEPTH, heading: np.where(BAD, bad, good)}), -DEPTH, ~BAD)


def test_other_flags_reject_nothing(read):
    assert_survey(read({"Fix": STEP} | GRID | {"Depth": DEPTH, "TempValid": np.where(BAD, "F", "T")}), -DEPTH)
    assert warned(read(GRID | {"Depth": DEPTH, "Confidence": 0})) == ["all-rejected"]


def test_lowrance_s_viewer_reads_the_same_again_with_its_resolved_options(read):
    columns = {
        "UpperLimit": 0,
        "DepthValid": np.where(BAD, "F", "T"),
        "Depth": DEPTH / 0.3048,
        "SurfaceDepth": STEP % 4,
    }
    columns |= {"PositionX": MERCATOR[0], "PositionY": MERCATOR[1]}
    found = read(columns)
    assert not warned(found)
    for each in (found, read(columns, **vars(found.options))):
        assert_survey(each, -DEPTH, ~BAD, within=0.6)


def test_degrees_win_unless_the_grid_is_known_or_they_are_rounded(read):
    assert_survey(read({"X": MERCATOR[0], "Y": MERCATOR[1], "Depth": DEPTH} | DEGREES), -DEPTH)
    shifted = GRID | {"Depth": DEPTH, "Latitude": LAT + 1e-4, "Longitude": LON}
    assert_survey(read(shifted, crs="EPSG:32749"), -DEPTH)
    assert_survey(read(shifted, frame=Frame(box=(431e3, 9162e3, 432e3, 9163e3))), -DEPTH)
    assert_survey(read(shifted | {"Latitude": LAT.round(3), "Longitude": LON.round(3)}), -DEPTH)


@pytest.mark.parametrize("tail", [{"t": CLOCK, "c": 6.5}, {"c": 13 + STEP / 50, "t": CLOCK}])
def test_a_deeper_s_export_has_latitude_first(read, tail):
    found = read({"a": LAT + 66, "b": LON - 101, "d": 1.4 + DEPTH / 10} | tail, headed=False)
    assert (found.crs, found.options.z, found.options.columns) == ("EPSG:32632", "depth", (2, 1, 3))
    assert_survey(read({"latitude": LAT, "longtitude": LON, "depth": DEPTH, "temperature": 20, "time": CLOCK}), -DEPTH)


@pytest.mark.parametrize(("crs", "east", "north"), [("EPSG:23835", 268e3, 635e3), ("EPSG:2178", 7450e3, 5610e3)])
def test_the_area_of_use_shows_a_northing_first(read, crs, east, north):
    xy = XY - XY[0] + (east, north)
    found = read({"X": xy[:, 1], "Y": xy[:, 0], "H": LEVEL - DEPTH}, crs=crs)
    np.testing.assert_allclose(found.soundings.xy, xy)
    assert warned(read({"East": xy[:, 1], "North": xy[:, 0], "Bed": LEVEL}, crs=crs)) == ["axes-seem-swapped"]


def test_titles_and_phrases_give_the_unit_and_the_system(read):
    found = read(GRID | {"Depth below water surface": DEPTH / 0.3048}, "All depths are given in feet (EPSG:32749)")
    assert_survey(found, -DEPTH)
    assert found.crs == "EPSG:32749"


def test_values_too_large_for_metres_are_kept_and_doubted(read):
    found = read(GRID | {"z": np.round(1000 * DEPTH)}, z="depth")
    assert_survey(found, -DEPTH)
    assert "--z-unit" in str(found.account.warnings[0])


@pytest.mark.parametrize(
    ("crs", "z", "warnings"),
    [
        ("2277", 1200 / 3937, ["unit-guessed"]),
        ("2277+6360", 1200 / 3937, []),
        ("2277+5703", 1, []),
        ("2277+6357", -1, []),
    ],
)
def test_heights_follow_the_layer_s_system(tmp_path, crs, z, warnings):
    with shapefile.Writer(tmp_path / "a.shp", shapefile.POINTZ) as layer:
        layer.field("id", "N")
        for n in range(5):
            layer.pointz(3_100_000 + 9 * n, 10_070_000, 60 + n)
            layer.record(n)
    (tmp_path / "a.prj").write_text(pyproj.CRS(f"EPSG:{crs}").to_wkt("WKT1_ESRI"))
    found = load_soundings(tmp_path / "a.shp")
    np.testing.assert_allclose(found.soundings.z, z * np.arange(60, 65))
    assert warned(found) == warnings


def test_a_hidden_sheet_comes_last_and_a_remark_gives_the_unit(tmp_path):
    sheets = {
        "Old": [("x", "y", "depth"), (1, 2, 9), (5, 6, 9)],
        "New": [("x", "y", "z"), ("", "", "cm below the old bolt")],
    }
    sheets["New"] += [(10, 20, 150), (50, 60, 99)]
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows):
                sheet.write_row(line, 0, row)
        sheet.activate()
        book.worksheets()[0].hide()
    for wanted in (None, "all"):
        assert load_soundings(tmp_path / "a.xlsx", ImportOptions(sheet=wanted)).soundings.z.tolist() == [-1.5, -0.99]


def disguised(random):
    """The survey's columns under other names, among others; with its bed, and the options that could put it right."""

    def pick(*choices):
        return choices[random.integers(len(choices))]

    x, y, east, north = pick(
        ("Easting", "Northing", EAST, NORTH), ("timur", "utara", EAST, NORTH), ("X", "Y", EAST, NORTH),
        ("Y", "X", EAST, NORTH), ("lon", "lat", LON, LAT), ("Bujur", "Lintang", LON, LAT), ("Y", "X", LON, LAT),
    )  # fmt: skip
    unit, metres = pick(("m", 1), ("cm", 0.01), ("mm", 0.001), ("ft", 0.3048), ("fathoms", 1.8288))
    form, bed = pick("{} ({})", "{}_{}", "{} in {}", "{} [{}]"), LEVEL - DEPTH
    depth = {form.format(pick("Depth", "kedalaman", "WaterDepth", "Echo"), unit): pick(1, -1) * DEPTH / metres}
    height = {form.format(pick("Elevation", "elevasi", "Bed level", "Z"), unit): bed / metres}
    surface = {pick("Elevation (m)", "Water level (m)", "Height (m)", "TMA (m)"): LEVEL}
    values, z = pick((depth, -DEPTH), (height, bed), (depth | surface, bed), (surface | height | depth, bed))
    extras = {
        "No": STEP + 1, "Speed": random.uniform(1, 2, N), "Temp (C)": 24 + STEP / 90, "Signal (%)": 60 + STEP % 30,
        "Timestamp": CLOCK, "Heading": 6.0 * STEP, "Sats": 9 + STEP % 4, "Code": "SND", "Depth accuracy": 0.1,
        "Altitude": random.normal(95, 5, N), "aux": random.normal(size=N), "Transducer depth": 0.3,
    }  # fmt: skip
    columns = {x: east, y: north} | values | {name: each for name, each in extras.items() if random.random() < 0.3}
    return {name: columns[name] for name in random.permutation(list(columns))}, z, east is EAST


@pytest.mark.parametrize("seed", range(4))
def test_a_disguised_survey_reads_back_equal_or_names_the_cause(read, seed):
    random, equal = np.random.default_rng(seed), 0
    for _ in range(50):
        columns, z, projected = disguised(random)
        found = read(columns, crs="EPSG:32749" if projected else None)
        np.testing.assert_allclose(found.soundings.xy, XY, atol=0.01, rtol=0, err_msg=str(list(columns)))
        right = np.allclose(found.soundings.z, z, atol=0.002)
        assert right or any("(--z)" in str(w) or "(--columns)" in str(w) for w in found.account.warnings), " | ".join(
            columns
        )
        equal += right
    assert equal >= 35

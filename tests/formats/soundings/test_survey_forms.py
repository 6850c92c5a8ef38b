"""Soundings as surveyors write them down: angles in parts, facts in titles, times of day, several tables."""

import numpy as np
import pyproj
import pytest

from reservoir_gis import ReservoirError
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.workflows.importing.files import load_soundings
from tests.helpers import said, write_workbook

SECONDS = [(39.9, 44.5), (41.25, 47.75), (45.5, 52.25)]  # past 8°01' S and 111°48' E
LATITUDES, LONGITUDES = -(8 + 1 / 60 + np.array(SECONDS)[:, 0] / 3600), 111.8 + np.array(SECONDS)[:, 1] / 3600
XY = np.column_stack(pyproj.Transformer.from_crs(4326, 32749, always_xy=True).transform(LONGITUDES, LATITUDES))
GRID = ["588100;9113400", "588110;9113410", "588120;9113420"]


@pytest.fixture
def read(tmp_path):
    def load(*lines, **options):
        (tmp_path / "a.csv").write_text("\n".join(lines) + "\n", "utf-8")
        return load_soundings(tmp_path / "a.csv", ImportOptions(**options))

    return load


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("Lintang Selatan;Bujur Timur;Elevasi", "{lat};{lon};165"),
        ("LS;BT;Elevasi", "{lat};{lon};165"),
        ("Lintang (LU/LS);Bujur (BT/BB);Elevasi", "-{lat};{lon};165"),
        ("Lat (D M S);Lon (D M S);Elevasi", "-8 1 {s};111 48 {e};165"),
        ("S;E;Elevasi", "{lat};{lon};165"),
        ("lat;N/S;lon;E/W;elevation", "{lat};S;{lon};E;165"),
        ("", "S;{lat};E;{lon};165"),
        ("lat_d;lat_m;lat_s;lon_d;lon_m;lon_s;elevation", "-8;1;{s};111;48;{e};165"),
        ("elevation;lon_sec;lon_min;lon_deg;lat_sec;lat_min;lat_deg", "165;{e};48;111;{s};1;-8"),
        ("Lintang;;;;Bujur;;;;Elevasi", "8;1;{s};LS;111;48;{e};BT;165"),
        ("", "-8;1;{s};111;48;{e};165"),
        ("lat;min;lon;min;elevation", "-8;{lat_minutes};111;{lon_minutes};165"),
        ("lat;lon;elevation", "080{lat_minutes}S;111{lon_minutes}E;165"),
    ],
)
def test_each_way_of_writing_an_angle(read, heading, row):
    rows = [
        row.format(s=s, e=e, lat=-lat, lon=lon, lat_minutes=f"{1 + s / 60:.7f}", lon_minutes=f"{48 + e / 60:.7f}")
        for (s, e), lat, lon in zip(SECONDS, LATITUDES, LONGITUDES)
    ]
    found = read(heading, *rows)
    assert found.crs == "EPSG:32749" and found.soundings.z.tolist() == [165] * 3
    np.testing.assert_allclose(found.soundings.xy, XY, rtol=0, atol=0.001)


def test_small_local_grids_are_not_taken_for_angles(read):
    rows = [(x, y, 3 + x + y) for x in (0, 1) for y in (0, 20, 40)]
    found = read("x;y;elevation", *(";".join(map(str, row)) for row in rows))
    assert np.column_stack([found.soundings.xy, found.soundings.z]).tolist() == list(map(list, rows))
    assert read(*(f"1;{n};{2 * n};5.5" for n in range(9))).crs is None
    assert read("Bujur;Lintang;Elevasi", *(f"{xy};165" for xy in GRID)).soundings.xy[0].tolist() == [588100, 9113400]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (
            ["Lintang;Bujur;Elevasi", "-8.027.746;111.812.361;165", "-8.027.801;111.812.402;166"],
            "dropped their decimal",
        ),
        (["x,y,z", "588120,5,9113440,25,12,4", "588128,1,9113446,75,13,9"], "both between columns"),
        (["588120,5,9113440,25,12,4", "588128,1,9113446,75,13,9"], "both between columns"),
        (["lat,lon,z", "-8,027746,111,812361,12,4", "-8,027801,111,812402,13,9"], "both between columns"),
    ],
)
def test_numbers_that_a_spreadsheet_has_mangled(read, lines, cause):
    with pytest.raises(ReservoirError, match=cause):
        read(*lines)


@pytest.mark.parametrize(
    ("title", "heading", "value", "level"),
    [
        ("Elevasi muka air : + 183,50 m", "Kedalaman", "12,5", 183.5),
        ("Muka air +183,50 m", "Kedalaman", "12,5", 183.5),
        ("TMA;183,5\nKedalaman dalam cm", "Kedalaman", "1250", 183.5),
        ("Muka air : 183,5\nSatuan: cm", "Kedalaman (m)", "12,5", 183.5),
        ("Muka air normal : 190", "Elevasi", "+ 171,00", None),
        ("Stage: 200", "Elevasi", "171", None),
        ("", "Elevasi Air;Elevasi Sedimen", "183,5;171", 183.5),
    ],
)
def test_levels_and_units_around_the_table(read, title, heading, value, level):
    found = read(title, f"X;Y;{heading}", *(f"{xy};{value}" for xy in GRID))
    assert found.soundings.z.tolist() == [171] * 3 and found.water_level == level


def test_each_block_hangs_from_its_own_level(read):
    found = read("Muka air : 183", "X;Y;Kedalaman", f"{GRID[0]};10", f"{GRID[1]};11", "Muka air : 182", f"{GRID[2]};12")
    assert found.soundings.z.tolist() == [173, 172, 170] and not found.account.problems()


@pytest.mark.parametrize(
    ("heading", "times"),
    [
        ("Tanggal;Jam", ["2024-03-15;08.00.00", "2024-03-15;09.30.00", "2024-03-15;10.12.00"]),
        ("Tanggal;Pukul", ["15/03/2024;08:00", ";09:30", ";10:12"]),
        ("Tanggal;Catatan", ["15/03/2024;08:00", "15/03/2024;09:30", "15/03/2024;10:12"]),
        ("Tanggal;Jam", ["15.03.24;8", "15.03.24;9.3", "15.03.24;10.12"]),
        ("Tanggal;Jam", ["15.03.24;080000", "15.03.24;093000", "15.03.24;101200"]),
        ("Date;Time (s)", ["2024-03-15;28800", "2024-03-15;34200", "2024-03-15;36720"]),
        ("Timestamp;Duration", ["2024-03-15 08:00;00:00:05", "2024-03-15 09:30;00:00:05", "2024-03-15 10:12;00:00:05"]),
        ("Waktu", ["2024-03-15 08.00.00", "2024-03-15 09.30.00", "2024-03-15 10.12.00"]),
    ],
)
def test_times_of_day_meet_the_gauge(read, tmp_path, heading, times):
    gauge = tmp_path / "gauge.csv"  # a metre an hour, with one lapse of the logger and one slip of the pen
    readings = {7: 180, 8: 181, 9: 0, 10: 183, 11: 1840, 12: 185, 13: 186}
    gauge.write_text("waktu,tma\n" + "".join(f"2024-03-15 {hour}:00,{z}\n" for hour, z in readings.items()))
    found = read(f"{heading};X;Y;Kedalaman", *(f"{time};{xy};10" for time, xy in zip(times, GRID)), gauge=gauge)
    np.testing.assert_allclose(found.soundings.z, [171, 172.5, 173.2])
    assert any("far from the other readings): line 4, 6" in warning for warning in said(found.account.warnings))


def test_all_sheets_and_all_tables_side_by_side(tmp_path):
    head = ("X", "Y", "Kedalaman")
    sheets = {
        "Sampul": [("Laporan",)],
        "A": [("Muka air : 100",), (*head, "", *head), (0, 0, 1, "", 50, 0, 3), (0, 90, 2, "", 50, 90, 4), (0, 99, 5)],
        "B": [head, (99, 0, 6), (99, 40, "?"), (99, 90, 7)],
    }
    path = write_workbook(tmp_path / "a.xlsx", **sheets)
    first = load_soundings(path)
    assert len(first.soundings) == 3 and "side by side" in str(first.account.warnings[-1])
    every = load_soundings(path, ImportOptions(sheet="all"))
    assert sorted(100 - every.soundings.z) == [1, 2, 3, 4, 5, 6, 7]
    assert said(every.account.problems()) == ["Skipped 1 (B: no depth or elevation): line 4."]


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("Lat;Lon;Quality;Depth", "{lat};{lon};{letter};5.5"),
        ("Direction;Longitude;Latitude;Depth", "W;{lon};{lat};5.5"),
        ("Latitude (negative = South);Longitude (negative = West);Depth", "{lat};{lon};5.5"),
        ("Gauge zero: 170.00 m\nTide gauge ID: 8454\nMuka air tinggi : 185\nLat;Lon;Depth", "{lat};{lon};5.5"),
        ("Horizontal units: feet\nDraft unit: cm\nLat;Lon;Depth", "{lat};{lon};5.5"),
        ("", "14;6;23;9;15;0;{lat};{lon};5.5"),
    ],
)
def test_words_and_columns_that_only_look_like_hints(read, heading, row):
    rows = [row.format(lat=lat, lon=lon, letter=letter) for lat, lon, letter in zip(LATITUDES, LONGITUDES, "BAB")]
    found = read(heading, *rows, z="depth")
    np.testing.assert_allclose(found.soundings.xy, XY, rtol=0, atol=0.001)
    assert found.soundings.z.tolist() == [-5.5] * 3


def test_a_level_in_feet_and_one_below_the_table(read):
    rows = [f"{xy};10.0" for xy in GRID]
    assert read("Water level: 1,250", "X;Y;Depth (ft)", *rows).soundings.z[0] == pytest.approx(1240 * 0.3048)
    assert read("X;Y;Depth", *rows, "Muka air : 181.5 m").soundings.z.tolist() == [171.5] * 3


def test_all_sheets_keep_their_own_levels_and_leave_out_the_benchmarks(tmp_path):
    head = ("X", "Y", "Kedalaman", "TMA")
    sheets = {
        "BM": [("Nama", "X", "Y", "Z"), ("a", 0, 0, 195), ("b", 9, 9, 198)],
        "A": [(*head, *head), (0, 0, 1, 181, 50, 0, 3, 179), (0, 90, 2, 181, 50, 90, 4, 179)],
        "B": [(99, 0.5, 6), (99, 90.5, 7)],
    }
    found = load_soundings(write_workbook(tmp_path / "a.xlsx", **sheets), ImportOptions(sheet="all"))
    assert found.soundings.z.tolist() == [180, 179, 176, 175, 175, 174] and '"BM"' in str(found.account.warnings[0])


def test_tables_side_by_side_keep_the_warnings_of_their_guesses(tmp_path):
    rows = [
        ("Kedalaman dalam cm",),
        ("X", "Y", "Kedalaman") * 2,
        (10, 20, 100, 50, 20, 300),
        (10, 90, 200, 50, 90, 400),
    ]
    found = load_soundings(write_workbook(tmp_path / "a.xlsx", A=rows), ImportOptions(sheet="all"))
    assert found.soundings.z.tolist() == [-1, -2, -3, -4] and "in cm" in str(found.account.warnings[0])


@pytest.mark.parametrize(("tide", "warned"), [(0.4, True), (183, False)])
def test_a_column_of_levels_that_contradicts_the_title_is_reported(read, tide, warned):
    found = read("Muka air : 183", "X;Y;Kedalaman;Pasut", *(f"{xy};10;{tide}" for xy in GRID))
    assert found.soundings.z.tolist() == [tide - 10] * 3
    assert ["also states 183 m" in warning for warning in said(found.account.warnings)] == [True] * warned


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#NILAI!"])
@pytest.mark.parametrize("broken", [0, 1, 2])
def test_a_failed_formula_in_the_first_column_keeps_its_sounding(read, error, broken):
    rows = [f"{error if i == broken else i + 1};{xy};{160 + i}" for i, xy in enumerate(GRID)]
    found = read("no;x;y;elevasi", *rows, "#4;588130;9113430;170", crs="EPSG:32749")
    assert found.soundings.z.tolist() == [160, 161, 162]

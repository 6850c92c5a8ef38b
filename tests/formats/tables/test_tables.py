"""The same table, saved in each ordinary way, reads the same; a damaged one is refused or accounted for."""

import json
import re

import numpy as np
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from reservoir_gis import ReservoirError
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.support.errors import LimitError
from reservoir_gis.workflows.importing.files import load_soundings
from tests.helpers import shared, write_workbook

ROWS = [
    (588686.95, 9114535.85, 184.674),
    (588618.76, 9114603.1, 149.74),
    (585339.7, 9113801.0, 180.19),
    (585350.3, 9113887.0, 179.49),
]
BODY = "".join(f"{x},{y},{z}\n" for x, y, z in ROWS)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")

    def load(content, name="a.csv", **options):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_soundings(folder / name, ImportOptions(**options))

    load.folder = folder
    return load


def values(found):
    return np.column_stack([found.soundings.xy, found.soundings.z])


@given(
    st.integers(0, 999),
    st.sampled_from([",", ";", "\t", "   "]),
    st.sampled_from([("", "."), ("", ","), (".", ","), (",", ".")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(
        [("x", "y", "z"), ("Timur (m)", "Utara (m)", "Elevasi (m)"), ("EASTING", "NORTHING", "Elev"), None]
    ),
    st.permutations(range(3)),
    st.booleans(),
)
def test_any_ordinary_form_reads_back_equal(read, seed, delimiter, marks, encoding, end, names, order, untidy):
    rows = np.random.default_rng(seed).uniform((585e3, 9112e3, 120), (589e3, 9115e3, 186), (12, 3)).round(2)
    order = order if names else range(3)

    def cell(value):
        text = f"{value:,.2f}".translate({44: marks[0], 46: marks[1]})
        return f'"{text}"' if delimiter in text else text

    lines = [delimiter.join(cell(row[i]) for i in order) for row in rows]
    header = [delimiter.join(names[i] for i in order)] if names else []
    if untidy:
        lines = [
            "Pemeruman Waduk, tahun ke-2 (±5 cm)",
            "",
            *header,
            *lines[:6],
            *header,
            "",
            *lines[6:],
            f"Jumlah{delimiter}12",
        ]
    else:
        lines = header + lines
    found = read((end.join(lines) + end).encode(encoding))
    np.testing.assert_array_equal(values(found), rows)
    assert found.account.skipped_count == untidy * (1 + len(header))


@pytest.mark.parametrize(
    "text",
    [
        "x,y,z\n(m),(m),(m)\n" + BODY,
        "Koordinat,,Elevasi\nX,Y,\n1,2,3\n" + BODY,
        "# exported\n# x y z\n" + BODY.replace(",", " "),
        "".join(f"{n} {y} {x} {z} left bank\n" for n, (x, y, z) in enumerate(ROWS, 1)),
        "name,x,y,z,note\n" + "".join(f'P{n},{x},{y},{z},"a, b\nc"\n' for n, (x, y, z) in enumerate(ROWS)),
        "x;y;z\n" + "".join(f"{x};{y};{str(z).replace('.', ',')} m\n" for x, y, z in ROWS),
        "x,y,z\n" + "".join(f"{x:.8e},{y:.9E},+{z}\n" for x, y, z in ROWS),
        "no,x,y,z\n"
        + "".join(f"{n},{x},{y},{z}\n" for n, (x, y, z) in enumerate(ROWS))
        + "Average,587000,9114000,173.5\n",
    ],
)
def test_untidy_forms(read, text):
    np.testing.assert_array_equal(values(read(text)), ROWS)


def test_skipped_rows_are_named_by_line_and_reason(read):
    found = read("x,y,z\n" + BODY + "586000,9113000,\n\n586000,9113009,-9999\n0,0,150\n586000,5,9113009,5,170,2\n")
    assert {str(reason): lines.tolist() for reason, lines in found.account.skipped.items()} == {
        "no depth or elevation": [6],
        "a no-data code": [8],
        "no fix": [9],
        "a different number of columns": [10],
    }


def test_a_doubtful_mark_is_settled_by_its_column_or_asked_about(read):
    start = "x;y;depth (cm)\n1,5;2,5;9.135\n"
    assert read(start + "30,5;4,5;1.020,5\n").soundings.z.tolist() == pytest.approx([-91.35, -10.205])
    assert read(start + "30,5;4,5;8.25\n").soundings.z.tolist() == pytest.approx([-0.09135, -0.0825])
    with pytest.raises(ReservoirError, match=r'line 2: "9.135".*--decimal'):
        read(start + "30,5;4,5;8.250\n")
    assert read(start + "30,5;4,5;8.250\n", decimal=",").soundings.z.tolist() == pytest.approx([-91.35, -82.5])


@pytest.mark.parametrize(
    "position",
    [
        "8°00'35.1530\" LS;111°48'17.2125\" BT",
        "S 8 00 35,1530;E 111 48 17,2125",
        "-8.00976472;111.80478125",
        "8°0.585883'S;111°48.286875'E",
    ],
)
def test_degrees_in_any_notation(read, position):
    found = read(f"Lintang;Bujur;Kedalaman\n{position};5,5\n", water_level=190, draft=0.5)
    assert found.crs == "EPSG:32749"
    np.testing.assert_allclose(values(found), [(588686.95, 9114535.85, 184)], atol=0.01)


def test_depths_in_feet_negative_down(read):
    assert read("e,n,Depth [ft]\n0,0,-10\n5,5,(20.0)\n", water_level=100).soundings.z.tolist() == [96.952, 93.904]


def test_a_bare_z_that_looks_like_depth_is_warned_of(read):
    assert "look like depths" in str(read("x,y,z\n0,0,0.5\n5,5,12\n").account.warnings[0])


def test_state_plane_feet_become_metres(read):
    found = read("x,y,z\n6561666.667,1640416.667,100\n", crs="EPSG:2227")
    assert found.crs == "EPSG:26943"
    np.testing.assert_allclose(found.soundings.xy, [(2e6, 5e5)], atol=0.01)


def test_a_later_sheet_with_numbers_as_text(tmp_path):
    rows = [(x, str(y).replace(".", ","), z) for x, y, z in ROWS]
    path = write_workbook(tmp_path / "a.xlsx", Notes=[("Survey of", 2004)], Data=[("Timur", "Utara", "Elevasi"), *rows])
    np.testing.assert_array_equal(values(load_soundings(path)), ROWS)


def test_levels_from_a_gauge_table(read):
    gauge = read.folder / "gauge.csv"
    gauge.write_text("tanggal;jam;TMA (cm)\n01.02.2024;08:00;18000\n01.02.2024;12:00;18040\n")
    text = "x,y,depth,time\n0,0,5,2/1/2024 9:00 AM\n9,9,5,2/1/2024 11:30 AM\n"
    with pytest.raises(ReservoirError, match="--dates"):
        read(text, gauge=gauge)
    assert read(text, gauge=gauge, dates="mdy").soundings.z.tolist() == pytest.approx([175.1, 175.35])


def test_nmea_pairs_depths_with_fixes_and_heeds_checksums(read):
    log = "$SDDPT,9.0,0\n$GPGGA,120000,0800.0000,S,11148.0000,E,1\n$SDDBT,32.8,f,10.0,M,5.5,F\n$SDDPT,10.0,0\n"
    log += "$GPRMC,120001,V,0800.0000,S,11148.0000,E,0,0,010224\n$SDDPT,11.0,0\n"
    log += "$GPGLL,0800.0100,S,11148.0000,E,120002,A\n$SDDPT,12.0,0*00\n"
    found = read(log, "a.log")
    assert (found.soundings.z.tolist(), found.account.skipped_count, found.crs) == ([-10], 3, "EPSG:32749")


def test_gpx_depths(read):
    point = '<trkpt lat="-8" lon="111.8"><ele>190</ele><extensions><g:depth>{}</g:depth></extensions></trkpt>'
    track = point.format(3.5) + point.format(4)
    text = f'<gpx xmlns="urn:gpx" xmlns:g="urn:maker"><trk><trkseg>{track}</trkseg></trk></gpx>'
    assert read(text, "a.gpx").soundings.z.tolist() == [-3.5, -4]


def test_joined_logs_whose_columns_change_are_refused(read):
    with pytest.raises(ReservoirError, match="line 6: the columns change"):
        read("x,y,z\n" + BODY + "y,x,z\n" + BODY)


@given(st.integers(0, len(BODY) + 6))
def test_a_truncated_table_is_never_silently_wrong(read, length):
    try:
        found = read(("x,y,z\n" + BODY)[:length])
    except ReservoirError:
        return
    whole, last = values(found)[:-1], values(found)[-1]
    np.testing.assert_array_equal(whole, np.reshape(ROWS[: len(whole)], (-1, 3)))
    assert tuple(last) == ROWS[len(whole)] or found.account.warnings


def test_limits_are_checked_before_reading(read, monkeypatch):
    monkeypatch.setattr("reservoir_gis.model.limits.MAX_ROWS", 3)
    with pytest.raises(LimitError, match="limit is 3"):
        read("x,y,z\n" + BODY)
    with xlsxwriter.Workbook(read.folder / "vast.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1000000", 1)
    with pytest.raises(LimitError, match="XFD1000000"):
        load_soundings(read.folder / "vast.xlsx")


def test_the_awkward_inputs_read_as_expected(cli, tmp_path):
    for name, expected in json.loads(shared("inputs/expected.json").read_text()).items():
        command, arguments = expected.pop("command", "inspect"), expected.pop("args", [])
        arguments += ["--out", tmp_path / "b.tif"] * (command == "grid")
        found = cli(command, shared("inputs") / name, *arguments, fails="refused" in expected)
        for key, value in expected.items():
            if key == "refused":
                assert re.search(value, found), name
            else:
                assert found[key] == pytest.approx(value, abs=0.01), (name, key)


def test_a_time_with_a_space_does_not_make_the_space_a_delimiter(tmp_path):
    rows = [f"2024-06-14 06:0{n},58800{n}.5,911400{n}.5,{text},checked\n" for n, text in enumerate(("5.25", "６．５"))]
    (tmp_path / "a.csv").write_text("time,x,y,depth,remark\n" + "".join(rows), "utf-8")
    assert load_soundings(tmp_path / "a.csv").soundings.z.tolist() == [-5.25, -6.5]

import numpy as np
import pytest
import shapely

from reservoir_gis.compute.geometry.ranges import ring_of_monuments
from reservoir_gis.formats.books.book_sheets import BookOptions
from reservoir_gis.formats.books.field_books import read_field_book
from reservoir_gis.formats.readers import open_tables
from reservoir_gis.gui.editors.tables import sheets_of
from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.units import METRES
from reservoir_gis.project.file import open_project
from reservoir_gis.workflows.editing.soundings import with_excluded
from reservoir_gis.workflows.importing.range_lines import range_problems, with_field_book
from tests.helpers import REFERENCE, said, write_workbook

MONUMENTS = [("patok", "x", "y"), ("A.1", 0, 0), ("B.1", 0, 100), ("A.2", 50, 0), ("B.2", 50, 200)]
FIRST, SECOND = (
    [("A.1", 0, "12.5/13.0"), (1, 40, 3.5), ("B.1", 100, 12)],
    [("A.2", 0, 11), (1, 150, 2.5), ("B.2", 200, "10/10.4")],
)
EXPECTED = [(0, 0, 12.5), (0, 40, 3.5), (0, 100, 12), (50, 0, 11), (50, 150, 2.5), (50, 200, 10)]
HEAD = ("Titik", "Jarak (m)", "Elevasi (m)")
LAYOUTS = {
    "long": [("Range", *HEAD), *((1, *row) for row in FIRST), *((2, *row) for row in SECOND)],
    "merged cells": [
        ("Range", *HEAD),
        (1, *FIRST[0]),
        *(("", *row) for row in FIRST[1:]),
        (2, *SECOND[0]),
        *(("", *row) for row in SECOND[1:]),
    ],
    "blocks": [("Cross 1 : A.1 - B.1",), HEAD, *FIRST, (), ("Cross 2 : A.2 - B.2",), HEAD, *SECOND],
    "bare blocks": [("Cross 1: A.1-B.1",), *FIRST, ("Cross 2 (a 2 - b 2)",), *SECOND],
}


def imported(*paths):
    scope = Scope.of()
    for path in paths:
        read = read_field_book(open_tables(path))
        assert not read.account.problems()
        scope = with_field_book(scope, read, 2004)
    return scope


def text_file(path, rows, delimiter=","):
    path.write_text("".join(delimiter.join(map(str, row)) + "\n" for row in rows))
    return path


def placed(scope):
    return np.column_stack([scope.survey.soundings.xy, scope.survey.soundings.z])


def test_wonorejo_range_16(cli, tmp_path):
    path = tmp_path / "w.rgis"
    cli("project", "new", path, "--name", "Wonorejo", "--crs", "EPSG:32749")
    files = "--monuments", REFERENCE / "wonorejo_monuments.csv", "--field-book", REFERENCE / "wonorejo_range16.csv"
    warnings = cli("project", "add", path, "--year", 2004, *files)["warnings"]
    assert warnings == ["Range 16: misclosure -0.139 m (measured 240.620 m; the monuments are 240.759 m apart)."]
    np.testing.assert_allclose(open_project(path).shown.survey.soundings.xy[8], (588651.781, 9114570.535), atol=5e-4)
    assert [(survey["year"], survey["count"]) for survey in cli("project", "info", path)["surveys"]] == [(2004, 28)]
    assert "--replace" in cli("project", "add", path, "--year", 2004, *files, fails=True)
    assert "exists already" in cli("project", "new", path, "--name", "Again", fails=True)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("kind", [",", "\t", "xlsx"])
def test_each_layout_gives_the_same_positions(tmp_path, layout, kind):
    rows = LAYOUTS[layout]
    book = (
        write_workbook(tmp_path / "b.xlsx", Data=rows) if kind == "xlsx" else text_file(tmp_path / "b.txt", rows, kind)
    )
    scope = imported(book, text_file(tmp_path / "m.csv", MONUMENTS))
    np.testing.assert_allclose(placed(scope), EXPECTED)
    assert scope.survey.source.book.top[0] == 13
    assert scope.reservoir.boundary.shape.area == 50 * 150
    assert not range_problems(scope.reservoir, scope.survey.source.book)


def test_one_sheet_a_range_with_the_monuments_beside_them(tmp_path):
    sheets = {"Patok": MONUMENTS, "Cross 1": [HEAD, *FIRST], "Cross 2": [HEAD, *SECOND]}
    np.testing.assert_allclose(placed(imported(write_workbook(tmp_path / "b.xlsx", **sheets))), EXPECTED)


def test_sextant_angles(tmp_path):
    rows = [
        ("range", "start", "end", "alpha", "beta", "baseline", "depth"),
        (1, "A.1", "B.1", 45, 90, 60, 3),
        (1, "A.1", "B.1", "30°00'", "", "", 4),
    ]
    scope = imported(text_file(tmp_path / "m.csv", MONUMENTS), text_file(tmp_path / "b.csv", rows))
    np.testing.assert_allclose(placed(scope), [(0, 60, -3), (0, 60 * 3**0.5, -4)])


def test_edits_move_soundings_keep_exclusions_and_report_unknown_monuments(tmp_path):
    scope = imported(text_file(tmp_path / "m.csv", MONUMENTS), text_file(tmp_path / "b.csv", LAYOUTS["long"]))
    project = Project.of(with_excluded(scope, np.array([4]), True))
    monuments = sheets_of(project)["monuments"]
    moved = monuments.edited(project, [(1, 1, "-100"), (1, 2, "0"), (1, 0, "West")]).shown
    np.testing.assert_allclose(placed(moved)[1], (-40, 0, 3.5))
    lost = monuments.without(project, {0}).shown
    assert len(lost.survey.source.book) == 6 and placed(lost)[lost.survey.cleaning.excluded].tolist() == [
        [50, 150, 2.5]
    ]
    assert str(range_problems(lost.reservoir, lost.survey.source.book)[0]) == "Range 1: unknown monument A.1."


def test_the_ring_follows_a_bend_in_any_order():
    angles = np.radians([90, 0, 135, 45, 180])
    ends = np.stack([radius * np.column_stack([np.cos(angles), np.sin(angles)]) for radius in (80, 100)], axis=1)
    ends[::2] = ends[::2, ::-1]
    ring = ring_of_monuments(ends)
    assert ring.area == pytest.approx(2 * np.sin(np.pi / 4) * (100**2 - 80**2)) and not ring.contains(
        shapely.Point(0, 40)
    )


def test_range_numbers_and_years_as_a_spreadsheet_may_save_them(tmp_path):
    (tmp_path / "a.csv").write_text("jalur;tahun;jarak;elevasi\n16,0;2.004;0;184,5\n16,0;2.004;10;180,5\n")
    assert {year: set(book.range) for year, book in read_field_book(open_tables(tmp_path / "a.csv")).books.items()} == {
        2004: {"16"}
    }


def test_monuments_and_water_levels_stated_above_each_sheet_s_table(tmp_path):
    def sheet(n, level):
        facts = [("Patok awal", ":", f"A.{n}"), (f"Patok akhir : B.{n}",), ("Elevasi muka air", level)]
        return [("PEMERUMAN",), *facts, ("No", "Jarak (m)", "Kedalaman (m)"), (1, 20, 4.5), (2, 40, 6.5)]

    sheets = {"Patok": MONUMENTS, "Jalur 1": sheet(1, "+181,50 m"), "Jalur 2": sheet(2, 182)}
    read = read_field_book(open_tables(write_workbook(tmp_path / "a.xlsx", **sheets)))
    assert "different water levels" in str(read.account.warnings[0])
    expected = [(0, 20, 177), (0, 40, 175), (50, 20, 177.5), (50, 40, 175.5)]
    np.testing.assert_allclose(placed(with_field_book(Scope.of(), read, 2004)), expected)


def test_a_range_on_another_datum_is_named_and_a_title_gives_the_zone(tmp_path):
    posts = [(f"{side}.{n}", 588_000 + 100 * n, 9_113_000 + y) for n in range(4) for side, y in (("A", 0), ("B", 100))]
    rows = [(n, f"A.{n}", f"B.{n}", s, (30 if n == 3 else 200) - s % 100 / 10) for n in range(4) for s in (0, 50, 100)]
    sheets = {
        "Patok": [("Koordinat UTM Zona 49S, WGS 84",), MONUMENTS[0], *posts],
        "Ukur": [("jalur", "patok awal", "patok akhir", "jarak", "elevasi"), *rows],
    }
    scope = imported(write_workbook(tmp_path / "a.xlsx", **sheets))
    (problem,) = range_problems(scope.reservoir, scope.survey.source.book)
    assert "Ranges 2 and 3 are neighbours, but 170 m apart" in str(problem) and scope.reservoir.crs == "EPSG:32749"


def profile(tmp_path, *lines, **options):
    """Each year's distances and bed levels, and the warnings."""
    (tmp_path / "b.csv").write_text("\n".join(lines) + "\n")
    read = read_field_book(open_tables(tmp_path / "b.csv"), BookOptions(**options))
    beds = {
        year: book.value
        if book.kind == "elevation"
        else read.levels.get(year, 0) - book.value * METRES[book.value_unit]
        for year, book in read.books.items()
    }
    return {year: list(zip(read.books[year].distance, bed)) for year, bed in beds.items()}, read.account.problems()


@pytest.mark.parametrize(
    ("lines", "warned"),
    [
        (["jarak;elevasi", "0+000;180", "0+030,5;175", "STA 1+030;170"], ""),
        (["jarak antara;jarak kumulatif;elevasi", ";0;180", "30,5;30,5;175", "999,5;1030;170"], ""),
        (["titik;jarak antara;elevasi", "1;;180", "2;30,5;175", "3;999,5;170"], "from point to point"),
        (["jarak;elevasi;elevasi rencana", "0;180;1", "30,5;175;2", "1030;170;3"], 'not "elevasi rencana"'),
        (["jarak;elevasi;jarak total", "0;180;1030", "30,5;175;1030", "1030;170;1030"], 'not "jarak total"'),
        (["jarak;BA;BT;BB;elevasi", "0;1,5;1,4;1,3;180", "30,5;1,5;1,4;1,3;175", "1030;2,5;1,4;1,3;170"], ""),
        (["chainage;offset;elevation", "0+100;0;180", "0+100;30,5;175", "0+100;1030;170"], ""),
        (["distance;elev NAVD 1988;elev NGVD 1929", "0;180;1", "30,5;175;2", "1030;170;3"], "not"),
        (["jarak;muka air;kedalaman", "0;183;3", "30,5;;8", "1030;184;14"], "reduced to 183"),
        (["Kedalaman dalam cm", "TMA : 183", "jarak;kedalaman", "0;300", "30,5;800", "1030;1300"], "in cm"),
    ],
)
def test_distances_and_levels_in_each_form(tmp_path, lines, warned):
    found, problems = profile(tmp_path, *lines)
    assert found == {None: [(0, 180), (30.5, 175), (1030, 170)]}
    assert len(problems) == bool(warned) and warned in " ".join(said(problems))


def test_each_block_has_its_own_water_level(tmp_path):
    def block(n, level):
        return f"Cross {n} : A.{n} - B.{n}", f"Elevasi muka air : +{level},00 m", "jarak;kedalaman", "10;4", "20;6"

    found, problems = profile(tmp_path, *block(1, 183), *block(2, 184))
    assert found == {None: [(10, 179), (20, 177), (10, 180), (20, 178)]} and len(problems) == 1


def test_a_column_for_each_year_and_a_level_for_each_year(tmp_path):
    found, problems = profile(
        tmp_path, "jarak;elevasi 2014;elevasi 2020;selisih elevasi 2014-2020", "0;180;181;1", "10;170;;", "20;160;163;3"
    )
    assert found == {2014: [(0, 180), (10, 170), (20, 160)], 2020: [(0, 181), (20, 163)]}
    assert said(problems) == ["Skipped 1 (2020: no depth or elevation): line 3."]
    found, problems = profile(tmp_path, "tahun;jarak;tma;kedalaman", "2014;5;183;3", "2020;5;179;2")
    assert found == {2014: [(5, 180)], 2020: [(5, 177)]} and not problems


def test_the_years_of_two_datums_are_no_surveys(tmp_path):
    found, problems = profile(tmp_path, "offset;Elevation 1929;Elevation 1988", "0;180;180.5", "10;170;170.5")
    assert found == {None: [(0, 180.5), (10, 170.5)]} and "vertical datums" in str(problems[0])


def test_the_draft_deepens_all_but_the_water_s_edge(tmp_path):
    found, _ = profile(tmp_path, "jarak;kedalaman", "0;0", "10;4", "20;6", draft=0.5)
    assert found == {None: [(0, 0), (10, -4.5), (20, -6.5)]}


def test_the_title_gives_the_year_and_a_file_that_is_no_book_is_refused(cli, tmp_path):
    path, monuments = tmp_path / "w.rgis", text_file(tmp_path / "m.csv", MONUMENTS)
    cli("project", "new", path, "--name", "W")
    add = "project", "add", path, "--monuments", monuments, "--field-book"
    assert "column of distances" in cli(*add, monuments, "--year", 2020, fails=True)
    book = text_file(tmp_path / "b.csv", [("PEMERUMAN TAHUN 2019",), *LAYOUTS["long"]])
    assert [(survey["year"], survey["count"]) for survey in cli(*add, book)["surveys"]] == [(2019, 6)]
    assert "column of distances" in cli(*add, monuments, "--year", 2020, fails=True)

"""What a reading tells its caller in fields, so that no caller has to look into its findings."""

import numpy as np
import pytest

from reservoir_gis.formats.books.capacity_tables import find_capacity_tables, skipped_count
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.soundings.attributes import table_fields
from reservoir_gis.formats.soundings.sheets import read_sounding_sheets
from reservoir_gis.formats.spreadsheets.text import text_table

ROWS = [f"{500_000 + 10 * (i % 6)},{9_100_000 + 10 * (i // 6)},{3 + i % 4}" for i in range(36)]


def table_of(*lines):
    return text_table("\n".join([*lines, ""]).encode(), "a.csv")


def read(*lines, **options):
    return read_sounding_sheets([table_of(*lines)], ImportOptions(crs="EPSG:32749", **options), Frame())


@pytest.mark.parametrize(("heading", "added"), [("depth", 0.4), ("elevation", 0.0)])
def test_the_draft_is_the_one_that_was_added(heading, added):
    plain = read(f"x,y,{heading}", *ROWS)
    deepened = read(f"x,y,{heading}", *ROWS, draft=0.4)
    assert (plain.draft, deepened.draft) == (0, added)
    assert plain.soundings.z - deepened.soundings.z == pytest.approx(added)


def test_several_years_are_no_guess_about_the_reading():
    rows = [f"{row},{year}" for year in (2009, 2019) for row in ROWS]
    found = read("x,y,elevation,year", *rows)
    assert list(found.by_year) == [2009, 2019]
    assert found.account.warnings == [found.years_doubt]
    assert not found.has_guesses
    assert read("x,y,abc,year", *rows).has_guesses


def test_the_doubt_about_far_soundings_can_be_taken_back():
    assert read("x,y,elevation", *ROWS).far_doubt is None
    found = read("x,y,elevation", *ROWS, *[row.replace("500", "800", 1) for row in ROWS[:6]])
    assert found.far_doubt["count"] == 6
    assert set(found.account.found) - set(found.account.without(found.far_doubt).found) == {found.far_doubt}


def test_a_query_is_told_when_the_order_of_dates_was_guessed():
    for day, caveats in (("03", ["dates-month-first"]), ("23", [])):
        table = table_of("x,y,depth,date", *[f"{row},{day}/0{4 + i % 2}/2024" for i, row in enumerate(ROWS)])
        assert [each.key for each in table_fields(table, np.ones(len(table), bool)).caveats] == caveats


def test_a_row_that_two_capacity_tables_share_is_skipped_once():
    rows = [f"{100 + i},{1000 * i * i},{900 * i * i}" for i in range(8)]
    rows[3] = "103,,"
    found = find_capacity_tables([table_of("elevation (m),volume 2009 (m3),volume 2019 (m3)", *rows)])
    assert (len(found), skipped_count(found)) == (2, 1)

import pytest

from reservoir_gis.support.years import FIRST_YEAR, LAST_YEAR, sole_year_in, year_in

# The text; its year as a cell or a file's name; and its year as a heading or a title.
CASES = [
    ("2019", 2019, 2019),
    ("waduk_2019.csv", 2019, 2019),
    ("survey.2019.csv", 2019, 2019),
    ("Elevasi2014", 2014, 2014),
    ("Th.2019", 2019, 2019),
    ("Volume 1989 (m3)", 1989, 1989),
    ("2024-04-03 19:30", 2024, 2024),
    ("3/4/2024", 2024, 2024),
    ("03.04.2024", 2024, 2024),
    ("3.4.2024", 2024, 2024),
    ("2024.04.03", 2024, 2024),
    ("Survey 2019, checked 2019", 2019, 2019),
    ("2009-2019", 2009, None),
    ("04.2019", 2019, None),
    ("1990.0", 1990, None),
    ("1950,25", 1950, None),
    ("1,990", 1990, None),
    ("1.990,00", 1990, None),
    ("1 990", 1990, None),
    ("2.500", None, None),
    ("20190501", None, None),
    ("EPSG:32019", None, None),
    ("19", None, None),
    ("", None, None),
]


@pytest.mark.parametrize(("text", "in_a_cell", "in_a_title"), CASES)
def test_the_year_in_a_text(text, in_a_cell, in_a_title):
    assert (year_in(text), sole_year_in(text)) == (in_a_cell, in_a_title)


@pytest.mark.parametrize("parse", [year_in, sole_year_in])
def test_the_range_of_years(parse):
    assert [number for number in range(10_000) if parse(str(number))] == list(range(FIRST_YEAR, LAST_YEAR + 1))

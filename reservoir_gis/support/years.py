"""The year of a survey or a table, as people write it in a file's name, a cell, a heading or a title."""

import re

FIRST_YEAR = 1850
LAST_YEAR = 2099
_YEAR = r"(?<!\d)(?:18[5-9]|19\d|20\d)\d(?!\d)"
# For a larger pattern: a year that is not half of a number such as 1950.25 or 0.2019. It may be part of 03.04.2024.
YEAR_IN_PROSE = rf"(?:(?<!\d[.,])|(?<=\d\.\d\.)|(?<=\d\.\d\d\.)){_YEAR}(?:(?![.,]\d)|(?=\.\d\d?\.\d))"
_GROUPED = re.compile(r"\s*([12])[.,'\s](\d{3})(?:[.,]0+)?\s*")  # a spreadsheet may format a year as any number


def year_in(text: str) -> int | None:
    """Return the first year in a text that is expected to hold one, such as a cell of years or a file's name.

    >>> year_in("waduk_2019.05.csv"), year_in("1,990"), year_in("20190501")
    (2019, 1990, None)
    """
    if grouped := _GROUPED.fullmatch(text):
        text = grouped[1] + grouped[2]
    found = re.search(_YEAR, text)
    return int(found[0]) if found else None


def sole_year_in(text: str) -> int | None:
    """Return the year of a heading or a title, which may hold other numbers too. None unless it names exactly one.

    >>> sole_year_in("Volume 2019 at 1950.25 m"), sole_year_in("Loss 2009-2019")
    (2019, None)
    """
    years = set(re.findall(YEAR_IN_PROSE, text))
    return int(years.pop()) if len(years) == 1 else None


def full_year(digits: str, earliest: int) -> int:
    """Return the year of a date. Two digits stand for the first such year from `earliest` on.

    >>> full_year("69", 1970), full_year("70", 1970), full_year("1969", 1970)
    (2069, 1970, 1969)
    """
    if len(digits) > 2:
        return int(digits)
    return earliest + (int(digits) - earliest) % 100

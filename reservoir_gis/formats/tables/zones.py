"""Time zones, as seconds ahead of UTC."""

import re

import shapely

from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr

HOUR = 3600
NAMED = {"z": 0, "utc": 0, "gmt": 0, "wib": 7 * HOUR, "wita": 8 * HOUR, "wit": 9 * HOUR}
_OFFSET = r"([-+−])(\d\d?)(?::?([0-5]\d))?"
_ZONE = re.compile(rf"(z|utc|gmt|wib|wita|wit)?\s*(?:{_OFFSET})?")
_IN_TEXT = re.compile(rf"(?<![A-Z])(?:(?:UTC|GMT)(?:\s*{_OFFSET}(?!\d))?|WIB|WITA|WIT)(?![A-Za-z])")

# Indonesia's zones follow its provinces: by longitude alone, Aceh and East Java would be an hour out.
# These rough outlines are tried in turn; the last takes in the rest of the country and its neighbours on UTC+8.
_OUTLINES = (
    (7, "94 6.5, 98.5 6, 100.5 3, 103.5 1.15, 104.5 1.3, 105 5, 109 5, 109.6 2, 110.5 0.9, 112.5 1.5, 114 1.4, "
        "115.3 0, 115.8 -1.4, 115.2 -2.3, 114.35 -3.4, 116 -5.5, 116 -7.4, 114.5 -7.8, 114.41 -8.2, 114.7 -8.8, "
        "114.7 -11, 94 -11, 94 6.5"),
    (9, "124.2 -1.4, 126 -0.5, 126.8 2, 128 4, 141.1 4, 141.1 -9.5, 125.1 -9.5, 124.95 -8.7, 125.5 -8, 125.5 -4, "
        "124.2 -2.3, 124.2 -1.4"),
    (8, "99.6 6.3, 128 6.3, 128 -11, 99.6 -11, 99.6 6.3"),
)  # fmt: skip


def zone_of(text: str) -> int | None:
    """Return the seconds ahead of UTC from a text that is nothing but a zone.

    >>> zone_of("WITA"), zone_of("UTC+05:30"), zone_of("-0300"), zone_of("noon")
    (28800, 19800, -10800, None)
    """
    found = _ZONE.fullmatch(text.strip(" ()[]").lower())
    if not found or not found[0]:
        return None
    name, sign, hours, minutes = found.groups()
    if not sign:
        return NAMED[name]
    seconds = int(hours) * HOUR + int(minutes or 0) * 60
    if seconds > 14 * HOUR:
        return None
    return seconds if sign == "+" else -seconds


def zone_within(text: str) -> int | None:
    """Return the one zone that a heading or a title names, in capitals."""
    zones = {zone_of(found[0]) for found in _IN_TEXT.finditer(text)}
    return zones.pop() if len(zones) == 1 else None


def given_zone(text: str) -> int:
    """Return the zone that the user typed. A bare number is hours ahead."""
    zone = zone_of(f"+{text}" if text[:1].isdigit() else text)
    if zone is None:
        raise ReservoirError(tr('"{zone}" is no time zone. Give WIB, WITA, WIT, UTC or one like UTC+5:30.', zone=text))
    return zone


def zone_name(zone: int) -> str:
    """Return a zone as people write it, such as "UTC+7" or "UTC+5:30"."""
    if not zone:
        return "UTC"
    hours, minutes = divmod(abs(zone) // 60, 60)
    sign = "+" if zone > 0 else "-"
    return f"UTC{sign}{hours}:{minutes:02}" if minutes else f"UTC{sign}{hours}"


def zone_at(longitude: float, latitude: float) -> int:
    """Return the legal zone in Indonesia. Elsewhere it is that of the nearest meridian, with no summer time."""
    for hours, outline in _OUTLINES:
        if shapely.contains_xy(shapely.from_wkt(f"POLYGON(({outline}))"), longitude, latitude):
            return hours * HOUR
    return round(((longitude + 180) % 360 - 180) / 15) * HOUR

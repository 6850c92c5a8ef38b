"""What a column's heading says, in English or Indonesian: its role and its unit."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

_UNIT_WORDS = {
    "m": "m meter meters metre metres mtr mdpl masl",
    "cm": "cm centimeter centimeters centimetre centimetres sentimeter",
    "mm": "mm millimeter millimeters millimetre millimetres milimeter",
    "km": "km",
    "ft": "ft feet foot kaki",
    "us-ft": "usft ftus",
    "fathom": "fathom fathoms",
    "deg": "deg degree degrees derajat dd dms",
}
UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}

# Earlier roles win: "elevasi muka air" is a water level, not an elevation.
_ROLE_WORDS = {
    "level": "waterlevel tma mukaair watersurface wse wl stage gauge tide pasut peilschaal "
    "elevasiair elevair permukaanair waterelevation",
    "longitude": "longitude longtitude lon long lng bujur",
    "latitude": "latitude lat lintang",
    "depth": "depth depths kedalaman dalam dpt dbt dep",
    "east": "easting eastings east timur absis",
    "north": "northing northings north nor utara ordinat",
    "elevation": "elevation elevations elevasi elev elv el bed bedlevel dasar rl contour kontur",
    "quantity": "rain rainfall precipitation hujan",
    "height": "height altitude alt ele tinggi ketinggian level h",
    "x": "x e xcoord",
    "y": "y n ycoord",
    "z": "z zcoord",
    "distance": "distance jarak offset off dist chainage",
    "line": "line lines range cross lajur jalur lintasan transect track section profil profile penampang",
    "alpha": "alpha alfa α angle sudut",
    "beta": "beta β",
    "baseline": "baseline base basis",
    "year": "year tahun thn",
    "date": "date tanggal tgl datetime timestamp",
    "time": "time waktu jam utc pukul pkl hour clock",
    "name": "name nama patok monument point titik station stasiun id no nomor pt fid",
}
_ROLES = {role: set(words.split()) for role, words in _ROLE_WORDS.items()}
_FILLER = set("utm koordinat koord coord coordinate coordinates in of the water air wgs gps dpl".split())  # noqa: SIM905


@dataclass(frozen=True)
class Heading:
    """What a column's heading says.

    `extra` counts the words that neither the role nor the unit explains; the plainest heading wins a role.
    """

    role: str
    unit: str
    extra: int
    words: tuple[str, ...]


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    """Return the role, the unit and the words of a heading. A role or a unit that it does not name is blank."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", unicodedata.normalize("NFKD", text[:200]))
    words = tuple(re.findall(r"[^\W\d_]+|\d+", "".join(c for c in spaced.lower() if not unicodedata.combining(c))))
    terms = {*words, *(a + b for a, b in zip(words, words[1:]))}  # noqa: RUF007
    unit = (
        "us-ft"
        if terms & {"usft", "ftus", "usfeet", "surveyfeet", "surveyfoot", "surveyft"}
        else next((UNITS[word] for word in reversed(words) if word in UNITS), "")
    )
    role = next((role for role, known in _ROLES.items() if terms & known), "")
    if role == "level" and terms & {"below", "under", "from", "bawah", "dari"} and words[0] in _ROLES["depth"]:
        role = "depth"  # "depth below the water surface" only names what it hangs from
    explained = set().union(*_ROLES.values()) if role == "level" else _ROLES.get(role, set()) | {"x", "y", "z"}
    extra = sum(word not in explained and word not in UNITS and word not in _FILLER for word in words)
    return Heading(role, unit, extra, words)

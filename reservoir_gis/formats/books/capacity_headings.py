"""What the headings and titles of a capacity table say: what a column holds, its unit, its year and its dam."""

import re
import unicodedata

from reservoir_gis.formats.tables.headers import UNITS, read_heading
from reservoir_gis.support.years import sole_year_in

ACRE = 4046.8564224
ACRE_FOOT = 1233.48183754752
CUBIC_FOOT = 0.3048**3
VOLUME_UNITS = {"m3": 1.0, "million-m3": 1e6, "thousand-m3": 1e3, "acre-ft": ACRE_FOOT}
LEVEL_ROLES = ("elevation", "level", "height", "z", "depth")  # the most telling first


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_VOLUME = _words("volume volumes volumen vol capacity capacities cap kapasitas tampungan storage isi content contents")
_AREA = _words("area areas luas luasan genangan")
_LEVEL = _words("levels lvl peil duga cota gage")
_PARTIAL = _words(
    "incremental increment inc interval step delta diff difference selisih antara percent persen pct "
    "live active usable effective efektif dead mati sediment sedimen loss lost"
)
_GENERAL = _words(
    "table tabel curve kurva lengkung of the in at and dan vs per above below water air muka surface permukaan total "
    "gross cumulative cum accumulated kumulatif komulatif akumulasi year tahun thn th reservoir waduk dam bendungan "
    "lake danau msl amsl asl dpl navd ngvd juta jt million millions mio ribu thousand thousands billion miliar milyar "
    "mcm bcm tmc hm ha hektar hectare hectares acre acres ac af acft cubic cu kubik sq square persegi ml gl x e "
    "page halaman continued lanjutan sheet satuan unit units"
)
_OCCASIONS = _words("survey survei resurvey design desain original awal rencana pengukuran pemeruman hasil data")
_SCALES = {
    r"mil[iy]ar|billion|(?<!\d)10 ?\^? ?9\b|1e\+?0?9": 1e9,
    r"juta|million|\bmio\b|\bjt\b|(?<!\d)10 ?(\^|\*\*|e)? ?6(?!\d)|1e\+?0?6|1[., ]?000[., ]?000": 1e6,
    r"ribu|thousand|(?<!\d)10 ?(\^|\*\*|e)? ?3(?!\d)|1e\+?0?3|(?<!\d)1[., ]?000(?!\d)|'000": 1e3,
}
_SIZES = {
    "volume": {
        r"\bkaf\b|\btaf\b": 1e3 * ACRE_FOOT,
        r"\bac(res?)?[-. ]*f(ee|oo)?t\b|\baf\b": ACRE_FOOT,
        r"\bkm\^?3|\bbcm\b": 1e9,
        r"\b[mh] ?m\^?3|\bmcm\b|\bm\.? ?cu\.? ?m\b|\bgl\b|gigalit": 1e6,
        r"\bha[-. ]*m\b|hectare[- ]met": 1e4,
        r"\bml\b|megalit|\bdam\^?3": 1e3,
        r"\btmc": 1e9 * CUBIC_FOOT,
        r"\bmcft\b": 1e6 * CUBIC_FOOT,
        r"ft\^?3|\bcu(bic)?\.? ?f|\bcft\b": CUBIC_FOOT,
        r"\bgal(lons?)?\b": 0.003785411784,
        r"\blit(er|re)s?\b": 1e-3,
        r"m\^?3|\bcu(bic)?\.? ?m\b|cubic met|kubik": 1.0,
    },
    "area": {
        r"km\^?2|\bsq(uare)?\.? ?k": 1e6,
        r"\bha\b|hekt|hect": 1e4,
        r"\bac(res?)?\b(?![-. ]*f)": ACRE,
        r"\bmi\^?2|\bsq(uare)?\.? ?mi": 1609.344**2,
        r"ft\^?2|\bsq(uare)?\.? ?f": 0.3048**2,
        r"m\^?2|\bsq(uare)?\.? ?m|persegi": 1.0,
    },
}


def _first(patterns: dict[str, float], text: str) -> float | None:
    plain = unicodedata.normalize("NFKC", text).lower().replace("_", " ")
    return next((size for pattern, size in patterns.items() if re.search(pattern, plain)), None)


def unit_size(text: str, kind: str) -> float | None:
    """Return the size of the unit that a text names, in m³ for "volume" and m² for "area"; None if it names none.

    >>> unit_size("Volume (juta m³)", "volume"), unit_size("Luas (ha)", "area")
    (1000000.0, 10000.0)
    """
    scale = _first(_SCALES, text)
    size = _first(_SIZES[kind], text)
    if scale and scale == size:  # said twice, as in "million m³ (MCM)"
        return size
    return (scale or 1.0) * (size or 1.0) if scale or size else None


def names_a_unit(text: str, kind: str) -> bool:
    """Return whether a text names a unit of "volume", or of "area"."""
    return _first(_SIZES[kind], text) is not None


def speaks_of(text: str, kind: str) -> bool:
    """Return whether it has a word or a unit of "volume", or of "area"."""
    return bool({"volume": _VOLUME, "area": _AREA}[kind] & set(read_heading(text).words)) or names_a_unit(text, kind)


def column_kind(text: str) -> str:
    """Return what a column holds: one of "volume", "area", "year", "name" and `LEVEL_ROLES`; or blank."""
    heading = read_heading(text)
    words = set(heading.words)
    for kind in ("volume", "area"):
        if names_a_unit(text, kind) and not (kind == "volume" and words & _AREA and not words & _VOLUME):
            return kind
    if words & _AREA:
        return "area"
    if words & _VOLUME and not (heading.role in LEVEL_ROLES and heading.words[0] not in _VOLUME):
        return "volume"
    if heading.role in LEVEL_ROLES:
        return heading.role
    if words & _LEVEL:
        return "level"
    if sole_year_in(text):
        return ""
    if heading.role == "year":
        return "year"
    return "name" if words & {"dam", "reservoir", "waduk", "bendungan", "lake", "danau", "embung"} else ""


def is_partial(text: str) -> bool:
    """Return whether a column holds only a step or a part of the capacity."""
    return "%" in text or bool(_PARTIAL & set(read_heading(text).words))


def own_name(text: str, dated: bool = False) -> str:
    """Return the words that tell one table from another, such as a dam's name.

    With a year, "survey" tells nothing more.
    """
    known = _VOLUME | _AREA | _LEVEL | _GENERAL | set(UNITS) | (_OCCASIONS if dated else set())
    words = read_heading(re.sub(r"[(\[].*?[)\]]", lambda found: _unless_unit(found[0]), text)).words
    return " ".join(
        word
        for word in words
        if word.isalpha() and word not in known and (len(word) == 1 or read_heading(word).role not in LEVEL_ROLES)
    )


def _unless_unit(text: str) -> str:
    return "" if read_heading(text).unit or unit_size(text, "volume") or unit_size(text, "area") else text

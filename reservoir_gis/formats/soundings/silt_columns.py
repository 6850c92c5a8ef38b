"""Which two columns hold the top of the silt and the hard bottom, by their headings in English or Indonesian."""

import re
from dataclasses import dataclass

from reservoir_gis.formats.tables.headers import UNITS
from reservoir_gis.formats.tables.table import SourceTable

_KILOHERTZ = re.compile(r"(\d+(?:[.,]\d+)?)[\s_-]*k(?:hz|(?![a-z]))", re.I)
_SILT = {"silt", "sediment", "sedimen", "mud", "sludge", "muck", "lumpur", "endapan"}
_FREQUENCY = {"frequency", "freq", "frekuensi", "frek"}
_GROUND = {"bed", "bottom", "ground", "dasar", "tanah"}
_DEPTH = {"depth", "kedalaman"}
_ELEVATION = {"elevation", "elevasi", "elev", "rl"}
_THICKNESS = {"thickness", "thick", "tebal", "ketebalan", "penetration", "penetrasi"}
_VALUE_ROLES = ("", "depth", "elevation", "z", "height", "baseline")


@dataclass(frozen=True)
class SiltColumns:
    """The columns of the top of the silt and of the hard bottom.

    Counted from 0. `top` is None where only the bottom is named as such, beside an ordinary depth or elevation.
    """

    top: int | None
    bottom: int


def is_thickness(words: tuple[str, ...]) -> bool:
    """Return whether a heading names a thickness, such as "silt (m)" or "depth of silt" but not "depth to silt"."""
    plain = set(words) - {*UNITS, *_DEPTH, "of"}
    return bool((_THICKNESS & plain and "ice" not in plain) or (plain and plain <= _SILT))


def stated_kind(words: tuple[str, ...]) -> str | None:
    """Return what a bottom's heading says outright. "Bed" and "dasar" name the ground here, and no elevation."""
    if is_thickness(words):
        return "thickness"
    if _DEPTH & set(words):
        return "depth"
    return "elevation" if _ELEVATION & set(words) else None


def _is_top(words: set[str]) -> bool:
    return bool(
        words & {"top", "atas", "soft", "lunak", "hf"}
        or (words & _SILT and words & {"surface", "permukaan", "muka", "to", "puncak"})
        or (words & _FREQUENCY and words & {"high", "hi", "tinggi"})
    )


def _is_bottom(words: set[str]) -> bool:
    return bool(
        words & {"hard", "keras", "firm", "refusal", "bedrock", "lf", "preimpoundment"}
        or {"pre", "impoundment"} <= words
        or (words & _SILT and words & {"bottom", "base", "bawah", "dasar"} and not _is_top(words - {"to"}))
        or (words & _GROUND and words & {"original", "asli"})
        or (words & _FREQUENCY and words & {"low", "lo", "rendah"})
    )


def _by_frequency(table: SourceTable, columns: list[int]) -> SiltColumns | None:
    """The high frequency is sent back by the top of the silt, and the low one goes through it."""
    found = {c: _KILOHERTZ.search(table.layout.labels[c]) for c in columns}
    hertz = {c: float(match[1].replace(",", ".")) for c, match in found.items() if match}
    # A sounder may log the strength of each echo too.
    hertz = {c: value for c, value in hertz.items() if table.headings[c].role or table.headings[c].extra <= 3}
    valued = {c: value for c, value in hertz.items() if table.headings[c].role in ("depth", "elevation")}
    if len(set(valued.values())) > 1:
        hertz = valued
    if len(set(hertz.values())) < 2:
        return None
    return SiltColumns(max(hertz, key=hertz.__getitem__), min(hertz, key=hertz.__getitem__))


def silt_columns(table: SourceTable) -> SiltColumns | None:
    """Return the columns of the silt, if the headings name a hard bottom or a thickness."""
    words = {c: set(heading.words) for c, heading in enumerate(table.headings) if heading.role in _VALUE_ROLES}
    columns = [c for c in words if words[c] and table.is_numeric(c)] if len(words) > 1 else []
    if found := _by_frequency(table, columns):
        return found
    thick = [c for c in columns if is_thickness(table.headings[c].words)]
    bottoms = [c for c in columns if c not in thick and _is_bottom(words[c])]
    tops = [c for c in columns if c not in thick + bottoms and _is_top(words[c])]
    if tops:  # beside a top, a plain "bottom" is the hard one
        bottoms += [c for c in columns if c not in thick + tops and words[c] & {"bottom", "bawah"}]
    if not (bottoms := bottoms + thick):
        return None
    kind = stated_kind(table.headings[bottoms[0]].words)
    return SiltColumns(min(tops, key=lambda c: table.headings[c].role != kind, default=None), bottoms[0])

"""Bringing a message that was written and stored in another language into the user's."""

import re
from functools import cache

from reservoir_gis.support.language import DECIMAL_MARKS, LANGUAGES, catalogue, language
from reservoir_gis.support.text import SWAP_MARKS, tr

_FIELD = re.compile(r"\{(\w+)\}")
_MESSAGE_FIELDS = {"method", "choice", "search", "reason", "model", "how"}
_USERS_FIELDS = {"file", "column", "x", "y", "z", "others", "sheet", "text", "name", "names"}
_SHARES = r"( \(\d+%\)(?: \+ )?)"  # as in "Spline (16%) + Kriging (84%)"


@cache
def _wordings(code: str) -> list[tuple[list[str], str]]:
    """Each wording cut into text, field, text, ..., with its message; those with the most text first."""
    originals = {message: message for other in LANGUAGES for message in catalogue(other).wordings().values()}
    found = (originals if code == "en" else {}) | catalogue(code).wordings()
    cut = [(_FIELD.split(text), message) for text, message in found.items()]
    # One that is mostly fields, such as "{low} to {high}", would match what it should not.
    anchored = [(parts, message) for parts, message in cut if parts[0] or parts[-1]]
    return sorted(anchored, key=lambda pair: -sum(map(len, pair[0][::2])))


def _field(name: str, text: str, code: str) -> str:
    if name in _MESSAGE_FIELDS:
        return "".join(_from(piece, code) for piece in re.split(_SHARES, text))
    numeric = name not in _USERS_FIELDS and re.fullmatch(r"-?[\d.,]+( m)?", text)
    return text.translate(SWAP_MARKS) if numeric and DECIMAL_MARKS[code] != DECIMAL_MARKS[language()] else text


def _pattern(parts: list[str]) -> str:
    """A count is digits alone, so that it cannot swallow a message which was joined in front of it."""
    fields = [r"([\d.,]+)" if name == "count" else "(.+?)" for name in parts[1::2]]
    return "".join(re.escape(text) + field for text, field in zip(parts[::2], [*fields, ""]))


def _from(text: str, code: str) -> str:
    for parts, message in _wordings(code):
        if all(part in text for part in parts[::2]) and (found := re.fullmatch(_pattern(parts), text)):
            return tr(message, **{name: _field(name, part, code) for name, part in zip(parts[1::2], found.groups())})
    for joint in ("; ", ": ", ", "):
        first, joined, rest = text.partition(joint)
        if joined:
            return _from(first, code) + joint + _from(rest, code)
    return text


def reworded(text: str) -> str:
    """A text that is no message, or is in the user's language already, comes back as it is."""
    for code in LANGUAGES.keys() - {language()}:
        text = _from(text, code)
    return text

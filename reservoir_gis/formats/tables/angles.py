"""Latitudes and longitudes as people write them."""

import math
import re

_HEMISPHERES = {"N": "y+", "S": "y-", "E": "x+", "W": "x-", "LU": "y+", "LS": "y-", "BT": "x+", "BB": "x-"}
_HEMISPHERES |= {"U": "y+", "T": "x+", "B": "x-"}
_LETTERS = "|".join(sorted(_HEMISPHERES, key=len, reverse=True))
_PART = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"""({_LETTERS})?\s*([-+−])?\s*{_PART}(\s*[°º˚⁰^øod\ufffd]\s*|[\s:]+)?
    (?:(?<!\d){_PART}(?:\s*['′’‘`´m]\s*|[\s:]+)?(?:(?<!\d){_PART}\s*(?:["″”“s]|['′’`´]{{2}})?)?)?
    \s*({_LETTERS})?""",
    re.VERBOSE,
)
_RUN_TOGETHER = re.compile(rf"^(\d{{2,3}})([0-5]\d[.,]\d+\s*(?:{_LETTERS}))$")  # as a GPS logs it: 0801.66S


def hemisphere(text: str) -> str:
    """Return the axis and the sign that a letter such as S or BT stands for, as "y-"; else blank."""
    return _HEMISPHERES.get(text.strip(" .").upper(), "")


def parse_angle(text: str) -> tuple[float, str]:
    """Return decimal degrees, and the axis ("x", "y" or "") that a hemisphere shows. NaN if it is no angle."""
    text = _RUN_TOGETHER.sub(r"\1 \2", text.strip())
    found = _ANGLE.fullmatch(text)
    if not found and text[-1:].islower():
        found = _ANGLE.fullmatch(text[:-2] + text[-2:].upper())
    if not found:
        return math.nan, ""
    before, sign, degrees, mark, minutes, seconds, after = found.groups()
    parts = [float(part.replace(",", ".")) for part in (degrees, minutes, seconds) if part]
    marked = mark and mark.strip(" :")
    clock_like = mark == ":" and not sign
    labelled = after or (before and (len(parts) > 1 or not parts[0].is_integer()))  # "S12" is a point's name
    if not (labelled or marked or (len(parts) == 3 and not clock_like)) or (before and after):
        return math.nan, ""
    if parts[0] > 360 or any(part > 60 for part in parts[1:]) or any(not part.is_integer() for part in parts[:-1]):
        return math.nan, ""
    axis, direction = tuple(_HEMISPHERES.get(before or after, " +"))
    value = sum(part / 60**index for index, part in enumerate(parts))
    if direction == "-" or sign in ("-", "−"):
        value = -value
    return value, axis.strip()

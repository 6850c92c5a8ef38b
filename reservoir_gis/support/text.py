"""Words and numbers as the user reads them. Every message passes through `tr`."""

import math
import re
from collections.abc import Iterable
from itertools import islice

from reservoir_gis.support.language import DECIMAL_MARKS, catalogue, language

SWAP_MARKS = str.maketrans(".,", ",.")


def tr(message: str, /, **values: object) -> str:
    """Return the message in the user's language, with its {fields} filled in. A {count} of 1 takes the singular."""
    messages = catalogue(language())
    singular = messages.pgettext("one", message) if str(values.get("count")) == "1" else message
    wording = messages.gettext(message) if singular == message else singular
    return wording.format(**values) if values else wording


def _in_local_marks(text: str) -> str:
    return text.translate(SWAP_MARKS) if DECIMAL_MARKS[language()] == "," else text


def number(value: float, decimals: int = 0) -> str:
    """Return a number with grouped thousands, or a dash if it is not finite. -2 decimals round it to hundreds."""
    if not math.isfinite(value):
        return "–"
    return _in_local_marks(f"{round(float(value), decimals) + 0.0:,.{max(decimals, 0)}f}")


def short_number(value: float, decimals: int = 3) -> str:
    """Return a number as `number` does, but without trailing zeros."""
    while decimals and math.isfinite(value) and round(value, decimals) == round(value, decimals - 1):
        decimals -= 1
    return number(value, decimals)


def plain_number(value: float) -> str:
    """Return a number to six decimals at most, with no marks between the thousands."""
    return _in_local_marks(f"{round(value, 6) + 0.0:.6f}".rstrip("0").rstrip("."))


def length_text(metres: float) -> str:
    """Return a length with its unit: m, or km from 1,000 m."""
    return f"{short_number(metres / 1000)} km" if metres >= 1000 else f"{short_number(metres, 2)} m"


def area_text(square_metres: float) -> str:
    """Return an area with its unit: m², ha from 1 ha, or km² from 10 km²."""
    if square_metres >= 1e7:
        return f"{number(square_metres / 1e6, 2)} km²"
    if square_metres >= 1e4:
        return f"{number(square_metres / 1e4, 2)} ha"
    return f"{number(square_metres, 1)} m²"


def supported_decimals(margin: float) -> int:
    """Return the decimals that show two digits of a margin. They are negative for tens, hundreds and so on."""
    return 1 - math.floor(math.log10(margin))


def volume_text(cubic_metres: float, margin: float | None = None) -> str:
    """Return a volume in m³ or million m³.

    `margin` is half its interval, in m³. It is not shown, but the volume is rounded to what it supports.
    """
    in_millions = abs(cubic_metres) >= 1e6
    decimals = 0
    if in_millions:
        decimals = -3 if abs(cubic_metres) < 1e7 else -4
    if margin and math.isfinite(margin):
        decimals = min(decimals, supported_decimals(margin))
    if in_millions:
        return tr("{volume} million m³", volume=number(cubic_metres / 1e6, decimals + 6))
    return f"{number(cubic_metres, decimals)} m³"


def rough_volume_text(cubic_metres: float) -> str:
    """Return a volume to three figures, for when its interval is not known."""
    return volume_text(cubic_metres, abs(cubic_metres) / 10)


def signed_volume_text(cubic_metres: float) -> str:
    """Return a change of volume with its sign, to two figures."""
    return "+" * (cubic_metres > 0) + volume_text(cubic_metres, abs(cubic_metres))


def volume_and_margin_text(cubic_metres: float, margin: float | None) -> str:
    """Return a volume with half its interval, such as "8.10 ± 0.41 million m³". With no margin, it stands alone."""
    if not margin:
        return volume_text(cubic_metres)
    decimals = min(supported_decimals(margin), 0)
    if max(abs(cubic_metres), margin) < 1e6:
        return f"{number(cubic_metres, decimals)} ± {number(margin, decimals)} m³"
    both = (number(each / 1e6, decimals + 6) for each in (cubic_metres, margin))
    return tr("{volume} million m³", volume=" ± ".join(both))


def volume_and_interval_text(cubic_metres: float, low: float, high: float) -> str:
    """Return a volume with the ends of a lopsided interval, such as "0.31 million m³ (0.26 to 1.21)"."""
    decimals = min(supported_decimals((high - low) / 2), 0)
    if max(abs(low), abs(high)) < 1e6:
        value, *ends = (number(each, decimals) for each in (cubic_metres, low, high))
        value += " m³"
    else:
        value, *ends = (number(each / 1e6, decimals + 6) for each in (cubic_metres, low, high))
        value = tr("{volume} million m³", volume=value)
    return value + " " + tr("({low} to {high})", low=ends[0], high=ends[1])


def listing(items: Iterable[object], most: int = 12) -> str:
    """Return the first `most` items, separated by commas. An ellipsis stands for the rest."""
    shown = [str(item) for item in islice(items, most + 1)]
    return ", ".join(shown[:most]) + (", …" if len(shown) > most else "")


def editable_number(value: float) -> str:
    """Return a number for a field that the user can edit: no grouping, and no noise in the last digits."""
    return _in_local_marks(f"{value:.12g}")


def pasted_number(value: float, decimal_mark: str) -> str:
    """Return a number as `editable_number` does, but with the decimal mark of another program."""
    return f"{value:.12g}".replace(".", decimal_mark)


def parse_number(text: str) -> float:
    """Return the value of a typed number, or raise ValueError.

    Its decimal mark may be a point or a comma. If it has both, the last is the decimal one.
    """
    text = "".join(text.split()).replace("−", "-")
    last_mark = max(".,", key=text.rfind)
    # A decimal mark comes only once, so a mark that is repeated groups the thousands.
    grouping = last_mark if text.count(last_mark) > 1 else last_mark.translate(SWAP_MARKS)
    if grouping in text and not re.fullmatch(rf"[-+]?\d{{1,3}}(\{grouping}\d{{3}})+([^\d\{grouping}]\d*)?", text):
        raise ValueError(text)
    value = float(text.replace(grouping, "").replace(",", "."))
    if not math.isfinite(value):
        raise ValueError(text)
    return value


def typed_numbers(text: str) -> list[float]:
    """Return what a typed number may mean, the likelier first: "10,000" in English is ten thousand, or else ten."""
    value = parse_number(text)
    grouping = _in_local_marks(",")
    if re.fullmatch(rf"-?[1-9]\d{{0,2}}\{grouping}\d{{3}}", text.strip()):
        return [float(round(1000 * value)), value]
    return [value]


def without_options(message: str) -> str:
    """Return a message for the window: without its bracketed hints at command-line options."""
    return re.sub(r" \(--[^)]*\)", "", message)


def compact_count(count: float) -> str:
    """Return a count in few characters, such as "12k"."""
    if count >= 1e7:
        return tr("{millions}M", millions=round(count / 1e6))
    if count >= 1e4:
        return tr("{thousands}k", thousands=round(count / 1e3))
    return f"{count:.0f}"

"""Words and numbers as the user reads them. Every message passes through `tr`."""

import math
import re
from collections.abc import Iterable


def tr(message: str, /, **values: object) -> str:
    """The message in the user's language, with its {fields} filled in."""
    return message.format(**values) if values else message


def number(value: float, decimals: int = 0) -> str:
    """A number with grouped thousands; a dash for NaN."""
    if not math.isfinite(value):
        return "–"
    return f"{round(float(value), decimals) + 0.0:,.{decimals}f}"


def short_number(value: float, decimals: int = 3) -> str:
    """As `number`, without trailing zeros."""
    while decimals and math.isfinite(value) and round(value, decimals) == round(value, decimals - 1):
        decimals -= 1
    return number(value, decimals)


def length_text(metres: float) -> str:
    return f"{short_number(metres / 1000)} km" if metres >= 1000 else f"{short_number(metres, 2)} m"


def area_text(square_metres: float) -> str:
    if square_metres >= 1e7:
        return f"{number(square_metres / 1e6, 2)} km²"
    return f"{number(square_metres / 1e4, 2)} ha" if square_metres >= 1e4 else f"{number(square_metres, 1)} m²"


def volume_text(cubic_metres: float) -> str:
    if abs(cubic_metres) >= 1e6:
        return tr("{volume} million m³", volume=number(cubic_metres / 1e6, 3 if abs(cubic_metres) < 1e7 else 2))
    return f"{number(cubic_metres)} m³"


def listing(items: Iterable[object], most: int = 12) -> str:
    """The first few items, separated by commas."""
    shown = [str(item) for item, _ in zip(items, range(most + 1))]
    return ", ".join(shown[:most]) + (", …" if len(shown) > most else "")


def editable_number(value: float) -> str:
    """As it should stand in a field that the user can edit: no grouping, no noise in the last digits."""
    return f"{value:.12g}"


def parse_number(text: str) -> float:
    """A typed number, with a decimal point or comma. With both, the last is the decimal one. Raises ValueError."""
    text = "".join(text.split()).replace("−", "-")
    last = max(".,", key=text.rfind)
    grouping = last if text.count(last) > 1 else {".": ",", ",": "."}[last]
    if grouping in text and not re.fullmatch(rf"[-+]?\d{{1,3}}(\{grouping}\d{{3}})+([^\d\{grouping}]\d*)?", text):
        raise ValueError(text)
    value = float(text.replace(grouping, "").replace(",", "."))
    if not math.isfinite(value):
        raise ValueError(text)
    return value


def without_options(message: str) -> str:
    """A message for the window: without its bracketed hints at command-line options."""
    return re.sub(r" \(--[^)]*\)", "", message)


def compact_count(count: float) -> str:
    """Such as 12k, for where there is little room."""
    return f"{count / 1e6:.0f}M" if count >= 1e7 else f"{count / 1e3:.0f}k" if count >= 1e4 else f"{count:.0f}"

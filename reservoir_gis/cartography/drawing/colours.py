"""Colour scales: one ramp below a pivot, such as the water level, and one above."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reservoir_gis.model.rounding import multiples, round_up

PAPER = "#f6f4ee"
INK = "#22282e"
FAINT_INK = "#59626b"
SMOOTH = 256
STEPS = (1.0, 2.0, 2.5, 5.0)

# Each ramp darkens steadily, so it reads in grey and with any kind of colour blindness.
WATER = ("#dff1f7", "#a6d8ea", "#63b2d9", "#3585c2", "#1d569f", "#0d2a66")
RAMPS = {
    "blue": WATER,
    "sea": ("#fbf9cf", "#a9dca8", "#58b1a4", "#447f9b", "#404d8c", "#2b1c3d"),
    "violet": ("#f3eef8", "#cdc3e3", "#a192c9", "#7a5cae", "#55278d", "#2d0a52"),
    "grey": ("#f2f2f2", "#3a3a3a"),
}
ERROR = ("#fdf6e3", "#fdc98a", "#f2835a", "#c23c64", "#5a1670")
VALUES = ("#ffffd4", "#b9e3b5", "#5ec0c0", "#2685bb", "#243494")
DEPOSIT = ("#f8e3c0", "#e8a653", "#b5610f", "#66330a")
SCOUR = ("#d8d9ec", "#a79fcb", "#7560a8", "#3f1a70")
BLANK = "#dcdedf"
LAND = ("#6fae63", "#a3c872", "#d3dc86", "#f5e79e")


def contrast(one: str, other: str) -> float:
    """Return the ratio of two colours' luminances, as in WCAG: from 1 for the same, to 21 for black on white."""
    bands = np.array([list(bytes.fromhex(colour[1:7])) for colour in (one, other)]) / 255
    linear = np.where(bands <= 0.04045, bands / 12.92, ((bands + 0.055) / 1.055) ** 2.4)
    light = linear @ (0.2126, 0.7152, 0.0722) + 0.05
    return float(light.max() / light.min())


def ramp(colours: tuple[str, ...], count: int) -> np.ndarray:
    """Return `count` RGB colours as bytes (count, 3), evenly spaced along a ramp of "#rrggbb" colours."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in colours], float)
    at = np.linspace(0, len(stops) - 1, count)
    return np.column_stack([np.interp(at, np.arange(len(stops)), band) for band in stops.T]).round().astype(np.uint8)


@dataclass(frozen=True)
class Side:
    """Colours from the pivot out to `span`; with a `step`, one flat colour for each class of that width."""

    colours: tuple[str, ...]
    span: float
    step: float | None = None

    @property
    def count(self) -> int:
        return min(max(1, round(self.span / self.step)), SMOOTH) if self.step else SMOOTH


@dataclass(frozen=True)
class ColourScale:
    """The colours of a map's values: one `Side` below the `pivot`, and one above.

    A value v is labelled `sign * (v - origin)` in the legend. For depth, these are -1 and the water level.
    """

    title: str
    pivot: float
    below: Side
    above: Side
    sign: float = 1.0
    origin: float = 0.0
    blank: str = ""  # what the cells with no value are, if they are shown in grey
    open_ended: bool = False  # values may lie beyond its ends, and take the colours there

    @cached_property
    def lookup(self) -> np.ndarray:
        """(2, SMOOTH, 4) RGBA bytes. Each side's row is filled up to its count."""
        table = np.full((2, SMOOTH, 4), 255, np.uint8)
        for row, side in zip(table, (self.below, self.above)):
            row[: side.count, :3] = ramp(side.colours, side.count)
        return table

    @property
    def limits(self) -> tuple[float, float]:
        return self.pivot - self.below.span, self.pivot + self.above.span

    @property
    def per_unit(self) -> tuple[float, float]:
        """Colours to one unit of value, below and above."""
        return self.below.count / max(self.below.span, 1e-12), self.above.count / max(self.above.span, 1e-12)

    def colours_of(self, values: np.ndarray) -> np.ndarray:
        """Return the RGBA bytes (n, 4) of values (n,)."""
        above = (values >= self.pivot).astype(int)
        index = np.abs(values - self.pivot) * np.array(self.per_unit)[above]
        last = np.array([self.below.count, self.above.count])[above] - 1
        return self.lookup[above, np.minimum(index, last).astype(int)]

    def ticks(self, most: int = 8) -> list[tuple[float, float]]:
        """Return about `most` pairs of a value and its label: round labels, or the limits of classes."""
        low, high = sorted(self.sign * (value - self.origin) for value in self.limits)
        if classes := self.below.step or self.above.step:
            stride = classes * np.ceil((high - low) / classes / (most + 4))
            values = self.pivot + multiples(-self.below.span, self.above.span, stride)
            return [(value, self.sign * (value - self.origin) + 0.0) for value in values]
        labels = multiples(low, high, round_up(max(high - low, 1e-6) / most, STEPS))
        if len(labels) < 2 and most < 6:  # a lone label gives no scale
            return self.ticks(most + 1)
        return [(self.origin + self.sign * label, label) for label in labels]

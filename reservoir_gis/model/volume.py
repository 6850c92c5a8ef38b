"""A volume with its 95% interval, and how far unsounded water can move one."""

from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.support.text import volume_and_interval_text, volume_and_margin_text, volume_text

Z_95 = 1.96  # standard errors in half a 95% interval
NEARLY_EVEN = 1.25  # the ratio of an interval's two sides, up to which both are given the longer


@dataclass(frozen=True)
class Volume:
    """An amount in m³, whose 95% interval reaches `less` below it and `more` above it. None is no interval."""

    value: float
    less: float | None = None
    more: float | None = None

    @classmethod
    def within(cls, value: float, less: float, more: float) -> "Volume":
        """Return a volume whose interval is lopsided only where that is worth saying."""
        if max(less, more) <= NEARLY_EVEN * min(less, more):
            less = more = max(less, more)
        return cls(value, less, more)

    @property
    def interval(self) -> tuple[float, float] | None:
        """The two ends of the interval."""
        if self.less is None or self.more is None:
            return None
        return self.value - self.less, self.value + self.more

    @property
    def margin(self) -> float | None:
        """Half the width of the interval."""
        return None if self.less is None or self.more is None else (self.less + self.more) / 2

    @property
    def may_be_none(self) -> bool:
        """Whether the interval holds zero."""
        return self.interval is not None and self.interval[0] <= 0 <= self.interval[1]

    @property
    def rounded(self) -> str:
        """The value alone, to the digits that its interval supports."""
        return volume_text(self.value, self.margin)

    def times(self, factor: float) -> "Volume":
        """Return it scaled, with its interval. A negative factor swaps the two sides."""
        if self.less is None or self.more is None:
            return Volume(self.value * factor)
        less, more = (self.less, self.more) if factor >= 0 else (self.more, self.less)
        return Volume(self.value * factor, less * abs(factor), more * abs(factor))

    def plus(self, exact: float) -> "Volume":
        """Return it with an amount added that has no error."""
        return replace(self, value=self.value + exact)

    def __str__(self) -> str:
        if self.interval is None or self.less == self.more:
            return volume_and_margin_text(self.value, self.margin)
        return volume_and_interval_text(self.value, *self.interval)


@dataclass(frozen=True)
class Leeway:
    """How much `less` and `more` than the map shows, in m³, the unsounded water may hold below each of some `levels`.

    The levels rise. It is of water for a map, and of sediment for a comparison.
    """

    levels: tuple[float, ...]
    less: tuple[float, ...]
    more: tuple[float, ...]
    beyond: tuple[float, ...] = ()  # what may lie outside the outline too, where that only follows the soundings

    def between(self, low: float, high: float) -> tuple[float, float]:
        """Return how much less and how much more may lie between two levels."""
        sides = self.less, np.add(self.more, self.beyond or 0)
        less, more = (np.ptp(np.interp([low, high], self.levels, side)) for side in sides)
        return float(less), float(more)

    def inside(self, level: float) -> tuple[float, float]:
        """Return how much less and how much more may lie below a level, within the outline."""
        return replace(self, beyond=()).between(self.levels[0], level)

    def outside(self, level: float) -> float:
        """Return how much may lie below a level, beyond the outline."""
        return float(np.interp(level, self.levels, self.beyond)) if self.beyond else 0.0

    def raised(self, metres: float) -> "Leeway":
        """Return that of a bed which lies so much higher."""
        return replace(self, levels=tuple(level + metres for level in self.levels))

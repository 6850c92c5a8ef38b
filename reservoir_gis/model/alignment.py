"""How one survey stands against another, apart from the silt between them."""

import math
from dataclasses import dataclass

LEAST_OFFSET = 0.1  # metres; two gauges and two drafts seldom agree better
LEAST_SHIFT = 3.0  # metres; nor do two plain receivers
CLEAR = 1.3  # margins, beyond which a value is no chance: many comparisons are made, and few should raise a false alarm


@dataclass(frozen=True)
class Shift:
    """A move of so many metres `east` and `north`. The `margin` is half its 95% interval, along its own direction."""

    east: float = 0.0
    north: float = 0.0
    margin: float = 0.0

    @property
    def length(self) -> float:
        return math.hypot(self.east, self.north)

    @property
    def is_clear(self) -> bool:
        """Whether it is too large for chance, and large enough to matter."""
        return self.length > max(CLEAR * self.margin, LEAST_SHIFT)


@dataclass(frozen=True)
class Alignment:
    """A survey stands `offset` metres higher than another, give or take `offset_margin`, and lies `shift` from it.

    `shift_rise` is the metres by which that shift alone makes the bed seem to have risen, on average.
    """

    offset: float = 0.0
    offset_margin: float = 0.0
    shift: Shift = Shift()
    shift_rise: float = 0.0

    @property
    def has_offset(self) -> bool:
        """Whether the offset is too large for chance, and large enough to matter."""
        return abs(self.offset) > max(CLEAR * self.offset_margin, LEAST_OFFSET)

    def against(self, other: "Alignment") -> "Alignment":
        """Return how its survey stands against another one, where both were aligned on a third."""
        shift = Shift(
            self.shift.east - other.shift.east,
            self.shift.north - other.shift.north,
            math.hypot(self.shift.margin, other.shift.margin),
        )
        offset_margin = math.hypot(self.offset_margin, other.offset_margin)
        return Alignment(self.offset - other.offset, offset_margin, shift, self.shift_rise - other.shift_rise)

"""The levels at which a reservoir is operated, and those at which a survey's storage is wanted."""

from dataclasses import dataclass, replace
from enum import StrEnum


class Level(StrEnum):
    """A level that the user can type. The last three are the operating levels."""

    WATER = "water_level"
    SHORE = "shore_level"
    LOW_WATER = "low_water"
    HIGH_WATER = "high_water"
    FLOOD = "flood_level"


OPERATING_LEVELS = (Level.LOW_WATER, Level.HIGH_WATER, Level.FLOOD)  # from the lowest up


@dataclass(frozen=True)
class OperatingLevels:
    """The tops of the dead, the effective and the flood storage, in metres. None is one that is not stated."""

    low_water: float | None = None
    high_water: float | None = None
    flood_level: float | None = None

    def by_name(self) -> dict[Level, float | None]:
        """Return the three levels, from the lowest up."""
        return dict(zip(OPERATING_LEVELS, (self.low_water, self.high_water, self.flood_level)))

    def with_level(self, name: Level, metres: float | None) -> "OperatingLevels":
        """Return a copy with one of the three levels changed."""
        return replace(self, **{name.value: metres})


@dataclass(frozen=True, kw_only=True)
class SurveyLevels(OperatingLevels):
    """The operating levels that hold for one survey, and the level at which its volume is taken by default.

    `stated` is the first that is known of the survey's water level, its shore level and high water. `default` is that
    level, or else the highest sounding.
    """

    stated: float | None
    default: float

    @property
    def full(self) -> float:
        """The top of the gross storage."""
        return self.default if self.high_water is None else self.high_water

    @property
    def top(self) -> float:
        """The highest level at which the storage is wanted."""
        return max(level for level in (self.default, self.high_water, self.flood_level) if level is not None)

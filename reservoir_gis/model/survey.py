"""One survey of a reservoir."""

import datetime
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import TypedDict, Unpack
from uuid import uuid4

import numpy as np

from reservoir_gis.model.bed import BedMap, EarlierBed
from reservoir_gis.model.boundary import Waterline
from reservoir_gis.model.checks import Checks
from reservoir_gis.model.corrections import Cleaning, Corrections, Measurements, RtkTrack
from reservoir_gis.model.levels import OperatingLevels
from reservoir_gis.model.ranges import FieldBook
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.findings import Finding
from reservoir_gis.support.memo import remember
from reservoir_gis.support.text import tr

NO_SOUNDINGS = Soundings(np.empty((0, 2)), np.empty(0))


class SurveyKind(StrEnum):
    """What a survey's values are."""

    BED = "bed"  # the bed as it lay on the day
    HARD_BOTTOM = "hard-bottom"  # the ground under the silt, measured in a later survey
    VALUES = "values"  # no bed at all, such as rainfall; `Survey.quantity` names them


@dataclass(frozen=True)
class SourceFile:
    """A file that soundings were read from, and the draft in metres that was added to its depths."""

    name: str
    draft: float = 0.0


@dataclass(frozen=True, eq=False)
class Source:
    """Where a survey's soundings came from. With a field `book`, they derive from that."""

    files: tuple[SourceFile, ...] = ()
    book: FieldBook | None = None
    from_depths: bool = False  # they were measured as depths, and so move with the water level
    findings: tuple[Finding, ...] = ()  # of the reading

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the files, which need not differ."""
        return tuple(file.name for file in self.files)


class SurveyChanges(TypedDict, total=False):
    """The fields of a `Survey` that an update may set."""

    year: int | None
    date: str
    kind: SurveyKind
    quantity: str
    source: Source
    soundings: Soundings
    water_level: float | None
    level_assumed: bool
    waterline: Waterline
    own_levels: OperatingLevels | None
    cleaning: Cleaning
    checks: Checks
    earlier_bed: EarlierBed | None
    bed: BedMap | None


class CleaningChanges(TypedDict, total=False):
    """The fields of `Cleaning`."""

    measured: Measurements | None
    corrections: Corrections
    rtk: RtkTrack | None
    excluded: np.ndarray


@dataclass(frozen=True, eq=False)
class Survey:
    """The soundings of one year or one date, what has been done to them, and their map.

    `soundings` are as corrected, with the excluded ones among them; `used` are those that a map is made from.
    """

    key: str = field(default_factory=lambda: uuid4().hex)
    year: int | None = None
    date: str = ""  # YYYY-MM-DD, or blank
    kind: SurveyKind = SurveyKind.BED
    quantity: str = ""  # the name and unit of values that are no bed, such as "Rainfall (mm)"
    source: Source = Source()
    soundings: Soundings = NO_SOUNDINGS
    water_level: float | None = None  # the water surface on the day
    level_assumed: bool = False  # its depths hang from 0, since no water level was given
    waterline: Waterline = Waterline()
    own_levels: OperatingLevels | None = None  # None: the reservoir's operating levels hold
    cleaning: Cleaning = Cleaning()
    checks: Checks = Checks()
    earlier_bed: EarlierBed | None = None
    bed: BedMap | None = None

    @property
    def is_bed(self) -> bool:
        """Whether its values are levels of a bed, so that depths and volumes mean something."""
        return self.kind != SurveyKind.VALUES

    @property
    def is_hard_bottom(self) -> bool:
        return self.kind == SurveyKind.HARD_BOTTOM

    @property
    def is_blank(self) -> bool:
        """Whether nothing has been loaded into it."""
        return not len(self.soundings) and self.source.book is None

    @property
    def has_rtk_heights(self) -> bool:
        """Whether its depths hang from an antenna, and so do not move with the water level."""
        return self.cleaning.rtk is not None and self.cleaning.corrections.antenna is not None

    @property
    def shore_level(self) -> float | None:
        """The level of its waterline."""
        return self.waterline.level

    @property
    def label(self) -> str:
        """Its name in the user's language, for lists and legends."""
        if not self.is_hard_bottom:
            return self.date or str(self.year or tr("No year"))
        if self.year:
            return f"{tr('Hard bottom')} ({self.date or self.year})"
        return tr("Hard bottom")

    @property
    def name(self) -> str:
        """Its date, its year or its first file. A finding names it so, since that is the same in every language."""
        return self.date or str(self.year or "") or next(iter(self.source.names), "")

    @property
    def when(self) -> float | None:
        """Its time in years; the middle of the year if there is no date."""
        if not self.date:
            return None if self.year is None else self.year + 0.5
        day = datetime.date.fromisoformat(self.date)
        return day.year + (day.timetuple().tm_yday - 0.5) / 365.25

    @property
    def value_name(self) -> str:
        """The heading of a column of its values."""
        return self.quantity or tr("Bed (m)")

    @cached_property
    def used(self) -> Soundings:
        """The soundings that are neither excluded nor set aside as check lines."""
        if len(self.cleaning.excluded) or len(self.checks.set_aside):
            return _without(self.soundings, self.cleaning.excluded, self.checks.set_aside)
        return self.soundings

    def lies_under(self, top: "Survey") -> bool:
        """Return whether it is the hard bottom that was read from the same files as `top`."""
        return self.is_hard_bottom and not top.is_hard_bottom and {*self.source.names} <= {*top.source.names}

    def shares_soundings_with(self, other: "Survey") -> bool:
        """Return whether the two are one survey, or the top and the hard bottom that were measured together."""
        return self.key == other.key or self.lies_under(other) or other.lies_under(self)

    def with_cleaning(self, **changes: Unpack[CleaningChanges]) -> "Survey":
        """Return a copy with some of its cleaning changed. The soundings are not computed again."""
        return replace(self, cleaning=replace(self.cleaning, **changes))

    def with_shore_level(self, level: float | None) -> "Survey":
        """Return a copy whose waterline has this level, as stated by the user."""
        return replace(self, waterline=replace(self.waterline, level=level, from_terrain=False))


@remember(8)
def _without(soundings: Soundings, excluded: np.ndarray, set_aside: np.ndarray) -> Soundings:
    return soundings.take(np.delete(np.arange(len(soundings)), np.r_[excluded, set_aside]))

"""What lies on top of a survey's measured values."""

from dataclasses import dataclass, field, replace

import numpy as np

from reservoir_gis.model.arrays import ReadOnlyArrays, no_ids
from reservoir_gis.support.findings import Finding

USUAL_SETTING = 1500.0  # m/s; the speed of sound that most sounders are set to


def _no_values() -> np.ndarray:
    return np.empty(0)


@dataclass(frozen=True, eq=False)
class Measurements(ReadOnlyArrays):
    """The positions and bed levels as they were read, and the edits by hand.

    The soundings `edited` take `edited_z` in place of their measured level, before any correction.
    The soundings `shifted` are raised by `shifts`, after all corrections. Both lists of ids are sorted.
    """

    xy: np.ndarray
    z: np.ndarray
    edited: np.ndarray = field(default_factory=no_ids)
    edited_z: np.ndarray = field(default_factory=_no_values)
    shifted: np.ndarray = field(default_factory=no_ids)
    shifts: np.ndarray = field(default_factory=_no_values)

    def raised(self, metres: float) -> "Measurements":
        """As if the water had stood so much higher."""
        return replace(self, z=self.z + metres, edited_z=self.edited_z + metres)


@dataclass(frozen=True)
class LevelOffset:
    """What is added to the bed levels of one file, by its name, or of one day, as YYYY-MM-DD."""

    group: str
    metres: float


@dataclass(frozen=True)
class Corrections:
    """What applies to a whole survey. The defaults change nothing.

    `draft` takes the place of the drafts that the files were read with. Depths below the transducer are scaled by
    `sound_speed` over `sounder_speed`. `delay` is the seconds by which the positions lag behind the depths.
    `offsets_by` is "day" or "file". An RTK track's clock is `track_ahead` seconds ahead of the soundings', and its
    heights are used once `antenna`, the antenna's height above the water, is given. Last, the whole survey is moved so
    many metres `up`, `east` and `north`.
    """

    draft: float | None = None
    sound_speed: float | None = None
    sounder_speed: float = USUAL_SETTING
    delay: float = 0.0
    offsets_by: str = "day"
    offsets: tuple[LevelOffset, ...] = ()
    track_ahead: float = 0.0
    antenna: float | None = None
    up: float = 0.0
    east: float = 0.0
    north: float = 0.0

    @property
    def ratio(self) -> float:
        return 1.0 if self.sound_speed is None else self.sound_speed / self.sounder_speed

    @property
    def is_moved(self) -> bool:
        return bool(self.up or self.east or self.north)


@dataclass(frozen=True, eq=False)
class RtkTrack(ReadOnlyArrays):
    """The fixes of a separate receiver, in order of time. `z` is the antenna's elevation, or NaN."""

    time: np.ndarray
    xy: np.ndarray
    z: np.ndarray
    source: str
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True, eq=False)
class Cleaning(ReadOnlyArrays):
    """All that the user has laid on top of a survey's measured values. The defaults change nothing.

    `measured` is kept as soon as any sounding is corrected or edited. `excluded` are the numbers of the soundings that
    stay in the survey, but are left out of its map.
    """

    measured: Measurements | None = None
    corrections: Corrections = Corrections()
    rtk: RtkTrack | None = None
    excluded: np.ndarray = field(default_factory=no_ids)

"""The lines that bound a reservoir's water and shape its bed."""

from dataclasses import dataclass
from enum import StrEnum

from shapely import MultiLineString, MultiPolygon

from reservoir_gis.support.findings import Finding, Message, phrase


class BoundaryOrigin(StrEnum):
    """Where a boundary came from. Each value but the first is also the key of its wording."""

    FILE = "file"
    DRAWN = "drawn"
    SIMULATED = "simulated"
    MONUMENTS = "from-monuments"
    TERRAIN = "from-terrain"
    ZERO_DEPTHS = "from-zero-depths"
    SOUNDINGS = "from-soundings"
    ADJUSTED_SOUNDINGS = "adjusted-from-soundings"


@dataclass(frozen=True, eq=False)
class Boundary:
    """The outline that a reservoir's maps are clipped to. Its `shape` is None until there is one."""

    shape: MultiPolygon | None = None
    origin: BoundaryOrigin = BoundaryOrigin.FILE
    file: str = ""
    findings: tuple[Finding, ...] = ()

    @property
    def description(self) -> Message | None:
        """The name of its file, or else its origin in a few words."""
        if self.origin != BoundaryOrigin.FILE:
            return phrase(self.origin.value)
        return phrase("text", text=self.file) if self.file else None

    @property
    def only_clips(self) -> bool:
        """Whether it is known to be no waterline, so that no shore level applies to it."""
        return self.origin in (BoundaryOrigin.MONUMENTS, BoundaryOrigin.SOUNDINGS)

    @property
    def may_be_waterline(self) -> bool:
        """Whether depths may be taken to be zero on it without the user's word."""
        return self.origin != BoundaryOrigin.ADJUSTED_SOUNDINGS


@dataclass(frozen=True)
class Waterline:
    """Where the water met the bed in one survey, which pins the bed there to the shore `level`.

    With no `shape` of its own it follows the reservoir's boundary. With no level, that boundary only clips.
    `from_terrain` is whether the level was read from a terrain, and not stated by the user.
    """

    level: float | None = None
    shape: MultiPolygon | None = None
    from_terrain: bool = False
    file: str = ""  # that its own shape was read from
    findings: tuple[Finding, ...] = ()  # of that reading


class Breakline(StrEnum):
    """A kind of line that shapes the bed or the land. Each value is a field of `Breaklines`."""

    WALL = "walls"
    THALWEG = "thalweg"
    DIKE = "dikes"


@dataclass(frozen=True, eq=False)
class Breaklines:
    """Lines that the user has marked. None stands for no line of that kind."""

    walls: MultiLineString | None = None  # stretches of the boundary where the depth need not go to zero
    thalweg: MultiLineString | None = None  # the deepest line of the valley
    dikes: MultiLineString | None = None  # walls on land, which water above the shore does not cross

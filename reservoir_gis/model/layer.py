"""What the map is stacked from."""

from dataclasses import dataclass
from typing import TypedDict

from reservoir_gis.model.backdrops import Patch, Relief, TileSource
from reservoir_gis.model.features import Features
from reservoir_gis.support.text import tr

SOUNDINGS, BOUNDARY, CONTOURS, BED = "soundings", "boundary", "contours", "bed"
MONUMENTS, RANGES, TERRAIN = "monuments", "ranges", "terrain"


@dataclass(frozen=True)
class Style:
    """`size` is a line's width or a point's diameter in pixels; `fill` is a polygon's opacity; `label` is a field."""

    colour: str = "#333333"
    size: float = 1.0
    fill: float = 0.0
    label: str = ""


@dataclass(frozen=True, eq=False)
class Layer:
    """A layer that the user added has `features`, `patches`, a `relief` or `tiles`. The others draw the reservoir."""

    key: str
    name: str = ""
    style: Style = Style()
    visible: bool = True
    features: Features | None = None
    patches: tuple[Patch, ...] = ()
    relief: Relief | None = None
    tiles: TileSource | None = None
    opacity: float = 1.0  # of a raster layer

    @property
    def is_raster(self) -> bool:
        return bool(self.patches or self.relief or self.tiles) or self.key == TERRAIN

    @property
    def is_added(self) -> bool:
        return self.features is not None or (self.is_raster and self.key != TERRAIN)

    @property
    def title(self) -> str:
        standard = {SOUNDINGS: tr("Soundings"), BOUNDARY: tr("Boundary"), CONTOURS: tr("Contours"), BED: tr("Bed")}
        standard |= {MONUMENTS: tr("Monuments"), RANGES: tr("Ranges"), TERRAIN: tr("Terrain")}
        return self.name or standard.get(self.key, self.key)


class LayerChanges(TypedDict, total=False):
    """The fields of a `Layer` that an update may set."""

    name: str
    style: Style
    visible: bool
    features: Features | None
    patches: tuple[Patch, ...]
    relief: Relief | None
    tiles: TileSource | None
    opacity: float


def standard_layers() -> tuple[Layer, ...]:
    return (
        Layer(MONUMENTS, style=Style("#22282e", 4.0)),
        Layer(SOUNDINGS, style=Style("#8c2d04", 2.0)),
        Layer(RANGES, style=Style("#6b7178", 0.6)),
        Layer(BOUNDARY, style=Style("#37474f", 1.2)),
        Layer(CONTOURS, style=Style("#12304f", 0.8)),
        Layer(BED),
    )

"""What the user may say about how to read a table of soundings."""

from dataclasses import dataclass
from pathlib import Path

from reservoir_gis.formats.tables.table import BEYOND_EARTH
from reservoir_gis.formats.tables.zones import given_zone
from reservoir_gis.model.grid import Box
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import listing, tr

NO_SURFACE = "none"


@dataclass(frozen=True)
class ImportOptions:
    """What the user may say about how to read a table of soundings.

    None leaves it to the reader. Columns are headings, or numbers from 1.

    `z` is "depth", "elevation" or "value". A value is no bed: it stays as it is, and is named by `quantity`. `bottom`
    is a further column, of the hard bottom under the silt; with `find_bottom` the headings may name it. `bottom_is` is
    "depth", "elevation" or "thickness". `surface` is the column of the water surface, or "none".
    """

    columns: tuple[str | int, ...] | None = None
    decimal: str | None = None
    crs: str | None = None
    z: str | None = None
    z_unit: str | None = None
    water_level: float | None = None
    sheet: str | None = None
    layer: str | None = None
    gauge: Path | None = None
    dates: str | None = None
    draft: float | None = None
    quantity: str | None = None
    bottom: str | int | None = None
    bottom_is: str | None = None
    find_bottom: bool = False
    time_zone: str | None = None  # of the soundings or of the gauge, whichever names none
    surface: str | int | None = None

    def __post_init__(self) -> None:
        if self.z_unit is not None and self.z_unit not in METRES:
            raise ReservoirError(
                tr('"{unit}" is not a known unit. Use one of: {units}.', unit=self.z_unit, units=listing(METRES))
            )
        if self.time_zone:
            given_zone(self.time_zone)
        if not abs(self.draft or 0) <= 20:
            raise ReservoirError(tr("{draft} is not a possible draft. Give it in metres.", draft=self.draft))
        if self.water_level is not None and not abs(self.water_level) <= BEYOND_EARTH:
            raise ReservoirError(
                tr("{level} is not a possible water level. Give it in metres.", level=self.water_level)
            )


@dataclass(frozen=True)
class Frame:
    """Where the data is to go: the working system, that of unlabelled coordinates, and the boundary's box."""

    crs: str | None = None
    input_crs: str | None = None
    box: Box | None = None

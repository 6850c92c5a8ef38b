"""What the user may say about how to read a table of soundings."""

from dataclasses import dataclass
from pathlib import Path

from reservoir_gis.model.grid import Box


@dataclass(frozen=True)
class ImportOptions:
    """None leaves it to the reader. Columns are headings, or numbers from 1.

    `z` is "depth", "elevation" or "value". A value is no bed: it stays as it is, and is named by `quantity`.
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
    draft: float = 0.0
    quantity: str | None = None


@dataclass(frozen=True)
class Frame:
    """Where the data is to go: the working system, that of unlabelled coordinates, and the boundary's box."""

    crs: str | None = None
    input_crs: str | None = None
    box: Box | None = None

"""What a compound coordinate system says about heights."""

from dataclasses import dataclass
from functools import lru_cache

from reservoir_gis.model.units import METRES


@dataclass(frozen=True)
class Vertical:
    """The vertical axis of a compound system. `unit` is a key of `METRES`; `down` is whether the values are depths."""

    unit: str
    down: bool


def length_unit(metres: float) -> str | None:
    """Return the key in `METRES` of the unit that is so many metres long, if there is one."""
    nearest = min(METRES, key=lambda unit: abs(METRES[unit] - metres))
    return nearest if abs(METRES[nearest] / metres - 1) < 1e-3 else None


@lru_cache(maxsize=16)
def vertical_of(declared: str | None) -> Vertical | None:
    """Return the vertical axis of a system as the file or the user gave it, if it has one."""
    if not declared:
        return None
    import pyproj

    try:
        crs = pyproj.CRS.from_user_input(declared.strip())
    except pyproj.exceptions.CRSError:
        return None
    # GDAL gives every GeoJSON file with heights a third axis, whatever they mean.
    axis = crs.axis_info[-1] if crs.is_compound and crs.axis_info else None
    unit = axis and length_unit(axis.unit_conversion_factor)
    return Vertical(unit, axis.direction == "down") if axis and unit else None

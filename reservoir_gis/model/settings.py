"""The choices that decide how a bed is computed."""

from dataclasses import dataclass

from reservoir_gis.support.text import tr

SECTORS = {"nearest": 1, "quadrant": 4, "octant": 8}


def method_names() -> dict[str, str]:
    return {"idw": tr("Inverse distance (IDW)"), "tin": tr("Triangles (TIN)")}


@dataclass(frozen=True)
class MethodSettings:
    """None leaves a choice to the method."""

    method: str = "idw"
    cell: float | None = None
    neighbours: int | None = None
    power: float = 2.0
    search: str = "nearest"
    radius: float | None = None
    ellipse_ratio: float = 1.0
    ellipse_angle: float = 0.0
    shore_points: bool = False

"""The choices that decide how a bed is computed."""

from dataclasses import dataclass
from enum import StrEnum

from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import listing, tr

DRIFT_TERMS = {"none": 1, "linear": 3, "quadratic": 6}
SECTORS = {"nearest": 1, "quadrant": 4, "octant": 8}


class Method(StrEnum):
    """A way to interpolate the bed, by the name that the command line and the API use."""

    AUTO = "auto"
    SHORE = "shore"
    SPLINE = "spline"
    IDW = "idw"
    KRIGING = "kriging"
    TIN = "tin"

    @property
    def follows_shore(self) -> bool:
        """Whether it takes the shape of the bed from the shoreline."""
        return self in (Method.AUTO, Method.SHORE)


_SEARCH = "neighbours", "search", "radius", "ellipse_ratio", "ellipse_angle", "shore_points"
_VARIOGRAM = "drift", "model", "fit", "nugget", "partial_sill", "range", "lag", "cutoff"
# The fields of `MethodSettings` that each method uses, beside the cell.
SETTINGS_USED: dict[Method, tuple[str, ...]] = {
    Method.AUTO: (),
    Method.SHORE: (),
    Method.SPLINE: ("tension",),
    Method.IDW: (*_SEARCH, "power"),
    Method.KRIGING: (*_SEARCH, *_VARIOGRAM),
    Method.TIN: (),
}


def method_names() -> dict[Method, str]:
    """Return the title of each method, in the order that lists show them."""
    return {
        Method.AUTO: tr("Automatic"),
        Method.SHORE: tr("Shore-guided"),
        Method.SPLINE: tr("Spline"),
        Method.IDW: tr("Inverse distance (IDW)"),
        Method.KRIGING: tr("Kriging"),
        Method.TIN: tr("Triangles (TIN)"),
    }


def drift_names() -> dict[str, str]:
    return dict(zip(DRIFT_TERMS, (tr("None (ordinary)"), tr("Linear (universal)"), tr("Quadratic (universal)"))))


def fit_names() -> dict[str, str]:
    return {"wls": tr("Least squares"), "lp": tr("Linear programming"), "manual": tr("By hand")}


@dataclass(frozen=True)
class MethodSettings:
    """None leaves a choice to the method. The ellipse is both the search's and the variogram's anisotropy.

    With the fit "manual" the nugget, partial sill and range are used as given; with the others, a nugget is held fixed.
    """

    method: Method = Method.AUTO
    cell: float | None = None
    neighbours: int | None = None
    power: float = 2.0
    search: str = "nearest"
    radius: float | None = None
    ellipse_ratio: float = 1.0
    ellipse_angle: float = 0.0
    shore_points: bool = False
    drift: str = "none"
    model: str | None = None
    fit: str = "wls"
    nugget: float | None = None
    partial_sill: float | None = None
    range: float | None = None
    lag: float | None = None
    cutoff: float | None = None
    tension: float | None = None

    def __post_init__(self) -> None:
        if self.method not in SETTINGS_USED:
            raise ReservoirError(tr("The method must be one of: {choices}.", choices=listing(Method)))
        object.__setattr__(self, "method", Method(self.method))


def in_effect(settings: MethodSettings) -> MethodSettings:
    """Return the settings without those that the method does not use, so that changing them outdates no map."""
    used = {name: getattr(settings, name) for name in SETTINGS_USED[settings.method]}
    return MethodSettings(settings.method, settings.cell, **used)

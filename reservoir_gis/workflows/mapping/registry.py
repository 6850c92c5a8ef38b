"""Every interpolation method, each registered once. The command line reads this too, so it imports little."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

if TYPE_CHECKING:
    from reservoir_gis.compute.interpolation.base import Interpolator
    from reservoir_gis.workflows.mapping.fitting import Inputs


@dataclass(frozen=True)
class Registered:
    """`settings` are the fields of `MethodSettings` that it uses, beside the cell. `build` gives it not yet fitted."""

    title: Callable[[], str]
    build: Callable[["Inputs", MethodSettings, Progress], "Interpolator"]
    settings: tuple[str, ...] = ()
    takes_waterline: bool = False  # as points, whether or not it is asked to


def _automatic(inputs: "Inputs", _: MethodSettings, progress: Progress) -> "Interpolator":
    from reservoir_gis.compute.interpolation.auto import Auto
    from reservoir_gis.compute.shore.shoreline import Shoreline

    guide = inputs.shoreline if inputs.is_bed else Shoreline()  # rain does not follow the border of a district
    return Auto(
        guide,
        lambda: _kriging(inputs, MethodSettings("kriging"), progress),
        inputs.soundings.line,
        inputs.is_bed,
        inputs.soundings.time,
    )


def _shore(inputs: "Inputs", *_: object) -> "Interpolator":
    from reservoir_gis.compute.interpolation.shore import Shore

    return Shore(inputs.shoreline)


def _spline(inputs: "Inputs", settings: MethodSettings, _: Progress) -> "Interpolator":
    from reservoir_gis.compute.interpolation.spline import Spline

    return Spline(inputs.shoreline, settings.tension)


def _idw(_: "Inputs", settings: MethodSettings, __: Progress) -> "Interpolator":
    from reservoir_gis.compute.interpolation.idw import IDW

    search = {name: getattr(settings, name) for name in ("search", "radius", "ellipse_ratio", "ellipse_angle")}
    return IDW(5 if settings.neighbours is None else settings.neighbours, settings.power, **search)


def _kriging(inputs: "Inputs", settings: MethodSettings, progress: Progress) -> "Interpolator":
    from reservoir_gis.workflows.geostatistics.variograms import fitted_variogram, kriging_for

    variogram = fitted_variogram(inputs.soundings, settings, progress.muted()).variogram
    return kriging_for(inputs.soundings, settings, variogram)


def _tin(*_: object) -> "Interpolator":
    from reservoir_gis.compute.interpolation.tin import TIN

    return TIN()


_SEARCH = "neighbours", "search", "radius", "ellipse_ratio", "ellipse_angle", "shore_points"
_VARIOGRAM = "drift", "model", "fit", "nugget", "partial_sill", "range", "lag", "cutoff"

METHODS = {
    "auto": Registered(lambda: tr("Automatic"), _automatic),
    "shore": Registered(lambda: tr("Shore-guided"), _shore),
    "spline": Registered(lambda: tr("Spline"), _spline, ("tension",)),
    "idw": Registered(lambda: tr("Inverse distance (IDW)"), _idw, (*_SEARCH, "power")),
    "kriging": Registered(lambda: tr("Kriging"), _kriging, (*_SEARCH, *_VARIOGRAM)),
    "tin": Registered(lambda: tr("Triangles (TIN)"), _tin, takes_waterline=True),
}


def method_names() -> dict[str, str]:
    return {name: method.title() for name, method in METHODS.items()}


def in_effect(settings: MethodSettings) -> MethodSettings:
    """Without what the method does not use, so that exploring the variogram does not outdate another's map."""
    own = {name: getattr(settings, name) for name in METHODS[settings.method].settings}
    return MethodSettings(settings.method, settings.cell, **own)

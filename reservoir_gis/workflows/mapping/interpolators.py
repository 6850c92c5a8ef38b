"""The interpolator of each method, set up for a survey but not yet fitted.

Each is imported when it is wanted, so that a plain method does not wait for the default one's libraries.
"""

from reservoir_gis.compute.interpolation.base import Interpolator
from reservoir_gis.compute.shore.shoreline import Shoreline
from reservoir_gis.model.inputs import Inputs
from reservoir_gis.model.settings import Method, MethodSettings
from reservoir_gis.support.progress import Progress

IDW_NEIGHBOURS = 5


def interpolator_for(inputs: Inputs, settings: MethodSettings, progress: Progress) -> Interpolator:
    """Return the interpolator that the settings ask for. Kriging fits its variogram here."""
    match settings.method:
        case Method.AUTO:
            return _automatic(inputs, progress)
        case Method.SHORE:
            from reservoir_gis.compute.interpolation.shore import Shore

            return Shore(shoreline_of(inputs))
        case Method.SPLINE:
            from reservoir_gis.compute.interpolation.spline import Spline

            return Spline(shoreline_of(inputs), settings.tension)
        case Method.IDW:
            from reservoir_gis.compute.interpolation.idw import IDW

            return IDW(
                IDW_NEIGHBOURS if settings.neighbours is None else settings.neighbours,
                settings.power,
                search=settings.search,
                radius=settings.radius,
                ellipse_ratio=settings.ellipse_ratio,
                ellipse_angle=settings.ellipse_angle,
            )
        case Method.KRIGING:
            return _kriging(inputs, settings, progress)
        case Method.TIN:
            from reservoir_gis.compute.interpolation.tin import TIN

            return TIN()


def shoreline_of(inputs: Inputs) -> Shoreline:
    """Return the part of a map's inputs that the shore-guided methods read beside the soundings."""
    return Shoreline(inputs.boundary, inputs.shore_level, inputs.walls, inputs.thalweg, inputs.is_bed)


def _automatic(inputs: Inputs, progress: Progress) -> Interpolator:
    from reservoir_gis.compute.interpolation.auto import Auto

    def kriging() -> Interpolator:
        return _kriging(inputs, MethodSettings(Method.KRIGING), progress)

    shoreline = shoreline_of(inputs) if inputs.is_bed else Shoreline()  # rain does not follow a district's border
    return Auto(shoreline, kriging, inputs.soundings.line, inputs.is_bed, inputs.soundings.time)


def _kriging(inputs: Inputs, settings: MethodSettings, progress: Progress) -> Interpolator:
    from reservoir_gis.workflows.mapping.variogram import fitted_variogram, kriging_for

    variogram = fitted_variogram(inputs.soundings, settings, progress.muted()).variogram
    return kriging_for(inputs.soundings, settings, variogram)

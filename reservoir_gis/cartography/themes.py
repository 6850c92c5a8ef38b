"""What the coloured layer of a map shows, and in which colours."""

import math

from reservoir_gis.cartography.colours import LAND, WATER, ColourScale, Side
from reservoir_gis.cartography.raster import Raster, prepare_raster
from reservoir_gis.model.project import Project
from reservoir_gis.model.rounding import round_up
from reservoir_gis.model.survey import BedMap
from reservoir_gis.support.memo import remember
from reservoir_gis.support.text import tr


def theme_names(project: Project) -> dict[str, str]:
    return {"depth": tr("Depth"), "elevation": tr("Bed elevation")}


def theme_of(project: Project) -> str:
    """The chosen theme if this map has it, else its first."""
    names = theme_names(project)
    return project.display.theme if project.display.theme in names else next(iter(names))


@remember(3)
def _bed_raster(bed: BedMap) -> Raster:
    return prepare_raster(bed.surface.grid, bed.surface.z, bed.outline)


def raster_of(project: Project) -> Raster | None:
    bed = project.survey.bed
    return None if bed is None else _bed_raster(bed)


def _side(colours: tuple[str, ...], span: float, step: float) -> Side:
    return Side(colours, math.ceil(max(span, 0) / step - 1e-9) * step)


def colours_of(project: Project, raster: Raster, theme: str) -> ColourScale:
    """Quick enough to call at every move of the water-level slider."""
    level = project.level
    step = round_up(max(level - raster.low, raster.high - raster.low, 0.01) / 60)
    water, land = _side(WATER, level - raster.low, step), _side(LAND, raster.high - level, step)
    if theme == "depth":
        return ColourScale(tr("Depth (m)"), level, water, land, sign=-1, origin=level)
    return ColourScale(tr("Bed elevation (m)"), level, water, land)

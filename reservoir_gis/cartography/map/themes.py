"""What the coloured layer of a map shows, and in which colours."""

import math
from dataclasses import replace

import numpy as np
import shapely

from reservoir_gis.cartography.drawing.colours import (
    DEPOSIT,
    ERROR,
    LAND,
    RAMPS,
    SCOUR,
    STEPS,
    VALUES,
    WATER,
    ColourScale,
    Side,
)
from reservoir_gis.cartography.map.raster import Raster, prepare_raster
from reservoir_gis.compute.geometry.contours import contour_band
from reservoir_gis.model.project import Project
from reservoir_gis.model.rounding import round_up
from reservoir_gis.model.sediment import Comparison
from reservoir_gis.model.survey import BedMap
from reservoir_gis.support.memo import remember
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.sediment.comparing import sediment_map
from reservoir_gis.workflows.terrain.joined_maps import flooded_map


def theme_names(project: Project) -> dict[str, str]:
    """Those that the current map can show."""
    bed, quantity = project.survey.bed, project.survey.quantity
    names = {"value": quantity} if quantity else {"depth": tr("Depth"), "elevation": tr("Bed elevation")}
    names |= {"change": tr("Sediment")} if project.reservoir.compared else {}
    return names | ({"error": tr("Standard error")} if bed and bed.surface.variance is not None else {})


def ramp_names() -> dict[str, str]:
    return dict(zip(RAMPS, (tr("Blue"), tr("Yellow to blue"), tr("Violet"), tr("Grey"))))


def contour_interval(project: Project, span: float) -> float:
    """The user's, unless that would draw hundreds of lines."""
    chosen = project.display.interval
    return chosen if chosen and span / chosen <= 200 else round_up(max(span, 0.01) / 12)


def theme_of(project: Project) -> str:
    """The chosen theme if this map has it, else its first."""
    names = theme_names(project)
    return project.display.theme if project.display.theme in names else next(iter(names))


@remember(4)
def _raster(bed: BedMap, error: bool, shaded: bool) -> Raster:
    surface = bed.surface
    values = np.sqrt(surface.variance) if error and surface.variance is not None else surface.z
    return prepare_raster(surface.grid, values, bed.outline, shaded)


@remember(2)
def _change_raster(found: Comparison) -> Raster:
    """Its range leaves out the most extreme cells, so that a wild one cannot wash out the colours."""
    whole = prepare_raster(found.grid, found.change, found.outline, shaded=False)
    sizes = np.abs(found.change[np.isfinite(found.change) & (found.change != 0)])
    reach = float(np.percentile(sizes, 99.5, method="lower")) if len(sizes) else 0.0
    return replace(whole, low=-reach, high=reach)


@remember(2)
def uncertain_area(found: Comparison) -> shapely.MultiPolygon:
    """Where the change cannot be told from error."""
    margin = np.clip(np.nan_to_num(found.limit, nan=np.inf) - np.abs(found.change), -1e3, 1e3)
    raster = prepare_raster(found.grid, margin, found.outline, shaded=False)
    return contour_band(raster.grid, raster.values, 0, 2e3, found.outline)


def raster_of(project: Project) -> Raster | None:
    bed, theme = project.survey.bed, theme_of(project)
    if theme == "change" and (found := sediment_map(project.reservoir)):
        return _change_raster(found)
    of_ground = theme in ("depth", "elevation")
    return None if bed is None else _raster(flooded_map(project) if of_ground else bed, theme == "error", of_ground)


def _side(colours: tuple[str, ...], span: float, step: float, classed: bool = False) -> Side:
    return Side(colours, math.ceil(max(span, 0) / step - 1e-9) * step, step if classed else None)


def _rising(title: str, colours: tuple[str, ...], low: float, high: float, classed: bool) -> ColourScale:
    step = round_up(max(high - low, 1e-6) / (9 if classed else 40), STEPS)
    start = math.floor(low / step) * step
    return ColourScale(title, start, Side(colours[:1], 0), _side(colours, max(high - start, step), step, classed))


def colours_of(project: Project, raster: Raster, theme: str) -> ColourScale:
    """Quick enough to call at every move of the water-level slider."""
    quantity, classed = project.survey.quantity, project.display.classed
    if theme == "error":
        return _rising(tr("Standard error") + ("" if quantity else " (m)"), ERROR, raster.low, raster.high, classed)
    if theme == "change":
        step = round_up((reach := max(raster.high, -raster.low, 0.1)) / (5 if classed else 20))
        sides = _side(SCOUR, reach, step, classed), _side(DEPOSIT, reach, step, classed)
        blank = tr("Not compared") if raster.has_holes else ""
        return ColourScale(tr("Deposit + / scour − (m)"), 0.0, *sides, blank=blank, open_ended=True)
    if theme == "value":
        return _rising(quantity, VALUES, raster.low, raster.high, True)
    level = project.level
    span = max(level - raster.low, raster.high - raster.low, 0.01)
    step = contour_interval(project, span) if classed else round_up(span / 60)
    water = _side(RAMPS.get(project.display.ramp, WATER), level - raster.low, step, classed)
    land = _side(LAND, raster.high - level - 0.02 * classed * step, step, classed)
    if theme == "depth":
        return ColourScale(tr("Depth (m)"), level, water, land, sign=-1, origin=level)
    return ColourScale(tr("Bed elevation (m)"), level, water, land)

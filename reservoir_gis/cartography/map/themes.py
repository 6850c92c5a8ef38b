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
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.display import Theme
from reservoir_gis.model.project import Project
from reservoir_gis.model.rounding import round_up
from reservoir_gis.model.sediment import Comparison
from reservoir_gis.support.findings import Finding
from reservoir_gis.support.memo import remember
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.mapping.findings import map_findings
from reservoir_gis.workflows.sediment.comparing import comparison_findings
from reservoir_gis.workflows.sediment.levels import sediment_map
from reservoir_gis.workflows.terrain.joined_maps import flooded_map
from reservoir_gis.workflows.updating.update import Purpose


def theme_names(project: Project) -> dict[Theme, str]:
    """Return the title of each theme that the survey on show can be drawn in."""
    survey = project.shown.survey
    if survey.is_bed:
        names = {Theme.DEPTH: tr("Depth"), Theme.ELEVATION: tr("Bed elevation")}
    else:
        names = {Theme.VALUE: survey.quantity}
    if project.shown.reservoir.compared:
        names[Theme.CHANGE] = tr("Sediment")
    if survey.bed and survey.bed.surface.variance is not None:
        names[Theme.ERROR] = tr("Standard error")
    return names


def ramp_names() -> dict[str, str]:
    """Return the title of each colour ramp for the water."""
    return dict(zip(RAMPS, (tr("Blue"), tr("Yellow to blue"), tr("Violet"), tr("Grey"))))


def contour_interval(project: Project, span: float) -> float:
    """Return the interval for a span of values: the user's, unless that would draw hundreds of lines."""
    chosen = project.display.interval
    return chosen if chosen and span / chosen <= 200 else round_up(max(span, 0.01) / 12)


def theme_of(project: Project) -> Theme:
    """Return the chosen theme if this map has it, and else its first."""
    names = theme_names(project)
    return project.display.theme if project.display.theme in names else next(iter(names))


def shown_findings(project: Project) -> tuple[Finding, ...]:
    """Return the findings of the map on show."""
    if theme_of(project) == Theme.CHANGE:
        return comparison_findings(project.shown)
    return map_findings(project.shown, project.display.level)


def purpose_of_picture(project: Project) -> Purpose:
    """Return what must be brought up to date before the map on show leaves the program."""
    return Purpose.COMPARISON if theme_of(project) == Theme.CHANGE else Purpose.PICTURE


@remember(4)
def _raster(bed: BedMap, error: bool, shaded: bool) -> Raster:
    surface = bed.surface
    values = np.sqrt(surface.variance) if error and surface.variance is not None else surface.z
    return prepare_raster(surface.grid, values, bed.outline, shaded)


@remember(2)
def _change_raster(comparison: Comparison) -> Raster:
    """Return the change as a raster. Its range leaves out the most extreme cells, which would wash out the rest."""
    whole = prepare_raster(comparison.grid, comparison.change, comparison.outline, shaded=False)
    sizes = np.abs(comparison.change[np.isfinite(comparison.change) & (comparison.change != 0)])
    reach = float(np.percentile(sizes, 99.5, method="lower")) if len(sizes) else 0.0
    return replace(whole, low=-reach, high=reach)


@remember(2)
def uncertain_area(comparison: Comparison) -> shapely.MultiPolygon:
    """Return where the change cannot be told from error."""
    margin = np.clip(np.nan_to_num(comparison.limit, nan=np.inf) - np.abs(comparison.change), -1e3, 1e3)
    margin[np.isnan(comparison.change) & np.isfinite(comparison.later_bed)] = -1e3  # dry land is not in doubt
    raster = prepare_raster(comparison.grid, margin, comparison.outline, shaded=False)
    return contour_band(raster.grid, raster.values, 0, 2e3, comparison.outline)


def raster_of(project: Project) -> Raster | None:
    """Return the values that the map colours in its theme; None if there is no map yet."""
    scope = project.shown
    theme = theme_of(project)
    if theme == Theme.CHANGE and (comparison := sediment_map(scope.reservoir)):
        return _change_raster(comparison)
    if scope.survey.bed is None:
        return None
    if theme in (Theme.DEPTH, Theme.ELEVATION):
        return _raster(flooded_map(scope, project.shown_level), error=False, shaded=True)
    return _raster(scope.survey.bed, error=theme == Theme.ERROR, shaded=False)


def _side(colours: tuple[str, ...], span: float, step: float, classed: bool = False) -> Side:
    return Side(colours, math.ceil(max(span, 0) / step - 1e-9) * step, step if classed else None)


def _rising(title: str, colours: tuple[str, ...], low: float, high: float, classed: bool) -> ColourScale:
    step = round_up(max(high - low, 1e-6) / (9 if classed else 40), STEPS)
    start = math.floor(low / step) * step
    return ColourScale(title, start, Side(colours[:1], 0), _side(colours, max(high - start, step), step, classed))


def colours_of(project: Project, raster: Raster, theme: Theme) -> ColourScale:
    """Return the colour scale of a raster. It is quick enough to call at every move of the water-level slider."""
    quantity = project.shown.survey.quantity
    classed = project.display.classed
    if theme == Theme.ERROR:
        return _rising(tr("Standard error") + ("" if quantity else " (m)"), ERROR, raster.low, raster.high, classed)
    if theme == Theme.CHANGE:
        reach = max(raster.high, -raster.low, 0.1)
        step = round_up(reach / (5 if classed else 20))
        sides = _side(SCOUR, reach, step, classed), _side(DEPOSIT, reach, step, classed)
        blank = tr("Dry, or not compared") if raster.has_holes else ""
        return ColourScale(tr("Deposit + / scour − (m)"), 0.0, *sides, blank=blank, open_ended=True)
    if theme == Theme.VALUE:
        return _rising(quantity, VALUES, raster.low, raster.high, True)
    level = project.shown_level
    span = max(level - raster.low, raster.high - raster.low, 0.01)
    step = contour_interval(project, span) if classed else round_up(span / 60)
    water = _side(RAMPS.get(project.display.ramp, WATER), level - raster.low, step, classed)
    sliver = 0.02 * step if classed else 0  # of land, too thin to be worth a class
    land = _side(LAND, raster.high - level - sliver, step, classed)
    if theme == Theme.DEPTH:
        return ColourScale(tr("Depth (m)"), level, water, land, sign=-1, origin=level)
    return ColourScale(tr("Bed elevation (m)"), level, water, land)

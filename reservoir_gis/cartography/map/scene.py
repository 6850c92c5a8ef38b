"""Everything that a map shows, gathered from a project."""

from dataclasses import dataclass, replace

import numpy as np
from shapely import Geometry

from reservoir_gis.cartography.drawing.colours import BLANK, ColourScale
from reservoir_gis.cartography.layers.rasters import raster_box
from reservoir_gis.cartography.layers.stack import features_of, listed_layers, map_crs
from reservoir_gis.cartography.map.backdrops import TileDrawing, backdrop_of
from reservoir_gis.cartography.map.contours import ContourDrawing
from reservoir_gis.cartography.map.drawings import Drawing, FeatureDrawing, Hatching
from reservoir_gis.cartography.map.raster import Raster
from reservoir_gis.cartography.map.spots import spot_drawing
from reservoir_gis.cartography.map.themes import (
    colours_of,
    contour_interval,
    raster_of,
    shown_findings,
    theme_of,
    uncertain_area,
)
from reservoir_gis.formats.crs.systems import crs_name
from reservoir_gis.model.boundary import Breaklines
from reservoir_gis.model.display import Theme
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.grid import Box, joined_box
from reservoir_gis.model.layer import BED, BOUNDARY, CONTOURS, SOUNDINGS, Layer, Style
from reservoir_gis.model.project import Project
from reservoir_gis.model.rounding import multiples
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.findings import Finding
from reservoir_gis.support.memo import remember
from reservoir_gis.support.text import short_number, tr
from reservoir_gis.workflows.mapping.findings import level_text
from reservoir_gis.workflows.sediment.levels import sediment_map
from reservoir_gis.workflows.terrain.joined_maps import flooded_map

EXCLUDED_STYLE = Style("#9aa0a6", 4.0)
UNCERTAIN_STYLE = Style("#59626b", 0.5)


@dataclass(frozen=True)
class Scene:
    """A map, ready to be drawn. `under` and `over` lie below and above the raster, each listed from the bottom up."""

    title: str = ""
    subtitle: str = ""
    footnote: str = ""
    raster: Raster | None = None
    colours: ColourScale | None = None
    shading: bool = True
    theme: Theme = Theme.DEPTH
    under: tuple[Drawing, ...] = ()
    over: tuple[Drawing, ...] = ()
    bounds: Box | None = None
    findings: tuple[Finding, ...] = ()

    @property
    def tiles(self) -> list[TileDrawing]:
        return [drawing for drawing in self.under + self.over if isinstance(drawing, TileDrawing)]

    @property
    def credit(self) -> str:
        return "; ".join(drawing.source.credit for drawing in self.tiles)


def title_of(project: Project) -> str:
    """Return a map's title: the reservoir and the years, or failing both, the kind of map."""
    reservoir = project.shown.reservoir
    survey = project.shown.survey
    if theme_of(project) == Theme.CHANGE:
        years = reservoir.compared_years
        kind = tr("Map of deposit and scour")
    else:
        years = str(survey.year or "")
        kind = (survey.quantity or tr("Depth map")) if survey.bed else ""
    return ", ".join(part for part in (reservoir.name, years) if part) or kind


def subtitle_of(project: Project) -> str:
    """Return the line under a map's title: its method, after the water level if it has one."""
    bed = project.shown.survey.bed
    if theme_of(project) == Theme.CHANGE and project.shown.reservoir.comparison:
        return str(project.shown.reservoir.comparison.method)
    if bed is None or not project.shown.survey.is_bed:
        return str(bed.method) if bed else ""
    level = level_text(project.shown, project.display.level)
    return tr("Water level {level}", level=level) + f"  ·  {bed.method}"


def _contours(layer: Layer, raster: Raster, colours: ColourScale, project: Project, smooth: bool) -> ContourDrawing:
    unit = " m" if project.shown.survey.is_bed else ""
    low, high = sorted(colours.sign * (value - colours.origin) for value in (raster.low, raster.high))
    step = colours.below.step or colours.above.step or contour_interval(project, high - low)
    labels = multiples(max(low, step) if colours.sign < 0 else low, high, step)
    levels = colours.origin + colours.sign * labels
    name = tr("Contours, every {interval}", interval=short_number(step, 6) + unit)
    bed = project.layer(BED)
    ground = colours if bed and bed.visible else None
    smooth = smooth and not (ground and (colours.below.step or colours.above.step))  # lines follow the classes' edges
    return ContourDrawing(raster, tuple(levels), tuple(labels), layer.style, name, step, ground, smooth)


@remember(2)
def _used_and_excluded(soundings: Features) -> list[Features]:
    flags = soundings.fields["excluded"]
    return [soundings.take(np.flatnonzero(flags == flag)) for flag in (0, 1)] if flags.any() else [soundings]


def _suited(layer: Layer, project: Project, theme: Theme) -> Layer:
    """Return the soundings' layer in grey where brown would pass for silt, and renamed if they are of no bed."""
    if layer.key == SOUNDINGS and theme == Theme.CHANGE:
        return replace(layer, style=replace(layer.style, colour="#4a5560", size=min(layer.style.size, 1.2)))
    if layer.key == SOUNDINGS and not project.shown.survey.is_bed:
        return replace(layer, name=layer.name or tr("Measured points"))
    return layer


def _drawings(layer: Layer, features: Features, excluded: bool) -> list[Drawing]:
    style = layer.style
    if layer.key == SOUNDINGS and len(features) < 150 and style.size == 2:  # a few stations need more than a speck
        style = replace(style, size=5.0)
    parts = _used_and_excluded(features) if layer.key == SOUNDINGS else [features]
    left_out = [FeatureDrawing(part, EXCLUDED_STYLE, tr("Excluded")) for part in parts[1:] if excluded]
    return [FeatureDrawing(parts[0], style, layer.title, track=layer.key == SOUNDINGS), *left_out]


@remember(2)
def _ground(raster: Raster, name: str) -> Drawing:
    return FeatureDrawing(Features("polygons", geometry_array([raster.outline])), Style(BLANK, 0.5, 1.0), name)


@remember(4)
def _breakline(lines: Geometry, style: Style, name: str) -> Drawing:
    return FeatureDrawing(Features("lines", geometry_array([lines])), style, name)


def _breaklines(breaklines: Breaklines) -> list[Drawing]:
    kinds = (
        (breaklines.walls, Style("#111111", 3.5), tr("Wall or open end")),
        (breaklines.dikes, Style("#7a3b12", 3.5), tr("Wall on land")),
        (breaklines.thalweg, Style("#d6246e", 1.2), tr("Thalweg")),
    )
    return [_breakline(lines, style, name) for lines, style, name in kinds if lines is not None]


def _hatchings(scope: Scope, theme: Theme) -> list[Drawing]:
    """Return the hatching of a change that is within its error, and of water that was not surveyed."""
    hatchings: list[Drawing] = []
    comparison = sediment_map(scope.reservoir) if theme == Theme.CHANGE else None
    if comparison and (uncertain := uncertain_area(comparison)):
        hatchings.append(Hatching(uncertain, tr("Uncertain"), UNCERTAIN_STYLE, falling=True))
    unsurveyed = scope.survey.bed and scope.survey.bed.unsurveyed
    if comparison and comparison.leeway:  # an older release's has none of its own
        unsurveyed = comparison.unsounded
    if unsurveyed:
        hatchings.append(Hatching(unsurveyed, tr("Unsurveyed")))
    return hatchings


def _extent(project: Project, boxes: dict[str, Box]) -> Box | None:
    """Return the reservoir's box if there is one, so that no stray fix or layer of the whole country shrinks it."""
    if project.shown.survey.bed is not None:
        mapped = flooded_map(project.shown, project.shown_level).outline.bounds
        return joined_box([mapped, boxes.get(BOUNDARY, mapped)])
    tiled = [layer.key for layer in project.layers if layer.tiles]
    others = [box for key, box in boxes.items() if key not in tiled] or list(boxes.values())
    return boxes.get(BOUNDARY) or boxes.get(SOUNDINGS) or (joined_box(others) if others else None)


def build_scene(project: Project, *, excluded: bool = False, smooth: bool = True, spots: bool = False) -> Scene:
    """Return the map of the survey on show, with its layers.

    `excluded` soundings belong on the screen, not on paper. `smooth` is for the contours, and `spots` adds spot depths.
    """
    theme = theme_of(project)
    raster = raster_of(project)
    colours = None if raster is None else colours_of(project, raster, theme)
    under: list[Drawing] = []
    over: list[Drawing] = []
    stack = under
    boxes = {}
    shown = False
    for layer in reversed(listed_layers(project)):
        if layer.key == BED:
            shown = layer.visible and raster is not None
            if shown and raster and colours and colours.blank:
                under.append(_ground(raster, colours.blank))
            stack = over
            if shown:
                stack += _hatchings(project.shown, theme)
        elif layer.is_raster:
            if box := raster_box(project, layer, map_crs(project)):
                boxes[layer.key] = box
            if layer.visible and (box or layer.tiles) and (backdrop := backdrop_of(project, layer)):
                stack.append(backdrop)
        elif layer.key == CONTOURS:
            if layer.visible and raster and colours and theme not in (Theme.ERROR, Theme.CHANGE):
                stack.append(_contours(layer, raster, colours, project, smooth))
        elif (features := features_of(project, layer.key)) and features.bounds:
            boxes[layer.key] = features.bounds
            if layer.visible:
                stack += _drawings(_suited(layer, project, theme), features, excluded)
            if layer.visible and layer.key == BOUNDARY:
                stack += _breaklines(project.shown.reservoir.breaklines)
    if spots and theme not in (Theme.ERROR, Theme.CHANGE) and len(project.shown.survey.used):
        over.append(spot_drawing(project, theme))
    return Scene(
        title=title_of(project),
        subtitle=subtitle_of(project),
        footnote=crs_name(map_crs(project)),
        raster=raster if shown else None,
        colours=colours if shown else None,
        shading=project.display.hill_shading,
        theme=theme,
        under=tuple(under),
        over=tuple(over),
        bounds=_extent(project, boxes),
        findings=shown_findings(project),
    )

"""Everything that a map shows, gathered from a project."""

from dataclasses import dataclass, replace

import numpy as np
from shapely import Geometry

from reservoir_gis.cartography.drawing.colours import BLANK, ColourScale
from reservoir_gis.cartography.map.backdrops import TileDrawing, backdrop_of
from reservoir_gis.cartography.map.contours import ContourDrawing
from reservoir_gis.cartography.map.drawings import Drawing, FeatureDrawing, Hatching
from reservoir_gis.cartography.map.raster import Raster
from reservoir_gis.cartography.map.spots import spot_drawing
from reservoir_gis.cartography.map.themes import colours_of, contour_interval, raster_of, theme_of, uncertain_area
from reservoir_gis.formats.crs.systems import crs_name
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.grid import Box, joined_box
from reservoir_gis.model.layer import BED, BOUNDARY, CONTOURS, SOUNDINGS, Layer, Style
from reservoir_gis.model.project import Project
from reservoir_gis.model.rounding import multiples
from reservoir_gis.support.findings import Finding
from reservoir_gis.support.memo import remember
from reservoir_gis.support.text import short_number, tr
from reservoir_gis.workflows.mapping.findings import level_text
from reservoir_gis.workflows.reporting.readiness import shown_findings
from reservoir_gis.workflows.sediment.comparing import sediment_map
from reservoir_gis.workflows.selecting.backdrops import raster_box
from reservoir_gis.workflows.selecting.layers import features_of, listed_layers, map_crs
from reservoir_gis.workflows.terrain.joined_maps import flooded_map

EXCLUDED_STYLE = Style("#9aa0a6", 4.0)
UNCERTAIN_STYLE = Style("#59626b", 0.5)


@dataclass(frozen=True)
class Scene:
    """`under` and `over` lie below and above the raster, each listed from the bottom up."""

    title: str = ""
    subtitle: str = ""
    footnote: str = ""
    raster: Raster | None = None
    colours: ColourScale | None = None
    shading: bool = True
    theme: str = "depth"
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
    reservoir, survey = project.reservoir, project.survey
    if theme_of(project) == "change":
        years, kind = reservoir.compared_years, tr("Map of deposit and scour")
    else:
        years, kind = str(survey.year or ""), (survey.quantity or tr("Depth map")) if survey.bed else ""
    return ", ".join(part for part in (reservoir.name, years) if part) or kind


def subtitle_of(project: Project) -> str:
    bed = project.survey.bed
    if theme_of(project) == "change" and project.reservoir.comparison:
        return str(project.reservoir.comparison.method)
    if bed is None or project.survey.quantity:
        return str(bed.method) if bed else ""
    return tr("Water level {level}", level=level_text(project)) + f"  ·  {bed.method}"


def _contours(layer: Layer, raster: Raster, colours: ColourScale, project: Project, smooth: bool) -> ContourDrawing:
    unit = "" if project.survey.quantity else " m"
    low, high = sorted(colours.sign * (value - colours.origin) for value in (raster.low, raster.high))
    step = colours.below.step or colours.above.step or contour_interval(project, high - low)
    labels = multiples(max(low, step) if colours.sign < 0 else low, high, step)
    levels = colours.origin + colours.sign * labels
    name = tr("Contours, every {interval}", interval=short_number(step, 6) + unit)
    ground = colours if (bed := project.layer(BED)) and bed.visible else None
    smooth = smooth and not (ground and (colours.below.step or colours.above.step))  # lines follow the classes' edges
    return ContourDrawing(raster, tuple(levels), tuple(labels), layer.style, name, step, ground, smooth)


@remember(2)
def _used_and_excluded(soundings: Features) -> list[Features]:
    flags = soundings.fields["excluded"]
    return [soundings.take(np.flatnonzero(flags == flag)) for flag in (0, 1)] if flags.any() else [soundings]


def _suited(layer: Layer, project: Project, theme: str) -> Layer:
    """Soundings by another name where they are no soundings, and in grey where their brown would pass for silt."""
    if layer.key == SOUNDINGS and theme == "change":
        return replace(layer, style=replace(layer.style, colour="#4a5560", size=min(layer.style.size, 1.2)))
    return (
        replace(layer, name=layer.name or tr("Measured points"))
        if layer.key == SOUNDINGS and project.survey.quantity
        else layer
    )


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
def _guide(lines: Geometry, style: Style, name: str) -> Drawing:
    return FeatureDrawing(Features("lines", geometry_array([lines])), style, name)


def _extent(project: Project, boxes: dict[str, Box]) -> Box | None:
    """The reservoir if there is one, so that neither a stray fix nor a layer of the whole country shrinks it."""
    if project.survey.bed is not None:
        return joined_box([flooded_map(project).outline.bounds, *([boxes[BOUNDARY]] if BOUNDARY in boxes else [])])
    tiled = [layer.key for layer in project.layers if layer.tiles]
    others = [box for key, box in boxes.items() if key not in tiled] or list(boxes.values())
    return boxes.get(BOUNDARY) or boxes.get(SOUNDINGS) or (joined_box(others) if others else None)


def build_scene(project: Project, *, excluded: bool = False, smooth: bool = True, spots: bool = False) -> Scene:
    """Excluded soundings are shown only if asked for: they belong on the screen, not on paper."""
    theme, raster = theme_of(project), raster_of(project)
    colours = None if raster is None else colours_of(project, raster, theme)
    under: list[Drawing] = []
    over: list[Drawing] = []
    stack, boxes, shown = under, {}, False
    for layer in reversed(listed_layers(project)):
        if layer.key == BED:
            shown = layer.visible and raster is not None
            if shown and raster and colours and colours.blank:
                under.append(_ground(raster, colours.blank))
            stack = over
            found = sediment_map(project.reservoir)
            if shown and theme == "change" and found and (uncertain := uncertain_area(found)):
                stack.append(Hatching(uncertain, tr("Uncertain"), UNCERTAIN_STYLE, falling=True))
            if shown and (bed := project.survey.bed) and bed.unsurveyed:
                stack.append(Hatching(bed.unsurveyed, tr("Unsurveyed")))
        elif layer.is_raster:
            if box := raster_box(project, layer, map_crs(project)):
                boxes[layer.key] = box
            if layer.visible and (box or layer.tiles) and (backdrop := backdrop_of(project, layer)):
                stack.append(backdrop)
        elif layer.key == CONTOURS:
            if layer.visible and raster and colours and theme not in ("error", "change"):
                stack.append(_contours(layer, raster, colours, project, smooth))
        elif (features := features_of(project, layer.key)) and features.bounds:
            boxes[layer.key] = features.bounds
            if layer.visible:
                stack += _drawings(_suited(layer, project, theme), features, excluded)
            if layer.visible and layer.key == BOUNDARY:
                guides = (
                    (project.reservoir.walls, Style("#111111", 3.5), tr("Wall or open end")),
                    (project.reservoir.dikes, Style("#7a3b12", 3.5), tr("Wall on land")),
                    (project.reservoir.thalweg, Style("#d6246e", 1.2), tr("Thalweg")),
                )
                stack += [_guide(*guide) for guide in guides if guide[0] is not None]
    if spots and theme not in ("error", "change") and len(project.survey.used):
        over.append(spot_drawing(project, theme))
    return Scene(
        title_of(project),
        subtitle_of(project),
        crs_name(map_crs(project)),
        raster if shown else None,
        colours if shown else None,
        project.display.hill_shading,
        theme,
        tuple(under),
        tuple(over),
        _extent(project, boxes),
        shown_findings(project),
    )

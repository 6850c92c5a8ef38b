"""Writing a map's data for other programs."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from reservoir_gis.compute.geometry.contours import contour_band, contour_lines, smooth_contour_lines
from reservoir_gis.compute.geometry.coverage import cell_weights, centres_inside, extended
from reservoir_gis.compute.storage.curve import Storage
from reservoir_gis.formats.rasters.land import land_tag
from reservoir_gis.formats.rasters.writing import GRID_FORMATS, layers_tag, write_grid
from reservoir_gis.formats.tables.writing import TABLE_FORMATS
from reservoir_gis.formats.vectors.writing import VECTOR_FORMATS
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.checks import MapStandard
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.rounding import multiples, round_up
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import file_kind
from reservoir_gis.support.findings import Finding, as_data, warnings_in
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import listing, number, short_number, tr
from reservoir_gis.workflows.accuracy.map_test import accuracy_statement
from reservoir_gis.workflows.core.currency import required_bed
from reservoir_gis.workflows.exporting.features import export_features
from reservoir_gis.workflows.sediment.comparing import comparison_findings
from reservoir_gis.workflows.sediment.levels import sediment_map
from reservoir_gis.workflows.selecting.sounding_fields import sounding_features
from reservoir_gis.workflows.storage.capacity import Capacity, capacity_of
from reservoir_gis.workflows.storage.curve import storage_of
from reservoir_gis.workflows.terrain.banks import banks_of, shore_of
from reservoir_gis.workflows.terrain.joined_maps import flooded_map, ground_map
from reservoir_gis.workflows.updating.update import Purpose

MOST_CONTOURS = 1000
GRIDS = ("bed", "depth", "error", "change")


def offered_products(scope: Scope) -> dict[str, str]:
    """Return the title of each product that can be exported now, by the name that the command line uses."""
    bed = scope.survey.bed
    products = {}
    if bed and not scope.survey.is_bed:
        products = {"bed": scope.survey.quantity, "contours": tr("Contours")}
    elif bed:
        products = {
            "bed": tr("Bed elevation grid"),
            "depth": tr("Depth grid"),
            "contours": tr("Elevation contours"),
            "depth-contours": tr("Depth contours"),
            "bands": tr("Depth bands"),
            "shoreline": tr("Shoreline at a level"),
        }
    if bed and bed.surface.variance is not None:
        products["error"] = tr("Standard error grid")
    if scope.reservoir.comparison:
        products["change"] = tr("Deposit and scour grid")
    products["soundings"] = tr("Soundings")
    return products


def formats_for(product: str) -> dict[str, str]:
    """Return the formats that a product can be written in, by their files' endings."""
    if product in GRIDS:
        return GRID_FORMATS
    if product == "soundings":
        return VECTOR_FORMATS | TABLE_FORMATS
    return VECTOR_FORMATS


def _steps(low: float, high: float, interval: float | None) -> tuple[np.ndarray, float]:
    step = round_up(max(high - low, 0.01) / 12) if interval is None else interval
    if not (step > 0 and (high - low) / step <= MOST_CONTOURS):
        least = short_number(round_up(max(high - low, 0.01) / MOST_CONTOURS), 6)
        raise ReservoirError(tr("That interval gives too many contours. Use {least} m or more.", least=least))
    return multiples(low, high, step), step


def _drawn_features(
    bed: BedMap, product: str, level: float, interval: float | None, smooth: bool, progress: Progress
) -> Features:
    grid = bed.surface.grid
    lowest = float(np.nanmin(bed.surface.z))
    highest = float(np.nanmax(bed.surface.z))
    z = extended(bed.surface.z, centres_inside(grid, bed.outline))
    if product != "contours" and level <= lowest:
        raise ReservoirError(tr("The bed is dry at {level} m. Choose a higher level.", level=number(level, 2)))
    if product == "shoreline":
        water = contour_band(grid, z, lowest - 1, level, bed.outline)
        return Features(
            "polygons", geometry_array([water]), {"elevation": np.array([level]), "area_m2": np.array([water.area])}
        )
    depths, step = _steps(0, max(level - lowest, 0), interval)
    if product == "bands":
        shapes = []
        for index, depth in enumerate(depths):
            progress.report(index / len(depths))
            shapes.append(contour_band(grid, z, level - depth - step, level - depth, bed.outline))
        bands = geometry_array(shapes)
        fields = {
            "depth_from": depths,
            "depth_to": depths + step,
            "elevation": level - depths,
            "area_m2": shapely.area(bands),
        }
        return Features("polygons", bands, fields).take(np.flatnonzero(~shapely.is_empty(bands)))
    levels = _steps(lowest, highest, interval)[0] if product == "contours" else np.round(level - depths[1:], 9)
    trace = smooth_contour_lines if smooth else contour_lines
    lines = trace(grid, z, levels, bed.outline)
    elevation = np.repeat(levels, [len(at_level) for at_level in lines])
    fields = {"elevation": elevation, "depth": np.round(level - elevation, 9)}
    return Features("lines", np.concatenate([geometry_array([]), *lines]), fields)


def _finding_tags(findings: tuple[Finding, ...]) -> dict[str, str]:
    """Return the doubts and assumptions as tags: as data for this program, and in words for others."""
    warnings = warnings_in(findings)
    return {"FINDINGS": json.dumps(as_data(warnings)), "WARNINGS": " ".join(map(str, warnings))} if warnings else {}


def _storage_tags(scope: Scope, written: BedMap) -> dict[str, str]:
    """Return as tags what a bed's cells alone do not tell of its capacity."""
    bed = required_bed(scope.survey)
    banks = banks_of(scope.reservoir, scope.survey)
    rise = banks.rise() if banks else None
    layers = storage_of(bed).layers
    tags = {}
    if rise is not None:
        surface = written.surface
        cells = Storage(surface.z, cell_weights(surface.grid, written.outline), surface.grid.cell)
        tags["LAND"] = land_tag(rise, bed.outline, cells)
    if layers is not None:
        tags["LAYERS"] = layers_tag(layers)
    return tags


@dataclass(frozen=True)
class ExportRequest:
    """What to write, by a key of `offered_products`.

    Depths and the shoreline are taken at `level`, or else at the survey's own. `interval` lies between contours or
    bands. A grid's tags carry the map's accuracy under the `standard`, if it was tested.
    """

    product: str
    level: float | None = None
    interval: float | None = None
    smooth: bool = False
    standard: MapStandard = MapStandard()

    @property
    def purpose(self) -> Purpose:
        """What the survey must be brought up to date for."""
        return {"soundings": Purpose.SOUNDINGS, "change": Purpose.COMPARISON}.get(self.product, Purpose.MAP)


def _grid_tags(scope: Scope, request: ExportRequest, bed: BedMap, capacity: Capacity) -> dict[str, str]:
    survey = scope.survey
    shore = shore_of(scope.reservoir, survey)
    if bed is not survey.bed:  # its edge lies on the land
        shore = float(np.nanmax(bed.surface.z)) if request.product == "bed" else capacity.level
    numbers = {
        "WATER_LEVEL": capacity.level if survey.is_bed else None,
        "SHORE_LEVEL": shore,
        "ERROR_OF_MEAN": capacity.curve.error_of_mean,
    }
    tags = {"CONTENT": survey.quantity or request.product, "METHOD": str(bed.method), "OUTLINE": bed.outline.wkb_hex}
    tags |= {name: repr(float(value)) for name, value in numbers.items() if value is not None}
    if leeway := capacity.curve.leeway:
        tags["LEEWAY"] = json.dumps([leeway.levels, leeway.less, np.add(leeway.more, leeway.beyond or 0).tolist()])
    if request.product == "bed":
        tags |= _storage_tags(scope, bed)
    if statement := accuracy_statement(scope, request.standard):
        tags["ACCURACY"] = statement
    return tags | _finding_tags(capacity.findings)


def _map_for(scope: Scope, product: str, level: float) -> BedMap:
    if product == "error":
        return required_bed(scope.survey)
    if product == "bed":  # its cells must add up to every volume that is stated
        return ground_map(scope, level, with_guessed_banks=True)
    return ground_map(scope, level) if product == "contours" else flooded_map(scope, level)


def _write_bed_grid(scope: Scope, request: ExportRequest, level: float, path: Path, progress: Progress) -> None:
    bed = _map_for(scope, request.product, level)
    surface = bed.surface
    if request.product == "bed":
        values = surface.z
    elif request.product == "error" and surface.variance is not None:
        values = np.sqrt(surface.variance)
    else:
        values = np.where(surface.z <= level, level - surface.z, np.nan)  # dry cells have no depth
    tags = _grid_tags(scope, request, bed, capacity_of(scope, level, progress.part(0, 0.5)))
    write_grid(path, surface.grid, values, scope.reservoir.crs, tags, progress.part(0.5, 1))


def export_product(scope: Scope, request: ExportRequest, path: Path, progress: Progress = SILENT) -> None:
    """Write one product of a survey that is up to date for it, in the format that the file's ending asks for."""
    product = request.product
    file_kind(path, formats_for(product))
    if product not in offered_products(scope):
        raise ReservoirError(tr("This map offers only: {choices}.", choices=listing(offered_products(scope))))
    crs = scope.reservoir.crs
    level = float(scope.levels.default if request.level is None else request.level)
    if product == "soundings":
        export_features(path, sounding_features(scope.reservoir, scope.survey), None, progress)
    elif product == "change" and (compared := sediment_map(scope.reservoir)):
        tags = {"CONTENT": product, "METHOD": str(compared.method)} | _finding_tags(comparison_findings(scope))
        write_grid(path, compared.grid, compared.change, crs, tags, progress)
    elif product in GRIDS:
        _write_bed_grid(scope, request, level, path, progress)
    else:
        bed = _map_for(scope, product, level)
        drawn = _drawn_features(bed, product, level, request.interval, request.smooth, progress)
        fields = drawn.fields if scope.survey.is_bed else {"value": drawn.fields["elevation"]}
        export_features(path, Features(drawn.kind, drawn.shapes, fields, crs))

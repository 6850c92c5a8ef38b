"""Writing a map's data for other programs."""

import json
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
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.layer import SOUNDINGS
from reservoir_gis.model.project import Project
from reservoir_gis.model.rounding import multiples, round_up
from reservoir_gis.model.survey import BedMap
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import file_kind
from reservoir_gis.support.findings import Finding, as_data, warnings_in
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import listing, number, short_number, tr
from reservoir_gis.workflows.accuracy.map_test import accuracy_statement
from reservoir_gis.workflows.mapping.findings import map_findings
from reservoir_gis.workflows.mapping.maps import required_bed, storage_of, with_map
from reservoir_gis.workflows.sediment.comparing import comparison_findings, sediment_map, with_comparison
from reservoir_gis.workflows.selecting.features import export_features
from reservoir_gis.workflows.selecting.layers import features_of
from reservoir_gis.workflows.terrain.banks import banks_of, shore_of
from reservoir_gis.workflows.terrain.joined_maps import flooded_map, ground_map

MOST_CONTOURS = 1000
GRIDS = ("bed", "depth", "error", "change")


def offered_products(project: Project) -> dict[str, str]:
    """What can be exported now, by the names that the command line uses."""
    mapped = {
        "bed": tr("Bed elevation grid"),
        "depth": tr("Depth grid"),
        "contours": tr("Elevation contours"),
        "depth-contours": tr("Depth contours"),
        "bands": tr("Depth bands"),
        "shoreline": tr("Shoreline at a level"),
    }
    bed, quantity = project.survey.bed, project.survey.quantity
    mapped = {"bed": quantity, "contours": tr("Contours")} if quantity else mapped
    if bed and bed.surface.variance is not None:
        mapped["error"] = tr("Standard error grid")
    compared = {"change": tr("Deposit and scour grid")} if project.reservoir.comparison else {}
    return (mapped if bed else {}) | compared | {"soundings": tr("Soundings")}


def formats_for(product: str) -> dict[str, str]:
    return GRID_FORMATS if product in GRIDS else VECTOR_FORMATS | (TABLE_FORMATS if product == "soundings" else {})


def _steps(low: float, high: float, interval: float | None) -> tuple[np.ndarray, float]:
    step = round_up(max(high - low, 0.01) / 12) if interval is None else interval
    if not (step > 0 and (high - low) / step <= MOST_CONTOURS):
        least = short_number(round_up(max(high - low, 0.01) / MOST_CONTOURS), 6)
        raise ReservoirError(tr("That interval gives too many contours. Use {least} m or more.", least=least))
    return multiples(low, high, step), step


def _drawn_features(
    bed: BedMap, product: str, level: float, interval: float | None, smooth: bool, progress: Progress
) -> Features:
    grid, lowest, highest = bed.surface.grid, float(np.nanmin(bed.surface.z)), float(np.nanmax(bed.surface.z))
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
    lines = (smooth_contour_lines if smooth else contour_lines)(grid, z, levels, bed.outline)
    elevation = np.repeat(levels, [len(found) for found in lines])
    fields = {"elevation": elevation, "depth": np.round(level - elevation, 9)}
    return Features("lines", np.concatenate([geometry_array([]), *lines]), fields)


def _finding_tags(findings: tuple[Finding, ...]) -> dict[str, str]:
    """As data for this program, and in words for others."""
    found = warnings_in(findings)
    return {"FINDINGS": json.dumps(as_data(found)), "WARNINGS": " ".join(map(str, found))} if found else {}


def _storage_tags(project: Project, written: BedMap) -> dict[str, str]:
    """What a bed's cells alone do not tell of its capacity."""
    bed, banks = required_bed(project), banks_of(project.reservoir)
    layers, rise = storage_of(bed).layers, banks.rise() if banks else None
    if rise is None:
        return {} if layers is None else {"LAYERS": layers_tag(layers)}
    surface = written.surface
    cells = Storage(surface.z, cell_weights(surface.grid, written.outline), surface.grid.cell)
    tags = {"LAND": land_tag(rise, bed.outline, cells)}
    return tags if layers is None else tags | {"LAYERS": layers_tag(layers)}


def _grid_tags(project: Project, product: str, bed: BedMap) -> dict[str, str]:
    survey, shore = project.survey, shore_of(project.reservoir, project.survey)
    if bed is not survey.bed:  # its edge lies on the land
        shore = float(np.nanmax(bed.surface.z)) if product == "bed" else project.level
    numbers = {
        "WATER_LEVEL": None if survey.quantity else project.level,
        "SHORE_LEVEL": shore,
        "ERROR_OF_MEAN": bed.error_of_mean,
    }
    tags = {"CONTENT": survey.quantity or product, "METHOD": str(bed.method), "OUTLINE": bed.outline.wkb_hex}
    tags |= {name: repr(float(value)) for name, value in numbers.items() if value is not None}
    tags |= _storage_tags(project, bed) if product == "bed" else {}
    if statement := accuracy_statement(project):
        tags["ACCURACY"] = statement
    return tags | _finding_tags(map_findings(project))


def _map_for(project: Project, product: str) -> BedMap:
    if product == "error":
        return required_bed(project)
    return ground_map(project) if product in ("bed", "contours") else flooded_map(project)


def ready_to_export(project: Project, product: str, progress: Progress = SILENT) -> Project:
    if product == "soundings":
        return project
    return (with_comparison if product == "change" else with_map)(project, progress)


def export_product(
    project: Project,
    product: str,
    path: Path,
    interval: float | None = None,
    progress: Progress = SILENT,
    smooth: bool = False,
) -> None:
    """Depths and the shoreline are taken at the level that the project is shown at. Dry cells have no depth."""
    file_kind(path, formats_for(product))
    if product not in offered_products(project):
        raise ReservoirError(tr("This map offers only: {choices}.", choices=listing(offered_products(project))))
    crs, level = project.reservoir.crs, float(project.level)
    if product == "soundings":
        soundings = features_of(project, SOUNDINGS)
        assert soundings is not None
        export_features(path, soundings, None, progress)
    elif product == "change" and (compared := sediment_map(project.reservoir)):
        tags = {"CONTENT": product, "METHOD": str(compared.method)} | _finding_tags(comparison_findings(project))
        write_grid(path, compared.grid, compared.change, crs, tags, progress)
    elif product in GRIDS:
        surface = (bed := _map_for(project, product)).surface
        values = surface.z if product == "bed" else np.where(surface.z <= level, level - surface.z, np.nan)
        if product == "error" and surface.variance is not None:
            values = np.sqrt(surface.variance)
        write_grid(path, surface.grid, values, crs, _grid_tags(project, product, bed), progress)
    else:
        found = _drawn_features(_map_for(project, product), product, level, interval, smooth, progress)
        fields = {"value": found.fields["elevation"]} if project.survey.quantity else found.fields
        export_features(path, Features(found.kind, found.shapes, fields, crs))

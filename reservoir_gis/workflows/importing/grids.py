"""A grid file as a bed to take volumes from."""

from dataclasses import replace
from pathlib import Path

import shapely

from reservoir_gis.compute.geometry.outline import repaired
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.rasters.beds import ReadBed, read_bed
from reservoir_gis.formats.readers import TABLE_SUFFIXES, is_grid, open_tables
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.inputs import inputs_of
from reservoir_gis.model.reservoir import Coordinates, Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import finding, phrase
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.capacity_tables import refuse_capacity_table
from reservoir_gis.workflows.importing.files import read_boundary


def load_bed(
    path: Path,
    options: ImportOptions,
    level: float | None,
    boundary: Path | None = None,
    layer: str | None = None,
    polygon: str | None = None,
) -> ReadBed:
    """Return the bed of a grid file, cut to the polygons of a boundary file if one is given.

    `level` is the water level that will be asked about, in metres. `layer` and `polygon` choose within the boundary's
    file.
    """
    if path.suffix.lower() in set(TABLE_SUFFIXES) - {".xyz"} and not is_grid(path):
        refuse_capacity_table(open_tables(path))
    if boundary is None:
        return read_bed(path, options, level=level)
    read = read_boundary(boundary, layer)
    if polygon:
        read = read.named(polygon)
    elif len(read.outlines) > 1:
        read.account.add(finding("grid-all-polygons", count=len(read.outlines)))
    shape = shapely.union_all([repaired(outline.shape) for outline in read.outlines])
    bed = read_bed(path, options, (shape, read.crs), level)
    return replace(bed, findings=bed.findings + read.account.findings())


def scope_of_grid(path: Path) -> Scope:
    """Return a survey with no soundings whose map is a grid file, so that check points can test it."""
    read = read_bed(path)
    if read.surface is None:
        raise ReservoirError(tr("{file} is not a grid of bed elevations in a projected system.", file=path.name))
    scope = Scope.of(Reservoir(coordinates=Coordinates(read.crs)))
    outline = shapely.MultiPolygon([shapely.box(*read.surface.grid.bounds)])
    fingerprint = inputs_of(scope.reservoir, scope.survey).fingerprint()
    bed = BedMap(read.surface, outline, scope.settings, fingerprint, phrase("text", text=path.name))
    return scope.with_survey(bed=bed, water_level=read.level)

"""A grid file as a bed to take volumes from."""

from dataclasses import replace
from pathlib import Path

import shapely

from reservoir_gis.compute.geometry.outline import repaired
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.rasters.beds import ReadBed, read_bed
from reservoir_gis.formats.readers import TABLE_SUFFIXES, is_grid, open_tables
from reservoir_gis.support.findings import finding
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
    """Inside the boundary, if there is one. `level` is the one that will be asked about, in metres."""
    if path.suffix.lower() in set(TABLE_SUFFIXES) - {".xyz"} and not is_grid(path):
        refuse_capacity_table(open_tables(path))
    if boundary is None:
        return read_bed(path, options, level=level)
    read = read_boundary(boundary, layer)
    read = read.named(polygon) if polygon else read
    if len(read.outlines) > 1 and not polygon:
        read.account.add(finding("grid-all-polygons", count=len(read.outlines)))
    shape = shapely.union_all([repaired(outline.shape) for outline in read.outlines])
    bed = read_bed(path, options, (shape, read.crs), level)
    return replace(bed, findings=bed.findings + read.account.findings())

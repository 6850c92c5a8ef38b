"""Writing a map's data for other programs."""

from pathlib import Path

from reservoir_gis.formats.rasters import write_geotiff
from reservoir_gis.model.project import Project
from reservoir_gis.model.survey import BedMap
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import file_kind
from reservoir_gis.support.text import tr

GRID_FORMATS = {".tif": "GeoTIFF", ".tiff": "GeoTIFF"}


def required_bed(project: Project) -> BedMap:
    if project.survey.bed is None:
        raise ReservoirError(tr("There is no map yet. Press Make map first."))
    return project.survey.bed


def export_grid(project: Project, path: Path) -> None:
    bed = required_bed(project)
    file_kind(path, GRID_FORMATS)
    write_geotiff(path, bed.surface.grid, bed.surface.z, project.reservoir.crs, {"METHOD": bed.method})

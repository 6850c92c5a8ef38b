"""Grids in the formats that other programs open."""

from pathlib import Path

import numpy as np

from reservoir_gis.formats.crs import crs_object
from reservoir_gis.model.grid import Grid
from reservoir_gis.support.files import replacing


def write_geotiff(path: Path, grid: Grid, values: np.ndarray, crs: str | None, tags: dict[str, str]) -> None:
    import rasterio

    profile = {"driver": "GTiff", "count": 1, "dtype": "float32", "nodata": np.nan, "tiled": True}
    place = rasterio.Affine(grid.cell, 0, grid.west, 0, -grid.cell, grid.north)
    wkt = crs_object(crs).to_wkt() if crs else None
    # GDAL only logs a failed write, so the file is made in memory and written by Python, which raises.
    with rasterio.MemoryFile() as memory:
        with memory.open(
            width=grid.columns, height=grid.rows, transform=place, crs=wkt, compress="deflate", predictor=3, **profile
        ) as file:
            file.write(values.astype(np.float32), 1)
            file.update_tags(**tags)
        with replacing(path) as temporary:
            temporary.write_bytes(memory.getbuffer())

"""Grids in the formats that other programs open."""

import base64
import struct
from html import escape
from pathlib import Path

import numpy as np

from reservoir_gis.formats.crs.prj import replacing_with_prj
from reservoir_gis.formats.crs.systems import crs_object
from reservoir_gis.formats.libraries import own_rasterio
from reservoir_gis.model.grid import Grid
from reservoir_gis.support.files import file_kind, replacing
from reservoir_gis.support.progress import SILENT, Progress

GRID_FORMATS = {".tif": "GeoTIFF", ".tiff": "GeoTIFF", ".asc": "ESRI ASCII", ".xyz": "XYZ", ".grd": "Surfer"}
NO_DATA = -9999
SURFER_BLANK = 1.701410009187828e38
OWN_TAGS = "RESERVOIR_GIS"
_APART = ("OUTLINE", "FINDINGS", "LAYERS", "LAND", "LEEWAY")  # long, and for us alone; others list every plain tag


def layers_tag(layers: np.ndarray) -> str:
    """Return the layers of a storage as a tag, so that the file gives the same capacities and intervals as its map."""
    return base64.b64encode(layers.astype("<f8").tobytes()).decode()


def _write_geotiff(path: Path, grid: Grid, values: np.ndarray, crs: str | None, tags: dict[str, str]) -> None:
    import rasterio

    profile = {
        "driver": "GTiff",
        "count": 1,
        "dtype": "float32",
        "nodata": np.nan,
        "compress": "deflate",
        "predictor": 3,
    }
    place = rasterio.Affine(grid.cell, 0, grid.west, 0, -grid.cell, grid.north)
    wkt = crs_object(crs).to_wkt() if crs else None
    # GDAL only logs a failed write, so the file is made in memory and written by Python, which raises.
    with rasterio.MemoryFile() as memory:
        with memory.open(width=grid.columns, height=grid.rows, transform=place, crs=wkt, tiled=True, **profile) as file:
            file.write(values.astype(np.float32), 1)
            file.update_tags(**{name: text for name, text in tags.items() if name not in _APART})
            own = {name: text for name, text in tags.items() if name in _APART}
            file.update_tags(ns=OWN_TAGS, GRID=repr((grid.west, grid.north, grid.cell, *grid.shape)), **own)
        path.write_bytes(memory.getbuffer())


def _write_ascii(path: Path, grid: Grid, values: np.ndarray, progress: Progress) -> None:
    header = {"ncols": grid.columns, "nrows": grid.rows, "xllcorner": grid.west, "yllcorner": grid.bounds[1]}
    header |= {"cellsize": grid.cell, "NODATA_value": NO_DATA}
    line = " ".join(["%.3f"] * grid.columns) + "\n"
    with path.open("w", encoding="ascii") as stream:
        stream.writelines(f"{name} {value:.15g}\n" for name, value in header.items())
        for index, row in enumerate(values):
            progress.report(index / grid.rows)
            stream.write((line % tuple(row.tolist())).replace("nan", str(NO_DATA)))


def _write_xyz(path: Path, grid: Grid, values: np.ndarray, progress: Progress) -> None:
    """Cell centres, row by row from the north. Cells with no value are left out."""
    with path.open("w", encoding="ascii") as stream:
        for index, (y, row) in enumerate(zip(grid.y, values)):
            progress.report(index / grid.rows)
            known = np.isfinite(row)
            x_and_z = np.column_stack([grid.x, row])[known].ravel().tolist()
            template = f"%.12g {y:.12g} %.3f\n" * known.sum()
            stream.write(template % tuple(x_and_z))


def _write_surfer(path: Path, grid: Grid, values: np.ndarray, progress: Progress) -> None:
    """A Surfer 7 binary grid. Its nodes are the cell centres, row by row from the south."""
    known = values[np.isfinite(values)]
    limits = (known.min(), known.max()) if len(known) else (0, 0)
    place = grid.x[0], grid.y[-1], grid.cell, grid.cell
    with path.open("wb") as stream:
        stream.write(struct.pack("<4s2i", b"DSRB", 4, 1))
        stream.write(struct.pack("<4s3i8d", b"GRID", 72, *grid.shape, *place, *limits, 0, SURFER_BLANK))
        stream.write(struct.pack("<4si", b"DATA", 8 * values.size))
        for index, row in enumerate(values[::-1]):
            progress.report(index / grid.rows)
            stream.write(np.where(np.isfinite(row), row, SURFER_BLANK).astype("<f8").tobytes())


def write_grid(
    path: Path, grid: Grid, values: np.ndarray, crs: str | None, tags: dict[str, str], progress: Progress = SILENT
) -> None:
    """Write values (rows, columns), with NaN for none, in the format that the path's ending names.

    Only GeoTIFF keeps the tags. The others get their coordinate system in files beside them.
    """
    kind = file_kind(path, GRID_FORMATS)
    sidecar = f"{path.name}.aux.xml"
    with replacing(path) if kind == "GeoTIFF" else replacing_with_prj(path, crs) as temporary:
        if kind == "GeoTIFF":
            with own_rasterio():
                _write_geotiff(temporary, grid, values, crs, tags)
        else:
            write = {"XYZ": _write_xyz, "ESRI ASCII": _write_ascii, "Surfer": _write_surfer}[kind]
            write(temporary, grid, values, progress)
            if crs:
                temporary.with_name(sidecar).write_text(
                    f"<PAMDataset><SRS>{escape(crs_object(crs).to_wkt())}</SRS></PAMDataset>\n", "utf-8"
                )
    stale = [f"{path.name}.ovr", f"{path.name}.msk"]
    if kind == "GeoTIFF" or not crs:
        stale.append(sidecar)
    for name in stale:  # GDAL would apply them, though they describe the file that was there before
        path.with_name(name).unlink(missing_ok=True)

"""Telling what a dropped image or grid is, and guessing what it is for."""

import re
from pathlib import Path

import numpy as np

from reservoir_gis.formats.rasters.images import IMAGE_SUFFIXES, is_image
from reservoir_gis.formats.rasters.opening import grid_driver, open_grid, zeros_fill_gaps
from reservoir_gis.formats.recognition import Sample

RASTER_SUFFIXES = (*IMAGE_SUFFIXES, ".asc", ".grd", ".hgt")
_COMPANIONS = re.compile(r"\.(tfw|tifw|tiffw|jgw|jpgw|jpegw|pgw|pngw|wld|prj|ovr|msk|aux\.xml)$", re.IGNORECASE)
_EARLIER_WORDS = {"predam", "pre", "before", "original", "asli", "awal", "sebelum"}
_TERRAIN_WORDS = {"dem", "dtm", "dsm", "demnas", "srtm", "terrain", "lidar", "topo", "topografi", "medan"}


def without_companions(paths: list[Path]) -> list[Path]:
    """Return the paths once each, with a raster in place of its world file or another file that lies beside it.

    A .prj stands for a raster only if that is among the paths, since a shapefile or a drawing may share it.
    """

    def main(path: Path) -> Path:
        stem = _COMPANIONS.sub("", path.name).lower()
        if stem == path.name.lower() or not path.is_file():
            return path
        names = [stem + ending for ending in RASTER_SUFFIXES]
        if stem.endswith(RASTER_SUFFIXES):
            names.append(stem)
        near = paths if path.suffix.lower() == ".prj" else [*paths, *path.parent.iterdir()]
        return next((file for file in near if file.name.lower() in names), path)

    return list(dict.fromkeys(map(main, paths)))


def raster_kind(path: Path) -> str | None:
    """Return "image" or "grid", or None for any other file."""
    if is_image(path):
        return "image"
    return "grid" if grid_driver(Sample(path)) or path.suffix.lower() == ".hgt" else None


def likely_use(path: Path) -> str:
    """Return what a grid is likely to be: a "terrain", a "survey" or an "earlier" bed.

    A survey has no values on land, so it leaves gaps in its rectangle.
    """
    words = set(re.findall(r"[a-z]+", path.stem.lower()))
    with open_grid(path) as grid:
        if grid.content or grid.kind == "depth":
            return "survey"
        if words & _EARLIER_WORDS:
            return "earlier"
        if words & _TERRAIN_WORDS or path.suffix.lower() == ".hgt":
            return "terrain"
        rows = np.linspace(0, grid.file.height - 1, 12).astype(int).tolist()
        z = np.concatenate([grid.values(((row, row + 1), (0, grid.file.width))) for row in rows])
    return "terrain" if np.isfinite(z).mean() > 0.85 and not zeros_fill_gaps(z) else "survey"

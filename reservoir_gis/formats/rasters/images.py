"""Orthophotos, satellite scenes and scanned maps: the part that a project keeps of them.

An image is never warped. It stays in its own pixels and system, and each block is put in place when it is drawn.
"""

import math
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.crs.prj import read_prj
from reservoir_gis.formats.crs.systems import WGS84, datum_warning, parse_crs, reproject
from reservoir_gis.formats.libraries import own_rasterio
from reservoir_gis.formats.options import Frame
from reservoir_gis.formats.rasters.opening import grid_driver, transformed
from reservoir_gis.formats.recognition import Sample
from reservoir_gis.formats.side_files import parts_beside
from reservoir_gis.model.backdrops import BLOCK, Patch, level_shapes
from reservoir_gis.model.grid import box_corners
from reservoir_gis.model.limits import MAX_IMAGE_PIXELS
from reservoir_gis.support.errors import LimitError, ReservoirError
from reservoir_gis.support.files import reading
from reservoir_gis.support.findings import Finding, finding, once_each
from reservoir_gis.support.parallel import chunks, run_parallel
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import listing, number, tr

IMAGE_SUFFIXES = (".tif", ".tiff", ".jpg", ".jpeg", ".png")
KEPT_PIXELS = 32_000_000
AVERAGED_PIXELS = 100_000_000  # of more, pixels are picked, which is several times faster
_SETTINGS = {
    "GDAL_CACHEMAX": 160_000_000,  # it would take a twentieth of the computer's memory
    "GTIFF_IMPLICIT_JPEG_OVR": True,  # JPEG decodes at a half, a quarter or an eighth of its size in far less time
}
_DRIVERS = {b"\xff\xd8\xff": "JPEG", b"\x89PNG": "PNG"}


@dataclass(frozen=True)
class _Source:
    """A file, the rows and columns that are wanted of it, and the pixels of the whole."""

    path: Path
    crs: str | None
    rows: range
    columns: range
    whole: int

    @property
    def pixels(self) -> int:
        return len(self.rows) * len(self.columns)


def _driver(path: Path) -> str | None:
    sample = Sample(path)
    found = next((name for start, name in _DRIVERS.items() if sample.head.startswith(start)), None)
    return found or ("GTiff" if grid_driver(sample) == "GTiff" else None)


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    with reading(path, tr("an image")), own_rasterio():
        import rasterio

        with (
            rasterio.Env(**_SETTINGS),
            rasterio.open(path.resolve(), driver=_driver(path) or "GTiff") as file,
        ):
            yield file


def is_image(path: Path) -> bool:
    """Return whether the file holds colours. One band of plain bytes is taken for a grey picture."""
    with reading(path, tr("an image")):
        driver = _driver(path)
    if driver != "GTiff":
        return driver is not None
    with _opened(path) as file:
        grey = file.dtypes[0] == "uint8" and file.scales[0] == 1 and not file.units[0]
        coloured = any(each.name in ("red", "palette") for each in file.colorinterp)
        return grey or coloured or (file.count >= 3 and "int" in file.dtypes[0])


def _colour_bands(file: Any) -> list[int]:
    names = [each.name for each in file.colorinterp]
    if {"red", "green", "blue"} <= set(names):
        return [names.index(name) + 1 for name in ("red", "green", "blue")]
    return [1, 2, 3] if file.count >= 3 else [1]


def _system(file: Any, path: Path, frame: Frame, account: Account) -> str | None:
    crs = parse_crs(file.crs.to_wkt()) if file.crs else read_prj(parts_beside(path)(".prj"), account)
    if crs:
        return crs
    place = file.transform
    if abs(place.c) <= 180 and abs(place.f) <= 90 and abs(place.determinant) < 1e-6:
        account.add(finding("image-in-degrees"))
        return WGS84
    account.add(finding("image-without-crs"))
    return frame.input_crs or frame.crs


def _wanted(file: Any, crs: str | None, frame: Frame) -> tuple[range, range]:
    """Return the rows and columns in the frame's box, which may be none."""
    if frame.box is None:
        return range(file.height), range(file.width)
    corners = reproject(box_corners(frame.box), frame.crs, crs)
    if not np.isfinite(corners).all():
        return range(0), range(0)
    columns, rows = transformed(~file.transform, *corners.T)
    return (
        range(max(math.floor(rows.min()), 0), min(math.ceil(rows.max()), file.height)),
        range(max(math.floor(columns.min()), 0), min(math.ceil(columns.max()), file.width)),
    )


def _described(path: Path, frame: Frame, account: Account) -> _Source:
    with _opened(path) as file:
        if file.transform.is_identity or not 0 < abs(file.transform.determinant) < math.inf:
            message = tr(
                "{file} does not say where it lies. Put its world file (.jgw, .pgw or .tfw) beside it, or save it as "
                "a GeoTIFF with coordinates.",
                file=path.name,
            )
            raise ReservoirError(message)
        crs = _system(file, path, frame, account)
        account.add(*datum_warning(crs, np.array([[file.transform.c, file.transform.f]])))
        return _Source(path, crs, *_wanted(file, crs, frame), file.width * file.height)


def _sampled(source: _Source) -> np.ndarray:
    """Return some of the wanted values, if they are not bytes."""
    with _opened(source.path) as file:
        if file.dtypes[0] == "uint8":
            return np.empty(0)
        bands = _colour_bands(file)
        window = tuple((part.start, part.stop) for part in (source.rows, source.columns))
        values = file.read(bands, window=window, out_shape=(len(bands), 200, 200), masked=True).compressed()
        return values[np.isfinite(values) & (values != 0)]


def _strip(file: Any, window: Any, shape: tuple[int, int], limits: np.ndarray, average: bool) -> np.ndarray:
    """(4, rows, columns) bytes: red, green, blue and opacity."""
    from rasterio.enums import MaskFlags, Resampling

    names = [each.name for each in file.colorinterp]
    bands = _colour_bands(file)
    alpha = [names.index("alpha") + 1] if "alpha" in names[1:] else []
    how = Resampling.average if average and names[0] != "palette" else Resampling.nearest
    values = file.read(bands + alpha, window=window, out_shape=(len(bands + alpha), *shape), resampling=how)
    colours = values[: len(bands)]
    result = np.full((4, *shape), 255, np.uint8)
    if names[0] == "palette":
        table = np.zeros((np.iinfo(values.dtype).max + 1, 4), np.uint8)
        table[list(file.colormap(1))] = list(file.colormap(1).values())
        result[:] = table.T[:, values[0]]
    elif values.dtype == np.uint8:
        result[:3] = colours
    else:
        result[:3] = np.clip(np.nan_to_num((colours - limits[0]) * (255 / max(limits[1] - limits[0], 1e-9))), 0, 255)
        result[3, ~np.isfinite(colours[0]) | ~colours.any(axis=0)] = 0  # the border of a satellite scene
    if alpha:
        result[3] = values[-1] if values.dtype == np.uint8 else 255 * (values[-1] > 0)
    elif file.nodata is not None:
        result[3, (colours == file.nodata).all(axis=0)] = 0
    elif MaskFlags.per_dataset in file.mask_flag_enums[0]:
        result[3] = file.read_masks(1, window=window, out_shape=shape)
    return result


def _encoded(block: np.ndarray) -> bytes:
    """JPEG, or PNG where it is partly transparent."""
    if not block[3].any():
        return b""
    count, driver, options = (3, "JPEG", {"quality": 88}) if block[3].min() == 255 else (4, "PNG", {"zlevel": 1})
    with own_rasterio():
        import rasterio

        with rasterio.MemoryFile() as memory:
            with memory.open(driver, block.shape[2], block.shape[1], count, dtype="uint8", **options) as file:
                file.write(block[:count])
            return bytes(memory.read())


def _halved(pixels: np.ndarray) -> np.ndarray:
    if pixels.shape[1] % 2 or pixels.shape[2] % 2:
        pixels = np.pad(pixels, ((0, 0), (0, pixels.shape[1] % 2), (0, pixels.shape[2] % 2)), "edge")
    pairs = np.add(pixels[:, ::2], pixels[:, 1::2], dtype=np.uint16)
    return ((pairs[:, :, ::2] + pairs[:, :, 1::2] + 2) >> 2).astype(np.uint8)


def _blocks(strips: Iterator[np.ndarray], levels: int) -> list[bytes]:
    """Of every level. One strip is encoded while the next is read; they are never all in memory."""
    rows: list[Future[list[bytes]]] = []
    with ThreadPoolExecutor(1, thread_name_prefix="encoding") as encoder:
        for _ in range(levels):
            halves = []
            for strip in strips:
                wait(rows[:-1])
                parts = [strip[:, :, part] for part in chunks(strip.shape[2], BLOCK)]
                rows.append(encoder.submit(run_parallel, _encoded, parts))
                halves.append(_halved(strip))
            strips = iter([np.concatenate(halves[first : first + 2], axis=1) for first in range(0, len(halves), 2)])
    return [block for row in rows for block in row.result()]


def _patch(source: _Source, step: int, limits: np.ndarray, progress: Progress) -> Patch:
    """With `step` of the file's pixels, each way, to one that is kept."""
    step = min(step, len(source.rows), len(source.columns))
    top, left = (part.start // step * step for part in (source.rows, source.columns))
    rows = (source.rows.stop - top) // step
    columns = (source.columns.stop - left) // step
    with _opened(source.path) as file:
        from rasterio import Affine

        average = source.pixels <= AVERAGED_PIXELS and step > 1

        def strips() -> Iterator[np.ndarray]:
            for part in chunks(rows, BLOCK):
                progress.report(part.start / rows)
                window = (top + part.start * step, top + part.stop * step), (left, left + columns * step)
                yield _strip(file, window, (part.stop - part.start, columns), limits, average)

        blocks = _blocks(strips(), len(level_shapes(rows, columns)))
        place = file.transform @ Affine.translation(left, top) @ Affine.scale(step)
    data = np.frombuffer(b"".join(blocks), np.uint8)
    ends = np.cumsum([len(each) for each in blocks], dtype=np.int64)
    return Patch(source.crs, tuple(place)[:6], rows, columns, data, ends)


def _step(sources: list[_Source]) -> int:
    """A power of two, since overviews have those."""
    pixels = sum(source.pixels for source in sources)
    if pixels > MAX_IMAGE_PIXELS:
        message = tr(
            "{file} has {count} million pixels; the limit is {limit} million. Cut it to the reservoir, or save it "
            "with larger pixels.",
            file=listing([source.path.name for source in sources], 3),
            count=number(pixels / 1e6),
            limit=number(MAX_IMAGE_PIXELS / 1e6),
        )
        raise LimitError(message)
    return int(2 ** max(math.ceil(math.log(pixels / KEPT_PIXELS, 4)), 0))


def read_images(
    paths: list[Path], frame: Frame, progress: Progress = SILENT
) -> tuple[tuple[Patch, ...], list[Finding]]:
    """Read the part of the files that lies in the frame's box; all of them if none reaches it."""
    account = Account(paths[0].name)
    every = [_described(path, frame, account) for path in paths]
    sources = [source for source in every if source.pixels] or [
        _described(path, replace(frame, box=None), account) for path in paths
    ]
    step = _step(sources)
    if sum(source.pixels for source in sources) < sum(source.whole for source in every):
        account.add(finding("image-cut"))
    if step > 1:
        account.add(finding("image-coarsened", times=step))
    values = np.concatenate([_sampled(source) for source in sources])  # one stretch, so that the tiles match
    limits = np.percentile(values, [2, 98]) if len(values) else np.array([0.0, 255.0])
    patches = tuple(_patch(source, step, limits, progress.nth(n, len(sources))) for n, source in enumerate(sources))
    if not any(len(patch.data) for patch in patches):
        raise ReservoirError(tr("{file} is blank at the reservoir. Load another image.", file=paths[0].name))
    return patches, list(once_each(account.found))

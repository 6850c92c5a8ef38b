"""A simulated orthophoto of 20,000 x 20,000 pixels: the time until it shows, its memory, and panning over it.

The file is a tiled GeoTIFF with JPEG compression, as drone software writes it; with overviews, and without.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.measure import bar, open_window, survey_scope

SIDE, BLOCK = 20_000, 512


def write_photos(folder):
    """Every block holds the same rough ground, which is as slow to decode as any other."""
    import rasterio
    import scipy.ndimage

    noise = np.random.default_rng(0).normal(size=(BLOCK, BLOCK))
    rough = sum(size * scipy.ndimage.gaussian_filter(noise, size, mode="wrap") for size in (1, 4, 30))
    strip = np.tile(np.clip(np.reshape([90, 120, 70], (3, 1, 1)) + 40 * rough, 0, 255).astype(np.uint8), (1, 1, 40))
    place, plain = rasterio.Affine(0.25, 0, 585_000, 0, -0.25, 9_115_000), folder / "plain.tif"
    options = {"tiled": True, "blockxsize": BLOCK, "blockysize": BLOCK, "compress": "jpeg", "photometric": "ycbcr"}
    with rasterio.open(plain, "w", "GTiff", SIDE, SIDE, 3, "EPSG:32749", place, "uint8", **options) as file:
        for top in range(0, SIDE, BLOCK):
            part = strip[:, : SIDE - top, :SIDE]
            file.write(part, window=((top, top + part.shape[1]), (0, SIDE)))
    with rasterio.open(shutil.copy(plain, folder / "overviews.tif"), "r+") as file:
        file.build_overviews([2, 4, 8, 16, 32])
    return folder / "overviews.tif", plain


def megabytes(name):
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(name)) * 1024 / 1e6


def frame_time(window, wait):
    from PySide6.QtWidgets import QApplication

    frames, shown = [], []
    connection = window.canvas.renderer.frameSwapped.connect(lambda: shown.append(True))
    for step in range(40):
        start = time.perf_counter()
        shown.clear()
        window.canvas.set_view(window.canvas.view.panned(*((3, 2) if step < 20 else (-3, -2))))
        while not shown:
            QApplication.processEvents()
        frames.append(time.perf_counter() - start)
    window.canvas.renderer.disconnect(connection)
    wait()
    return np.median(frames)


def measure(photo):
    from reservoir_gis.model.project import Project
    from reservoir_gis.workflows.mapping.maps import make_map

    scope = survey_scope(10_000, method="idw", cell=10)
    window, wait = open_window()
    window.canvas.setFixedSize(1200, 800)
    window.context.document.open(Project.of(scope.with_survey(bed=make_map(scope))))
    wait()
    bare, before = frame_time(window, wait), megabytes("VmRSS")
    Path("/proc/self/clear_refs").write_text("5")  # the peak counts from here
    start, processor = time.perf_counter(), time.process_time()
    window.importer.open_files([photo])
    wait()
    taken, processor = time.perf_counter() - start, time.process_time() - processor
    assert window.canvas.scene.under
    bar(f"{photo.stem}: from the drop until it shows", taken, "s", at_most=3, detail=f"{processor:.2f} s of processor")
    bar(f"{photo.stem}: memory added at the peak", megabytes("VmHWM") - before, "MB", at_most=500)
    ratio = frame_time(window, wait) / bare
    bar(f"{photo.stem}: panning, over that without it", ratio, "x", at_most=1.5, detail=f"{1000 * bare:.0f} ms without")
    window.context.jobs.close()
    os._exit(0)


if sys.argv[1:]:
    measure(Path(sys.argv[1]))
with tempfile.TemporaryDirectory() as folder:
    for photo in write_photos(Path(folder)):
        subprocess.run([sys.executable, "-m", "benchmarks.bench_rasters", photo], check=True)

"""A grid as a survey: the centres of its cells, as a table of soundings."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.crs.systems import reproject
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.rasters.opening import (
    FLAT_SHARE,
    OpenGrid,
    grid_driver,
    open_grid,
    transformed,
    zeros_fill_gaps,
)
from reservoir_gis.formats.recognition import Reader
from reservoir_gis.formats.tables.cells import ColumnCells
from reservoir_gis.formats.tables.layout import Layout
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

MOST_CELLS = 60_000
STRIP_CELLS = 2_000_000
MARGIN = 0.05  # of the boundary's size: the banks beyond it shape the bed at the shore

Part = tuple[range, range]  # rows and columns


class GridTable(SourceTable):
    """The centres of a grid's cells, as a table.

    `is_own_file` is whether its tags say what its values are. `reread` reads it anew for a boundary, if it was thinned.
    """

    def __init__(self, name: str, columns: dict[str, np.ndarray], crs: str | None, is_own_file: bool) -> None:
        cells = ColumnCells(list(columns.values()), np.arange(len(columns["x"])) + 1)
        super().__init__(name, cells, Layout(0, tuple(columns), tuple(columns), headed=True))
        self.crs = crs
        self.positioned = True
        self.is_own_file = is_own_file
        self.reread: Callable[[Frame, Progress], GridTable] | None = None

    def for_frame(self, options: ImportOptions, frame: Frame, progress: Progress) -> tuple["GridTable", ImportOptions]:
        """Return the table and the options to read it with.

        Of a wide terrain model, it is the part around the boundary. Options that were meant for another file give way.
        """
        table = self.reread(frame, progress) if self.reread and frame.box and not options.crs else self
        if self.is_own_file:
            options = replace(options, columns=None, z=None, z_unit=None, crs=self.crs or options.crs)
        return table, options


def _around(file: Any, crs: str | None, frame: Frame) -> Part:
    """Return the cells in and near the boundary's box; all of them if there is none, or if the grid misses it."""
    whole = range(file.height), range(file.width)
    if frame.box is None:
        return whole
    low, high = np.reshape(frame.box, (2, 2))
    margin = MARGIN * (high - low)
    low, high = low - margin, high + margin
    corners = np.array([(x, y) for x in (low[0], high[0]) for y in (low[1], high[1])])
    corners = reproject(corners, frame.crs, crs or frame.input_crs or frame.crs)
    if not np.isfinite(corners).all():
        return whole
    columns, rows = transformed(~file.transform, *corners.T)
    down, across = (
        range(max(math.floor(at.min()), 0), min(math.ceil(at.max()), size))
        for at, size in ((rows, file.height), (columns, file.width))
    )
    return (down, across) if down and across else whole


def _strips(grid: OpenGrid, part: Part, progress: Progress) -> Iterator[tuple[int, np.ndarray]]:
    """Yield each strip's first row, and its values with NaN for none. A large grid is never in memory as a whole."""
    rows, columns = part
    height = max(STRIP_CELLS // len(columns), 1)
    for first in rows[::height]:
        progress.report((first - rows.start) / len(rows))
        window = (first, min(first + height, rows.stop)), (columns.start, columns.stop)
        yield first, grid.values(window)


def _every(cells: range, step: float) -> np.ndarray:
    return cells.start + np.arange(min(step, len(cells)) / 2, len(cells), step).astype(int)


def _centres(grid: OpenGrid, part: Part, progress: Progress) -> tuple[np.ndarray, np.ndarray, bool]:
    """Positions (n, 2), values, and whether they were thinned. Cells are picked, since means would flatten the bed."""
    file = grid.file
    account = grid.account
    count = sum(int(np.isfinite(values).sum()) for _, values in _strips(grid, part, progress.nth(0, 2)))
    step = max(math.sqrt(count / MOST_CELLS), 1.0)
    rows, columns = (_every(cells, step) for cells in part)
    z = np.concatenate(
        [
            values[np.ix_(rows[(rows >= first) & (rows < first + len(values))] - first, columns - part[1].start)]
            for first, values in _strips(grid, part, progress.nth(1, 2))
        ]
    )
    down, across = np.nonzero(np.isfinite(z))
    if not len(down):
        raise ReservoirError(
            tr("{file} has no cell with a value at the reservoir. Load another grid.", file=account.file)
        )
    thinned = step > 1
    if thinned:
        account.add(finding("grid-thinned", count=len(down), cells=count))
    else:
        account.add(finding("grid-read"))
    xy = np.column_stack(transformed(file.transform, columns[across] + 0.5, rows[down] + 0.5))
    return xy, z[down, across], thinned


def _measured(z: np.ndarray, account: Account) -> np.ndarray:
    """Return which values are of the ground.

    Zeros far below all else fill gaps; another flat may be a water surface.
    """
    keep = np.ones(len(z), bool)
    if zeros_fill_gaps(z):
        account.add(finding("grid-zeros", count=(z == 0).sum()))
        keep = z != 0
    values, counts = np.unique(z[keep], return_counts=True)
    if (share := counts.max() / counts.sum()) > FLAT_SHARE:
        account.add(finding("grid-flat", share=round(100 * share), value=values[counts.argmax()]))
    return keep


def _foreign_heading(grid: OpenGrid) -> str:
    """A bare z, like that of a table, unless the band or the coordinate system says more."""
    name = grid.kind or "z"
    return f"{name} ({grid.unit})" if grid.unit else name


def _own_columns(z: np.ndarray, tags: dict[str, str]) -> dict[str, np.ndarray]:
    if tags["CONTENT"] == "bed":
        return {"elevation (m)": z}
    level = float(tags["WATER_LEVEL"])
    return {"elevation (m)": level - z, "water level (m)": np.full(len(z), level)}


def _inherited(found: tuple[Finding, ...]) -> list[Finding]:
    return [finding("grid-in-doubt", text=replace(each, places=())) for each in found if each.weight == "doubt"]


def read_grid(path: Path, frame: Frame, progress: Progress) -> GridTable:
    """Read the cells in and near the frame's box as a table, thinned to about `MOST_CELLS` rows."""
    with open_grid(path) as grid:
        grid.require_bed()
        account = grid.account
        unit_doubt = None
        xy, z, thinned = _centres(grid, _around(grid.file, grid.crs, frame), progress)
        if grid.content:
            values = _own_columns(z, grid.tags)
            account.add(*_inherited(grid.map_findings))
        else:
            keep = _measured(z, account)
            account.add(*grid.guesses())
            unit_doubt = grid.unit_doubt
            xy = xy[keep]
            values = {_foreign_heading(grid): z[keep]}
    table = GridTable(path.name, {"x": xy[:, 0], "y": xy[:, 1]} | values, grid.crs, bool(grid.content))
    table.findings = account.found
    table.unit_doubt = unit_doubt
    if thinned:
        table.reread = partial(read_grid, path)
    return table


GRID = Reader(
    "Grid",
    (".tif", ".tiff", ".asc", ".grd"),
    lambda sample: grid_driver(sample) is not None,
    lambda path, progress: [read_grid(path, Frame(), progress)],
)

"""Adding breaklines: walls and open ends on the boundary, dikes on the land, and a thalweg."""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import shapely
import shapely.ops

from reservoir_gis.formats.crs.systems import reproject_shapes
from reservoir_gis.formats.readers import open_layer
from reservoir_gis.model.boundary import Breakline
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr


def stretch_between(boundary: shapely.MultiPolygon, a: np.ndarray, b: np.ndarray) -> shapely.Geometry:
    """Return the shorter way along the boundary between the places that are nearest to two points."""
    points = shapely.points([a, b])
    rings = shapely.get_rings(shapely.get_parts(boundary))
    ring = shapely.LineString(rings[np.argmin(shapely.distance(rings, points[0]))])
    start, end = sorted(shapely.line_locate_point(ring, points))
    if start == end:
        raise ReservoirError(tr("Click the two ends of the wall, on the boundary."))
    spans = [(start, end)] if end - start <= ring.length / 2 else [(end, ring.length), (0, start)]
    return shapely.MultiLineString([shapely.ops.substring(ring, *span) for span in spans if span[0] < span[1]])


def with_breakline(scope: Scope, kind: Breakline, lines: shapely.Geometry) -> Scope:
    """Return the scope with more lines of one kind."""
    breaklines = scope.reservoir.breaklines
    old = getattr(breaklines, kind)
    parts = shapely.get_parts([lines] if old is None else [old, lines])
    merged = shapely.multilinestrings(parts[shapely.length(parts) > 0])
    return scope.with_reservoir(breaklines=replace(breaklines, **{kind.value: merged}))


def with_breakline_file(scope: Scope, kind: Breakline, path: Path) -> Scope:
    """Return the scope with a file's lines as walls or as a thalweg.

    Walls need only run near the boundary: each line marks the stretch between its ends. With a terrain, each also
    stands on the land as a dike, and one that keeps clear of the water does only that.
    """
    reservoir = scope.reservoir
    boundary = reservoir.boundary.shape
    terrain = reservoir.terrain if kind == Breakline.WALL else None
    features = open_layer(path)[0]
    if boundary is None and terrain is None:
        raise ReservoirError(tr("Load a boundary first."))
    if features.kind != "lines":
        raise ReservoirError(tr("{file} holds no lines.", file=path.name))
    source = features.crs or reservoir.coordinates.input_crs
    shapes = reproject_shapes(shapely.force_2d(features.shapes), source, reservoir.crs)
    for line in shapely.get_parts(shapes[shapely.get_dimensions(shapes) == 1]):
        if terrain and line.intersects(shapely.box(*terrain.grid.bounds)):
            scope = with_breakline(scope, Breakline.DIKE, line)
            if boundary is None or line.distance(boundary) > terrain.grid.cell:
                continue
        if boundary is None or not line.distance(boundary) < 0.02 * boundary.length:
            raise ReservoirError(
                tr("A line of {file} lies far from the reservoir. Check its coordinate system.", file=path.name)
            )
        if kind != Breakline.WALL:
            scope = with_breakline(scope, kind, line)
            continue
        for start, end in pairwise(shapely.get_coordinates(line)):
            with suppress(ReservoirError):  # a piece that runs straight at the shore marks nothing
                scope = with_breakline(scope, kind, stretch_between(boundary, start, end))
    return scope

"""Range lines: from a field book to positions, and from monuments to an outline."""

from dataclasses import dataclass

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.outline import polygons_in
from reservoir_gis.model.ranges import FieldBook, Monument, Range, name_key
from reservoir_gis.model.soundings import Soundings, downward
from reservoir_gis.model.units import METRES


def range_ends(monuments: tuple[Monument, ...], ranges: tuple[Range, ...]) -> np.ndarray:
    """Return each range's start and end (n, 2, 2). NaN if a monument is unknown, or both stand in one place."""
    places = {name_key(monument.name): (monument.x, monument.y) for monument in monuments}
    found = [[places.get(name_key(name), (None, None)) for name in (line.start, line.end)] for line in ranges]
    ends = np.array(found, float).reshape(-1, 2, 2)
    ends[~(lengths_of(ends) > 0)] = np.nan
    return ends


def lengths_of(ends: np.ndarray) -> np.ndarray:
    """Return the lengths (n,), in metres, of ranges with the ends (n, 2, 2)."""
    return np.hypot(*(ends[:, 1] - ends[:, 0]).T)


def range_numbers(book: FieldBook, ranges: tuple[Range, ...]) -> np.ndarray:
    """Return the index (rows,) of each row's range among the ranges; -1 if it is not there."""
    places = {name_key(line.name): place for place, line in enumerate(ranges)}
    by_name = {name: places.get(name_key(name), -1) for name in set(book.range)}
    return np.array([by_name[name] for name in book.range], np.int32)


def distances_along(book: FieldBook) -> np.ndarray:
    """Return each row's metres from the start monument: as measured, or by the sine rule from a sextant fix."""
    alpha = np.radians(book.alpha)
    beta = np.radians(book.beta)
    possible = (alpha > 0) & (alpha + beta <= np.pi)
    fixed = np.divide(
        book.baseline * np.sin(alpha + beta), np.sin(alpha), out=np.full(len(book), np.nan), where=possible
    )
    measured = book.distance - np.nan_to_num(book.origin)
    return np.where(np.isnan(measured), fixed, measured) * METRES[book.distance_unit]


@dataclass(frozen=True, eq=False)
class Placed:
    """The soundings of a book, and the row that each comes from."""

    soundings: Soundings
    rows: np.ndarray


def place_book(book: FieldBook, monuments: tuple[Monument, ...], ranges: tuple[Range, ...], level: float) -> Placed:
    """Return the soundings of a field book. Depths hang from `level`. Rows that cannot be placed are passed over."""
    line = range_numbers(book, ranges)
    along = distances_along(book)
    ends = np.concatenate([range_ends(monuments, ranges), np.full((1, 2, 2), np.nan)])[line]
    xy = ends[:, 0] + (along / lengths_of(ends))[:, None] * (ends[:, 1] - ends[:, 0])
    z = book.value * METRES[book.value_unit]
    if book.kind == "depth":
        z = level - downward(z) * z
    rows = np.flatnonzero(np.isfinite(xy[:, 0] + z))
    attributes = {"point": book.point} if any(book.point) else {}
    names = tuple(each.name for each in ranges)
    soundings = Soundings(xy, z, line, line_names=names, attributes=attributes | {"distance": along.round(3)})
    return Placed(soundings.take(rows), rows)


def neighbouring(middles: np.ndarray) -> list[tuple[int, int, float]]:
    """Return the pairs of adjacent ranges, with their distance, from the ranges' middles (n, 2).

    They form a minimum spanning tree, which follows bends and branches in any numbering.
    """
    tree = scipy.sparse.csgraph.minimum_spanning_tree(scipy.spatial.distance.cdist(middles, middles) + 1e-6).tocoo()
    return list(zip(tree.row, tree.col, tree.data))


def datum_steps(soundings: Soundings) -> list[tuple[int, int, float]]:
    """Return the adjacent ranges whose levels differ by far more than the relief along a range.

    Each is the two ranges' numbers and the step in metres, the largest step first.
    """
    line = soundings.line
    assert line is not None
    numbers = np.unique(line)
    if len(numbers) < 3:
        return []
    middles = np.column_stack([scipy.ndimage.median(axis, line, numbers) for axis in soundings.xy.T])
    levels = np.asarray(scipy.ndimage.median(soundings.z, line, numbers))
    relief = scipy.ndimage.maximum(soundings.z, line, numbers) - levels
    steps = []
    for one, other, _ in neighbouring(middles):
        step = abs(levels[one] - levels[other])
        if step > 30 + 5 * max(relief[one], relief[other]):
            steps.append((numbers[one], numbers[other], step))
    return sorted(steps, key=lambda found: -found[2])


def ring_of_monuments(ends: np.ndarray) -> shapely.MultiPolygon | None:
    """Return the outline through the ends (n, 2, 2) of the ranges; None if they enclose nothing."""
    ends = ends[np.isfinite(ends[:, 0, 0])]
    if len(ends) < 2:
        return None
    reaches = [
        shapely.multipoints(ends[[a, b]].reshape(4, 2)).convex_hull for a, b, _ in neighbouring(ends.mean(axis=1))
    ]
    whole = shapely.union_all(
        [shapely.Polygon(part.exterior) for part in polygons_in(shapely.union_all(reaches)).geoms]
    )
    return polygons_in(whole) if whole.area > 0 else None

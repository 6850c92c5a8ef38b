"""Simulated reservoirs: a flooded valley with tributaries, its range lines, and silt."""

from dataclasses import dataclass

import numpy as np
import scipy
import shapely
from shapely import MultiPolygon

from reservoir_gis.compute.geometry.contours import contour_band
from reservoir_gis.compute.geometry.outline import inside, polygons_in
from reservoir_gis.model.grid import Grid, cell_centres, sample
from reservoir_gis.model.soundings import Soundings


@dataclass(frozen=True)
class Shape:
    """The form of a valley, in metres. A `sharpness` of 1 gives V-shaped valleys, and 2 gives U-shaped ones."""

    length: float = 4600.0
    depth: float = 52.0
    half_width: float = 330.0
    tributaries: int = 7
    sharpness: float = 1.35
    roughness: float = 1.0
    level: float = 183.0
    dam: tuple[float, float] = (590_000.0, 9_112_000.0)
    cell: float = 10.0


@dataclass(frozen=True, eq=False)
class Valley:
    """A flooded valley with its bed `z` (rows, columns).

    `rivers` are (k, 3): x, y and the depth of the valley floor, from the mouth upstream.
    """

    shape: Shape
    grid: Grid
    z: np.ndarray
    shoreline: MultiPolygon
    rivers: list[np.ndarray]


def smooth_noise(random: np.random.Generator, size: tuple[int, ...], scale: float) -> np.ndarray:
    """Return smooth noise of unit spread and the shape `size`, with features about `scale` samples across."""
    spectrum = scipy.ndimage.fourier_gaussian(np.fft.fftn(random.normal(size=size)), scale)
    values = np.fft.ifftn(spectrum).real
    return (values - values.mean()) / values.std()


def _river(random: np.random.Generator, start: np.ndarray, heading: float, length: float) -> np.ndarray:
    steps = int(length * 1.15 / 10)
    along = np.arange(steps) * 10.0
    meander = np.sin(along / random.uniform(200, 300) + random.uniform(0, 6))
    bends = 0.5 * meander + 0.3 * smooth_noise(random, (steps,), 12)
    angle = heading + bends * np.minimum(along / 350, 1)
    xy = start[:2] + 10 * np.cumsum(np.column_stack([np.cos(angle), np.sin(angle)]), axis=0)
    return np.column_stack([xy, start[2] * (1 - along / length) * (1 + 0.35 * np.minimum(along / length, 1))])


def _rivers(random: np.random.Generator, shape: Shape) -> list[np.ndarray]:
    rivers = [_river(random, np.array([*shape.dam, shape.depth]), 2.75, shape.length)]
    for index, share in enumerate(np.linspace(0.14, 0.7, shape.tributaries)):
        parent = rivers[0]
        side = (-1) ** index
        reach = shape.length * random.uniform(0.22, 0.5) * (1 - 0.7 * share)
        for _ in range(2 if reach > 0.22 * shape.length else 1):
            at = int(len(parent) * share / 1.15)
            dx, dy = parent[at + 1, :2] - parent[at, :2]
            parent = _river(random, parent[at], np.arctan2(dy, dx) + side * random.uniform(0.8, 1.25), reach)
            rivers.append(parent)
            share = random.uniform(0.35, 0.55)
            side = -side
            reach = reach * 0.5
    return rivers


def simulate_valley(seed: int, shape: Shape = Shape()) -> Valley:
    """Return a dammed valley with tributaries and an island. The same seed gives the same valley."""
    random = np.random.default_rng(seed)
    rivers = _rivers(random, shape)
    every = np.concatenate(rivers)
    margin = 2 * shape.half_width
    grid = Grid.covering((*(every[:, :2].min(axis=0) - margin), *(every[:, :2].max(axis=0) + margin)), shape.cell)
    xy = cell_centres(grid, *np.indices(grid.shape).reshape(2, -1))

    def noise(metres: float) -> np.ndarray:
        return smooth_noise(random, grid.shape, metres / shape.cell).ravel()

    spurs = np.exp(shape.roughness * (0.2 * noise(130) + 0.11 * noise(50) + 0.035 * noise(20)))
    floors = []
    for index, river in enumerate(rivers):
        distance, at = scipy.spatial.cKDTree(river[:, :2]).query(xy, distance_upper_bound=3 * margin, workers=-1)
        floor = scipy.ndimage.gaussian_filter(np.r_[river[:, 2], 0][at].reshape(grid.shape), 3).ravel()
        across = np.minimum(distance, 3 * margin) * spurs / (shape.half_width * (0.7 if index else 1))
        floors.append(floor - shape.depth * across**shape.sharpness)
    softness = shape.depth / 35
    depth = softness * scipy.special.logsumexp(np.array(floors) / softness, axis=0)

    # A knoll beside the main valley stands out of the water as an island.
    main = rivers[0]
    at = len(main) // 5
    dx, dy = (main[at + 1, :2] - main[at, :2]) / 10
    spots = main[at, :2] + np.outer([0.5, -0.5], [-dy, dx]) * shape.half_width
    spot = spots[np.argmax(sample(grid, depth.reshape(grid.shape), spots))]
    knoll = np.exp(-((np.hypot(*(xy - spot).T) * spurs / (0.3 * shape.half_width)) ** 2))
    depth += knoll * (-0.25 * shape.depth - depth)

    # The dam is a straight embankment across the mouth.
    upstream = (main[20, :2] - main[0, :2]) / np.hypot(*(main[20, :2] - main[0, :2]))
    face = ((xy - main[0, :2]) @ upstream) / 2.5
    depth = np.where(np.hypot(*(xy - main[0, :2]).T) < 3 * margin, np.minimum(depth, face), depth)
    z = shape.level - depth.reshape(grid.shape)
    pools = contour_band(grid, z, z.min() - 1, shape.level, shapely.box(*grid.bounds))
    lake = max(pools.geoms, key=lambda pool: pool.area)
    return Valley(shape, grid, z, polygons_in(lake.simplify(0.2)), rivers)


def range_lines(valley: Valley, spacing: float) -> list[np.ndarray]:
    """Return lines (2, 2) from bank to bank, square to each river, that do not crowd or cross one another."""
    water = valley.shoreline
    lines: list[shapely.LineString] = []
    for river in valley.rivers:
        at = 14
        while at < len(river) - 12:
            dx, dy = river[at + 12, :2] - river[at - 12, :2]
            reach = np.array([-dy, dx]) / np.hypot(dx, dy) * 4 * valley.shape.half_width
            cut = shapely.LineString([river[at, :2] - reach, river[at, :2] + reach]).intersection(water)
            own = [part for part in shapely.get_parts(cut) if part.distance(shapely.Point(river[at, :2])) < 1]
            fits = own and 40 < own[0].length < 4.5 * valley.shape.half_width
            if fits and all(own[0].distance(line) > 0.3 * spacing for line in lines):
                lines.append(own[0])
                at += int(spacing / 10) - 3
            at += 3
    return [shapely.get_coordinates(line)[[0, -1]] for line in lines]


def silted(valley: Valley, thickness: float) -> np.ndarray:
    """Return the bed (rows, columns) under silt, which fills the floors first: about `thickness` metres at most."""
    depth = np.maximum(valley.shape.level - valley.z, 0)
    window = int(1.2 * valley.shape.half_width / valley.shape.cell)
    deepest = scipy.ndimage.gaussian_filter(scipy.ndimage.maximum_filter(depth, window), window / 3)
    ceiling = deepest - np.minimum(thickness * (0.6 + 0.4 * deepest / valley.shape.depth), 0.45 * deepest)
    ponded = np.logaddexp(0, depth - ceiling) * np.minimum(depth / 5, 1)
    return valley.z + np.minimum(0.9 * ponded + 0.12 * thickness * np.tanh(depth / 15), 0.9 * depth)


def sound(valley: Valley, z: np.ndarray, lines: list[np.ndarray], seed: int, step: float = 8.0) -> Soundings:
    """Return soundings of the bed `z`, `step` metres apart along lines (2, 2) in the water, with 5 cm of noise."""
    random = np.random.default_rng(seed)
    tracks = []
    for start, end in lines:
        length = np.hypot(*(end - start))
        tracks.append(start + np.outer(np.arange(random.uniform(1, step), length, step) / length, end - start))
    xy = np.concatenate(tracks)
    line = np.repeat(np.arange(len(lines), dtype=np.int32), list(map(len, tracks)))
    measured = np.round(sample(valley.grid, z, xy) + random.normal(0, 0.05, len(xy)), 2)
    return Soundings(xy, measured, line).take(inside(valley.shoreline, xy))

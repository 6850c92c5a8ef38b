"""Simulated reservoirs of several kinds, whose beds are known everywhere."""

import heapq
from dataclasses import dataclass

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.contours import contour_band
from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.compute.geometry.outline import polygons_in
from reservoir_gis.compute.simulation.valleys import Shape, Valley, range_lines, simulate_valley, smooth_noise, sound
from reservoir_gis.model.grid import Grid, cell_centres
from reservoir_gis.model.soundings import Soundings

LEVEL = 100.0


@dataclass
class Case:
    name: str
    soundings: Soundings
    shoreline: shapely.MultiPolygon
    level: float | None
    xy: np.ndarray
    z: np.ndarray
    volume: float | None
    peers: dict


def eroded_terrain(random, size=110, steps=25):
    """Uplift against stream-power erosion and creep, draining through one outlet. Also the drainage tree."""
    z, outlet = smooth_noise(random, (size, size), 5) + np.arange(size) / 40, size // 2 * size
    softness = np.exp(0.35 * smooth_noise(random, z.shape, 9)).ravel()
    for _ in range(steps):
        flat, receiver, order, heap = z.ravel().tolist(), {outlet: outlet}, [], [(0.0, outlet)]
        while heap:
            height, cell = heapq.heappop(heap)
            order.append(cell)
            row, column = divmod(cell, size)
            for r in range(max(row - 1, 0), min(row + 2, size)):
                for c in range(max(column - 1, 0), min(column + 2, size)):
                    if r * size + c not in receiver:
                        receiver[r * size + c] = cell
                        heapq.heappush(heap, (max(flat[r * size + c], height + 1e-6), r * size + c))
        area, flat[outlet] = np.ones(size * size), 0.0
        for cell in order[:0:-1]:
            area[receiver[cell]] += area[cell]
        for cell, power in zip(order[1:], (0.6 * softness * area**0.5)[order[1:]].tolist()):
            flat[cell] = (flat[cell] + 1 + power * flat[receiver[cell]]) / (1 + power)
        z = scipy.ndimage.gaussian_filter(np.reshape(flat, z.shape), 0.5) + 0.05 * random.normal(size=z.shape)
    return z, receiver, area


def flooded(grid, z, shape, rivers=()):
    pools = contour_band(grid, z, z.min() - 1, LEVEL, shapely.box(*grid.bounds))
    return Valley(shape, grid, z, polygons_in(max(pools.geoms, key=lambda pool: pool.area).simplify(0.2)), list(rivers))


def eroded_valley(seed, share):
    random = np.random.default_rng(seed)
    coarse, receiver, area = eroded_terrain(random)
    z = scipy.ndimage.zoom(scipy.ndimage.gaussian_filter(coarse, 0.7), 5, order=3, grid_mode=True, mode="nearest")
    z = LEVEL + 45 * (z - np.quantile(z, share)) / (np.quantile(z, share) - np.quantile(z, 0.002))
    grid = Grid(0.0, 4400.0, 8.0, *z.shape)
    edge = np.minimum.outer(*(np.minimum(np.arange(n), np.arange(n)[::-1]) * 8.0 for n in z.shape))
    z = np.maximum(z, LEVEL + (30 - edge) / 2.5)  # embankments
    rivers, seen = [], set()
    heads = [cell for cell in receiver if 50 <= area[cell] < 90]
    for head in sorted(heads, key=lambda cell: -(cell % len(coarse))):
        path = [head]
        while path[-1] not in seen and receiver[path[-1]] != path[-1]:
            seen.add(path[-1])
            path.append(receiver[path[-1]])
        if len(path) > 8:
            xy = cell_centres(Grid(0.0, 4400.0, 40.0, *coarse.shape), *np.divmod(path[::-1], len(coarse)))
            rivers.append(scipy.ndimage.gaussian_filter1d(scipy.ndimage.zoom(xy, (4, 1), order=1), 5, axis=0))
    return flooded(grid, z, Shape(level=LEVEL, half_width=400), sorted(rivers, key=len, reverse=True))


def lake(seed, depth):
    """A flat-floored lake with shelves and hollows that its shore does not foretell."""
    random, grid = np.random.default_rng(seed), Grid(0.0, 2400.0, 6.0, 400, 400)
    x, y = np.meshgrid(np.linspace(-1, 1, 400), np.linspace(-1, 1, 400))
    bowl = (
        1
        - np.hypot(1.3 * x, 1.9 * y)
        + 0.13 * smooth_noise(random, grid.shape, 22)
        + 0.02 * smooth_noise(random, grid.shape, 6)
    )
    relief = np.exp(0.25 * smooth_noise(random, grid.shape, 25) + 0.05 * smooth_noise(random, grid.shape, 6))
    return flooded(grid, LEVEL - depth * np.tanh(2.5 * bowl * relief**2) * relief, Shape(level=LEVEL))


def straight_lines(valley, spacing, bearing, zigzag=False):
    middle, direction = np.array(valley.shoreline.centroid.coords[0]), np.radians(bearing)
    along, across = np.array([np.sin(direction), np.cos(direction)]), np.array([np.cos(direction), -np.sin(direction)])
    tilts = [0.13 * zigzag * (-1) ** n * across for n in range(60)]
    return [
        middle + (n - 30) * spacing * across + np.outer([-3000, 3000], along + tilt) for n, tilt in enumerate(tilts)
    ]


def surveyed(name, valley, lines):
    water = centres_inside(valley.grid, valley.shoreline)
    rows, columns = np.random.default_rng(0).permutation(np.argwhere(water))[:6000].T
    level, xy = valley.shape.level, cell_centres(valley.grid, rows, columns)
    volume = float((level - valley.z[water]).sum() * valley.grid.cell**2)
    return Case(
        name, sound(valley, valley.z, lines, 0), valley.shoreline, level, xy, valley.z[rows, columns], volume, {}
    )


def simulated_cases():
    for seed, share, spacing in ((1, 0.22, 300), (2, 0.35, 400), (3, 0.15, 250)):
        valley = eroded_valley(seed, share)
        yield surveyed(f"eroded {seed}", valley, range_lines(valley, spacing))
    valley = eroded_valley(4, 0.3)
    yield surveyed("eroded, parallel lines", valley, straight_lines(valley, 350, 20))
    for name, seed, shape in (
        ("V valley", 1, Shape(sharpness=1.1, roughness=1.4)),
        ("U valley", 2, Shape(sharpness=2.2, depth=30)),
    ):
        valley = simulate_valley(seed, shape)
        yield surveyed(name, valley, range_lines(valley, 350))
    for name, seed, depth, zigzag in (("shallow lake", 1, 3, False), ("lake, zigzag", 2, 12, True)):
        valley = lake(seed, depth)
        yield surveyed(name, valley, straight_lines(valley, 200, 5, zigzag))

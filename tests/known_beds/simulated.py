"""Simulated reservoirs, whose beds are known everywhere. Nothing here uses the program.

A bed is a formula, roughened by seeded waves. Its volume comes from a quadrature far finer than any map in the tests.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely

LEVEL = 100.0  # of the water, and of the shoreline
NOISE = 0.05  # the standard deviation of a sounding, in metres
PING_SPACING = 20.0
QUADRATURE_CELL = 4.0

Field = Callable[[np.ndarray, np.ndarray], np.ndarray]  # of x and y, in metres


@dataclass(frozen=True)
class SimulatedBed:
    """A `shore` at LEVEL, and the `depth` in metres at any x and y within it."""

    shore: shapely.Polygon
    depth: Field

    def quadrature_points(self) -> np.ndarray:
        """Return positions (n, 2) all over the water, each of which stands for a square of QUADRATURE_CELL."""
        west, south, east, north = self.shore.bounds
        x, y = np.meshgrid(np.arange(west, east, QUADRATURE_CELL), np.arange(south, north, QUADRATURE_CELL))
        wet = shapely.contains_xy(self.shore, x, y)
        return np.column_stack([x[wet], y[wet]])

    def volume(self) -> float:
        """Return the water below LEVEL in m³, by the midpoint rule."""
        x, y = self.quadrature_points().T
        return float(self.depth(x, y).sum() * QUADRATURE_CELL**2)

    def survey(self, lines: int, seed: int, offset: float = 0.5) -> np.ndarray:
        """Return x, y and elevation (n, 3) along lines that run north. The first is `offset` of a gap from the west."""
        west, south, east, north = self.shore.bounds
        eastings = west + (np.arange(lines) + offset) * (east - west) / lines
        x, y = np.meshgrid(eastings, np.arange(south, north, PING_SPACING), indexing="ij")
        wet = shapely.contains_xy(self.shore, x, y)
        noise = np.random.default_rng(seed).normal(0, NOISE, wet.sum())
        return np.column_stack([x[wet], y[wet], LEVEL - self.depth(x[wet], y[wet]) + noise])

    def silted(self, share: float, seed: int) -> "SimulatedBed":
        """Return the bed after it has lost about a share of its depth, unevenly. A negative share is scour."""
        patches = waves(np.random.default_rng(seed))
        return SimulatedBed(self.shore, lambda x, y: self.depth(x, y) * (1 - share * np.exp(0.4 * patches(x, y))))


def waves(random: np.random.Generator, count: int = 24) -> Field:
    """Return a random field of mean 0 and variance 1: plane waves from 150 m to 1,500 m long, the long ones higher."""
    lengths = np.geomspace(150, 1500, count)
    directions = random.uniform(0, 2 * np.pi, count)
    phases = random.uniform(0, 2 * np.pi, count)
    heights = np.sqrt(2 * lengths / lengths.sum())

    def field(x, y):
        total = np.zeros(np.shape(x))
        for length, direction, phase, height in zip(lengths, directions, phases, heights):
            along = x * np.cos(direction) + y * np.sin(direction)
            total += height * np.cos(2 * np.pi * along / length + phase)
        return total

    return field


def lake(seed: int) -> SimulatedBed:
    """Return a rough basin about 1.4 km long and 20 m deep, with bays and headlands."""
    random = np.random.default_rng(seed)
    roughness = waves(random)
    phases = random.uniform(0, 2 * np.pi, 2)
    stretch = 1.6

    def radius(angle):
        return 430 * (1 + 0.15 * np.cos(3 * angle + phases[0]) + 0.07 * np.cos(5 * angle + phases[1]))

    def depth(x, y):
        outwards = np.hypot(x / stretch, y) / radius(np.arctan2(y, x / stretch))
        return 20 * (1 - outwards**2) * np.exp(0.2 * roughness(x, y))

    angle = np.linspace(0, 2 * np.pi, 360, endpoint=False)
    shore = np.column_stack([stretch * radius(angle) * np.cos(angle), radius(angle) * np.sin(angle)])
    return SimulatedBed(shapely.Polygon(shore), depth)


def valley(seed: int) -> SimulatedBed:
    """Return a rough, winding valley 2.4 km long. It deepens eastwards to 30 m, at a dam whose face slopes 1 in 2.5."""
    random = np.random.default_rng(seed)
    roughness = waves(random)
    phases = random.uniform(0, 2 * np.pi, 2)
    length = 2400

    def middle(x):
        return 130 * np.sin(2 * np.pi * x / 1300 + phases[0])

    def half_width(x):
        return 260 * np.sqrt(x / length) * (1 + 0.25 * np.sin(2 * np.pi * x / 550 + phases[1]))

    def depth(x, y):
        outwards = np.abs(y - middle(x)) / half_width(x)
        natural = 30 * (x / length) ** 0.8 * (1 - outwards**1.5) * np.exp(0.2 * roughness(x, y))
        return np.minimum(natural, (length - x) / 2.5)

    x = np.linspace(10, length, 240)
    south_bank = np.column_stack([x, middle(x) - half_width(x)])
    north_bank = np.column_stack([x, middle(x) + half_width(x)])
    return SimulatedBed(shapely.Polygon(np.vstack([south_bank, north_bank[::-1]])), depth)

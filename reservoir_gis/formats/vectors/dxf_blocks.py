"""The blocks of a drawing, and their insertions: each is drawn out, or is a symbol that marks one point."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from reservoir_gis.model.features import geometry_array
from reservoir_gis.model.limits import check_features

LARGEST_SYMBOL = 0.25  # of the drawing's diagonal
INHERITED_LAYER = "0"  # in a block, it stands for the layer of the insertion


class Drawn(NamedTuple):
    """One shape of a drawing. It has two dimensions if the file gives it no height."""

    shape: shapely.Geometry
    layer: str
    text: str = ""
    is_hatch: bool = False


class Insertion(NamedTuple):
    """A block, put in place. Rows (x, y, z, 1) times `matrix` (4, 4) go from the block's base point to the drawing."""

    block: str
    layer: str
    matrix: np.ndarray
    states_height: bool

    @property
    def height(self) -> float:
        return self.matrix[3, 2]

    def moved(self, xyz: np.ndarray) -> np.ndarray:
        """Return positions (n, 3), given from the block's base point, as they lie in the drawing."""
        return xyz @ self.matrix[:3, :3] + self.matrix[3, :3]

    def layer_for(self, own: str) -> str:
        """Return the layer of something in the block."""
        return self.layer if own == INHERITED_LAYER else own


@dataclass(eq=False)
class Block:
    """What a block holds; the model space and the paper space are blocks too."""

    base: np.ndarray = field(default_factory=lambda: np.zeros(3))
    drawn: list[Drawn] = field(default_factory=list)
    insertions: list[Insertion] = field(default_factory=list)


class _Library:
    """The blocks by name, with the extent and the number of shapes of each."""

    def __init__(self, blocks: dict[str, Block]) -> None:
        self._blocks = blocks
        self._corners: dict[str, np.ndarray] = {}
        self._counts: dict[str, int] = {}
        self._being_measured: set[str] = set()

    def block(self, insertion: Insertion) -> Block:
        return self._blocks.get(insertion.block) or Block()

    def corners(self, insertion: Insertion) -> np.ndarray:
        """Return the corners (n, 3) of the box around the block as it is inserted; none if it is empty."""
        self._measure(insertion)
        return insertion.moved(self._corners[insertion.block])

    def count(self, insertion: Insertion) -> int:
        self._measure(insertion)
        return self._counts[insertion.block]

    def _measure(self, insertion: Insertion) -> None:
        name = insertion.block
        if name in self._corners:
            return
        block = self.block(insertion)
        self._being_measured.add(name)
        # A block that holds itself would never end.
        block.insertions = [each for each in block.insertions if each.block not in self._being_measured]
        xyz = np.vstack([_vertices(block.drawn), *map(self.corners, block.insertions)]) - block.base
        self._being_measured.remove(name)
        self._corners[name] = np.array(list(product(*zip(xyz.min(axis=0), xyz.max(axis=0))))) if len(xyz) else xyz
        self._counts[name] = 1 + len(block.drawn) + sum(map(self.count, block.insertions))


def _vertices(drawn: list[Drawn]) -> np.ndarray:
    shapes = geometry_array([each.shape for each in drawn])
    return np.nan_to_num(shapely.get_coordinates(shapes, include_z=True))


def _diagonal(xyz: np.ndarray) -> float:
    return float(np.hypot(*np.ptp(xyz[:, :2], axis=0))) if len(xyz) else 0.0


def _drawn_out(block: Block, insertion: Insertion) -> list[Drawn]:
    own = geometry_array([each.shape for each in block.drawn])
    shapes = shapely.transform(shapely.force_3d(own), lambda xyz: insertion.moved(xyz - block.base), include_z=True)
    if not insertion.height:
        flat = ~shapely.has_z(own)
        shapes[flat] = shapely.force_2d(shapes[flat])
    return [
        each._replace(shape=shape, layer=insertion.layer_for(each.layer)) for each, shape in zip(block.drawn, shapes)
    ]


def _inner_insertions(block: Block, outer: Insertion) -> list[Insertion]:
    from_base = np.eye(4)
    from_base[3, :3] = -block.base
    return [
        inner._replace(layer=outer.layer_for(inner.layer), matrix=inner.matrix @ from_base @ outer.matrix)
        for inner in block.insertions
    ]


def _symbol_points(symbols: list[Insertion]) -> list[Drawn]:
    """Among symbols that have heights, one with none is an ornament."""
    raised = [each for each in symbols if each.height]
    points = []
    for symbol in raised or symbols:
        dimensions = 3 if symbol.states_height or symbol.height else 2
        points.append(Drawn(shapely.Point(symbol.matrix[3, :dimensions]), symbol.layer))
    return points


def with_blocks_placed(space: Block, blocks: dict[str, Block], file: str) -> list[Drawn]:
    """Return all the shapes of a model or paper space.

    A small block is a symbol if it recurs, or if it has a height and no large block stands beside it.
    """
    drawn = list(space.drawn)
    if not space.insertions:
        return drawn
    library = _Library(blocks)
    extent = _diagonal(np.vstack([_vertices(drawn), *map(library.corners, space.insertions)]))
    symbols = []
    insertions = space.insertions
    while insertions:
        uses = Counter(each.block for each in insertions)
        large = [_diagonal(library.corners(each)) > LARGEST_SYMBOL * extent for each in insertions]
        any_large = any(large)
        to_draw = []
        for insertion, is_large in zip(insertions, large):
            if not is_large and (uses[insertion.block] > 2 or (insertion.height and not any_large)):
                symbols.append(insertion)
            else:
                to_draw.append(insertion)
        check_features(len(drawn) + len(symbols) + sum(map(library.count, to_draw)), file)
        insertions = []
        for insertion in to_draw:
            drawn += _drawn_out(library.block(insertion), insertion)
            insertions += _inner_insertions(library.block(insertion), insertion)
    return drawn + _symbol_points(symbols)

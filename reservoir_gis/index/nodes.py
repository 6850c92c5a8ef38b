"""The tree's storage: flat arrays, one row a node."""

from typing import NamedTuple

import numpy as np

ROOT, USED, FREE, REINSERTIONS, SPLITS = range(5)
DEEPEST = 48


class Nodes(NamedTuple):
    """A node has one slot more than it may keep, to hold an overflow. Leaves are level 0.

    `child` is an item's id in a leaf, else a node. A free node has count -1, and `parent` links it to the next.
    """

    box: np.ndarray  # (nodes, slots, 4)
    child: np.ndarray  # (nodes, slots)
    size: np.ndarray
    level: np.ndarray
    parent: np.ndarray
    leaf_of: np.ndarray  # by id; -1 once deleted
    state: np.ndarray  # indexed by ROOT, USED, …


def empty_nodes(capacity: int, nodes: int = 1, items: int = 0) -> Nodes:
    slots = capacity + 1
    return Nodes(
        box=np.zeros((nodes, slots, 4)),
        child=np.zeros((nodes, slots), np.int64),
        size=np.zeros(nodes, np.int64),
        level=np.zeros(nodes, np.int64),
        parent=np.full(nodes, -1),
        leaf_of=np.full(items, -1),
        state=np.array([0, nodes, -1, 0, 0]),
    )


def _grown(array: np.ndarray, length: int) -> np.ndarray:
    if len(array) >= length:
        return array
    larger = np.zeros((max(length, len(array) * 3 // 2), *array.shape[1:]), array.dtype)
    larger[: len(array)] = array
    return larger


def with_room(nodes: Nodes, more_nodes: int, items: int) -> Nodes:
    box, child, size, level, parent = (_grown(array, nodes.state[USED] + more_nodes) for array in nodes[:5])
    return Nodes(box, child, size, level, parent, _grown(nodes.leaf_of, items), nodes.state)


def node_boxes(nodes: Nodes, which: np.ndarray) -> np.ndarray:
    """Return the box (n, 4) around the entries of each of the numbered nodes."""
    filled = (np.arange(nodes.child.shape[1]) < nodes.size[which, None])[..., None]
    boxes = nodes.box[which]
    lower = boxes[..., :2].min(1, where=filled, initial=np.inf)
    upper = boxes[..., 2:].max(1, where=filled, initial=-np.inf)
    return np.hstack([lower, upper])


def nodes_at(nodes: Nodes, level: int) -> np.ndarray:
    """Return the numbers of the nodes at a level that have entries. Leaves are level 0."""
    used = nodes.state[USED]
    return np.flatnonzero((nodes.level[:used] == level) & (nodes.size[:used] > 0))


def height(nodes: Nodes) -> int:
    """Return the number of levels, which is 1 while the root is a leaf."""
    return int(nodes.level[nodes.state[ROOT]]) + 1

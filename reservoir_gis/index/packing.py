"""Bulk loading by sort-tile-recursive packing."""

import math

import numpy as np

from reservoir_gis.index.nodes import ROOT, Nodes, empty_nodes


def _tile(boxes: np.ndarray, groups: int) -> tuple[np.ndarray, np.ndarray]:
    """Return an order of the boxes, and where each group starts in it. Even shares keep nodes above their minimum."""
    starts = np.arange(groups + 1) * len(boxes) // groups
    order = np.argsort(boxes[:, 0] + boxes[:, 2])
    y = boxes[:, 1] + boxes[:, 3]
    groups_per_strip = math.ceil(math.sqrt(groups))
    for strip in np.split(order, starts[groups_per_strip:-1:groups_per_strip]):
        strip[:] = strip[np.argsort(y[strip])]
    return order, starts


def pack(boxes: np.ndarray, capacity: int) -> Nodes:
    """Return a tree of one or more boxes (n, 4), built level by level from the leaves up."""
    counts = [math.ceil(len(boxes) / capacity)]
    while counts[-1] > 1:
        counts.append(math.ceil(counts[-1] / capacity))
    nodes = empty_nodes(capacity, sum(counts), len(boxes))
    first = 0  # the first node of this level
    below = 0  # and that of the level below
    for level, count in enumerate(counts):
        order, starts = _tile(boxes, count)
        boxes = boxes[order]
        sizes = np.diff(starts)
        node = np.repeat(np.arange(count), sizes)
        slot = np.arange(len(order)) - starts[node]
        nodes.box[first + node, slot] = boxes
        nodes.child[first + node, slot] = below + order
        parents = nodes.parent if level else nodes.leaf_of
        parents[below + order] = first + node
        nodes.size[first : first + count] = sizes
        nodes.level[first : first + count] = level
        lower = np.minimum.reduceat(boxes[:, :2], starts[:-1])
        upper = np.maximum.reduceat(boxes[:, 2:], starts[:-1])
        boxes = np.hstack([lower, upper])
        below = first
        first += count
    nodes.state[ROOT] = below
    return nodes

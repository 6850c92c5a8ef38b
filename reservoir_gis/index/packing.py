"""Bulk loading by sort-tile-recursive packing."""

import math

import numpy as np

from reservoir_gis.index.nodes import ROOT, Nodes, empty_nodes


def _tile(boxes: np.ndarray, groups: int) -> tuple[np.ndarray, np.ndarray]:
    """An order of the boxes, and where each group starts in it. Even shares keep every node above its minimum."""
    starts = np.arange(groups + 1) * len(boxes) // groups
    order, y = np.argsort(boxes[:, 0] + boxes[:, 2]), boxes[:, 1] + boxes[:, 3]
    for strip in np.split(order, starts[:-1][:: math.ceil(math.sqrt(groups))][1:]):
        strip[:] = strip[np.argsort(y[strip])]
    return order, starts


def pack(boxes: np.ndarray, capacity: int) -> Nodes:
    counts = [math.ceil(len(boxes) / capacity)]
    while counts[-1] > 1:
        counts.append(math.ceil(counts[-1] / capacity))
    nodes = empty_nodes(capacity, sum(counts), len(boxes))
    first, below = 0, 0
    for level, count in enumerate(counts):
        order, starts = _tile(boxes, count)
        boxes, sizes = boxes[order], np.diff(starts)
        node = np.repeat(np.arange(count), sizes)
        slot = np.arange(len(order)) - starts[node]
        nodes.box[first + node, slot], nodes.child[first + node, slot] = boxes, below + order
        (nodes.parent if level else nodes.leaf_of)[below + order] = first + node
        nodes.size[first : first + count], nodes.level[first : first + count] = sizes, level
        boxes = np.hstack(
            [np.minimum.reduceat(boxes[:, :2], starts[:-1]), np.maximum.reduceat(boxes[:, 2:], starts[:-1])]
        )
        below, first = first, first + count
    nodes.state[ROOT] = below
    return nodes

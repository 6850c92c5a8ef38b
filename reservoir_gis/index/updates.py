"""Insertion and deletion, step by step as in the paper."""

from typing import NamedTuple

import numpy as np

from reservoir_gis.index.nodes import DEEPEST, FREE, REINSERTIONS, ROOT, SPLITS, USED, Nodes
from reservoir_gis.model.grid import Box
from reservoir_gis.support.kernel import inner_kernel, lean_kernel


class Work(NamedTuple):
    """The rules of a tree, and the scratch space of its kernels. Entries wait on a stack to be inserted."""

    least: int
    reinserted: int
    waiting_box: np.ndarray
    waiting: np.ndarray  # child, level
    boxes: np.ndarray  # a node's entries, sorted; then the boxes around each head and each tail of them
    children: np.ndarray
    keys: np.ndarray


def work_for(capacity: int, share: float) -> Work:
    """Return the rules and scratch space for nodes of a capacity, of which a share is reinserted at an overflow."""
    least = max(2, round(0.4 * capacity))
    slots = capacity + 1
    reinserted = min(max(1, round(share * slots)), slots - least) if share else 0
    stack = 2 * DEEPEST * slots
    return Work(
        least=least,
        reinserted=reinserted,
        waiting_box=np.empty((stack, 4)),
        waiting=np.empty((stack, 2), np.int64),
        boxes=np.empty((3, slots, 4)),
        children=np.empty(slots, np.int64),
        keys=np.empty(slots),
    )


@inner_kernel
def _get(boxes: np.ndarray, node: int, slot: int) -> Box:
    return boxes[node, slot, 0], boxes[node, slot, 1], boxes[node, slot, 2], boxes[node, slot, 3]


@inner_kernel
def _put(boxes: np.ndarray, node: int, slot: int, box: Box) -> None:
    boxes[node, slot, 0], boxes[node, slot, 1], boxes[node, slot, 2], boxes[node, slot, 3] = box


@inner_kernel
def _union(a: Box, b: Box) -> Box:
    return min(a[0], b[0]), min(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])


@inner_kernel
def _area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


@inner_kernel
def _overlap(a: Box, b: Box) -> float:
    return max(min(a[2], b[2]) - max(a[0], b[0]), 0.0) * max(min(a[3], b[3]) - max(a[1], b[1]), 0.0)


@inner_kernel
def _bounds(nodes: Nodes, node: int) -> Box:
    box = (np.inf, np.inf, -np.inf, -np.inf)
    for slot in range(nodes.size[node]):
        box = _union(box, _get(nodes.box, node, slot))
    return box


@inner_kernel
def _slot_of(nodes: Nodes, node: int, child: int) -> int:
    slot = 0
    while nodes.child[node, slot] != child:
        slot += 1
    return slot


@inner_kernel
def _append(nodes: Nodes, node: int, box: Box, child: int) -> None:
    _put(nodes.box, node, nodes.size[node], box)
    nodes.child[node, nodes.size[node]] = child
    nodes.size[node] += 1
    if nodes.level[node]:
        nodes.parent[child] = node
    else:
        nodes.leaf_of[child] = node


@inner_kernel
def _new_node(nodes: Nodes, level: int) -> int:
    node = nodes.state[FREE]
    if node >= 0:
        nodes.state[FREE] = nodes.parent[node]
    else:
        node = nodes.state[USED]
        nodes.state[USED] += 1
    nodes.size[node] = 0
    nodes.level[node] = level
    nodes.parent[node] = -1
    return node


@inner_kernel
def _free_node(nodes: Nodes, node: int) -> None:
    nodes.size[node] = -1
    nodes.parent[node] = nodes.state[FREE]
    nodes.state[FREE] = node


@inner_kernel
def _wait(work: Work, place: int, box: Box, child: int, level: int) -> None:
    work.waiting_box[place, 0], work.waiting_box[place, 1], work.waiting_box[place, 2], work.waiting_box[place, 3] = box
    work.waiting[place, 0] = child
    work.waiting[place, 1] = level


@inner_kernel
def adjust_tree(nodes: Nodes, node: int) -> None:
    """Fit the boxes on the way up to what they now hold."""
    while nodes.parent[node] >= 0:
        parent = nodes.parent[node]
        _put(nodes.box, parent, _slot_of(nodes, parent, node), _bounds(nodes, node))
        node = parent


@inner_kernel
def choose_subtree(nodes: Nodes, node: int, box: Box) -> int:
    """The slot of least overlap enlargement (just above the leaves), then least area enlargement, then least area."""
    best = 0
    least = (np.inf, np.inf, np.inf)
    for slot in range(nodes.size[node]):
        entry = _get(nodes.box, node, slot)
        cost = (0.0, _area(_union(entry, box)) - _area(entry), _area(entry))
        if cost < least:
            best = slot
            least = cost
    if nodes.level[node] != 1:
        return best
    first = best
    least = (np.inf, np.inf, np.inf)
    for step in range(nodes.size[node]):
        slot = (first + step) % nodes.size[node]
        entry = _get(nodes.box, node, slot)
        grown = _union(entry, box)
        overlap = 0.0
        for other in range(nodes.size[node]):
            if other != slot:
                sibling = _get(nodes.box, node, other)
                overlap += _overlap(grown, sibling) - _overlap(entry, sibling)
        cost = (overlap, _area(grown) - _area(entry), _area(entry))
        if cost < least:
            best = slot
            least = cost
        if slot == first and overlap == 0:  # it won on area, and nothing adds less overlap than none
            break
    return best


@inner_kernel
def _sort_entries(nodes: Nodes, node: int, work: Work) -> None:
    """Copy the entries to the scratch space, in the order of `work.keys`."""
    count = nodes.size[node]
    for slot in range(count):
        rank = 0
        for other in range(count):
            rank += (work.keys[other] < work.keys[slot]) | ((work.keys[other] == work.keys[slot]) & (other < slot))
        _put(work.boxes, 0, rank, _get(nodes.box, node, slot))
        work.children[rank] = nodes.child[node, slot]


@inner_kernel
def _distributions(nodes: Nodes, node: int, work: Work, edge: int) -> tuple[float, float, float, int]:
    """Sort by one edge. Returns the sum of margins over all distributions, and the best: overlap, area, cut."""
    count = nodes.size[node]
    for slot in range(count):
        work.keys[slot] = nodes.box[node, slot, edge]
    _sort_entries(nodes, node, work)
    head = tail = (np.inf, np.inf, -np.inf, -np.inf)
    for slot in range(count):
        head = _union(head, _get(work.boxes, 0, slot))
        tail = _union(tail, _get(work.boxes, 0, count - 1 - slot))
        _put(work.boxes, 1, slot, head)
        _put(work.boxes, 2, count - 1 - slot, tail)
    margins = 0.0
    least = (np.inf, np.inf)
    best = work.least
    for cut in range(work.least, count - work.least + 1):
        head = _get(work.boxes, 1, cut - 1)
        tail = _get(work.boxes, 2, cut)
        margins += head[2] - head[0] + head[3] - head[1] + tail[2] - tail[0] + tail[3] - tail[1]
        cost = (_overlap(head, tail), _area(head) + _area(tail))
        if cost < least:
            least = cost
            best = cut
    return margins, least[0], least[1], best


@inner_kernel
def choose_split_axis(nodes: Nodes, node: int, work: Work) -> int:
    """0 for x or 1 for y: the least sum of margins, sorted by lower and by upper edge."""
    balance = 0.0
    for edge in range(4):
        balance += _distributions(nodes, node, work, edge)[0] * (-1 if edge % 2 else 1)
    return 1 if balance > 0 else 0


@inner_kernel
def choose_split_index(nodes: Nodes, node: int, work: Work, axis: int) -> int:
    """The cut of least overlap, then least area. The entries are left sorted for it."""
    lower = _distributions(nodes, node, work, axis)
    upper = _distributions(nodes, node, work, axis + 2)
    return upper[3] if upper[1:3] < lower[1:3] else _distributions(nodes, node, work, axis)[3]


@inner_kernel
def split(nodes: Nodes, node: int, work: Work) -> None:
    count = nodes.size[node]
    axis = choose_split_axis(nodes, node, work)
    cut = choose_split_index(nodes, node, work, axis)
    sibling = _new_node(nodes, nodes.level[node])
    nodes.size[node] = 0
    for slot in range(count):
        _append(nodes, node if slot < cut else sibling, _get(work.boxes, 0, slot), work.children[slot])
    if node == nodes.state[ROOT]:
        nodes.state[ROOT] = _new_node(nodes, nodes.level[node] + 1)
        _append(nodes, nodes.state[ROOT], _bounds(nodes, node), node)
    parent = nodes.parent[node]
    _put(nodes.box, parent, _slot_of(nodes, parent, node), _bounds(nodes, node))
    _append(nodes, parent, _bounds(nodes, sibling), sibling)
    nodes.state[SPLITS] += 1


@inner_kernel
def reinsert(nodes: Nodes, node: int, work: Work, waiting: int) -> int:
    """Move the entries farthest from the node's centre to the stack, the nearest of them on top."""
    count = nodes.size[node]
    whole = _bounds(nodes, node)
    for slot in range(count):
        box = _get(nodes.box, node, slot)
        work.keys[slot] = -((box[0] + box[2] - whole[0] - whole[2]) ** 2 + (box[1] + box[3] - whole[1] - whole[3]) ** 2)
    _sort_entries(nodes, node, work)
    nodes.size[node] = 0
    for slot in range(count):
        if slot < work.reinserted:
            _wait(work, waiting + slot, _get(work.boxes, 0, slot), work.children[slot], nodes.level[node])
        else:
            _append(nodes, node, _get(work.boxes, 0, slot), work.children[slot])
    adjust_tree(nodes, node)
    nodes.state[REINSERTIONS] += 1
    return waiting + work.reinserted


@inner_kernel
def insert_waiting(nodes: Nodes, work: Work, waiting: int) -> None:
    """Insert all that is on the stack. An overflow is treated by reinsertion once a level, and else by a split."""
    treated = 0  # a bit for each level that has had its reinsertion
    while waiting:
        waiting -= 1
        place = work.waiting_box
        box = (place[waiting, 0], place[waiting, 1], place[waiting, 2], place[waiting, 3])
        node = nodes.state[ROOT]
        while nodes.level[node] > work.waiting[waiting, 1]:
            slot = choose_subtree(nodes, node, box)
            _put(nodes.box, node, slot, _union(_get(nodes.box, node, slot), box))
            node = nodes.child[node, slot]
        _append(nodes, node, box, work.waiting[waiting, 0])
        while nodes.size[node] == nodes.child.shape[1]:
            if work.reinserted and node != nodes.state[ROOT] and not treated >> nodes.level[node] & 1:
                treated |= 1 << nodes.level[node]
                waiting = reinsert(nodes, node, work, waiting)
            else:
                split(nodes, node, work)
                node = nodes.parent[node]


@lean_kernel
def insert(nodes: Nodes, work: Work, boxes: np.ndarray, first_id: int, reserve: int) -> int:
    """One by one, while `reserve` nodes are spare. Returns how many went in."""
    for i in range(len(boxes)):
        if len(nodes.size) - nodes.state[USED] < reserve:
            return i
        _wait(work, 0, (boxes[i, 0], boxes[i, 1], boxes[i, 2], boxes[i, 3]), first_id + i, 0)
        insert_waiting(nodes, work, 1)
    return len(boxes)


@inner_kernel
def _remove(nodes: Nodes, node: int, child: int) -> None:
    slot = _slot_of(nodes, node, child)
    last = nodes.size[node] - 1
    _put(nodes.box, node, slot, _get(nodes.box, node, last))
    nodes.child[node, slot] = nodes.child[node, last]
    nodes.size[node] = last


@inner_kernel
def condense_tree(nodes: Nodes, node: int, work: Work) -> int:
    """Dissolve the underfull nodes on the way up, and put their entries on the stack."""
    waiting = 0
    while node != nodes.state[ROOT] and nodes.size[node] < work.least:
        for slot in range(nodes.size[node]):
            _wait(work, waiting, _get(nodes.box, node, slot), nodes.child[node, slot], nodes.level[node])
            waiting += 1
        parent = nodes.parent[node]
        _remove(nodes, parent, node)
        _free_node(nodes, node)
        node = parent
    adjust_tree(nodes, node)
    return waiting


@lean_kernel
def delete(nodes: Nodes, work: Work, ids: np.ndarray, reserve: int) -> int:
    """As `insert`, since the entries of dissolved nodes go back in and may split others."""
    for i in range(len(ids)):
        if len(nodes.size) - nodes.state[USED] < reserve:
            return i
        leaf = nodes.leaf_of[ids[i]]
        nodes.leaf_of[ids[i]] = -1
        _remove(nodes, leaf, ids[i])
        insert_waiting(nodes, work, condense_tree(nodes, leaf, work))
        root = nodes.state[ROOT]
        if nodes.level[root] and nodes.size[root] == 1:
            nodes.state[ROOT] = nodes.child[root, 0]
            nodes.parent[nodes.state[ROOT]] = -1
            _free_node(nodes, root)
    return len(ids)

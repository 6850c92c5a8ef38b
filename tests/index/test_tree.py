import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reservoir_gis import ReservoirError, RStarTree
from reservoir_gis.index.nodes import REINSERTIONS, ROOT, SPLITS, node_boxes, nodes_at

EXAMPLE = [
    (0, 84, 11, 100),
    (54, 94, 57, 100),
    (31, 78.5, 39, 89.5),
    (50, 64.5, 54, 69),
    (23, 47.5, 31, 57.5),
    (34, 42.5, 46, 52.5),
]


def leaves(tree):
    nodes = tree._nodes
    return sorted(sorted(nodes.child[leaf, : nodes.size[leaf]].tolist()) for leaf in nodes_at(nodes, 0))


def checked_ids(tree, node):
    """Every id under a node, once its fill, its levels, its links and the tightness of its boxes are checked."""
    nodes = tree._nodes
    size, level = nodes.size[node], nodes.level[node]
    assert (tree._work.least if node != nodes.state[ROOT] else 2 if level else 0) <= size <= tree._capacity
    children = nodes.child[node, :size]
    assert ((nodes.parent if level else nodes.leaf_of)[children] == node).all()
    if not level:
        return children.tolist()
    assert (nodes.level[children] == level - 1).all()
    np.testing.assert_array_equal(nodes.box[node, :size], node_boxes(nodes, children))
    return [item for child in children for item in checked_ids(tree, child)]


def test_worked_example():
    tree = RStarTree(0.3, capacity=3)
    tree.insert(EXAMPLE[:4])
    assert leaves(tree) == [[0, 2], [1, 3]]
    tree.insert(EXAMPLE[4:])
    assert leaves(tree) == [[0, 2], [1, 3], [4, 5]]
    assert tree._nodes.state[[REINSERTIONS, SPLITS]].tolist() == [1, 2]


@given(
    st.integers(0, 9999),
    st.sampled_from([3, 4, 9, 16]),
    st.sampled_from([0, 0.3, 0.5, 0.7]),
    st.integers(0, 150),
    st.sampled_from([1, 6, 100]),
)
def test_random_inserts_and_deletes_equal_brute_force(seed, capacity, share, packed, spread):
    random = np.random.default_rng(seed)

    def some_boxes(count):  # a small spread makes them identical and of no size
        corner = random.integers(0, spread, (count, 2))
        return np.hstack([corner, corner + random.integers(0, spread // 3 + 1, (count, 2))]).astype(float)

    boxes = some_boxes(packed)
    tree, alive = RStarTree.bulk_load(boxes, share, capacity=capacity), set(range(packed))
    for _ in range(4):
        new = some_boxes(random.integers(0, 120))
        boxes = np.vstack([boxes, new])
        alive |= set(tree.insert(new).tolist())
        gone = random.permutation(sorted(alive))[: random.choice([0, len(alive) // 2, len(alive)])]
        tree.delete(gone)
        alive -= set(gone.tolist())
        ids = np.array(sorted(alive), int)
        assert sorted(checked_ids(tree, tree._nodes.state[ROOT])) == ids.tolist() and len(tree) == len(ids)

        windows = some_boxes(5)
        meets = ((boxes[ids, None, :2] <= windows[:, 2:]) & (boxes[ids, None, 2:] >= windows[:, :2])).all(axis=2)
        assert sorted(zip(*tree.query(windows[:, [2, 3, 0, 1]]))) == sorted((w, ids[i]) for i, w in np.argwhere(meets))
        point = windows[0, :2]
        gap = (np.maximum(np.maximum(boxes[ids, :2] - point, point - boxes[ids, 2:]), 0) ** 2).sum(axis=1)
        assert sorted(tree.query_point(point)) == ids[gap == 0].tolist()
        assert sorted(tree.query_radius([point], 5)[1]) == ids[gap <= 25].tolist()
        assert tree.nearest(point, 7).tolist() == ids[np.argsort(gap, kind="stable")[:7]].tolist()


def test_large_batches_keep_their_numbers():
    tree = RStarTree()
    tree.insert(np.zeros((300, 4)))
    pairs = tree.query(np.zeros((6000, 4)))
    assert np.bincount(pairs[0]).tolist() == [300] * 6000
    assert tree.query(np.empty((0, 4))).shape == RStarTree().nearest([(0, 0)]).shape == (2, 0)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda t: t.insert([(0, 0, np.nan, 1)]),
        lambda t: t.insert([(0, 0, 1)]),
        lambda t: t.delete([0, 7]),
        lambda t: RStarTree(1.5),
    ],
)
def test_misuse_changes_nothing(misuse):
    tree = RStarTree.bulk_load(EXAMPLE)
    with pytest.raises(ReservoirError):
        misuse(tree)
    assert len(tree.query((0, 0, 100, 100))) == len(tree) == 6

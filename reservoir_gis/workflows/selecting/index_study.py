"""Looking inside the R*-tree, and the classic study of its reinsertion share."""

import time
import timeit
from dataclasses import dataclass

import numpy as np

from reservoir_gis.index.features import FeatureIndex, Region, entry_boxes
from reservoir_gis.index.nodes import REINSERTIONS, SPLITS, Nodes, height
from reservoir_gis.index.queries import search
from reservoir_gis.index.tree import RStarTree, nodes_of
from reservoir_gis.model.chart import Chart, Series, colour
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import number, tr

SHARES = (30, 50, 70)
WINDOWS, REPEATS = 30, 10
MOST_BOXES = 100_000


@dataclass(frozen=True, eq=False)
class Trace:
    """What one window query did."""

    hits: int
    visited: np.ndarray
    seconds: float


def trace(nodes: Nodes, window: np.ndarray) -> Trace:
    """Return the hits of a query for a box, the nodes that it visits, and the time that it takes."""
    visited = np.zeros(len(nodes.size), bool)
    hits = len(search(nodes, window[None], visited=visited)[1])
    repeated = np.tile(window, (REPEATS, 1))
    seconds = min(timeit.repeat(lambda: search(nodes, repeated), number=1, repeat=3))  # the least disturbed run
    return Trace(hits, np.flatnonzero(visited), seconds / REPEATS)


def trace_region(index: FeatureIndex, region: Region) -> Trace:
    """Return the trace of the window query by which an index starts to search a region."""
    return trace(nodes_of(index.tree), np.array(index.window(region)))


@dataclass(frozen=True)
class Study:
    """The result of a reinsertion study: a row for each tree in `builds`, and for each window in `queries`."""

    builds: Table
    queries: Table
    chart: Chart
    note: str


def reinsertion_study(shapes: np.ndarray, by_segment: bool, progress: Progress = SILENT, seed: int = 0) -> Study:
    """Build the tree at each share, and time the same random windows on each."""
    random = np.random.default_rng(seed)
    boxes = entry_boxes(shapes, by_segment)[0]
    note = ""
    if len(boxes) > MOST_BOXES:
        note = tr("A random sample of {count} entries was used.", count=number(MOST_BOXES))
        boxes = boxes[np.sort(subsample(len(boxes), MOST_BOXES, random))]
    centres = boxes[random.integers(len(boxes), size=WINDOWS), :2]
    reach = random.uniform(0.005, 0.15, (WINDOWS, 2)) * (boxes[:, 2:].max(axis=0) - boxes[:, :2].min(axis=0))
    windows = np.hstack([centres - reach, centres + reach])
    progress.part(0, 1, tr("Running the reinsertion study"))
    RStarTree().insert(boxes[:1])  # compile before the clock starts
    builds = []
    traces = []
    for step, share in enumerate(SHARES):
        progress.report(step / len(SHARES))
        tree = RStarTree(share / 100)
        start = time.perf_counter()
        tree.insert(boxes)
        elapsed = time.perf_counter() - start
        nodes = nodes_of(tree)
        builds.append((1000 * elapsed, height(nodes), nodes.state[REINSERTIONS], nodes.state[SPLITS]))
        traces.append([trace(nodes, window) for window in windows])
    hits = np.array([each.hits for each in traces[0]])
    order = np.argsort(hits)
    times = np.array([[1e6 * each.seconds for each in row] for row in traces])
    visits = np.array([[len(each.visited) for each in row] for row in traces])
    milliseconds, levels, reinsertions, splits = zip(*builds)
    summary = [
        Column(tr("Share (%)"), SHARES, 0),
        Column(tr("Build (ms)"), milliseconds, 1),
        Column(tr("Levels"), levels, 0),
        Column(tr("Reinsertions"), reinsertions, 0),
        Column(tr("Splits"), splits, 0),
        Column(tr("Mean query (µs)"), times.mean(axis=1), 1),
        Column(tr("Mean nodes"), visits.mean(axis=1), 1),
    ]
    queries = [Column(tr("Hits"), hits, 0)]
    queries += [Column(tr("{share}%: time (µs)", share=share), row, 1) for share, row in zip(SHARES, times)]
    queries += [Column(tr("{share}%: nodes", share=share), row, 0) for share, row in zip(SHARES, visits)]
    series = [Series(f"{share}%", hits[order], times[i, order], "marked", colour(i)) for i, share in enumerate(SHARES)]
    return Study(
        Table(tr("Reinsertion study"), summary),
        Table(tr("Window queries"), queries).take(order),
        Chart(tr("Query time by hits"), tr("Hits"), tr("Time (µs)"), series),
        note,
    )

"""The R*-tree against Rtree and Shapely, and selection in the window."""

import time

import numpy as np
import rtree
import shapely

from benchmarks.measure import bar, faster, open_window, seconds, survey_scope
from reservoir_gis import RStarTree
from reservoir_gis.index.features import Region
from reservoir_gis.model.project import Project

random = np.random.default_rng(0)


def some_boxes(count, size):
    corner = random.uniform(0, 10_000, (count, 2))
    return np.hstack([corner, corner + random.uniform(0, size, (count, 2))])


boxes, windows = some_boxes(100_000, 20), some_boxes(10_000, 200)


def with_rtree():
    index = rtree.index.Index(properties=rtree.index.Property(variant=rtree.index.RT_Star))
    for number, box in enumerate(boxes.tolist()):
        index.insert(number, box)


faster("inserting 100,000 boxes, against Rtree", seconds(lambda: RStarTree().insert(boxes)), seconds(with_rtree, 1), 10)
tree, peer, shapes = RStarTree(), shapely.STRtree(shapely.box(*boxes.T)), shapely.box(*windows.T)
tree.insert(boxes)
assert tree.query(windows).shape == peer.query(shapes).shape
faster(
    "10,000 windows, against STRtree",
    seconds(lambda: tree.query(windows), 7),
    seconds(lambda: peer.query(shapes), 7),
    1.5,
)

window, wait = open_window()
window.context.document.open(Project.of(survey_scope(1_000_000)))
window.drawer.open_tab("selection")
wait()
selection, reach = window.context.selection, 5 * window.canvas.view.scale
spots = window.context.scope.survey.soundings.xy[::10_007]
picks = [seconds(lambda spot=spot: selection.under(tuple(spot), reach), 1) for spot in spots]
bar(
    "a pick among a million soundings",
    1000 * np.median(picks),
    "ms",
    at_most=5,
    detail=f"slowest {1000 * max(picks):.1f} ms",
)
for side in (2500, 5000):
    times = []
    for _ in range(5):
        selection.clear()
        wait()
        time.sleep(0.1)
        times.append(
            seconds(
                lambda side=side: (selection.select(Region.box(585e3, 911e4, 585e3 + side, 911e4 + side)), wait()), 1
            )
        )
    bar(
        f"a box of {len(selection.ids):,} of them, shown on the map and in the table",
        1000 * np.median(times),
        "ms",
        at_most=100,
    )
window.context.jobs.close()

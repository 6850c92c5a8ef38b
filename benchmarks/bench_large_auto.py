"""The automatic method on a large survey."""

import time

from benchmarks.measure import bar, peak_megabytes

LARGE = """
import shapely
from benchmarks.measure import survey_scope
from reservoir_gis.model.boundary import Boundary, Waterline
from reservoir_gis.workflows.mapping.maps import make_map
square = shapely.MultiPolygon([shapely.box(585_000, 9_110_000, 590_000, 9_115_000)])
scope = survey_scope(100_000, cell=5).with_reservoir(boundary=Boundary(square)).with_survey(waterline=Waterline(183.0))
assert make_map(scope).surface.z.size == 10**6
"""
start = time.perf_counter()
memory = peak_megabytes(LARGE)
bar("100,000 soundings to a million cells", time.perf_counter() - start, "s", at_most=40)
bar("its memory", memory, "MB", at_most=2000)

"""A fine capacity table from a large grid."""

import numpy as np
import shapely

from benchmarks.measure import bar, seconds
from reservoir_gis import Grid
from reservoir_gis.compute.geometry.coverage import cell_weights
from reservoir_gis.compute.storage.curve import Storage
from reservoir_gis.workflows.storage.tables import capacity_table

grid = Grid.covering((0, 0, 2000, 2000), 1)
z, outline = np.random.default_rng(0).uniform(100, 180, grid.shape), shapely.box(3, 3, 1997, 1997).buffer(2.5)
taken = seconds(lambda: capacity_table(Storage(z, cell_weights(grid, outline), grid.cell), 180, 0.01))
bar("a table in 1 cm steps from four million cells", taken, "s", at_most=0.5)

"""The capacity table in the layout that operators read a gauge against."""

import math

import numpy as np

from reservoir_gis.compute.storage.curve import Storage
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.text import number, tr

MOST_DEPTH = 2000  # metres; a deeper table comes only from a wrong level


def lookup_table(storage: Storage, top: float) -> Table:
    """Return volumes with a row for each 0.1 m and a column for each centimetre. Cells above `top` are None."""
    last = math.floor(100 * top + 1e-6)
    first = min(math.floor(10 * max(storage.lowest, top - MOST_DEPTH)), last // 10)
    centimetres = 10 * np.arange(first, last // 10 + 1)[:, None] + np.arange(10)
    large = storage.volume(top) >= 1e7
    volumes = (storage.volume(centimetres / 100) / (1000 if large else 1)).astype(object)
    volumes[centimetres > last] = None
    columns = [Column(f"+{number(place / 100, 2)}", volumes[:, place].tolist(), 0) for place in range(10)]
    title = tr("Lookup table (thousand m³)") if large else tr("Lookup table (m³)")
    return Table(title, [Column(tr("Level (m)"), centimetres[:, 0] / 100, 1), *columns])

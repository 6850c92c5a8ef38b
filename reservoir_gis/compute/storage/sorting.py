"""Sorting millions of levels. NumPy's own sort takes six times as long on some AMD processors as on others."""

import numpy as np

from reservoir_gis.support.kernel import lean_kernel
from reservoir_gis.support.parallel import chunks, run_parallel

FEW = 500_000


def sorted_levels(values: np.ndarray) -> np.ndarray:
    """Finite values are dealt into narrow bins, after which a merging sort has little left to do."""
    low, high = (float(values.min()), float(values.max())) if len(values) > FEW else (0.0, 0.0)
    if not high - low > 1e-9:
        return np.sort(values)
    starts, dealt = np.zeros(len(values) // 16, np.int32), np.empty_like(values)
    _deal(values, low, (len(starts) - 2) / (high - low), starts, dealt)
    run_parallel(lambda part: dealt[part].sort(kind="stable"), chunks(len(dealt), FEW))
    dealt.sort(kind="stable")
    return dealt


@lean_kernel
def _deal(values: np.ndarray, low: float, scale: float, starts: np.ndarray, dealt: np.ndarray) -> None:
    for value in values:
        starts[int((value - low) * scale) + 1] += 1
    for place in range(1, len(starts)):
        starts[place] += starts[place - 1]
    for value in values:
        place = int((value - low) * scale)
        dealt[starts[place]] = value
        starts[place] += 1

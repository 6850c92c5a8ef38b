"""Whether the mark in a number like 9.135 is a decimal one, or groups thousands."""

from collections.abc import Callable

import numpy as np

from reservoir_gis.formats.tables import scan

_EITHER = {".": scan.EITHER_POINT, ",": scan.EITHER_COMMA}
_PROOF = {".": scan.POINTED, ",": scan.COMMAED}


class DoubtfulMark(Exception):
    """Nothing settles the number in this row."""


def _nearer_as_thousands(doubtful: np.ndarray, sure: np.ndarray) -> np.ndarray:
    """Return which reading of each lies nearer, by ratio, to the range of the column's other numbers."""
    low, high = np.log10(np.abs(np.percentile(np.abs(sure), [2, 98])) + 1e-9)
    size = np.log10(np.abs(doubtful))
    return np.abs(size + 3 - np.clip(size + 3, low, high)) < np.abs(size - np.clip(size, low, high))


def settle_marks(
    values: np.ndarray, kinds: np.ndarray, decimal: str | None, usual_mark: Callable[[], str], delimiter: str
) -> bool:
    """Correct `values` in place, and return whether both marks were read as decimal ones.

    The user's word comes first, then the rest of the column, then the other columns.
    """
    counts = {kind: np.count_nonzero(kinds == kind) for kind in (*_EITHER.values(), *_PROOF.values())}
    mixed = False
    for mark, other in (".,", ",."):
        if not counts[_EITHER[mark]] or decimal == mark:
            continue
        if decimal is None and counts[_PROOF[mark]] and not counts[_PROOF[other]]:
            continue
        doubtful = np.flatnonzero(kinds == _EITHER[mark])
        sure = (kinds >= scan.WHOLE) & (kinds < scan.EITHER_POINT) & (values != 0)
        if decimal == other:
            thousands = np.ones(len(doubtful), bool)
        elif counts[_PROOF[other]]:
            thousands = _nearer_as_thousands(values[doubtful], values[sure])
            mixed |= not thousands.all()
        else:
            # Nothing in the column proves a mark. Whole numbers beside it may still hint at thousands.
            hinted = sure.any() and _nearer_as_thousands(values[doubtful], values[sure]).all()
            native = usual_mark() or ("." if delimiter != ";" else ",")
            sparse = sure.sum() > len(doubtful) or np.abs(values[doubtful]).max() < 10
            if (hinted and (sparse or native != mark)) or (not sure.any() and native != mark):
                raise DoubtfulMark(int(doubtful[0]))
            continue
        values[doubtful[thousands]] = np.round(values[doubtful[thousands]] * 1000)
    return mixed

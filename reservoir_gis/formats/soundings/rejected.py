"""The rows that the instrument itself marked as bad, in a column of validity, confidence or fix quality."""

from collections.abc import Callable
from functools import partial

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.soundings.clues import known
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.support.findings import finding, phrase

LEAST_CONFIDENCE = 0.5
_RECEIVER = {"gps", "gnss", "gga", "rtk", "position", "pos", "posisi", "fix", "solution"}
_SUBJECTS = _RECEIVER | {"depth", "kedalaman", "bottom", "sounding", "ping", "echo", "sonar", "distance", "data"}
_GRADES = {"quality", "qual", "kualitas", "status", "type", "mode", "flag", "qc", "indicator"}
_FILLER = {"is", "has", "percent", "pct", "level"}
_VALID = {"valid", "validity", "ok", "accepted", "sah"}
_CONFIDENCE = {"confidence", "conf", "keyakinan"}
_INVALID = {"invalid", "rejected", "bad", "ditolak"}
_BAD = _INVALID | {"no fix", "nofix", "no_fix", "void", "tidak valid", "buruk"}
_NO = {"f", "false", "n", "no", "tidak", "salah", "v"}
_YES = {"t", "true", "y", "yes", "ya", "benar", "x"}

Test = Callable[[np.ndarray], np.ndarray]


def _among(bad: set[str], texts: np.ndarray) -> np.ndarray:
    verdicts = {text: text.casefold() in bad for text in set(texts)}
    return np.fromiter(map(verdicts.__getitem__, texts), bool, len(texts))


def _text_test(words: set[str]) -> Test | None:
    if words & _VALID:
        return partial(_among, _BAD | _NO)
    if words & _INVALID:
        return partial(_among, _BAD | _YES)
    if words & (_GRADES | {"fix", "solution"}):
        return partial(_among, _BAD | ({"v", "none", "no", "false"} if words & _RECEIVER else set()))
    return None


def _number_test(words: set[str], sample: np.ndarray, in_percent: bool) -> Test | None:
    whole = not (sample % 1).any()
    top = sample.max()
    if words & _VALID:
        return lambda values: values == 0
    if words & _INVALID:
        return lambda values: values == 1
    if words & _CONFIDENCE or (in_percent and words & _GRADES):
        full = 100 if in_percent or top > 10 else 1  # on a scale of a few grades, only 0 is rejected
        return lambda values: values < LEAST_CONFIDENCE * full
    # A column "fix" may also number the fixes.
    graded = words & _GRADES or (words == {"fix"} and len(np.unique(sample)) <= len(sample) / 3)
    if words & _RECEIVER and graded and whole and top <= 9:
        # In NMEA's scale of quality, 6 to 8 are estimated, typed in and simulated.
        return partial(np.isin, test_elements=(0, 6, 7, 8) if words & {"quality", "qual", "gga"} else (0,))
    return None


def _tests(table: SourceTable) -> dict[int, Test]:
    """By column. A flag for something else, such as the temperature, rejects no sounding."""
    tests = {}
    for column, heading in enumerate(table.headings):
        words = set(heading.words) - _FILLER
        marks = words & (_VALID | _INVALID | _CONFIDENCE | _GRADES | {"fix", "solution"})
        if not marks or words - marks - _SUBJECTS:
            continue
        if table.is_numeric(column):
            test = _number_test(words, known(table.sample(column)), "%" in table.layout.labels[column])
        else:
            test = _text_test(words)
        if test:
            tests[column] = test
    return tests


def accepted_sample(table: SourceTable) -> np.ndarray:
    """Return which of the sampled rows no column rejects."""
    accepted = np.ones(len(table.sample_rows), bool)
    for column, test in _tests(table).items():
        numeric = table.is_numeric(column)
        bad = test(table.sample(column) if numeric else np.array(table.texts(column, table.sample_rows), object))
        if (accepted & ~bad).any():
            accepted &= ~bad
    return accepted


def skip_rejected(table: SourceTable, used: list[int], keep: np.ndarray, account: Account) -> None:
    """Take them out of `keep`. A column that rejects every row may never have been filled in, so it is a doubt."""
    for column, test in _tests(table).items():
        if column in used:
            continue
        numeric = table.is_numeric(column)
        bad = test(table.cells.numbers(column, table.rows)[0] if numeric else np.array(table.texts(column), object))
        if (keep & ~bad).any():
            account.skip(keep, bad, table.lines, phrase("rejected-in-column", column=table.titles[column]))
        elif keep.any():
            account.add(finding("all-rejected", column=table.titles[column]))

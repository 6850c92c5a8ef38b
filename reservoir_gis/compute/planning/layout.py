"""Cross lines and check lines together, for a spacing or for a total length."""

import math
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from reservoir_gis.compute.planning.channels import Channels
from reservoir_gis.compute.planning.chords import line_length, on_water, total_length
from reservoir_gis.compute.planning.design import ROUNDS, Design
from reservoir_gis.compute.planning.spaced import least_spacing, spaced_lines
from reservoir_gis.model.rounding import round_down, round_up
from reservoir_gis.support.errors import LimitError, ReservoirError
from reservoir_gis.support.findings import Amount, phrase
from reservoir_gis.support.progress import SILENT, Progress

CHECK_SHARE = 0.12  # of the whole length, where that is given
FULL_CHECK_SHARE = 0.15  # where the spacing is given
MOST_CHECK_SHARE = 0.25  # where the lines are so few that less would not cross several
SEVERAL = 3
CHECKS_APART = 8  # spacings, in open water
SEARCHES = 6
FINE_STEPS = (1.0, 1.5, 2.0, 3.0, 5.0, 7.0)


class Layout(NamedTuple):
    """Planned lines: those `cross` the water, and the `checks` that run along it and cross them."""

    cross: list[np.ndarray]
    checks: list[np.ndarray]

    @property
    def length(self) -> float:
        return total_length(self.cross + self.checks)


def _checks(channels: Channels, lines: list[np.ndarray], spacing: float, budget: float) -> list[np.ndarray]:
    """Return whole channels, the main ones first, until the budget is spent."""
    found: list[np.ndarray] = []
    for route in chain(channels.mains, channels.arms, channels.beside(CHECKS_APART * spacing)):
        line = channels.spanning(route, lines)
        left = budget - total_length(found)
        if line is not None and line_length(line) > left:
            line = channels.busiest(lines, left, [route]) if left > SEVERAL * spacing or not found else None
        if line is not None:
            found.append(line)
    return found


def by_spacing(
    design: Design, channels: Channels, spacing: float, kept: Sequence[np.ndarray] = (), progress: Progress = SILENT
) -> Layout:
    """Return cross lines `spacing` metres apart, besides those `kept`, and their check lines.

    Each main channel is checked from end to end. The arms follow, while the checks stay within their share.
    """
    if spacing < (least := least_spacing(design.mesh)):
        raise LimitError(phrase("spacing-too-small", least=Amount(round_up(least, FINE_STEPS), "length")))
    cross = spaced_lines(design.mesh, design.chords, spacing, kept, progress)
    lines = [*kept, *cross]
    mains = [line for route in channels.mains if (line := channels.spanning(route, lines)) is not None]
    budget = max(total_length(mains) + 1e-6, total_length(lines) * FULL_CHECK_SHARE / (1 - FULL_CHECK_SHARE))
    return Layout(cross, _checks(channels, lines, spacing, budget))


def _resized(design: Design, lines: list[np.ndarray], length: float) -> list[np.ndarray]:
    """Return straight lines, all shortened alike to that length; or lengthened towards it, as the banks allow."""
    now = total_length(lines)
    if now >= length:
        return [line.mean(axis=0) + (line - line.mean(axis=0)) * length / now for line in lines]
    whole = [max(line, design.chords.whole(line), key=line_length) for line in lines]
    share = min((length - now) / max(total_length(whole) - now, 1e-9), 1)
    longer = [line + share * (full - line) for line, full in zip(lines, whole)]
    return [line[[0, -1]] for line in on_water(design.mesh.outline, longer)]


def _evenly(
    design: Design, channels: Channels, length: float, kept: Sequence[np.ndarray], searches: int, progress: Progress
) -> Layout:
    """Return lines at the spacing that just overspends the length. The excess comes off the ends, in the shallows."""
    whole = length + total_length(kept)
    tried = list[Layout]()
    spacing = design.mesh.outline.area / ((1 - CHECK_SHARE) * whole)
    for step in range(searches):
        cross = spaced_lines(design.mesh, design.chords, spacing, kept, progress.nth(step, searches))
        budget = min(CHECK_SHARE * whole, length / 2)
        tried.append(Layout(cross, _checks(channels, [*kept, *cross], spacing, budget)))
        if 0.99 * length <= tried[-1].length <= 1.04 * length:
            break
        spacing *= (tried[-1].length + total_length(kept)) / (whole + 0.015 * length)
    best = min(tried, key=lambda each: (each.length < 0.98 * length, abs(each.length - length)))
    if best.length <= length:
        return best
    return Layout(_resized(design, best.cross, length - total_length(best.checks)), best.checks)


def _where_best(
    design: Design, channels: Channels, length: float, kept: Sequence[np.ndarray], rounds: int, progress: Progress
) -> Layout:
    """Return the lines that tell most, and then a check line where it crosses most of them."""
    whole = length + total_length(kept)
    cross = design.best_lines(max(length - CHECK_SHARE * whole, 0), kept, rounds, progress)
    lines = [*kept, *cross]
    left = length - total_length(cross)
    most = max(left, min(MOST_CHECK_SHARE * whole, left + 0.2 * total_length(cross)))
    needs = (channels.needed(lines, count) for count in range(SEVERAL, 1, -1))
    check = channels.busiest(lines, max(left, next((need for need in needs if need <= most), 0)))
    checks = [] if check is None else [check]
    return Layout(_resized(design, cross, length - total_length(checks)), checks)


def by_length(
    design: Design, channels: Channels, length: float, kept: Sequence[np.ndarray] = (), quick: bool = False,
    progress: Progress = SILENT,
) -> Layout:  # fmt: skip
    """Return lines of at most `length` metres in all, with those `kept`. A `quick` layout is searched less well."""
    mesh = design.mesh
    old = total_length(kept)
    if length > (most := mesh.outline.area / least_spacing(mesh)):
        raise LimitError(phrase("length-too-great", most=Amount(round_down(most, FINE_STEPS), "length")))
    if old > length:
        raise ReservoirError(phrase("old-lines-too-long", length=Amount(math.ceil(old), "length")))
    new = max(length * (1 - 1e-7) - old, 0)  # so that rounding cannot carry the sum over
    # Lines that lie closer together than the water's width leave no gaps to choose between.
    if mesh.outline.area / length < mesh.width and new > length / 2:
        return _evenly(design, channels, new, kept, 2 if quick else SEARCHES, progress)
    found = _where_best(design, channels, new, kept, 0 if quick else ROUNDS, progress)
    if not found.cross and not kept:
        raise ReservoirError(phrase("length-too-small", length=Amount(length, "length")))
    return found

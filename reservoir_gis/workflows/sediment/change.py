"""The change from a bed that is known to that of another survey, and how far it can be trusted."""

import math
from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.compute.interpolation.base import Interpolator, fill_grid, fit, fitted_like
from reservoir_gis.compute.interpolation.change import (
    MOST_TESTED,
    Change,
    Measured,
    error_of_sharp_change,
    measured_change,
)
from reservoir_gis.compute.interpolation.cross_validation import hold_out
from reservoir_gis.compute.interpolation.idw import IDW
from reservoir_gis.compute.lines.grouping import held_out_groups
from reservoir_gis.model.grid import Surface, cell_centres, sample
from reservoir_gis.model.inputs import Inputs
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.volume import Z_95
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, Message, finding, phrase
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.mapping.fitting import data_for

LEAST_KNOWN = 0.5  # the share of a survey's soundings at which the other bed must be known well
FEWEST_KNOWN = 10
ALL_PAIRED = 0.97
MOST_MARGIN = 0.5  # of the change


@dataclass(frozen=True, eq=False)
class ReferenceBed:
    """A bed: what it was made from, its fitted method, and its values on the common grid."""

    inputs: Inputs
    method: Interpolator
    surface: Surface


@dataclass(frozen=True, eq=False)
class BedChange:
    """How far another bed stands above a known one: on the grid, with its variance; and `at_soundings` of `measured`.

    `error_of_mean` is the standard error of the mean change, in metres.
    """

    values: np.ndarray
    variance: np.ndarray
    error_of_mean: float
    measured: Measured
    at_soundings: np.ndarray
    method: Message
    findings: tuple[Finding, ...] = ()


def _held_out(xy: np.ndarray, values: np.ndarray, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
    """Return the errors of plain IDW on held-out lines, and their lines. They judge the data, not the method."""
    xy, values = (each[subsample(len(values), MOST_TESTED)] for each in (xy, values))
    line = held_out_groups(Soundings(xy, values))[0]
    errors = hold_out(fit(IDW(8, search="quadrant"), xy, values), xy, values, line, progress, 12) - values
    return errors[np.isfinite(errors)], line[np.isfinite(errors)]


def _well_known(reference: ReferenceBed, measured: Measured, usual_gap: float, progress: Progress) -> np.ndarray:
    """Return a mask of the soundings at which the reference bed's error is small against its relief."""
    if measured.same_lines:
        return measured.paired
    soundings = reference.inputs.soundings
    if reference.surface.variance is not None:
        error = np.sqrt(sample(reference.surface.grid, reference.surface.variance, measured.xy))
    else:
        errors = _held_out(soundings.xy, soundings.z, progress)[0]
        # A line that is held out lies about four times as far from the others as the average cell does.
        error = np.sqrt(np.mean(errors**2)) * measured.gap / (4 * usual_gap) if len(errors) else np.inf * measured.gap
    return (measured.paired | (error <= 0.15 * soundings.z.std() + 0.1)) & np.isfinite(measured.change)


def _guided(reference: ReferenceBed, measured: Measured, water: np.ndarray, progress: Progress) -> BedChange:
    used = measured.paired if measured.same_lines else np.isfinite(measured.change)
    change = fit(
        Change(reference.method, measured.same_lines), measured.xy[used], measured.change[used], progress.part(0, 0.9)
    )
    surface = fill_grid(change, reference.surface.grid, water, progress.part(0.9, 1))
    assert surface.variance is not None
    how = phrase("change-interpolated" if measured.same_lines else "read-along-lines")
    return BedChange(surface.z, surface.variance, change.error_of_mean, measured, change.predict(measured.xy), how)


def _plain(
    reference: ReferenceBed,
    other: Inputs,
    measured: Measured,
    used: np.ndarray,
    settings: MethodSettings,
    progress: Progress,
) -> BedChange:
    """Return the other bed less the reference, both as the method draws them from the same positions."""
    grid = reference.surface.grid
    water = np.isfinite(reference.surface.z)

    def drawn(soundings: Soundings, step: Progress) -> ReferenceBed:
        inputs = replace(other, soundings=soundings)
        method = fitted_like(reference.method, *data_for(inputs, settings), step.part(0, 0.7))
        return ReferenceBed(inputs, method, fill_grid(method, grid, water, step.part(0.7, 1)))

    xy = measured.xy[used]
    z = measured.z[used]
    change = measured.change[used]
    if measured.paired_share >= ALL_PAIRED:  # else what one survey alone sounded would count as change
        after = drawn(other.soundings, progress.part(0, 0.9))
        before = reference
        how = phrase("beds-subtracted", method=reference.method.description)
    else:
        after, before = (drawn(Soundings(xy, each), progress.nth(n, 2)) for n, each in enumerate((z, z - change)))
        how = phrase("change-interpolated" if measured.same_lines else "read-along-lines")
    values = after.surface.z - before.surface.z
    if np.isnan(values).all():
        raise ReservoirError(tr("The two surveys cover different places."))
    errors, line = _held_out(xy, change, progress.muted())
    of_lines = np.linalg.norm(np.bincount(line, errors)) / len(errors) if len(errors) else change.std()
    # These methods may sag between the lines. The soundings' own mean shows by how much.
    error = math.hypot(of_lines, np.nanmean(values) - change.mean())
    variance = np.full(grid.shape, np.mean(errors**2) if len(errors) else change.var())
    at_soundings = after.method.predict(measured.xy) - before.method.predict(measured.xy)
    return BedChange(values, variance, error, measured, at_soundings, how)


def change_from(
    reference: ReferenceBed, other: Inputs, settings: MethodSettings, usual_gap: float, progress: Progress
) -> BedChange:
    """Return how far another survey's bed stands above the reference.

    `usual_gap` is the mean distance from the water to the reference's soundings.
    """
    water = np.isfinite(reference.surface.z)
    area = water.sum() * reference.surface.grid.cell**2
    measured = measured_change(reference.inputs.soundings, reference.method, other.soundings, area)
    mapped = np.isfinite(measured.change + sample(reference.surface.grid, reference.surface.z, measured.xy))
    if not mapped.any():
        raise ReservoirError(tr("The two surveys cover different places."))
    well = _well_known(reference, measured, usual_gap, progress.muted()) & mapped
    enough = well.sum() >= min(FEWEST_KNOWN, mapped.sum())
    is_guided = reference.method.shore_model is not None and mapped.sum() >= FEWEST_KNOWN
    if is_guided:
        change = _guided(reference, measured, water, progress)
    else:
        change = _plain(reference, other, measured, well if enough else mapped, settings, progress)
    if enough:
        places = cell_centres(reference.surface.grid, *np.argwhere(water)[subsample(int(water.sum()), 5000, seed=0)].T)
        sharp = error_of_sharp_change(measured.xy[well], measured.change[well], places)
        change = replace(change, error_of_mean=math.hypot(change.error_of_mean, sharp))
    if not enough or well.sum() < LEAST_KNOWN * mapped.sum():
        share = round(100 * well.sum() / mapped.sum())
        found = finding("lines-too-far-apart", share=share).at(measured.xy[mapped & ~well])
        stake = Z_95 * change.error_of_mean / (abs(np.nanmean(change.values)) or 1e-9)
        # The process knows the reference bed's errors, so its interval allows for them.
        matters = not is_guided or stake > MOST_MARGIN
        return replace(change, findings=(found.weighed(stake, matters),))
    return change

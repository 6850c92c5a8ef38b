"""The change from a bed that is known to that of another survey, and how far it can be trusted."""

import math
from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.compute.interpolation.base import Interpolator, fill_grid, fit, fitted_like
from reservoir_gis.compute.interpolation.change import Change, Measured, measured_change
from reservoir_gis.compute.interpolation.cross_validation import hold_out
from reservoir_gis.compute.interpolation.idw import IDW
from reservoir_gis.compute.lines.grouping import held_out_groups
from reservoir_gis.model.grid import Surface, sample
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Amount, Finding, Message, finding, phrase
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.mapping.fitting import Inputs, data_for

LEAST_KNOWN = 0.5  # the share of a survey's soundings at which the other bed must be known well
FEWEST_KNOWN = 10
MOST_TESTED = 20_000


@dataclass(frozen=True, eq=False)
class Known:
    """A bed: what it was made from, its fitted method, and its values on the common grid."""

    inputs: Inputs
    method: Interpolator
    surface: Surface


@dataclass(frozen=True, eq=False)
class Changed:
    """How far another bed stands above a known one: on the grid, with its variance; and `at_soundings` of `measured`.

    `error_of_mean` is the standard error of the mean change, in metres.
    """

    values: np.ndarray
    variance: np.ndarray
    error_of_mean: float
    measured: Measured
    at_soundings: np.ndarray
    method: Message
    findings: tuple[Finding, ...]


def _held_out(xy: np.ndarray, values: np.ndarray, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
    """The errors of plain IDW on lines that it has not seen, and their lines. It judges the data, not the method."""
    xy, values = (each[:: len(values) // MOST_TESTED + 1] for each in (xy, values))
    line = held_out_groups(Soundings(xy, values))[0]
    errors = hold_out(fit(IDW(8, search="quadrant"), xy, values), xy, values, line, progress, 12) - values
    return errors[np.isfinite(errors)], line[np.isfinite(errors)]


def _well_known(known: Known, measured: Measured, usual_gap: float, progress: Progress) -> np.ndarray:
    """The soundings at which the known bed's error is small against its relief."""
    if measured.same_lines:
        return measured.paired
    soundings = known.inputs.soundings
    if known.surface.variance is not None:
        error = np.sqrt(sample(known.surface.grid, known.surface.variance, measured.xy))
    else:
        errors = _held_out(soundings.xy, soundings.z, progress)[0]
        # A line that is held out lies about four times as far from the others as the average cell does.
        error = np.sqrt(np.mean(errors**2)) * measured.gap / (4 * usual_gap) if len(errors) else np.inf * measured.gap
    return (measured.paired | (error <= 0.15 * soundings.z.std() + 0.1)) & np.isfinite(measured.change)


def _datum_doubt(change: np.ndarray, bed: np.ndarray) -> list[Finding]:
    """Silt gathers in the deep. A change that is the same everywhere is more likely a change of datum."""
    shallow = np.median(change[bed >= np.percentile(bed, 75)])
    low, high = np.percentile(change, [25, 75])
    shifted = abs(shallow) > 0.25 and high - low < 0.5 * abs(shallow)
    return [finding("datum-shift", shift=Amount(abs(shallow), 2))] * bool(shifted)


def _guided(known: Known, measured: Measured, water: np.ndarray, progress: Progress) -> Changed:
    used = measured.paired if measured.same_lines else np.isfinite(measured.change)
    change = fit(
        Change(known.method, measured.same_lines), measured.xy[used], measured.change[used], progress.part(0, 0.9)
    )
    found = fill_grid(change, known.surface.grid, water, progress.part(0.9, 1))
    assert found.variance is not None
    how = phrase("change-interpolated" if measured.same_lines else "read-along-lines")
    return Changed(found.z, found.variance, change.error_of_mean, measured, change.predict(measured.xy), how, ())


def _plain(
    known: Known, other: Inputs, measured: Measured, used: np.ndarray, settings: MethodSettings, progress: Progress
) -> Changed:
    """The other bed less the known one, both as the method draws them from the same positions."""
    grid, water = known.surface.grid, np.isfinite(known.surface.z)

    def drawn(soundings: Soundings, step: Progress) -> Known:
        inputs = replace(other, soundings=soundings)
        method = fitted_like(known.method, *data_for(inputs, settings), step.part(0, 0.7))
        return Known(inputs, method, fill_grid(method, grid, water, step.part(0.7, 1)))

    xy, z, change = measured.xy[used], measured.z[used], measured.change[used]
    if measured.same_lines:
        after, before = drawn(other.soundings, progress.part(0, 0.9)), known
        how = phrase("beds-subtracted", method=known.method.description)
    else:
        after, before = (drawn(Soundings(xy, each), progress.nth(n, 2)) for n, each in enumerate((z, z - change)))
        how = phrase("read-along-lines")
    values = after.surface.z - before.surface.z
    if np.isnan(values).all():
        raise ReservoirError(tr("The two surveys cover different places."))
    errors, line = _held_out(xy, change, progress.muted())
    of_lines = np.linalg.norm(np.bincount(line, errors)) / len(errors) if len(errors) else change.std()
    # These methods may sag between the lines. The soundings' own mean shows by how much.
    error = math.hypot(of_lines, np.nanmean(values) - change.mean())
    variance = np.full(grid.shape, np.mean(errors**2) if len(errors) else change.var())
    at_soundings = after.method.predict(measured.xy) - before.method.predict(measured.xy)
    return Changed(values, variance, error, measured, at_soundings, how, ())


def change_from(known: Known, other: Inputs, settings: MethodSettings, usual_gap: float, progress: Progress) -> Changed:
    """`usual_gap` is the mean distance from the water to the known bed's soundings."""
    water = np.isfinite(known.surface.z)
    area = water.sum() * known.surface.grid.cell**2
    measured = measured_change(known.inputs.soundings, known.method, other.soundings, area)
    mapped = np.isfinite(measured.change + sample(known.surface.grid, known.surface.z, measured.xy))
    if not mapped.any():
        raise ReservoirError(tr("The two surveys cover different places."))
    well = _well_known(known, measured, usual_gap, progress.muted()) & mapped
    enough = well.sum() >= min(FEWEST_KNOWN, mapped.sum())
    if known.method.shore_model is not None and mapped.sum() >= FEWEST_KNOWN:
        found = _guided(known, measured, water, progress)
    else:
        found = _plain(known, other, measured, well if enough else mapped, settings, progress)
    doubts = _datum_doubt(measured.change[well], measured.z[well]) if enough else []
    if not enough or well.sum() < LEAST_KNOWN * mapped.sum():
        share = round(100 * well.sum() / mapped.sum())
        doubts.insert(0, finding("lines-too-far-apart", share=share).at(measured.xy[mapped & ~well]))
    return replace(found, findings=tuple(doubts))

"""Editing bed levels by hand. The measured values are kept, so every edit can be taken back."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from reservoir_gis.formats.tables.table import BEYOND_EARTH
from reservoir_gis.model.corrections import Measurements
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.corrected import measured_of, recomputed


@dataclass(frozen=True)
class EditCounts:
    """How many soundings were corrected by hand, shifted, and left out."""

    edited: int
    shifted: int
    excluded: int


def measured_levels(survey: Survey) -> np.ndarray:
    """Return the bed levels as they were read, before any correction or edit."""
    return measured_of(survey).z


def edit_counts(survey: Survey) -> EditCounts:
    """Return how many of a survey's soundings were changed by hand, in each way."""
    measured = measured_of(survey)
    return EditCounts(len(measured.edited), len(measured.shifted), len(survey.cleaning.excluded))


def edit_findings(survey: Survey) -> list[Finding]:
    """Return a finding that counts a survey's edits, if it has any."""
    counts = edit_counts(survey)
    return [finding("edits", **vars(counts))] if any(vars(counts).values()) else []


def _with_measured(scope: Scope, measured: Measurements) -> Scope:
    return scope.replacing(recomputed(scope.survey, measured))


def _checked(ids: ArrayLike, metres: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Return the ids, sorted and once each, and a value for each. Refuses a value that can be no level."""
    chosen = np.asarray(ids, np.int64).ravel()
    values = np.broadcast_to(np.asarray(metres, float), chosen.shape)
    if not (np.abs(values) <= BEYOND_EARTH).all():
        raise ReservoirError(tr("That is not a possible level. Give it in metres."))
    chosen, first = np.unique(chosen, return_index=True)
    return chosen, values[first]


def with_levels_edited(scope: Scope, ids: ArrayLike, z: ArrayLike) -> Scope:
    """Give soundings the bed levels `z`: one for all, or one each. Later corrections move them like the others."""
    measured = measured_of(scope.survey)
    ids, z = _checked(ids, z)
    uncorrected = measured.z.copy()
    uncorrected[measured.edited] = measured.edited_z
    ratio = 1.0 if scope.survey.water_level is None else scope.survey.cleaning.corrections.ratio
    uncorrected[ids] = (z - (scope.survey.soundings.z[ids] - ratio * uncorrected[ids])) / ratio
    edited = np.union1d(measured.edited, ids)
    return _with_measured(scope, replace(measured, edited=edited, edited_z=uncorrected[edited]))


def with_soundings_shifted(scope: Scope, ids: ArrayLike, metres: ArrayLike) -> Scope:
    """Raise the bed at these soundings, or lower it if `metres` is negative. Shifts add up."""
    measured = measured_of(scope.survey)
    ids, metres = _checked(ids, metres)
    shifts = np.zeros(len(measured.z))
    shifts[measured.shifted] = measured.shifts
    shifts[ids] += metres
    shifted = np.flatnonzero(np.abs(shifts) > 1e-9)
    return _with_measured(scope, replace(measured, shifted=shifted, shifts=shifts[shifted]))


def with_edits_removed(scope: Scope, ids: ArrayLike) -> Scope:
    """Take back the hand corrections and the shifts of these soundings. Exclusions stay."""
    old = scope.survey.cleaning.measured
    if old is None:
        return scope
    edited = ~np.isin(old.edited, ids)
    shifted = ~np.isin(old.shifted, ids)
    kept = Measurements(
        old.xy, old.z, old.edited[edited], old.edited_z[edited], old.shifted[shifted], old.shifts[shifted]
    )
    return _with_measured(scope, kept)


def with_excluded(scope: Scope, ids: np.ndarray, excluded: bool) -> Scope:
    """Leave soundings out of the map, or take them back. They stay in the survey either way."""
    mask = np.zeros(len(scope.survey.soundings), bool)
    mask[scope.survey.cleaning.excluded] = True
    mask[ids] = excluded
    return scope.replacing(scope.survey.with_cleaning(excluded=np.flatnonzero(mask)))

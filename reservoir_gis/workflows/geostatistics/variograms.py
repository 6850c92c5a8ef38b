"""Testing a survey's variogram, and comparing models."""

import math
from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.compute.interpolation.base import merge_repeats
from reservoir_gis.compute.interpolation.cross_validation import leave_one_out, scores_of
from reservoir_gis.compute.variogram.validation import Validation, validate
from reservoir_gis.model.settings import MethodSettings, fit_names
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.table import Column, Table
from reservoir_gis.model.variogram import SHAPES, Variogram, model_names
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import all_or_drawn
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.mapping.variogram import MOST_PAIRED, fitted_variogram, kriging_for, paired_points

MOST_VALIDATED = 500
MOST_LEFT_OUT = 3000


def tested(soundings: Soundings, settings: MethodSettings, variogram: Variogram) -> Validation:
    """Return the Q1 and Q2 tests of a variogram, on a sample of the soundings."""
    xy, z = paired_points(soundings, settings.drift)
    chosen = all_or_drawn(len(z), MOST_VALIDATED)
    return validate(variogram, *merge_repeats(xy[chosen], z[chosen])[:2])


def sampling_findings(soundings: Soundings) -> list[Finding]:
    """Return a note each for the variogram and its test, if it uses only a sample of the soundings."""
    findings = []
    if len(soundings) > MOST_PAIRED:
        findings.append(finding("variogram-sampled", count=MOST_PAIRED))
    if len(soundings) > MOST_VALIDATED:
        findings.append(finding("test-sampled", count=MOST_VALIDATED))
    return findings


def verdict(test: Validation) -> str:
    """Return in words whether a variogram is accepted, and if not, why."""
    if math.isnan(test.q1):
        return tr("Cannot be tested: add a nugget, or more points.")
    faults = []
    if test.biased:
        faults.append(tr("its estimates are biased"))
    if test.overstates_errors:
        faults.append(tr("it overstates its errors"))
    if test.understates_errors:
        faults.append(tr("it understates its errors"))
    text = tr("Rejected: {faults}.", faults=", ".join(faults)) if faults else tr("Accepted.")
    if test.normality < 0.05:
        text += " " + tr("The errors are not normal.")
    return text


def tests_note(test: Validation) -> str:
    """Return an explanation of Q1 and Q2, with their limits for this number of points."""
    return tr(
        "Each error is divided by the error that the model expects. Q1 is their mean, and should be within "
        "±{q1}. Q2 is their mean square, and should be from {low} to {high}.",
        q1=number(test.q1_limit, 2),
        low=number(test.q2_limits[0], 2),
        high=number(test.q2_limits[1], 2),
    )


def what_to_try(test: Validation) -> str:
    """Return advice on a rejected variogram; blank for one that is accepted, or that cannot be tested."""
    if test.valid or math.isnan(test.q1):
        return ""
    steps = []
    if test.biased:
        steps.append(tr("Try another drift."))
    if test.overstates_errors:
        steps.append(tr("Try a smaller nugget or sill, or a longer range."))
    if test.understates_errors:
        steps.append(tr("Exclude any spikes, or try a larger nugget or sill."))
    return " ".join([*steps, tr("Or choose Compare models, or the Automatic method, which needs no variogram.")])


@dataclass(frozen=True)
class Comparison:
    """A table of variogram models, the `settings` that reproduce each row, and the number of the `best` row."""

    table: Table
    settings: list[MethodSettings]
    best: int


def compare_variograms(soundings: Soundings, settings: MethodSettings, progress: Progress = SILENT) -> Comparison:
    """Return the comparison of every model by both fits, and of the fit by hand if there is one.

    The best is the accepted one nearest to Q1 = 0 and Q2 = 1; if none is accepted, the one of least error.
    """
    if len(soundings) < 3:
        raise ReservoirError(tr("This needs at least three soundings."))
    free = replace(
        settings, partial_sill=None, range=None, nugget=None if settings.fit == "manual" else settings.nugget
    )
    rows = [replace(free, model=model, fit=fit) for model in SHAPES for fit in ("wls", "lp")]
    if settings.fit == "manual":
        rows.append(settings)
    which = all_or_drawn(len(soundings), MOST_LEFT_OUT)
    models = []
    tests = []
    errors = []
    for index, row in enumerate(rows):
        step = progress.nth(index, len(rows), tr("Comparing variograms"))
        models.append(fitted_variogram(soundings, row, step.muted()).variogram)
        tests.append(tested(soundings, row, models[-1]))
        kriging = kriging_for(soundings, row, models[-1]).fit(soundings.xy, soundings.z)
        errors.append(scores_of(soundings.z[which], leave_one_out(kriging, soundings.xy, soundings.z, which)[0]).rmse)
    ranks = [
        (0, abs(t.q1) + abs(t.q2 - 1)) if t.valid else (1, np.nan_to_num(e, nan=np.inf)) for t, e in zip(tests, errors)
    ]
    best = ranks.index(min(ranks))
    columns = [
        Column(tr("Best"), ["★" if index == best else "" for index in range(len(rows))]),
        Column(tr("Model"), [model_names()[model.model] for model in models]),
        Column(tr("Fit"), [fit_names()[row.fit] for row in rows]),
        Column("Q1", [test.q1 for test in tests], 3),
        Column("Q2", [test.q2 for test in tests], 3),
        Column(tr("Normality (p)"), [test.normality for test in tests], 3),
        Column("RMSE", errors, 3),
        Column(tr("Verdict"), [verdict(test) for test in tests]),
        Column(tr("Nugget"), [model.nugget for model in models], 3),
        Column(tr("Partial sill"), [model.partial_sill for model in models], 3),
        Column(tr("Range (m)"), [model.range for model in models], 1),
    ]
    return Comparison(Table(tr("Variogram models"), columns), rows, best)

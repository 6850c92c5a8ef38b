"""The capacity curve of a bed. Every stated volume of water, and its interval, is read from one of these."""

import math
from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.compute.geometry.coverage import cell_weights
from reservoir_gis.compute.interpolation.cross_validation import FEWEST_FOLDS, MOST_FOLDS
from reservoir_gis.compute.land.storage import WithLand
from reservoir_gis.compute.storage.curve import Storage, storage_with_variance
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.inputs import Inputs, inputs_of
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.volume import Z_95, Leeway, Volume
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import subsample
from reservoir_gis.workflows.core.currency import fits_its_inputs, required_bed
from reservoir_gis.workflows.core.lines import groups_of
from reservoir_gis.workflows.geostatistics.evaluating import evaluate
from reservoir_gis.workflows.terrain.banks import Banks, banks_of

SYSTEMATIC = 0.0075  # of the volume: a standard error for the speed of sound, the draft and the shoreline
BOTTOM = -2e4  # a level below every bed
FEWEST_SOUNDINGS = 10  # that can be held out for an error
FEWEST_LINES = 3
LARGE_SURVEY = 50_000  # soundings, above which they are thinned for the held-out error
THINNED = 20_000


@dataclass(frozen=True, eq=False)
class CapacityCurve:
    """A bed's storage at every level, with the standard error of its mean depth in metres, and any `leeway`."""

    storage: Storage
    error_of_mean: float | None
    leeway: Leeway | None = None

    def area(self, level: float) -> float:
        """Return the area of the water at a level, in m²."""
        return float(self.storage.area(level))

    def below(self, level: float) -> Volume:
        """Return the volume below a level."""
        return self.between(BOTTOM, level)

    def between(self, low: float, high: float) -> Volume:
        """Return the volume of the zone between two levels.

        A zone has the error of the cells whose bed lies within it. Deeper cells hold it full, whatever their error.
        """
        levels = [min(low, high), high]
        volume = max(float(np.diff(self.storage.volume(levels))[0]), 0.0)
        if self.error_of_mean is None:
            return Volume(volume)
        share = max(float(np.diff(self.storage.error_share(levels))[0]), 0.0)
        of_bed = self.error_of_mean * self.storage.bed_area * math.sqrt(share)
        of_land = float(np.diff(self.storage.land_error(levels))[0])
        margin = Z_95 * math.hypot(of_bed, SYSTEMATIC * volume, of_land)
        less, more = self.leeway.between(*levels) if self.leeway else (0.0, 0.0)
        found = Volume.within(volume, math.hypot(margin, less), math.hypot(margin, more))
        return replace(found, less=min(found.less or 0.0, volume))  # no storage is below zero


def curve_of(reservoir: Reservoir, survey: Survey, progress: Progress = SILENT) -> CapacityCurve:
    """Return the curve of a survey's map, and of the land above its shore."""
    error = _error_of_mean(reservoir, survey, progress)
    return CapacityCurve(whole_storage(reservoir, survey), error, required_bed(survey).leeway)


def curves_of(reservoir: Reservoir, progress: Progress = SILENT) -> dict[Survey, CapacityCurve]:
    """Return the curve of every survey that has a map of a bed."""
    mapped = [survey for survey in reservoir.surveys if survey.bed and survey.is_bed]
    return {survey: curve_of(reservoir, survey, progress.nth(n, len(mapped))) for n, survey in enumerate(mapped)}


def whole_storage(reservoir: Reservoir, survey: Survey) -> Storage:
    """Return the storage of a survey's map and of the land above its shore, without working out its error."""
    return with_land(storage_of(required_bed(survey)), banks_of(reservoir, survey))


def with_land(storage: Storage, banks: Banks | None) -> Storage:
    """Return a bed's storage together with that over its banks, if it has any."""
    return storage if banks is None else WithLand(storage, banks.shore, banks.rise)


def correcting_variance(bed: BedMap) -> np.ndarray | None:
    """Return the variance by which the volumes of an older release's map are corrected for smoothing; else None.

    A map that is made now has that correction in its cells.
    """
    return None if bed.adds_up or bed.error_of_mean is None else bed.surface.variance


@remember(8)
def storage_of(bed: BedMap) -> Storage:
    """Return the storage of a map's cells alone."""
    surface = bed.surface
    weights = cell_weights(surface.grid, bed.outline)
    if surface.variance is None or bed.error_of_mean is None:  # other variances say nothing of a volume's error
        return Storage(surface.z, weights, surface.grid.cell)
    return storage_with_variance(surface.z, surface.variance, weights, surface.grid.cell, spread=not bed.adds_up)


def _error_of_mean(reservoir: Reservoir, survey: Survey, progress: Progress) -> float | None:
    """Return the method's own figure, or else one from held-out lines. Those say nothing of a stale map."""
    bed = required_bed(survey)
    if bed.error_of_mean is not None:
        return bed.error_of_mean
    if not survey.is_bed or len(survey.used) < FEWEST_SOUNDINGS or not fits_its_inputs(reservoir, survey):
        return None
    return _held_out_error(inputs_of(reservoir, survey), replace(bed.settings, cell=None), progress)


@remember(16)
def _held_out_error(inputs: Inputs, settings: MethodSettings, progress: Progress) -> float:
    """Return the standard error of the mean depth from the mean errors of held-out lines, their bias included.

    A line's mean error hardly depends on how closely it was sounded, so a large survey is thinned along its lines,
    and they are held out several at a time.
    """
    most_folds = MOST_FOLDS
    if len(inputs.soundings) > LARGE_SURVEY:
        inputs = replace(inputs, soundings=inputs.soundings.take(subsample(len(inputs.soundings), THINNED)))
        most_folds = FEWEST_FOLDS
    residuals = evaluate(inputs, settings, "line", 0, progress, most_folds).residuals
    known = np.isfinite(residuals)
    line = groups_of(inputs.soundings)[0][known]
    if (lines := len(np.unique(line))) < FEWEST_LINES:  # each is then one sample of a bed that varies as they do
        return float(inputs.soundings.z.std()) / math.sqrt(max(lines, 1))
    bias = residuals[known].mean()
    return math.hypot(bias, np.linalg.norm(np.bincount(line, residuals[known] - bias)) / known.sum())

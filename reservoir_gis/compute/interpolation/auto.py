"""The automatic choice: a blend of methods, weighted by how well each predicts whole lines that it has not seen."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.interpolation.base import Estimate, Interpolator, References, fit
from reservoir_gis.compute.interpolation.cross_validation import hold_out
from reservoir_gis.compute.interpolation.idw import IDW
from reservoir_gis.compute.interpolation.shore import Shore
from reservoir_gis.compute.interpolation.spline import Spline
from reservoir_gis.compute.lines.grouping import held_out_groups
from reservoir_gis.compute.lines.stretches import position_groups
from reservoir_gis.compute.shore.shoreline import Shoreline, mesh_for
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.findings import Amount, Finding, Message, finding, phrase
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.sampling import subsample

FOLDS = 4
MOST_TESTED = 30_000
FEWEST_LINES = 3  # for a test
TAUT = 0.4
OPEN_WATER_SPLINE = 0.5
PRIOR_LINES = 12  # the prior weights count for as much as this many lines of evidence
LEAST_WEIGHT = 0.04


def blend_weights(errors: np.ndarray, prior: np.ndarray, lines: int) -> np.ndarray:
    """Return the weights, none negative and summing to 1, of least squared error (methods, points).

    The fewer the `lines` that were tested, the nearer they stay to the `prior` weights.
    """
    methods, points = errors.shape
    size = np.sqrt(np.mean(errors**2)) * np.sqrt(points)
    if not size > 0:
        return prior
    design = np.vstack([errors.T / size, np.full(methods, 100.0)])  # the heavy last row makes the sum 1
    best, _ = scipy.optimize.nnls(design, np.r_[np.zeros(points), 100])
    weights = (lines * best + PRIOR_LINES * prior) / (lines + PRIOR_LINES)
    weights[weights < LEAST_WEIGHT] = 0
    return weights / weights.sum()


@dataclass(frozen=True)
class _Test:
    """How the blend did on `groups` held-out lines or blocks. `rmse` is None if it could not be tested.

    `tolerable` is the error beyond which the values tell next to nothing of each other. A lone candidate was tested
    `alone`, with nothing to choose.
    """

    groups: int
    on_blocks: bool
    alone: bool
    tolerable: float
    rmse: float | None

    @property
    def is_poor(self) -> bool:
        return self.rmse is not None and self.rmse > self.tolerable and self.groups >= 10


class Auto(Interpolator):
    """A blend of the methods that suit the shoreline.

    `kriging` makes that candidate, which is wanted only where there is no waterline. `line` (n,) and `time` (n,) are
    those of the soundings that it will be fitted to, and tell their lines.
    """

    _refit_budget = 0

    def __init__(
        self,
        shoreline: Shoreline,
        kriging: Callable[[], Interpolator],
        line: np.ndarray | None = None,
        in_metres: bool = True,
        time: np.ndarray | None = None,
    ) -> None:
        self._shoreline = shoreline
        self._kriging = kriging
        self._line = line
        self._time = time
        self._in_metres = in_metres

    def _candidates(self, xy: np.ndarray, z: np.ndarray) -> dict[Interpolator, float]:
        """Return the methods with their prior weights. The first lends its variance to the blend."""
        shoreline = self._shoreline
        if len(z) < 10 and not shoreline.pinned:
            return {IDW(): 1.0}
        mesh = mesh_for(shoreline, xy, z)
        plate = Spline(shoreline, 0.0, mesh)
        if shoreline.outline is None:
            return {self._kriging(): 0.5, plate: 0.0, Spline(shoreline, TAUT, mesh): 0.5}
        openness = mesh.openness(xy)
        if shoreline.pinned and not openness:
            return {Shore(shoreline, mesh): 1.0}  # between sparse lines a spline only sags to the shore
        # Holding out a line doubles the gap, which is harder on a spline than the map will be.
        share = OPEN_WATER_SPLINE * openness
        candidates: dict[Interpolator, float] = {Shore(shoreline, mesh): 1 - share, plate: share}
        if not shoreline.pinned:
            candidates[self._kriging()] = 0.0
        return candidates

    def _fit(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> None:
        candidates = self._candidates(xy, z)
        methods = list(candidates)
        self._first, *others = methods
        fit(self._first, xy, z, progress.part(0, 0.6))
        for index, method in enumerate(others):
            fit(method, xy, z, progress.part(0.6, 0.7).nth(index, len(others)))

        group, kind = held_out_groups(Soundings(xy, z, self._line, self._time))
        groups = int(group.max()) + 1
        weights = np.array(list(candidates.values()))
        rmse = None
        if groups >= FEWEST_LINES and not others and isinstance(self._first, Shore):
            rmse = float(np.sqrt(np.mean(self._first.uncertainty.held_out**2)))
        elif groups >= FEWEST_LINES:
            step = progress.part(0.7, 1, str(phrase("holding-out-lines")))
            errors = self._held_out_errors(methods, xy, z, group, step)
            if errors.size:
                weights = blend_weights(errors, weights, groups)
                rmse = float(np.sqrt(np.mean((weights @ errors) ** 2)))

        self._test = _Test(groups, kind == "blocks", not others, self._tolerable_error(z), rmse)
        parts = [(method, float(weight)) for method, weight in zip(methods, weights) if weight]
        self._parts = sorted(parts, key=lambda part: -part[1])
        self._has_variance = self._first._has_variance

    def _tolerable_error(self, z: np.ndarray) -> float:
        """A flat floor hardly varies, so its error is judged against its depth too."""
        top = z.max() if self._shoreline.level is None else self._shoreline.level
        depth = top - z.mean() if self._in_metres else 0.0
        return float(max(0.7 * max(z.std(), depth), 1.0))

    def _held_out_errors(
        self, methods: list[Interpolator], xy: np.ndarray, z: np.ndarray, group: np.ndarray, progress: Progress
    ) -> np.ndarray:
        """Return the errors (methods, points) at the soundings in the water that every method could predict."""
        sample = np.sort(subsample(len(z), MOST_TESTED, seed=0))
        xy = xy[sample]
        z = z[sample]
        predicted = [
            hold_out(method._without_detail(), xy, z, group[sample], progress.nth(index, len(methods)), FOLDS)
            for index, method in enumerate(methods)
        ]
        errors = np.array(predicted) - z
        counted = np.isfinite(errors).all(axis=0)
        if self._shoreline.outline is not None:
            counted &= inside(self._shoreline.outline, xy)
        return errors[:, counted]

    def _refitted(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        other = copy(self)
        other._parts = [(method._refitted(xy, z, progress), weight) for method, weight in self._parts]
        other._has_variance = False
        return other

    def _still_suits(self, xy: np.ndarray, z: np.ndarray) -> bool:
        """A survey that predicted itself poorly is tested again, since the change may have mended it."""
        return not self._test.is_poor and self._first._still_suits(xy, z)

    def _without_detail(self) -> Self:
        other = copy(self)
        other._parts = [(method._without_detail(), weight) for method, weight in self._parts]
        return other

    def _transferred(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        distinct = dict.fromkeys([self._first, *(method for method, _ in self._parts)])
        transferred = {method: method._transferred(xy, z, progress) for method in distinct}
        other = copy(self)
        other._first = transferred[self._first]
        other._parts = [(transferred[method], weight) for method, weight in self._parts]
        return other

    def _estimate(self, targets: np.ndarray) -> Estimate:
        estimates = {method: method._estimate(targets) for method, _ in self._parts}
        z = np.sum([weight * estimates[method][0] for method, weight in self._parts], axis=0)
        if not self._has_variance:
            return z, None
        _, variance = estimates.get(self._first) or self._first._estimate(targets)
        return z, variance

    def _references(self, target: np.ndarray) -> References:
        found = [(method._references(target), weight) for method, weight in self._parts]
        return References(
            np.concatenate([each.xy for each, _ in found]),
            np.concatenate([each.z for each, _ in found]),
            np.concatenate([weight * each.weights for each, weight in found]),
        )

    def _within_bounds(self, xy: np.ndarray, z: np.ndarray) -> np.ndarray:
        return self._first._within_bounds(xy, z)

    @property
    def shore_model(self) -> Interpolator | None:
        return self._first.shore_model

    @property
    def error_of_mean(self) -> float | None:
        return self._first.error_of_mean

    @property
    def description(self) -> Message:
        main = self._parts[0][0].description
        if len(self._parts) > 1:
            main = phrase("blended", method=main)
        return phrase("automatic", method=main)

    def _choice(self) -> Message:
        """Return the methods of the blend, with their shares."""
        shares = [
            phrase("share", method=method.description, share=round(100 * weight)) if weight < 1 else method.description
            for method, weight in self._parts
        ]
        choice = shares[0]
        for share in shares[1:]:
            choice = phrase("plus", first=choice, rest=share)
        return choice

    def _test_findings(self, test: _Test) -> list[Finding]:
        if test.rmse is None:
            return [finding("chosen-untested", choice=self._choice())]
        amount = Amount(test.rmse, 2)
        error = phrase("metres", length=amount) if self._in_metres else amount
        if test.alone:
            result = finding("tested-alone", error=error)
        else:
            key = "tested-on-blocks" if test.on_blocks else "tested-on-lines"
            result = finding(key, choice=self._choice(), count=test.groups, error=error)
        return [finding("poor-prediction"), result] if test.is_poor else [result]

    @property
    def findings(self) -> list[Finding]:
        return [*self._test_findings(self._test), *self._parts[0][0].findings]

    def _findings_on(self, xy: np.ndarray, z: np.ndarray) -> list[Finding]:
        """The blend was chosen on another survey, so its shore-guided part alone is tested."""
        findings = self._parts[0][0]._findings_on(xy, z)
        xy, z = (each[subsample(len(z), MOST_TESTED)] for each in (xy, z))
        if not isinstance(self._first, Shore) or (groups := int(position_groups(xy).max()) + 1) < FEWEST_LINES:
            return findings
        rmse = float(np.sqrt(np.mean(self._first.held_out_on(xy, z) ** 2)))
        return [*self._test_findings(_Test(groups, False, True, self._tolerable_error(z), rmse)), *findings]

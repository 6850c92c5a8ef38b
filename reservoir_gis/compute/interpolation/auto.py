"""The automatic choice: a blend of methods, weighted by how well each predicts whole lines that it has not seen."""

from collections.abc import Callable
from copy import copy
from functools import reduce
from typing import Self

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.interpolation.base import Estimate, Interpolator, References, fit
from reservoir_gis.compute.interpolation.cross_validation import hold_out
from reservoir_gis.compute.interpolation.idw import IDW
from reservoir_gis.compute.interpolation.shore import Shore
from reservoir_gis.compute.interpolation.spline import Spline
from reservoir_gis.compute.lines.grouping import held_out_groups
from reservoir_gis.compute.shore.shoreline import Shoreline, mesh_for
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.findings import Amount, Finding, Message, finding, phrase
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

FOLDS = 4
MOST_TESTED = 30_000
TAUT = 0.4
OPEN_WATER_SPLINE = 0.5
PRIOR_LINES = 12  # the prior weights count for as much as this many lines of evidence
LEAST_WEIGHT = 0.04


def blend_weights(errors: np.ndarray, prior: np.ndarray, lines: int) -> np.ndarray:
    """Weights, none negative and summing to 1, of least squared error (methods, points); few lines leave the prior."""
    size = np.sqrt(np.mean(errors**2)) * np.sqrt(errors.shape[1])
    if not size > 0:
        return prior
    best = scipy.optimize.nnls(
        np.vstack([errors.T / size, np.full(len(errors), 100.0)]), np.r_[np.zeros(errors.shape[1]), 100]
    )[0]
    weights = (lines * best + PRIOR_LINES * prior) / (lines + PRIOR_LINES)
    weights[weights < LEAST_WEIGHT] = 0
    return weights / weights.sum()


class Auto(Interpolator):
    """`kriging` makes that candidate, which is wanted only where no waterline guides. `line` numbers the lines."""

    _refit_budget = 0

    def __init__(
        self,
        shoreline: Shoreline,
        kriging: Callable[[], Interpolator],
        line: np.ndarray | None = None,
        in_metres: bool = True,
    ) -> None:
        self._in_metres = in_metres
        self._shoreline, self._kriging, self._line = shoreline, kriging, line

    def _candidates(self, xy: np.ndarray, z: np.ndarray) -> dict[Interpolator, float]:
        """With their prior weights. The first with a variance lends it to the blend."""
        shoreline = self._shoreline
        if len(z) < 10 and (shoreline.outline is None or shoreline.level is None):
            return {IDW(): 1.0}
        mesh = mesh_for(shoreline, xy, z)
        if shoreline.outline is not None and shoreline.level is not None and not mesh.openness(xy):
            return {Shore(shoreline, mesh): 1.0}  # between sparse lines a spline only sags to the shore
        plate = Spline(shoreline, 0.0, mesh)
        if shoreline.outline is None:
            return {self._kriging(): 0.5, plate: 0.0, Spline(shoreline, TAUT, mesh): 0.5}
        # Holding out a line doubles the gap, which is harder on a spline than the map will be.
        share = OPEN_WATER_SPLINE * mesh.openness(xy)
        guided: dict[Interpolator, float] = {Shore(shoreline, mesh): 1 - share, plate: share}
        return guided if shoreline.level is not None else guided | {self._kriging(): 0.0}

    def _fit(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> None:
        candidates, self._spread = self._candidates(xy, z), float(z.std())
        for index, method in enumerate(candidates):
            fit(
                method,
                xy,
                z,
                progress.part(0, 0.6) if index == 0 else progress.part(0.6, 0.7).nth(index - 1, len(candidates) - 1),
            )
        weights, self._held_out_error = np.array(list(candidates.values())), None
        some = (
            np.arange(len(z))
            if len(z) <= MOST_TESTED
            else np.sort(np.random.default_rng(0).choice(len(z), MOST_TESTED, False))
        )
        group, self._kind = held_out_groups(Soundings(xy, z, self._line).take(some))
        self._lines = int(group.max()) + 1
        self._first, self._unrivalled = next(iter(candidates)), len(candidates) == 1
        if self._lines >= 3 and self._unrivalled and isinstance(self._first, Shore):
            self._held_out_error = float(np.sqrt(np.mean(self._first.uncertainty.held_out**2)))
        elif self._lines >= 3:
            step = progress.part(0.7, 1, tr("Holding out lines"))
            predicted = [
                hold_out(m._without_detail(), xy[some], z[some], group, step.nth(i, len(candidates)), FOLDS)
                for i, m in enumerate(candidates)
            ]
            errors = np.array(predicted) - z[some]
            counted = np.isfinite(errors).all(axis=0)
            if self._shoreline.outline is not None:
                counted &= inside(self._shoreline.outline, xy[some])
            if counted.any():
                weights = blend_weights(errors[:, counted], weights, self._lines)
                self._held_out_error = float(np.sqrt(np.mean((weights @ errors[:, counted]) ** 2)))
        self._parts = sorted(
            ((method, float(weight)) for method, weight in zip(candidates, weights) if weight),
            key=lambda part: -part[1],
        )
        self._has_variance = self._first._has_variance

    def _refitted(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        other = copy(self)
        other._parts, other._has_variance = (
            [(method._refitted(xy, z, progress), weight) for method, weight in self._parts],
            False,
        )
        return other

    def _still_suits(self, xy: np.ndarray, z: np.ndarray) -> bool:
        """A survey that predicted itself poorly is tested again, since the change may have mended it."""
        return not self._is_poor and self._first._still_suits(xy, z)

    @property
    def _is_poor(self) -> bool:
        return (self._held_out_error or 0) > max(0.7 * self._spread, 1.0) and self._lines >= 10

    def _without_detail(self) -> Self:
        other = copy(self)
        other._parts = [(method._without_detail(), weight) for method, weight in self._parts]
        return other

    def _transferred(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        other = copy(self)
        transferred = {
            method: method._transferred(xy, z, progress) for method in dict.fromkeys([self._first, *dict(self._parts)])
        }
        other._parts, other._first = (
            [(transferred[method], weight) for method, weight in self._parts],
            transferred[self._first],
        )
        return other

    def _estimate(self, targets: np.ndarray) -> Estimate:
        found = {method: method._estimate(targets) for method, _ in self._parts}
        z = np.sum([weight * found[method][0] for method, weight in self._parts], axis=0)
        return z, (found.get(self._first) or self._first._estimate(targets))[1] if self._has_variance else None

    def _references(self, target: np.ndarray) -> References:
        found = [(method._references(target), weight) for method, weight in self._parts]
        xy, z = (np.concatenate([getattr(each, name) for each, _ in found]) for name in ("xy", "z"))
        return References(xy, z, np.concatenate([weight * each.weights for each, weight in found]))

    def _within_bounds(self, xy: np.ndarray, z: np.ndarray) -> np.ndarray:
        return self._first._within_bounds(xy, z)

    @property
    def shore_model(self) -> Interpolator | None:
        return self._first.shore_model

    @property
    def unsurveyed(self) -> shapely.MultiPolygon | None:
        return self._first.unsurveyed

    @property
    def error_of_mean(self) -> float | None:
        return self._first.error_of_mean

    @property
    def description(self) -> Message:
        main = self._parts[0][0].description
        return phrase("automatic", method=main if len(self._parts) == 1 else phrase("blended", method=main))

    @property
    def findings(self) -> list[Finding]:
        shares = [
            phrase("share", method=method.description, share=round(100 * weight)) if weight < 1 else method.description
            for method, weight in self._parts
        ]
        choice, own = (
            reduce(lambda first, rest: phrase("plus", first=first, rest=rest), shares),
            self._parts[0][0].findings,
        )
        if self._held_out_error is None:
            return [finding("chosen-untested", choice=choice), *own]
        error = Amount(self._held_out_error, 2)
        facts = {
            "choice": choice,
            "count": self._lines,
            "error": phrase("metres", length=error) if self._in_metres else error,
        }
        test = finding("tested-on-blocks", **facts) if self._kind == "blocks" else finding("tested-on-lines", **facts)
        test = finding("tested-alone", error=facts["error"]) if self._unrivalled else test
        return [*[finding("poor-prediction")] * self._is_poor, test, *own]

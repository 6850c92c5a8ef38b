"""Honest figures for every method: what it predicts where soundings were held back."""

from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.compute.interpolation.cross_validation import (
    MOST_FOLDS,
    Scores,
    fold_count,
    hold_out,
    leave_one_out,
    mean_scores,
    random_draws,
    scores_of,
)
from reservoir_gis.model.chart import GREY, Chart, Series, colour
from reservoir_gis.model.inputs import Inputs
from reservoir_gis.model.settings import Method, MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.table import Column, Table, position_columns
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import all_or_drawn
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.core.lines import groups_of
from reservoir_gis.workflows.mapping.fitting import data_for, fitted_method

STUDY_COUNTS = (5, 10, 15, 20, 25, 30)
LOCAL_METHODS = (Method.IDW, Method.KRIGING)
MOST_PLOTTED = 5000


def scheme_names() -> dict[str, str]:
    """Return the title of each way to hold soundings out, by its key."""
    return {"line": tr("Whole lines"), "point": tr("Every point"), "sample": tr("Random 10%")}


def flattery_note() -> str:
    """Return the warning that goes with errors from holding out single points."""
    return tr(
        "Error along the lines flatters a map: each sounding has neighbours a few metres away, "
        "while most of the map lies far from any."
    )


@dataclass(frozen=True, eq=False)
class Evaluation:
    """How well one method predicts soundings that were held out. `predicted` has a level for each of the `held`."""

    settings: MethodSettings
    description: str
    neighbours: int | None
    held: Soundings
    predicted: np.ndarray
    scores: Scores
    notes: tuple[str, ...]

    @property
    def residuals(self) -> np.ndarray:
        return self.predicted - self.held.z


def _line_notes(kind: str, groups: int, folds: int) -> list[str]:
    held = {
        "given": tr("Each of {count} lines was held out in turn.", count=groups),
        "found": tr("{count} lines were found from the points, and held out in turn.", count=groups),
        "blocks": tr("The soundings were held out in {count} blocks, rather than by lines.", count=groups),
    }
    notes = [held[kind]]
    if folds < groups:
        notes.append(tr("To save time they were held out in {count} sets.", count=folds))
    notes.append(tr("Holding soundings out widens the gaps, so the figures err high."))
    return notes


@remember(16)
def evaluate(
    inputs: Inputs,
    settings: MethodSettings,
    scheme: str,
    seed: int = 0,
    progress: Progress = SILENT,
    most_folds: int = MOST_FOLDS,
) -> Evaluation:
    """Return how well a method predicts soundings that are held out by "line", by "point" or in a random "sample".

    A variogram or other settings are learnt once, from all the soundings. Lines go into `most_folds` sets at most.
    """
    soundings = inputs.soundings
    if len(soundings) < 3:
        raise ReservoirError(tr("This needs at least three soundings."))
    method = fitted_method(inputs, settings, progress.part(0, 0.3))
    xy, z = data_for(inputs, settings)
    draws = random_draws(len(soundings), seed) if scheme == "sample" else [np.arange(len(soundings))]
    which = np.unique(np.concatenate(draws))
    step = progress.part(0.3, 1)
    if scheme == "line":
        group, kind = groups_of(soundings)
        predicted = hold_out(method, xy, z, group, step, most_folds)
        count = int(group.max()) + 1
        notes = _line_notes(kind, count, fold_count(method, len(z), count, most_folds))
    else:
        predicted, alone = leave_one_out(method, xy, z, which, step)
        notes = []
        if not alone:
            folds = fold_count(method, len(z), len(which))
            notes.append(tr("To save time the points were held out in {count} sets.", count=folds))
    if missing := int(np.isnan(predicted).sum()):
        notes.append(tr("{count} points could not be predicted, and do not count.", count=number(missing)))
    scores = mean_scores([scores_of(soundings.z[draw], predicted[np.searchsorted(which, draw)]) for draw in draws])
    return Evaluation(
        settings,
        str(method.description),
        method.reference_count,
        soundings.take(which),
        predicted,
        scores,
        tuple(notes),
    )


def evaluate_each(
    inputs: Inputs, candidates: list[MethodSettings], scheme: str, seed: int = 0, progress: Progress = SILENT
) -> list[Evaluation]:
    """Return the evaluation of each candidate. Those that cannot work on this survey are left out, unless none can."""
    results = []
    failure = None
    for index, settings in enumerate(candidates):
        step = progress.nth(index, len(candidates), tr("Evaluating"))
        try:
            results.append(evaluate(inputs, replace(settings, cell=None), scheme, seed, step))
        except ReservoirError as error:
            failure = error
    if failure and not results:
        raise failure
    return results


def every_method(settings: MethodSettings) -> list[MethodSettings]:
    """Return settings for every method: the chosen one as it is set, and the others with their defaults."""
    return [settings if name == settings.method else MethodSettings(name) for name in Method]


def reference_counts(settings: MethodSettings) -> list[MethodSettings]:
    """Return the settings with each number of reference points to study. A method that has none gives way to IDW."""
    base = settings if settings.method in LOCAL_METHODS else MethodSettings(Method.IDW)
    return [replace(base, neighbours=count) for count in STUDY_COUNTS]


def best_of(results: list[Evaluation]) -> Evaluation:
    """Return the evaluation with the least RMSE."""
    return min(results, key=lambda result: np.nan_to_num(result.scores.rmse, nan=np.inf))


def scores_note() -> str:
    """Return the explanation of the columns of `score_table`."""
    return tr(
        "ME is the mean error, MAE its mean size, and RMSE its root mean square. "
        "G is 1 for a perfect map, and 0 for one that is no better than the mean of all soundings."
    )


def score_table(results: list[Evaluation]) -> Table:
    """Return a row of scores for each evaluation."""
    columns = [Column(tr("Method"), [result.description for result in results])]
    columns += [
        Column(name.upper(), [getattr(r.scores, name) for r in results], 4 if name == "g" else 3)
        for name in ("me", "mae", "rmse", "g")
    ]
    return Table(tr("Evaluation"), columns)


def point_table(result: Evaluation) -> Table:
    """Return a row for each held-out sounding, with its prediction and its residual."""
    values = {tr("Measured"): result.held.z, tr("Predicted"): result.predicted, tr("Residual"): result.residuals}
    return Table(
        tr("Points"), [*(Column(name, column, 2) for name, column in values.items()), *position_columns(result.held.xy)]
    )


def residual_charts(result: Evaluation) -> list[Chart]:
    """Return the chart of predicted against measured values, and the histogram of the residuals."""
    some = all_or_drawn(len(result.held), MOST_PLOTTED)
    ends = np.array([result.held.z.min(), result.held.z.max()])
    counts, edges = np.histogram(result.residuals[np.isfinite(result.residuals)].round(9), 31)
    pairs = [
        Series(result.description, result.held.z[some], result.predicted[some], "points"),
        Series("", ends, ends, "dashed", GREY),
    ]
    bars = [Series(result.description, (edges[1:] + edges[:-1]) / 2, counts, "bars")]
    return [
        Chart(tr("Measured against predicted"), tr("Measured"), tr("Predicted"), pairs),
        Chart(tr("Histogram of residuals"), tr("Predicted minus measured"), tr("Count"), bars),
    ]


def study_charts(results: list[Evaluation]) -> list[Chart]:
    """Return charts of the scores against the number of reference points, for evaluations of `reference_counts`."""
    counts = np.array([result.settings.neighbours for result in results], float)

    def chart(title: str, *names: str) -> Chart:
        series = [
            Series(n.upper(), counts, np.array([getattr(r.scores, n) for r in results]), "marked", colour(i))
            for i, n in enumerate(names)
        ]
        return Chart(title, tr("Reference points"), ", ".join(names).upper(), series)

    return [
        chart(tr("Size of the errors"), "mae", "rmse"),
        chart(tr("Mean error"), "me"),
        chart(tr("Goodness of prediction"), "g"),
    ]

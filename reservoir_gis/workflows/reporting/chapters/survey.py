"""The chapters on the survey itself: its method, data, maps and accuracy, and how to repeat it."""

import datetime
import json
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from reservoir_gis.model.display import Theme
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import Method, MethodSettings
from reservoir_gis.model.table import facts_table
from reservoir_gis.support.declaring import Topic
from reservoir_gis.support.findings import from_data, notes_in
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import listing, number, short_number, tr, without_options
from reservoir_gis.support.version import VERSION
from reservoir_gis.workflows.accuracy.forms import accuracy_tables
from reservoir_gis.workflows.core.accepting import as_accepted
from reservoir_gis.workflows.core.currency import required_bed
from reservoir_gis.workflows.core.quality import quality_of
from reservoir_gis.workflows.editing import quality
from reservoir_gis.workflows.geostatistics import evaluating
from reservoir_gis.workflows.mapping.findings import findings_of_drawing, survey_findings
from reservoir_gis.workflows.reporting.document import Block, Heading
from reservoir_gis.workflows.reporting.study import Study
from reservoir_gis.workflows.storage.curve import SYSTEMATIC

MOST_SENTENCES = 14


def _method_in_words(method: Method) -> str:
    return {
        Method.AUTO: tr(
            "The program tried several methods, and chose those that best predicted soundings hidden from them."
        ),
        Method.SHORE: tr(
            "This method follows the shape of the shoreline, so that a valley carries on between the lines."
        ),
        Method.SPLINE: tr("This method bends a smooth surface through the soundings."),
        Method.IDW: tr("This method takes a mean of the soundings nearby, in which the nearest count most."),
        Method.KRIGING: tr(
            "This method weighs the soundings nearby by how fast the bed is found to vary with distance."
        ),
        Method.TIN: tr("This method joins the soundings by flat triangles."),
    }[method]


def method(study: Study, _: Progress) -> Iterator[Block]:
    """Yield how the map, the capacity and the sediment were found."""
    scope = study.scope
    bed = required_bed(scope.survey)
    reservoir = scope.reservoir
    opening = tr(
        "Only the surveyed points were measured. Everything between them is an estimate, made on square cells of "
        "{cell} m. The method was “{method}”.",
        cell=short_number(bed.surface.grid.cell),
        method=bed.method,
    )
    yield f"{opening} {_method_in_words(bed.settings.method)}"
    notes = notes_in(as_accepted(reservoir, findings_of_drawing(scope)))
    # The report quotes one test of the method, in a chapter of its own.
    yield " ".join(without_options(str(note)) for note in notes if note.topic != Topic.CHOICE_OF_METHOD)
    if not scope.survey.is_bed:
        return
    yield tr(
        "The capacity at a level is the water that stands over all the cells at that level. Dead storage lies below "
        "low water, effective storage between low and high water, and flood storage above high water."
    )
    if study.capacity.gross.margin is not None:
        yield tr(
            "The interval of a capacity allows for the unmeasured bed between the soundings. It also assumes a "
            "standard error of {share}% for the speed of sound, the sounder's draft and the shoreline.",
            share=short_number(100 * SYSTEMATIC),
        )
    if reservoir.comparison and reservoir.compared:
        opening = tr(
            "Where the later bed is higher than the earlier, that is deposit. Where it is lower, that is scour."
        )
        yield " ".join([opening, tr("The net deposit is deposit less scour."), str(reservoir.comparison.method)])


def _one_survey(scope: Scope, progress: Progress) -> Iterator[Block]:
    reservoir = scope.reservoir
    survey = scope.survey
    flagged = quality_of(reservoir, survey, progress)
    aside = len(survey.checks.set_aside)
    water = None if survey.level_assumed else survey.water_level
    facts = {
        tr("Files"): listing(survey.source.names) or tr("not stated"),
        tr("Soundings"): number(len(survey.soundings)),
        tr("Excluded"): number(len(survey.cleaning.excluded)),
        tr("Set aside as check lines"): number(aside) if aside else None,
        survey.value_name: tr(
            "{low} to {high}", low=number(survey.used.z.min(), 2), high=number(survey.used.z.max(), 2)
        ),
    }
    if survey.is_bed:
        facts[tr("Water level on the day")] = tr("not stated") if water is None else f"{number(water, 2)} m"
    yield Heading(tr("Survey: {name}", name=survey.label))
    yield facts_table(f"{tr('Data')}, {survey.label}", facts)
    notes = notes_in(survey_findings(reservoir, survey))
    said = [note.text if note.sources == survey.source.names else str(note) for note in notes[:MOST_SENTENCES]]
    if len(notes) > MOST_SENTENCES:
        said.append(tr("And {count} more.", count=len(notes) - MOST_SENTENCES))
    yield without_options(" ".join(said))
    counts = quality.count_table(survey, flagged)
    yield replace(counts, title=f"{counts.title}, {survey.label}")
    yield quality.crossing_summary(flagged)


def data(study: Study, progress: Progress) -> Iterator[Block]:
    """Yield each survey's files, counts and flagged soundings, from the latest back."""
    scope = study.scope
    surveys = scope.reservoir.sounded_surveys[::-1] if scope.survey.is_bed else [scope.survey]
    yield tr(
        "Each survey was searched for spikes, stray fixes, repeated positions and points outside the boundary. "
        "A flagged sounding stays in the data unless it was excluded."
    )
    yield tr(
        "A sounding is one measured point. A spike is one that differs sharply from its neighbours, and a stray fix "
        "is one whose position lies far from the rest."
    )
    for place, survey in enumerate(surveys):
        yield from _one_survey(scope.at(survey.key), progress.nth(place, len(surveys)))


def maps(study: Study, _: Progress) -> Iterator[Block]:
    """Yield the depth map, and the maps of error and of change where there are any."""
    scope = study.scope
    survey = scope.survey
    year = f", {survey.label}" if survey.when else ""
    yield study.map_figure((survey.quantity or tr("Depth map")) + year, Theme.DEPTH)
    if required_bed(scope.survey).surface.variance is not None:
        yield study.map_figure(tr("Map of standard error") + year, Theme.ERROR)
        yield tr(
            "The standard error is the likely size of the map's error at each place. The 95% interval is twice that."
        )
    if scope.reservoir.compared and survey.is_bed:
        title = ", ".join(filter(None, (tr("Map of deposit and scour"), scope.reservoir.compared_years)))
        yield study.map_figure(title, Theme.CHANGE)


def held_out_errors(study: Study) -> str:
    """Return sentences on the usual and the largest error of the cross-validation. Either alone would mislead."""
    assert study.evaluation is not None
    errors = np.abs(study.evaluation.residuals[np.isfinite(study.evaluation.residuals)])
    if not len(errors):
        return ""
    unit = " m" if study.scope.survey.is_bed else ""
    return tr(
        "Single places on the map are less sure than totals. When parts of the survey were hidden and predicted from "
        "the rest, the root mean square error (RMSE) was {rmse}. One error in twenty was above {high}, and the largest "
        "was {largest}.",
        rmse=number(study.evaluation.scores.rmse, 2) + unit,
        high=number(np.percentile(errors, 95), 2) + unit,
        largest=number(errors.max(), 2) + unit,
    )


def _cross_validation(study: Study) -> Iterator[Block]:
    result = study.evaluation
    if result is None or not (errors := held_out_errors(study)):
        return
    yield Heading(tr("Cross-validation"))
    yield " ".join([errors, *result.notes, tr("This is cross-validation, and no accuracy test under any standard.")])
    scores = evaluating.score_table([result])
    yield replace(scores, columns=[replace(column, decimals=column.decimals and 2) for column in scores.columns])
    yield tr(
        "ME is the mean error, MAE the mean size of error, and RMSE its root mean square. G is 1 for a perfect map."
    )
    unit = " (m)" if study.scope.survey.is_bed else ""
    pairs, histogram = evaluating.residual_charts(result)
    yield replace(pairs, x_label=pairs.x_label + unit, y_label=pairs.y_label + unit)
    yield replace(histogram, x_label=histogram.x_label + unit)


def accuracy(study: Study, _: Progress) -> Iterator[Block]:
    """Yield the test under the standard, and the cross-validation."""
    yield Heading(tr("Test under SNI 8202"))
    yield tr("SNI 8202 is the Indonesian national standard for the accuracy of base maps.")
    tested = study.tested
    if isinstance(tested, str):
        yield " ".join([tr("The map was not tested, so no accuracy class is claimed for it."), tested])
    else:
        yield from (tested.statement, *map(str, tested.problems))
        yield from accuracy_tables(tested)[:-1]
    yield from _cross_validation(study)


def record(study: Study, _: Progress) -> Iterator[Block]:
    """Yield the inputs and the settings that the map can be made again from."""
    scope = study.scope
    bed = required_bed(scope.survey)
    defaults = vars(MethodSettings())
    made_from = json.loads(bed.provenance or "{}")
    compared = scope.reservoir.compared
    settings = {"method": bed.settings.method, "cell": bed.surface.grid.cell} | {
        name: value for name, value in vars(bed.settings).items() if value != defaults[name]
    }
    facts = {
        tr("Program"): f"Reservoir GIS {made_from.get('version', VERSION)}",
        tr("Date"): datetime.date.today().isoformat(),
        tr("Soundings"): ", ".join(made_from.get("files", ())),
        tr("The earlier survey"): compared and ", ".join((compared[0].label, *compared[0].source.names)),
        tr("Boundary"): str(from_data(made_from.get("boundary")) or ""),
        tr("Earlier bed"): made_from.get("earlier_bed"),
        tr("Shore level (m)"): None if made_from.get("shore_level") is None else number(made_from["shore_level"], 2),
        tr("Settings"): ", ".join(f"{name} = {value}" for name, value in settings.items()),
        tr("SHA-256 of the inputs"): bed.fingerprint,
    }
    yield facts_table(tr("Inputs and settings"), facts)

"""`evaluate`: cross-validation."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Option

from reservoir_gis.cli.options import MethodOptions, Reading, Shoreline, SoundingsFiles
from reservoir_gis.cli.running import Outcome, table_lines
from reservoir_gis.model.settings import Method
from reservoir_gis.support.progress import Progress


def evaluate(
    soundings: SoundingsFiles,
    reading: Reading,
    shoreline: Shoreline,
    method: MethodOptions,
    progress: Progress,
    scheme: Annotated[Literal["sample", "point", "line"], Option(help="What is held out.")] = "line",
    compare: Annotated[bool, Option("--compare", help="Every method, side by side.")] = False,
    study: Annotated[bool, Option("--study", help="5 to 30 reference points; the default for IDW by sample.")] = False,
    seed: Annotated[int, Option(min=0, help="For the random draws.")] = 0,
    out: Annotated[Path | None, Option(metavar="TABLE", help="The best result's points, as .csv or .xlsx.")] = None,
) -> Outcome:
    """Cross-validate: predict soundings that were held back."""
    from reservoir_gis.cli.loading import load_project
    from reservoir_gis.formats.tables.writing import write_table
    from reservoir_gis.workflows.core.inputs import checked_inputs
    from reservoir_gis.workflows.geostatistics import evaluating
    from reservoir_gis.workflows.mapping.misfits import spike_findings

    project, warnings = load_project(soundings, reading, shoreline, method, progress.part(0, 0.1))
    scope = project.shown
    settings = scope.settings
    study = study or (scheme == "sample" and settings.method == Method.IDW and settings.neighbours is None)
    if compare:
        candidates = evaluating.every_method(settings)
    elif study:
        candidates = evaluating.reference_counts(settings)
    else:
        candidates = [settings]
    results = evaluating.evaluate_each(
        checked_inputs(scope.reservoir, scope.survey), candidates, scheme, seed, progress.part(0.1, 0.95)
    )
    best = evaluating.best_of(results)
    if out:
        write_table(out, evaluating.point_table(best))
    rows = [
        {"method": r.settings.method, "neighbours": r.neighbours, "description": r.description, **vars(r.scores)}
        for r in results
    ]
    notes = list(best.notes)
    if scheme != "line":
        notes.append(evaluating.flattery_note())
    return Outcome(
        {"scheme": scheme, "results": rows, "notes": notes},
        [*table_lines(evaluating.score_table(results)), *notes],
        [*warnings, *spike_findings(scope.reservoir, scope.survey, progress.part(0.95, 1))],
    )

"""`quality`: doubtful soundings, and the disagreement where lines cross."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from reservoir_gis.cli.options import Correcting, MethodOptions, Reading, Shoreline, SoundingsFiles
from reservoir_gis.cli.running import Outcome, table_lines
from reservoir_gis.support.progress import Progress

if TYPE_CHECKING:
    from reservoir_gis.model.scope import Scope


def _proposed(scope: "Scope", progress: Progress) -> Outcome:
    """Return the corrections that the lines suggest, and the effect of those that are in use."""
    from reservoir_gis.workflows.correcting.effects import effect_table
    from reservoir_gis.workflows.correcting.proposing import delay_text, offset_table, propose

    proposal = propose(scope.reservoir, scope.survey, progress.part(0, 0.5))
    survey = scope.survey
    offsets = [
        {"by": by, "group": name, "offset_m": each and each.value, "margin_m": each and each.margin}
        for by, estimates in proposal.offsets.items()
        for name, each in estimates.items()
    ]
    lines = [delay_text(proposal)] if proposal.timed else []
    lines += [
        line
        for by in proposal.offsets
        if proposal.level_offsets(by)
        for line in table_lines(offset_table(proposal, by))
    ]
    if survey.cleaning.measured is not None:
        lines += table_lines(
            effect_table(scope, survey.cleaning.corrections, survey.cleaning.rtk, progress.part(0.5, 1))
        )
    delay = {
        "delay_s": proposal.delay and proposal.delay.value,
        "delay_margin_s": proposal.delay and proposal.delay.margin,
    }
    return Outcome(delay | {"level_offsets": offsets}, lines)


def quality(
    soundings: SoundingsFiles,
    reading: Reading,
    shoreline: Shoreline,
    correcting: Correcting,
    progress: Progress,
    out: Annotated[Path | None, Option(metavar="TABLE", help="The flagged soundings, as .csv or .xlsx.")] = None,
) -> Outcome:
    """Flag bad pings, stray fixes, repeated positions and points outside the boundary, and propose corrections."""
    from reservoir_gis.cli.loading import load_project
    from reservoir_gis.formats.tables.writing import write_table
    from reservoir_gis.workflows.core.quality import quality_of
    from reservoir_gis.workflows.editing.quality import count_table, crossing_summary, flagged_table

    project, warnings = load_project(
        soundings, reading, shoreline, MethodOptions(), progress.part(0, 0.4), correcting=correcting
    )
    scope = project.shown
    result = quality_of(scope.reservoir, scope.survey, progress.part(0.4, 0.7))
    if out:
        write_table(out, flagged_table(scope.survey, result))
    differences = result.crossings[:, 2]
    data = {"crossings": len(differences), "crossing_rms": (differences**2).mean() ** 0.5 if len(differences) else None}
    lines = [*table_lines(count_table(scope.survey, result)), crossing_summary(result)]
    proposed = _proposed(scope, progress.part(0.7, 1))
    counts = {kind: len(ids) for kind, ids in result.flags.items()}
    kinds = {"spike_kinds": {kind: len(ids) for kind, ids in result.pings.items()}}
    return Outcome(counts | data | kinds | proposed.data, lines + proposed.lines, warnings)

"""Choosing the earlier bed that guides a survey's map."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from reservoir_gis.formats.readers import SOUNDING_SUFFIXES
from reservoir_gis.gui.commands.loading import load_files
from reservoir_gis.gui.commands.mapping import start_map
from reservoir_gis.gui.context import Context
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.loading.request import LoadRequest
from reservoir_gis.workflows.mapping.earlier_bed import denser_surveys, with_survey_as_earlier_bed


def load_earlier_bed(context: Context, paths: list[Path]) -> None:
    """Load files as the earlier bed of the survey on show, and make its map again."""
    load_files(context, tr("Earlier bed"), LoadRequest(earlier_bed=paths), then=partial(start_map, context))


def guide_by_survey(context: Context, key: str) -> None:
    """Take another survey as the earlier bed of the one on show, and make its map again."""

    def work(scope: Scope, progress: Progress) -> Scope:
        if key not in scope.reservoir.keys:
            raise ReservoirError(tr("This needs two surveys with soundings."))
        return with_survey_as_earlier_bed(scope, key, progress)

    context.change(tr("Earlier bed"), work, partial(start_map, context, key=context.scope.key))


def remove_earlier_bed(context: Context) -> None:
    context.edit(tr("Earlier bed"), context.scope.with_survey(earlier_bed=None))


def choose_earlier_bed(context: Context) -> None:
    """From a file, unless the project has a denser survey to offer, or a guide to remove."""
    scope = context.scope
    kinds = {tr("Grids, soundings and contours"): SOUNDING_SUFFIXES}
    from_file = partial(context.choose_files, tr("Earlier bed"), kinds, partial(load_earlier_bed, context), many=True)

    def ask(denser: list[Survey]) -> None:
        buttons: dict[str, Callable[[], object]] = {
            tr("The survey of {year}", year=each.label): partial(guide_by_survey, context, each.key)
            for each in denser[:3]
        }
        guide = scope.survey.earlier_bed
        if not buttons and not guide:
            from_file()
            return
        buttons[tr("A file…")] = from_file
        buttons |= {tr("Remove {name}", name=guide.source): partial(remove_earlier_bed, context)} if guide else {}
        text = tr("An earlier bed shows the relief between the lines. Which one should guide this survey's map?")
        context.ask(text, buttons | {tr("Cancel"): lambda: None})

    def find(_: Progress) -> list[Survey]:
        return denser_surveys(scope.reservoir, scope.survey)

    context.jobs.run("earlier bed", tr("Earlier bed"), find, context.on_this_survey(ask))

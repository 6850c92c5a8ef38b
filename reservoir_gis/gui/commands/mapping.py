"""Making the map."""

from collections.abc import Callable
from functools import partial

from reservoir_gis.gui.context import Context
from reservoir_gis.gui.document import with_results
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.display import Theme
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.currency import required_bed
from reservoir_gis.workflows.mapping.shortcuts import first_look, wants_first_look
from reservoir_gis.workflows.storage.curve import storage_of
from reservoir_gis.workflows.terrain.editing import lacks_shoreline, with_terrain_shoreline
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date


def _map_job(scope: Scope) -> str:
    """Return the key of a map's job. Surveys that are mapped together share one, so an older map cannot land last."""
    together = scope.reservoir.sounded_surveys
    first = together[0] if scope.survey in together else scope.survey
    return f"map {first.key}"


def start_map(context: Context, show: bool = True, key: str | None = None) -> None:
    """Make the map of the survey of a key, or else the one on show, after a first look if the method is slow.

    With `show`, the new map takes the place of the sediment map on the canvas.
    """
    context.commit_typing()
    scope = context.scope_of(key) if key else context.scope
    if scope is None:
        return
    if lacks_shoreline(scope):
        again = partial(start_map, context, show, scope.key)
        context.change(tr("Boundary"), lambda now, _: with_terrain_shoreline(now), again, key=scope.key)
        return
    job = _map_job(scope)
    showed_change = context.project.display.theme == Theme.CHANGE

    def work(progress: Progress) -> Scope:
        mapped = bring_up_to_date(scope, Purpose.MAP, progress, remaker=context.remaker)
        storage_of(required_bed(mapped.survey))  # so that the slider need not wait for it
        return mapped

    def done(mapped: Scope) -> None:
        project = with_results(context.project, scope, mapped)
        if show and showed_change and project.display.theme == Theme.CHANGE:
            project = project.with_display(theme=Theme.DEPTH)
        context.document.adjust(project)

    def refine(rough: BedMap | None = None) -> None:
        now = context.scope_of(scope.key)
        if rough and now and now.survey.bed is None:
            context.document.adjust(with_results(context.project, scope, scope.with_survey(bed=rough)))
        context.jobs.run(job, tr("Making the map"), work, done)

    if wants_first_look(scope):  # if that fails, the map itself will say why
        context.jobs.run(job, tr("Making the map"), partial(first_look, scope), refine, lambda _: refine())
    else:
        refine()


def map_every_survey(context: Context) -> None:
    """Make the map of every survey of the reservoir on show."""
    context.update("map all", tr("Making the map"), Purpose.EVERY_MAP)


def compare_surveys(context: Context, pair: tuple[str, str], then: Callable[[], object] | None = None) -> None:
    """Compare two surveys by their keys, and show the map of deposit and scour if their reservoir is still on show."""

    def show() -> None:
        if pair[1] not in context.scope.reservoir.keys:
            return
        context.document.adjust(context.project.with_display(theme=Theme.CHANGE))
        if then:
            then()

    context.update("compare", tr("Comparing the surveys"), Purpose.COMPARISON, show, pair=pair)

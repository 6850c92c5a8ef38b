"""Handing a request to load files to the workflow that the commands and the API use too."""

from collections.abc import Callable
from dataclasses import replace

from reservoir_gis.gui.context import Context
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.progress import Progress
from reservoir_gis.workflows.loading.request import LoadRequest, load


def load_files(context: Context, name: str, *requests: LoadRequest, then: Callable[[], object] | None = None) -> None:
    """Load requests in turn, starting from the survey on show, as one step that can be undone.

    A terrain gives its shoreline only when the map is made, so that the user can first type a level or draw a wall.
    """

    def work(scope: Scope, progress: Progress) -> Scope:
        for place, request in enumerate(requests):
            step = progress.nth(place, len(requests))
            scope = load(scope, replace(request, shoreline_from_terrain=False), step).scope
        return scope

    context.change(name, work, then, reveal=True)

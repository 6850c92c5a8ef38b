"""Putting soundings and boundaries that have been read into a survey, and saying what came of it."""

from collections.abc import Callable
from functools import partial

import numpy as np

from reservoir_gis.formats.soundings.reading import ReadSoundings
from reservoir_gis.gui.commands.loading import load_files
from reservoir_gis.gui.commands.mapping import compare_surveys
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.dialogs.destination import DestinationDialog
from reservoir_gis.gui.dialogs.waterline import WaterlineDialog
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.widgets.banner import Buttons
from reservoir_gis.gui.widgets.dialog import show_text
from reservoir_gis.model.boundary import Waterline
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import listing, number, tr, without_options
from reservoir_gis.support.years import year_in
from reservoir_gis.workflows.core.quality import false_soundings
from reservoir_gis.workflows.editing.levels import lacks_water_level
from reservoir_gis.workflows.editing.slips import year_doubt
from reservoir_gis.workflows.importing.files import ReadBoundary
from reservoir_gis.workflows.importing.hard_bottom import bottom_under
from reservoir_gis.workflows.importing.into_reservoir import boundary_is_shared
from reservoir_gis.workflows.loading.request import Destination, LoadRequest

Next = Callable[[], object]


def show_summary(context: Context) -> None:
    survey = context.scope.survey
    show_text(
        context.window,
        tr("Import summary"),
        without_options("\n".join(map(str, survey.source.findings or survey.source.names))),
    )


def _say_checked(context: Context, parts: list[str], buttons: Buttons, warning: bool) -> None:
    """Say what was loaded at once; and again, with a way to review them, if the soundings turn out to hold spikes."""
    scope = context.scope
    doubt = year_doubt(scope.reservoir, scope.survey)

    def checked(false: np.ndarray) -> None:
        if len(false) and context.scope.survey.soundings is scope.survey.soundings:
            spikes = tr("{count} look like spikes or stray fixes.", count=number(len(false)))
            review = {tr("Review"): partial(context.document.tab_wanted.emit, TabKey.QUALITY)}
            context.say(" ".join([parts[0], spikes, *parts[1:], doubt]).strip(), {**buttons, **review}, warning=True)

    context.say(" ".join([*parts, doubt]).strip(), buttons, warning or bool(doubt))
    if len(scope.survey.soundings):
        context.jobs.run("quality", "", partial(false_soundings, scope.reservoir, scope.survey), checked)


def _map_silt(context: Context, top: str) -> None:
    reservoir = context.scope.reservoir
    if top in reservoir.keys and (bottom := bottom_under(reservoir, reservoir.survey_of(top))):
        compare_surveys(context, (bottom.key, top), partial(context.document.tab_wanted.emit, TabKey.SEDIMENT))
    else:
        context.show_error(ReservoirError(tr("This needs two surveys with soundings.")))


def _announce(context: Context, reads: list[ReadSoundings]) -> None:
    reservoir = context.scope.reservoir
    survey = context.scope.survey
    skipped = sum(read.account.skipped_count for read in reads)
    parts = [tr("Loaded {count} soundings.", count=number(sum(len(read.soundings) for read in reads)))]
    if skipped:
        parts.append(tr("{count} rows were skipped.", count=number(skipped)))
    boundary = reservoir.boundary_of(survey)
    may_pin = boundary.shape is not None and not boundary.only_clips
    if may_pin and survey.shore_level is None and survey.is_bed:
        parts.append(tr("If the boundary is a waterline, type its Shore level: the map will be more accurate."))
    if adrift := lacks_water_level(reservoir, survey):
        parts.append(tr("These are depths: type the water level of the survey."))
    buttons: dict[str, Callable[[], object]] = {tr("Details"): partial(show_summary, context)}
    if any(read.bottom for read in reads):
        parts.append(tr("The hard bottom is a survey of its own."))
        buttons[tr("Map the silt")] = partial(_map_silt, context, survey.key)
    _say_checked(context, parts, buttons, bool(skipped) or adrift)


def announce_books(context: Context, before: Reservoir) -> None:
    reservoir = context.scope.reservoir
    survey = context.scope.survey
    held = [each.source.book for each in before.surveys if len(each.soundings)]
    count = sum(
        len(each.soundings)
        for each in reservoir.surveys
        if each.source.book is not None and each.source.book not in held
    )
    parts, unplaced = [tr("Loaded {count} soundings.", count=number(count))], 0
    if survey.source.book is None or not reservoir.network.monuments:
        parts = [tr("Load the monuments as well as the field book, to place the soundings.")]
    elif unplaced := len(survey.source.book) - len(survey.soundings):
        parts.append(tr("{count} rows of the field book cannot be placed yet; they are kept.", count=number(unplaced)))
    _say_checked(
        context, parts, {tr("Tables"): partial(context.document.tab_wanted.emit, TabKey.TABLES)}, bool(unplaced)
    )


def _load(context: Context, reads: list[ReadSoundings], requests: list[LoadRequest], then: Next) -> None:
    def loaded() -> None:
        _announce(context, reads)
        then()

    load_files(context, tr("Load soundings"), *requests, then=loaded)


def _into_one(
    context: Context, reads: list[ReadSoundings], then: Next, destination: Destination, year: int | None
) -> None:
    if destination != Destination.NEW or year is None:
        year = year_in(reads[0].account.file)
    _load(context, reads, [LoadRequest(soundings=reads, year=year, destination=destination)], then)


def _as_one_survey(context: Context, reads: list[ReadSoundings], then: Next) -> None:
    if context.scope.survey.is_blank:
        _into_one(context, reads, then, Destination.REPLACE, None)
    else:
        DestinationDialog(context, year_in(reads[0].account.file), partial(_into_one, context, reads, then))


def _by_its_years(read: ReadSoundings) -> dict[int | None, ReadSoundings]:
    return dict(list((read.by_year or {}).items())) or {year_in(read.account.file): read}


def _by_year(context: Context, reads: list[ReadSoundings], years: list[int], then: Next) -> None:
    requests = []
    for year in years:
        own = [parts[year] for parts in map(_by_its_years, reads) if year in parts]
        requests.append(LoadRequest(soundings=own, year=year, destination=Destination.NEW))
    _load(context, reads, requests, then)


def place_soundings(context: Context, reads: list[ReadSoundings], then: Next = lambda: None) -> None:
    """Files are one survey, unless their names or rows give several years and the user agrees that they are several."""
    named = {year for read in reads for year in _by_its_years(read)}
    if len(named) == 1 or None in named:
        _as_one_survey(context, reads, then)
        return
    years = sorted(filter(None, named))
    answers: Buttons = {
        tr("One survey a year"): partial(_by_year, context, reads, years, then),
        tr("All one survey"): partial(_as_one_survey, context, reads, then),
        tr("Cancel"): lambda: None,
    }
    if any(read.by_year for read in reads):
        question = tr("The rows are of several years: {years}. What are they?", years=listing(years))
    else:
        question = tr("The files are named for several years: {years}. What are they?", years=listing(years))
    context.ask(question, answers)


def place_boundary(context: Context, read: ReadBoundary, then: Next) -> None:
    """Load a boundary. If another survey rests on the present one, the user says whose the new one is."""

    def load(own: Waterline | None) -> None:
        request = LoadRequest(boundary=read, polygon="all", own_waterline=own is not None, waterline=own)
        load_files(context, tr("Load a boundary"), request, then=then)

    if boundary_is_shared(context.scope):
        WaterlineDialog(context, read.account.file, load)
    else:
        load(None)

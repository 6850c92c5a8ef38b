"""Putting soundings that have been read into a survey, and saying what came of it."""

from collections.abc import Callable
from functools import partial

from reservoir_gis.formats.soundings.reading import ReadSoundings
from reservoir_gis.gui.context import Buttons, Context
from reservoir_gis.gui.dialogs.destination import DestinationDialog
from reservoir_gis.gui.widgets.dialog import show_text
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import listing, number, tr, without_options
from reservoir_gis.support.years import year_in
from reservoir_gis.workflows.accuracy.quality import quality_of
from reservoir_gis.workflows.editing.levels import lacks_water_level
from reservoir_gis.workflows.editing.slips import year_doubt
from reservoir_gis.workflows.editing.surveys import with_new_survey
from reservoir_gis.workflows.importing.hard_bottom import bottom_under, with_hard_bottom
from reservoir_gis.workflows.importing.into_project import with_more_soundings, with_soundings
from reservoir_gis.workflows.sediment.comparing import compare

Next = Callable[[], object]


def show_summary(context: Context) -> None:
    survey = context.project.survey
    show_text(
        context.window, tr("Import summary"), without_options("\n".join(map(str, survey.findings or survey.sources)))
    )


def _say_checked(context: Context, parts: list[str], buttons: Buttons, warning: bool) -> None:
    """At once; and again, with a way to review them, if the soundings turn out to hold spikes."""
    reservoir, doubt = context.project.reservoir, year_doubt(context.project.reservoir)

    def check(progress: Progress) -> int:
        return sum(len(quality_of(reservoir, progress).flags[kind]) for kind in ("spikes", "strays"))

    def checked(count: int) -> None:
        if count and context.project.survey.soundings is reservoir.survey.soundings:
            spikes = tr("{count} look like spikes or stray fixes.", count=number(count))
            review = {tr("Review"): partial(context.document.tab_wanted.emit, "quality")}
            context.say(" ".join([parts[0], spikes, *parts[1:], doubt]).strip(), {**buttons, **review}, warning=True)

    context.say(" ".join([*parts, doubt]).strip(), buttons, warning or bool(doubt))
    if len(reservoir.survey.soundings):
        context.jobs.run("quality", "", check, checked)


def _map_silt(context: Context, top: str) -> None:
    def work(project: Project, progress: Progress) -> Project:
        reservoir = project.reservoir
        if top not in [each.key for each in reservoir.surveys] or not (bottom := bottom_under(reservoir.showing(top))):
            raise ReservoirError(tr("This needs two surveys with soundings."))
        found = compare(reservoir, bottom.key, top, project.settings, progress)
        return project.with_whole(found).with_display(theme="change")

    context.change(tr("Comparing the surveys"), work, partial(context.document.tab_wanted.emit, "sediment"))


def _announce(context: Context, reads: list[ReadSoundings]) -> None:
    reservoir, skipped = context.project.reservoir, sum(read.account.skipped_count for read in reads)
    parts = [tr("Loaded {count} soundings.", count=number(sum(len(read.soundings) for read in reads)))]
    if skipped:
        parts.append(tr("{count} rows were skipped.", count=number(skipped)))
    may_pin = reservoir.boundary is not None and not reservoir.boundary_only_clips
    if may_pin and reservoir.survey.shore_level is None and not reservoir.survey.quantity:
        parts.append(tr("If the boundary is a waterline, type its Shore level: the map will be more accurate."))
    if adrift := lacks_water_level(reservoir):
        parts.append(tr("These are depths: type the water level of the survey."))
    buttons: dict[str, Callable[[], object]] = {tr("Details"): partial(show_summary, context)}
    if any(read.bottom for read in reads):
        parts.append(tr("The hard bottom is a survey of its own."))
        buttons[tr("Map the silt")] = partial(_map_silt, context, reservoir.survey.key)
    _say_checked(context, parts, buttons, bool(skipped) or adrift)


def announce_books(context: Context, before: Reservoir) -> None:
    reservoir, survey = context.project.reservoir, context.project.survey
    held = [each.book for each in before.surveys if len(each.soundings)]
    count = sum(len(each.soundings) for each in reservoir.surveys if each.book is not None and each.book not in held)
    parts, unplaced = [tr("Loaded {count} soundings.", count=number(count))], 0
    if survey.book is None or not reservoir.monuments:
        parts = [tr("Load the monuments as well as the field book, to place the soundings.")]
    elif unplaced := len(survey.book) - len(survey.soundings):
        parts.append(tr("{count} rows of the field book cannot be placed yet; they are kept.", count=number(unplaced)))
    _say_checked(context, parts, {tr("Tables"): partial(context.document.tab_wanted.emit, "tables")}, bool(unplaced))


def _load(
    context: Context, reads: list[ReadSoundings], load: Callable[[Project, Progress], Project], then: Next
) -> None:
    def loaded() -> None:
        _announce(context, reads)
        then()

    context.change(tr("Load soundings"), load, loaded)


def _into_one(context: Context, reads: list[ReadSoundings], then: Next, destination: str, year: int | None) -> None:
    def load(project: Project, _: Progress) -> Project:
        project = with_new_survey(project, year) if destination == "new" else project
        project = (with_more_soundings if destination == "add" else with_soundings)(project, reads)
        return with_hard_bottom(project.with_survey(year=project.survey.year or year_in(reads[0].account.file)), reads)

    _load(context, reads, load, then)


def _as_one_survey(context: Context, reads: list[ReadSoundings], then: Next) -> None:
    if context.project.survey.is_blank:
        _into_one(context, reads, then, "replace", None)
    else:
        DestinationDialog(context, year_in(reads[0].account.file), partial(_into_one, context, reads, then))


def _by_its_years(read: ReadSoundings) -> dict[int | None, ReadSoundings]:
    return dict(list((read.by_year or {}).items())) or {year_in(read.account.file): read}


def _by_year(context: Context, reads: list[ReadSoundings], years: list[int], then: Next) -> None:
    def load(project: Project, _: Progress) -> Project:
        for year in years:
            own = [parts[year] for parts in map(_by_its_years, reads) if year in parts]
            project = with_hard_bottom(with_soundings(with_new_survey(project, year), own), own)
        return project

    _load(context, reads, load, then)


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

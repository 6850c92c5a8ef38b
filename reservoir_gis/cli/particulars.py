"""`project particulars`: what the report and the sheets say of the client, the surveyor and who signs."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from reservoir_gis.cli.options import ProjectFile
from reservoir_gis.cli.running import Outcome
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import require_file
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import listing, tr


def _signatory(text: str) -> list[str]:
    parts = [part.strip() for part in text.split(";")]
    if not 2 <= len(parts) <= 3:
        raise ReservoirError(tr('Write --signatory as "role; name; post", not "{text}".', text=text))
    return parts


def _chapter_keys(text: str) -> tuple[str, ...]:
    from reservoir_gis.workflows.reporting.report import optional_chapters

    keys = tuple(key.strip() for key in text.split(",") if key.strip())
    if not {*keys} <= optional_chapters().keys():
        raise ReservoirError(tr("--leave-out takes any of: {choices}.", choices=listing(optional_chapters(), 20)))
    return keys


def _logo(text: str) -> str:
    from reservoir_gis.cartography.drawing.headless import ensure_qt
    from reservoir_gis.cartography.drawing.logos import read_logo

    if not text:
        return ""
    require_file(Path(text))
    ensure_qt()
    return read_logo(Path(text))


def particulars(
    progress: Progress,
    file: ProjectFile,
    client: Annotated[str | None, Option(help="Who ordered the survey")] = None,
    contract: Annotated[str | None, Option(help="The contract's number and date")] = None,
    surveyor: Annotated[str | None, Option(help="The firm or team that made the survey")] = None,
    field_dates: Annotated[str | None, Option(help="The first and the last day on the water")] = None,
    equipment: Annotated[str | None, Option(help="The boat, the echo sounder and the positioning")] = None,
    benchmark: Annotated[
        str | None, Option(help="The name and the level of the benchmark that the survey is tied to")
    ] = None,
    datum: Annotated[str | None, Option(help="The vertical datum's name.")] = None,
    logo: Annotated[str | None, Option(metavar="FILE", help="A picture for the cover and the map sheets")] = None,
    signatory: Annotated[list[str] | None, Option(help='"Role; name; post". Repeat for each who signs.')] = None,
    leave_out: Annotated[
        str | None, Option(metavar="CHAPTERS", help="Chapters to leave out, parted by commas.")
    ] = None,
    step: Annotated[float | None, Option(min=0.001, max=100, help="Metres between the rows of the table")] = None,
    reservoir: Annotated[str | None, Option(help="Which reservoir.")] = None,
) -> Outcome:
    """Set what the report says of the work. An empty text clears an entry."""
    from reservoir_gis.cli.choosing import chosen
    from reservoir_gis.model.particulars import Signatory
    from reservoir_gis.project.file import open_project, save_project
    from reservoir_gis.project.locking import Claim
    from reservoir_gis.workflows.reporting.particulars import particular_titles, with_stated

    entries: dict[str, Any] = dict(
        zip(particular_titles(), (client, contract, surveyor, field_dates, equipment, benchmark))
    )
    entries["logo"] = logo and _logo(logo)
    entries["signatories"] = tuple(Signatory(*_signatory(each)) for each in signatory if each) if signatory else None
    entries["left_out"] = None if leave_out is None else _chapter_keys(leave_out)
    with Claim(file):
        project = chosen(open_project(file, progress.part(0, 0.5)), reservoir)
        scope = project.shown
        stated = {name: value for name, value in entries.items() if value is not None}
        scope = scope.with_reservoir(particulars=replace(scope.reservoir.particulars, **stated))
        if datum is not None:
            scope = with_stated(scope, "datum", datum)
        project = project.with_scope(scope)
        if step is not None:
            project = project.with_display(capacity_step=step)
        save_project(project, file, progress.part(0.5, 1))
    kept = scope.reservoir.particulars
    datum = scope.reservoir.coordinates.datum
    facts = {title: getattr(kept, name) for name, title in particular_titles().items()} | {tr("Vertical datum"): datum}
    lines = [f"{title}: {text or tr('not stated')}" for title, text in facts.items()]
    lines += [f"{each.role}: {listing(filter(None, (each.name, each.title)))}" for each in kept.signatories]
    return Outcome(asdict(kept) | {"logo": bool(kept.logo), "datum": datum}, lines, [])

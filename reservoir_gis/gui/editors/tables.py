"""The tables of the Tables tab: reservoirs, surveys, monuments, ranges and the field book."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from reservoir_gis.gui.editors.cells import Field, Row, Sheet
from reservoir_gis.model.levels import OPERATING_LEVELS, Level
from reservoir_gis.model.project import Project
from reservoir_gis.model.ranges import (
    BOOK_COLUMNS,
    TEXT_COLUMNS,
    FieldBook,
    Monument,
    Range,
    RangeNetwork,
    field_book,
    name_key,
)
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.surveys import with_each_survey
from reservoir_gis.workflows.editing.levels import with_level, with_operating_levels, with_own_levels
from reservoir_gis.workflows.importing.range_lines import rederived

_YES, _NO = ("yes", "ya", "y", "x", "1", "true"), ("", "no", "tidak", "n", "0", "false")


def _require_unique(items: Sequence[Monument | Range]) -> None:
    seen = set()
    for item in items:
        if item.name and name_key(item.name) in seen:
            raise ReservoirError(tr('The name "{name}" is in use already.', name=item.name))
        seen.add(name_key(item.name))


def _rows(items: Sequence[Any]) -> list[Row]:
    return [vars(item) | {"item": item} for item in items]


def _items(rows: list[Row], new: Callable[[], Any], fields: Sequence[Field]) -> tuple[Any, ...]:
    """Return the object of each row, with its fields as typed. One that has not changed stays the same object."""
    items = []
    for row in rows:
        item = row.get("item") or new()
        changed = {field.name: row[field.name] for field in fields if getattr(item, field.name) != row[field.name]}
        items.append(replace(item, **changed) if changed else item)
    return tuple(items)


def _of_scope(
    title: str, fields: list[Field], read: Callable[[Scope], list[Row]], write: Callable[[Scope, list[Row]], Scope]
) -> Sheet:
    """Return a table of the reservoir on show."""
    return Sheet(
        title,
        fields,
        lambda project: read(project.shown),
        lambda project, rows: project.with_scope(write(project.shown, rows)),
    )


def _reservoir_row(reservoir: Reservoir) -> Row:
    return {
        "item": reservoir,
        "name": reservoir.name,
        "place": reservoir.place,
        "opened": reservoir.design.opened,
        "design_gross": reservoir.design.gross,
        "design_effective": reservoir.design.effective,
        "datum": reservoir.coordinates.datum,
    }


def _reservoir_of(row: Row) -> Reservoir:
    if "item" in row and "typed" not in row:
        return row["item"]
    old = row.get("item") or Reservoir()
    design = replace(old.design, opened=row["opened"], gross=row["design_gross"], effective=row["design_effective"])
    if (design.effective or 0) > (design.gross or math.inf):
        raise ReservoirError(tr("The effective capacity cannot exceed the gross capacity."))
    coordinates = replace(old.coordinates, datum=row["datum"])
    new = replace(old, name=row["name"], place=row["place"], design=design, coordinates=coordinates)
    return old if vars(new) == vars(old) else new


def _reservoir_sheet() -> Sheet:
    fields = [
        Field("name", tr("Name"), "text"),
        Field("place", tr("Place"), "text"),
        Field("opened", tr("Opened"), "year"),
        Field("design_gross", tr("Design gross (m³)"), low=0),
        Field("design_effective", tr("Design effective (m³)"), low=0),
        Field("datum", tr("Vertical datum"), "text"),
    ]

    def write(project: Project, rows: list[Row]) -> Project:
        on_show = next((n for n, row in enumerate(rows) if row.get("item") is project.shown.reservoir), 0)
        reservoirs = tuple(map(_reservoir_of, rows)) or (Reservoir(),)
        return replace(project, reservoirs=reservoirs).with_display(reservoir=on_show)

    return Sheet(tr("Reservoirs"), fields, lambda project: list(map(_reservoir_row, project.reservoirs)), write)


def _is_yes(text: str) -> bool:
    if text.casefold() not in (*_YES, *_NO):
        raise ReservoirError(tr('Own levels: type "yes", or leave the cell blank.'))
    return text.casefold() in _YES


def _with_row_levels(scope: Scope, row: Row, shared: dict[Level, float | None]) -> Scope:
    """Return the scope with the levels that were typed for its survey. `shared` gathers what rows gave the reservoir.

    Rows that are pasted together may disagree. The later one then keeps its levels as its own.
    """
    typed = {name: row[name] for name in row.get("typed", ()) if "item" in row or row[name] is not None}
    if "own_levels" in typed:
        scope = with_own_levels(scope, _is_yes(row["own_levels"]))
    operating = {name: typed[name] for name in OPERATING_LEVELS if name in typed}
    if any(shared.get(name, level) != level for name, level in operating.items()):
        scope = with_own_levels(scope, True)
    if scope.survey.own_levels is None:
        shared.update(operating)

    before = {Level.WATER: scope.survey.water_level, Level.SHORE: scope.survey.shore_level}
    changed = [name for name, level in before.items() if typed.get(name, level) != level]
    if Level.SHORE in changed:  # first, or it would move with the water level
        scope = scope.replacing(scope.survey.with_shore_level(typed[Level.SHORE]))
    for name in changed:
        scope = with_level(scope, name, typed[name])
    return with_operating_levels(scope, operating)


def _survey_row(reservoir: Reservoir, survey: Survey) -> Row:
    return {
        "item": survey,
        "year": survey.year,
        "date": survey.date,
        Level.WATER: survey.water_level,
        Level.SHORE: survey.shore_level,
        **{name.value: level for name, level in reservoir.levels_of(survey).by_name().items()},
        "own_levels": tr("yes") if survey.own_levels else "",
    }


def _survey_sheet() -> Sheet:
    titles = {
        Level.WATER: tr("Water level (m)"),
        Level.SHORE: tr("Shore level (m)"),
        Level.LOW_WATER: tr("Low water (m)"),
        Level.HIGH_WATER: tr("High water (m)"),
        Level.FLOOD: tr("Flood level (m)"),
    }
    dates = [Field("year", tr("Year"), "year"), Field("date", tr("Date"), "date")]
    levels = [Field(name, title, low=-500, high=9000) for name, title in titles.items()]

    def read(scope: Scope) -> list[Row]:
        return [_survey_row(scope.reservoir, survey) for survey in scope.reservoir.surveys]

    def write(scope: Scope, rows: list[Row]) -> Scope:
        dated = [row | {"year": int(row["date"][:4])} if row["date"] else row for row in rows]
        surveys = _items(dated, Survey, dates) or (Survey(),)
        edited = scope.with_reservoir(surveys=surveys)
        shared: dict[Level, float | None] = {}
        for survey, row in zip(surveys, rows):
            edited = _with_row_levels(edited.at(survey.key), row, shared)
        return edited.at(scope.key if scope.key in edited.reservoir.keys else surveys[0].key)

    fields = [*dates, *levels, Field("own_levels", tr("Own levels"), "text")]
    return _of_scope(tr("Surveys and levels"), fields, read, write)


def _renamed(rows: list[Row]) -> dict[str, str]:
    return {
        name_key(row["item"].name): row["name"]
        for row in rows
        if row.get("item") and row["item"].name not in ("", row["name"])
    }


def _monument_sheet() -> Sheet:
    fields = [
        Field("name", tr("Name"), "text"),
        Field("x", tr("Easting (m)"), low=-1e8, high=1e8),
        Field("y", tr("Northing (m)"), low=-1e8, high=1e8),
        Field("z", tr("Top (m)")),
    ]

    def write(scope: Scope, rows: list[Row]) -> Scope:
        monuments = _items(rows, lambda: Monument(""), fields)
        _require_unique(monuments)
        names = _renamed(rows)
        old = scope.reservoir
        ranges = tuple(
            replace(
                each, start=names.get(name_key(each.start), each.start), end=names.get(name_key(each.end), each.end)
            )
            for each in old.network.ranges
        )
        return scope.within(rederived(replace(old, network=RangeNetwork(monuments, ranges)), old))

    return _of_scope(tr("Monuments"), fields, lambda scope: _rows(scope.reservoir.network.monuments), write)


def _with_book(survey: Survey, book: FieldBook) -> Survey:
    return replace(survey, source=replace(survey.source, book=book))


def _with_ranges_renamed(survey: Survey, names: dict[str, str]) -> Survey:
    book = survey.source.book
    if not book:
        return survey
    return _with_book(survey, replace(book, range=np.array([names.get(name_key(n), n) for n in book.range], object)))


def _range_sheet() -> Sheet:
    fields = [
        Field("name", tr("Range"), "text"),
        Field("start", tr("Start monument"), "text"),
        Field("end", tr("End monument"), "text"),
        Field("length", tr("Measured length (m)"), low=0),
    ]

    def write(scope: Scope, rows: list[Row]) -> Scope:
        ranges = _items(rows, lambda: Range(""), fields)
        _require_unique(ranges)
        before = scope.reservoir
        scope = scope.with_reservoir(network=replace(before.network, ranges=ranges))
        if names := _renamed(rows):  # the books follow, so their rows stay where they were
            scope = with_each_survey(scope, lambda survey: _with_ranges_renamed(survey, names))
            before = scope.reservoir
        return scope.within(rederived(scope.reservoir, before))

    return _of_scope(tr("Ranges"), fields, lambda scope: _rows(scope.reservoir.network.ranges), write)


def _book_of(scope: Scope) -> FieldBook:
    return scope.survey.source.book or field_book(0)


def _book_sheet(book: FieldBook) -> Sheet:
    along = f" ({book.distance_unit})"
    value = f" ({book.value_unit})"
    titles = [
        tr("Range"),
        tr("Point"),
        tr("Distance") + along,
        (tr("Depth") if book.kind == "depth" else tr("Elevation")) + value,
        tr("Top") + value,
        tr("Start monument at") + along,
        "α (°)",
        "β (°)",
        tr("Baseline") + along,
    ]

    def read(scope: Scope) -> list[Row]:
        columns = [getattr(_book_of(scope), name).tolist() for name in BOOK_COLUMNS]
        return [dict(zip(BOOK_COLUMNS, values)) for values in zip(*columns)]

    def write(scope: Scope, rows: list[Row]) -> Scope:
        if scope.survey.source.book is None and len(scope.survey.soundings):
            raise ReservoirError(tr("This survey has positions, not a field book. Add a survey to type one in."))
        columns: Row = {
            name: np.array([row[name] for row in rows], object if name in TEXT_COLUMNS else float)
            for name in BOOK_COLUMNS
        }
        changed = scope.reservoir.with_survey(_with_book(scope.survey, replace(_book_of(scope), **columns)))
        return scope.within(rederived(changed, scope.reservoir))

    fields = [
        Field(name, title, "text" if name in TEXT_COLUMNS else "number", -1e6, 1e6)
        for name, title in zip(BOOK_COLUMNS, titles)
    ]
    return _of_scope(tr("Field book"), fields, read, write)


def sheets_of(project: Project) -> dict[str, Sheet]:
    return {
        "reservoirs": _reservoir_sheet(),
        "surveys": _survey_sheet(),
        "monuments": _monument_sheet(),
        "ranges": _range_sheet(),
        "book": _book_sheet(_book_of(project.shown)),
    }

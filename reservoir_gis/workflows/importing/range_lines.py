"""Keeping a reservoir's soundings and outline in step with its monuments, ranges and field books."""

import math
from dataclasses import replace

import numpy as np

from reservoir_gis.compute.geometry.ranges import (
    datum_steps,
    distances_along,
    lengths_of,
    place_book,
    range_ends,
    range_numbers,
    ring_of_monuments,
)
from reservoir_gis.formats.books.field_books import ReadBook
from reservoir_gis.formats.books.monuments import Network
from reservoir_gis.formats.crs.systems import parse_crs, working_crs
from reservoir_gis.model.arrays import NO_IDS
from reservoir_gis.model.boundary import Boundary, BoundaryOrigin
from reservoir_gis.model.checks import Checks
from reservoir_gis.model.corrections import Cleaning, Measurements
from reservoir_gis.model.ranges import FieldBook, RangeNetwork, name_key
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Source, SourceFile, Survey
from reservoir_gis.support.findings import Amount, Finding, finding
from reservoir_gis.workflows.core.corrected import recomputed
from reservoir_gis.workflows.core.surveys import with_survey_for
from reservoir_gis.workflows.importing.coordinates import moved_monuments, moved_to

TOLERANCE = 0.05  # metres of misclosure that are not worth a word


def _row_keys(survey: Survey, reservoir: Reservoir) -> list[tuple[str, float]]:
    assert survey.source.book is not None
    rows = place_book(survey.source.book, reservoir.network.monuments, reservoir.network.ranges, 0).rows
    return list(zip(survey.source.book.range[rows], distances_along(survey.source.book)[rows]))


def _following(
    old: Measurements, before: list[tuple[str, float]], now: list[tuple[str, float]], new: Soundings
) -> Measurements:
    """Return the newly placed values with the old edits on their rows. A level typed since then replaces an edit."""
    place = {key: index for index, key in enumerate(now)}
    went_to = np.array([place.get(key, -1) for key in before], np.int64)
    unchanged = np.isclose(np.r_[new.z, np.nan][went_to], old.z)

    def moved(ids: np.ndarray, values: np.ndarray, kept: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        new_ids, first = np.unique(went_to[ids][kept[ids]], return_index=True)
        return new_ids, values[kept[ids]][first]

    edits = moved(old.edited, old.edited_z, unchanged)
    shifts = moved(old.shifted, old.shifts, went_to >= 0)
    return Measurements(new.xy, new.z, *edits, *shifts)


def _derived(survey: Survey, reservoir: Reservoir, before: Reservoir) -> Survey:
    """Return the survey with its soundings placed again from its field book, if it has one."""
    book = survey.source.book
    if book is None:
        return survey
    network = reservoir.network
    soundings = place_book(book, network.monuments, network.ranges, survey.water_level or 0.0).soundings
    if survey.source.files:
        soundings = soundings.from_file(0)
    old = before.survey_of(survey.key) if survey.key in before.keys else survey

    def followed(ids: np.ndarray) -> np.ndarray:
        """A sounding that is left out follows its row, wherever that now stands."""
        if not len(ids) or old.source.book is None:
            return NO_IDS
        keys = _row_keys(old, before)
        left_out = {keys[index] for index in ids}
        return np.flatnonzero([key in left_out for key in _row_keys(survey, reservoir)])

    placed = replace(
        survey.with_cleaning(excluded=followed(survey.cleaning.excluded)),
        source=replace(survey.source, from_depths=book.kind == "depth"),
        soundings=soundings,
        checks=replace(survey.checks, set_aside=followed(survey.checks.set_aside)),
    )
    measured = survey.cleaning.measured
    if measured is None or old.source.book is None:
        return placed.with_cleaning(measured=None)
    return recomputed(placed, _following(measured, _row_keys(old, before), _row_keys(survey, reservoir), soundings))


def rederived(reservoir: Reservoir, before: Reservoir) -> Reservoir:
    """Return a reservoir that was changed from `before`, with its soundings and any ring following the monuments."""
    reservoir = replace(reservoir, surveys=tuple(_derived(survey, reservoir, before) for survey in reservoir.surveys))
    if reservoir.boundary.shape is None or reservoir.boundary.origin == BoundaryOrigin.MONUMENTS:
        return with_monument_ring(reservoir)
    return reservoir


def with_monument_ring(reservoir: Reservoir) -> Reservoir:
    """Return the reservoir bounded by the ends of its ranges; with no boundary, if those make no ring."""
    ring = ring_of_monuments(range_ends(reservoir.network.monuments, reservoir.network.ranges))
    return replace(reservoir, boundary=Boundary(ring, BoundaryOrigin.MONUMENTS) if ring else Boundary())


def _with_network(reservoir: Reservoir, network: Network, crs: str | None) -> Reservoir:
    source = network.crs or parse_crs(crs) or network.titled_crs or reservoir.coordinates.input_crs or reservoir.crs
    if reservoir.crs is None and source:
        xy = np.array([(m.x, m.y) for m in network.monuments or reservoir.network.monuments], float).reshape(-1, 2)
        reservoir = moved_to(reservoir, None, working_crs(source, xy) if len(xy) else source)
    network = replace(network, monuments=moved_monuments(network.monuments, source, reservoir.crs))
    both = Network(reservoir.network.monuments, reservoir.network.ranges) | network
    return replace(reservoir, network=RangeNetwork(both.monuments, both.ranges))


def with_field_book(
    scope: Scope, read: ReadBook, year: int | None = None, level: float | None = None, crs: str | None = None
) -> Scope:
    """Return the scope with a file's monuments, ranges and field books.

    Monuments and ranges merge by name. Each year's rows become that year's survey; `year` serves rows with none.
    """
    before = scope.reservoir
    scope = scope.within(_with_network(before, read.network, crs))
    for book_year, book in read.books.items():
        scope = with_survey_for(scope, book_year or year)
        survey = scope.survey
        water = next((each for each in (level, read.levels.get(book_year)) if each is not None), survey.water_level)
        level_assumed = False
        if book.kind == "depth":
            level_assumed = not water and level is None
            water = water or 0.0
            if scope.reservoir.boundary.may_be_waterline:
                survey = survey.with_shore_level(water)
        survey = replace(
            survey,
            source=Source((SourceFile(read.account.file, read.draft),), book, findings=read.account.findings()),
            water_level=water,
            level_assumed=level_assumed,
            cleaning=Cleaning(),
            checks=Checks(survey.checks.points),
        )
        scope = scope.replacing(survey)
    return scope.within(rederived(scope.reservoir, before))


def closures(reservoir: Reservoir, book: FieldBook | None) -> tuple[np.ndarray, np.ndarray]:
    """Return for each range the distance between its monuments, and its length in the book or else as stated."""
    ranges = reservoir.network.ranges
    measured = np.array([line.length for line in ranges], float)
    if book is not None:
        for line, point, along in zip(range_numbers(book, ranges), book.point, distances_along(book)):
            if line >= 0 and point and name_key(point) == name_key(ranges[line].end) and math.isfinite(along):
                measured[line] = along
    return lengths_of(range_ends(reservoir.network.monuments, ranges)), measured


def range_problems(reservoir: Reservoir, book: FieldBook | None) -> list[Finding]:
    """Return what is wrong with a reservoir's ranges, and with a field book that was measured on them.

    Unknown monuments and ranges come first, since those lose soundings. Misclosures follow, the largest first.
    """
    monuments = reservoir.network.monuments
    ranges = reservoir.network.ranges
    placed = {name_key(m.name) for m in monuments if m.x is not None and m.y is not None}
    apart, measured = closures(reservoir, book)
    problems = []
    for line, length in zip(ranges, apart):
        if not (line.start and line.end):
            problems.append(finding("range-without-ends", range=line.name))
        elif unknown := [name for name in (line.start, line.end) if name_key(name) not in placed]:
            problems.append(finding("unknown-monument", range=line.name, names=list(unknown)))
        elif math.isnan(length):
            problems.append(finding("range-of-no-length", range=line.name))
    if book is not None:
        if unknown := sorted(set(book.range[range_numbers(book, ranges) < 0])):
            problems.append(finding("undefined-ranges", names=list(unknown)))
        soundings = place_book(book, monuments, ranges, 0).soundings
        for a, b, step in datum_steps(soundings)[:1]:
            problems.append(
                finding("ranges-on-two-datums", first=ranges[a].name, second=ranges[b].name, step=Amount(step, 0))
            )
        if lost := len(book) - len(soundings):
            problems.append(finding("rows-unplaced", count=lost))
    gaps = np.nan_to_num(measured - apart)
    for index in np.argsort(-np.abs(gaps))[: np.count_nonzero(np.abs(gaps) > TOLERANCE)]:
        problems.append(
            finding(
                "misclosure",
                range=ranges[index].name,
                gap=Amount(gaps[index], 3),
                measured=Amount(measured[index], 3),
                apart=Amount(apart[index], 3),
            )
        )
    return problems

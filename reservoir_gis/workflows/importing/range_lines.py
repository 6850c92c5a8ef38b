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
from reservoir_gis.model.corrections import Corrections, Measurements
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.ranges import FieldBook, name_key
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import NO_IDS, Survey
from reservoir_gis.support.findings import Amount, Finding, finding, phrase
from reservoir_gis.workflows.correcting.applying import recomputed
from reservoir_gis.workflows.editing.surveys import with_survey_for
from reservoir_gis.workflows.importing.coordinates import moved_monuments, moved_to

TOLERANCE = 0.05  # metres of misclosure that are not worth a word


def _row_keys(survey: Survey, reservoir: Reservoir) -> list[tuple[str, float]]:
    assert survey.book is not None
    rows = place_book(survey.book, reservoir.monuments, reservoir.ranges, 0).rows
    return list(zip(survey.book.range[rows], distances_along(survey.book)[rows]))


def _following(
    old: Measurements, before: list[tuple[str, float]], now: list[tuple[str, float]], new: Soundings
) -> Measurements:
    """Edits follow their rows. A level typed into the book since then takes the place of an edit."""
    place = {key: index for index, key in enumerate(now)}
    went_to = np.array([place.get(key, -1) for key in before], np.int64)
    unchanged = np.isclose(np.r_[new.z, np.nan][went_to], old.z)

    def moved(ids: np.ndarray, values: np.ndarray, kept: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        found, first = np.unique(went_to[ids][kept[ids]], return_index=True)
        return found, values[kept[ids]][first]

    edits, shifts = moved(old.edited, old.edited_z, unchanged), moved(old.shifted, old.shifts, went_to >= 0)
    return Measurements(new.xy, new.z, *edits, *shifts)


def _derived(survey: Survey, reservoir: Reservoir, before: Reservoir) -> Survey:
    if survey.book is None:
        return survey
    soundings = place_book(survey.book, reservoir.monuments, reservoir.ranges, survey.water_level or 0.0).soundings
    soundings = soundings.from_file(0) if survey.sources else soundings
    old = next((each for each in before.surveys if each.key == survey.key), survey)

    def followed(ids: np.ndarray) -> np.ndarray:
        """A sounding that is left out follows its row, wherever that now stands."""
        if not len(ids) or old.book is None:
            return NO_IDS
        keys = _row_keys(old, before)
        left_out = {keys[index] for index in ids}
        return np.flatnonzero([key in left_out for key in _row_keys(survey, reservoir)])

    kept_out = {"excluded": followed(survey.excluded), "set_aside": followed(survey.set_aside)}
    survey = replace(survey, soundings=soundings, from_depths=survey.book.kind == "depth", **kept_out)  # type: ignore[arg-type]
    if survey.measured is None or old.book is None:
        return replace(survey, measured=None)
    return recomputed(
        survey, _following(survey.measured, _row_keys(old, before), _row_keys(survey, reservoir), soundings)
    )


def rederived(reservoir: Reservoir, before: Reservoir) -> Reservoir:
    """After a change from `before`: positions follow the monuments, and so does an outline that was made from them."""
    reservoir = replace(reservoir, surveys=tuple(_derived(survey, reservoir, before) for survey in reservoir.surveys))
    return (
        with_monument_ring(reservoir) if reservoir.boundary is None or reservoir.boundary_from_monuments else reservoir
    )


def with_monument_ring(reservoir: Reservoir) -> Reservoir:
    ring = ring_of_monuments(range_ends(reservoir.monuments, reservoir.ranges))
    source = phrase("from-monuments") if ring else None
    return replace(
        reservoir, boundary=ring, boundary_source=source, boundary_from_monuments=ring is not None, boundary_findings=()
    )


def _with_network(reservoir: Reservoir, network: Network, crs: str | None) -> Reservoir:
    source = network.crs or parse_crs(crs) or network.titled_crs or reservoir.input_crs or reservoir.crs
    if reservoir.crs is None and source:
        xy = np.array([(m.x, m.y) for m in network.monuments or reservoir.monuments], float).reshape(-1, 2)
        reservoir = moved_to(reservoir, None, working_crs(source, xy) if len(xy) else source)
    network = replace(network, monuments=moved_monuments(network.monuments, source, reservoir.crs))
    both = Network(reservoir.monuments, reservoir.ranges) | network
    return replace(reservoir, monuments=both.monuments, ranges=both.ranges)


def with_field_book(
    project: Project, read: ReadBook, year: int | None = None, level: float | None = None, crs: str | None = None
) -> Project:
    """Monuments and ranges merge by name. Each year's rows become that year's survey; `year` serves rows with none."""
    before = project.reservoir
    project = project.with_whole(_with_network(before, read.network, crs))
    for own_year, book in read.books.items():
        project = with_survey_for(project, own_year or year)
        water = next(
            (each for each in (level, read.levels.get(own_year)) if each is not None), project.survey.water_level
        )
        if book.kind == "depth" and project.reservoir.boundary_may_be_waterline:
            project = project.with_survey(shore_level=water or 0.0)
        project = project.with_survey(
            book=book,
            measured=None,
            corrections=Corrections(),
            rtk=None,
            excluded=NO_IDS,
            set_aside=NO_IDS,
            water_level=(water or 0.0) if book.kind == "depth" else water,
            sources=(read.account.file,),
            findings=read.account.findings(),
            level_assumed=book.kind == "depth" and (water is None or (not water and level is None)),
        )
    return project.with_whole(rederived(project.reservoir, before))


def closures(reservoir: Reservoir, book: FieldBook | None) -> tuple[np.ndarray, np.ndarray]:
    """For each range: the distance between its monuments, and its length in the book or else as stated."""
    measured = np.array([line.length for line in reservoir.ranges], float)
    if book is not None:
        for line, point, along in zip(range_numbers(book, reservoir.ranges), book.point, distances_along(book)):
            if line >= 0 and point and name_key(point) == name_key(reservoir.ranges[line].end) and math.isfinite(along):
                measured[line] = along
    return lengths_of(range_ends(reservoir.monuments, reservoir.ranges)), measured


def range_problems(reservoir: Reservoir, book: FieldBook | None) -> list[Finding]:
    """Unknown monuments and ranges first, since those lose soundings; then misclosures, the largest first."""
    placed = {name_key(m.name) for m in reservoir.monuments if m.x is not None and m.y is not None}
    apart, measured = closures(reservoir, book)
    problems = []
    for line, length in zip(reservoir.ranges, apart):
        if not (line.start and line.end):
            problems.append(finding("range-without-ends", range=line.name))
        elif unknown := [name for name in (line.start, line.end) if name_key(name) not in placed]:
            problems.append(finding("unknown-monument", range=line.name, names=list(unknown)))
        elif math.isnan(length):
            problems.append(finding("range-of-no-length", range=line.name))
    if book is not None:
        if unknown := sorted(set(book.range[range_numbers(book, reservoir.ranges) < 0])):
            problems.append(finding("undefined-ranges", names=list(unknown)))
        soundings = place_book(book, reservoir.monuments, reservoir.ranges, 0).soundings
        for a, b, step in datum_steps(soundings)[:1]:
            pair = {"first": reservoir.ranges[a].name, "second": reservoir.ranges[b].name, "step": Amount(step, 0)}
            problems.append(finding("ranges-on-two-datums", **pair))
        if lost := len(book) - len(soundings):
            problems.append(finding("rows-unplaced", count=lost))
    gaps = np.nan_to_num(measured - apart)
    for index in np.argsort(-np.abs(gaps))[: np.count_nonzero(np.abs(gaps) > TOLERANCE)]:
        problems.append(
            finding(
                "misclosure",
                range=reservoir.ranges[index].name,
                gap=Amount(gaps[index], 3),
                measured=Amount(measured[index], 3),
                apart=Amount(apart[index], 3),
            )
        )
    return problems

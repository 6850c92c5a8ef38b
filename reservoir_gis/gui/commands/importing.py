"""Loading files that are chosen or dropped. Each step asks only if it must, and then calls the next."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from reservoir_gis.formats.books.book_sheets import is_field_book
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.readers import LAYER_SUFFIXES, SOUNDING_SUFFIXES, TABLE_SUFFIXES, is_cad, open_tables
from reservoir_gis.formats.side_files import sibling
from reservoir_gis.formats.soundings.reading import ReadSoundings
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.formats.vectors.shapefiles import SIDE_FILES
from reservoir_gis.gui.commands.capacity_tables import open_capacity_table
from reservoir_gis.gui.commands.habits import likeness, recalled_options, remember_options
from reservoir_gis.gui.commands.layers import open_layers
from reservoir_gis.gui.commands.placing import Next, announce_books, place_boundary, place_soundings
from reservoir_gis.gui.commands.projects import Projects
from reservoir_gis.gui.commands.rasters import dropped_purpose, offered_use, use_rasters
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.dialogs.grid_use import GridUseDialog
from reservoir_gis.gui.dialogs.import_book import BookDialog
from reservoir_gis.gui.dialogs.import_soundings import ImportDialog
from reservoir_gis.gui.dialogs.picking import PickDialog
from reservoir_gis.gui.widgets.banner import Buttons
from reservoir_gis.project.file import SUFFIX
from reservoir_gis.support.errors import CapacityTableError, SeveralLayersError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.capacity_tables import refuse_capacity_table
from reservoir_gis.workflows.importing.files import ReadBoundary, read_boundary, reading_step
from reservoir_gis.workflows.importing.into_reservoir import (
    boundary_is_shared,
    clean_reading,
    likely_polygons,
    overlap_with_boundary,
)
from reservoir_gis.workflows.importing.rasters import RASTER_SUFFIXES, without_companions

SAME_BOUNDARY = 1 - 1e-6  # an overlap above which a boundary is the present one again
File = tuple[Path, str | None]  # with the name of a layer in it


class Importer:
    def __init__(self, context: Context, projects: Projects) -> None:
        self._context, self._projects = context, projects

    def choose_any(self) -> None:
        self._context.choose_files(
            tr("Open files"),
            {tr("Projects, surveys and layers"): (SUFFIX, *dict.fromkeys(SOUNDING_SUFFIXES + RASTER_SUFFIXES))},
            self.open_files,
            many=True,
        )

    def choose_boundary(self) -> None:
        kinds = {tr("Boundaries"): LAYER_SUFFIXES + TABLE_SUFFIXES}
        self._context.choose_files(
            tr("Load a boundary"),
            kinds,
            lambda paths: self._boundary(
                (paths[0], None), lambda read, _: place_boundary(self._context, read, lambda: None)
            ),
        )

    def choose_soundings(self, ask: bool = False) -> None:
        def chosen(paths: list[Path]) -> None:
            self._soundings([(path, None) for path in paths], ImportOptions(find_bottom=True), ask)

        self._context.choose_files(tr("Load soundings"), {tr("Soundings"): SOUNDING_SUFFIXES}, chosen, many=True)

    def choose_book(self) -> None:
        self._context.choose_files(
            tr("Load monuments and a field book"), {tr("Tables"): TABLE_SUFFIXES}, self._books, many=True
        )

    def _books(self, paths: list[Path]) -> None:
        context = self._context

        def read(progress: Progress) -> list[list[SourceTable]]:
            files = [open_tables(path, None, reading_step(path, progress)) for path in paths]
            return sorted(files, key=lambda tables: any(map(is_field_book, tables)))

        loaded = partial(announce_books, context, context.scope.reservoir)
        ask = context.on_this_survey(lambda files: BookDialog(context, files, loaded))
        context.jobs.run("import book", tr("Opening"), read, ask)

    def open_files(self, paths: list[Path]) -> None:
        """A project; or any mixture of boundary, soundings, gauge table, monuments, field book, layers and rasters."""
        if project := next((path for path in paths if path.suffix.lower() == SUFFIX), None):
            self._projects.open(project)
            return
        mains = [
            (path.suffix.lower() in SIDE_FILES and path.exists() and sibling(path, ".shp")) or path
            for path in without_companions(paths)
        ]
        self._sort([(path, None) for path in dict.fromkeys(mains)], {})

    def _run(
        self,
        file: File,
        work: Callable[[Progress], object],
        done: Callable[..., object],
        again: Callable[[list[File]], object],
    ) -> None:
        """A job on one file. If that holds several layers, the user picks, and `again` gets those."""
        context = self._context
        text = tr("Reading {file}", file=file[0].name)

        def failed(error: BaseException) -> None:
            if isinstance(error, CapacityTableError):
                open_capacity_table(context, file[0])
                again([])
                return
            if not isinstance(error, SeveralLayersError):
                context.show_error(error)
                return
            names, question = error.names, tr("Which layers of {file} should be added?", file=file[0].name)
            PickDialog(context, question, names, [0], lambda picked: again([(file[0], names[i]) for i in picked]))

        context.jobs.run(f"import {file}", text, work, context.on_this_survey(done), context.on_this_survey(failed))

    def _sort(self, waiting: list[File], purposes: dict[File, str]) -> None:
        if waiting:
            file, *rest = waiting
            self._run(
                file,
                partial(dropped_purpose, *file),
                lambda found: self._sort(rest, purposes | {file: found}),
                lambda picked: self._sort(picked + rest, purposes),
            )
        elif guess := next((purpose for purpose in purposes.values() if purpose.startswith("grid ")), None):
            grids = [file for file in purposes if purposes[file] == guess]

            def answered(use: str) -> None:
                self._sort([], purposes | dict.fromkeys(grids, "soundings" if use == "survey" else use))

            offered = offered_use(self._context.scope, guess.removeprefix("grid "), purposes.values())
            GridUseDialog(self._context, [path for path, _ in grids], offered, answered)
        else:
            self._load(purposes)

    def _load(self, purposes: dict[File, str]) -> None:
        """Rasters come last, since only their part around the reservoir is kept."""
        rasters = partial(use_rasters, self._context, {path: purpose for (path, _), purpose in purposes.items()})
        boundaries, soundings, gauges, layers = (
            [f for f in purposes if purposes[f] == p] for p in ("boundary", "soundings", "gauge", "layer")
        )

        def go_on(extra_layers: list[File], rasters: Next = rasters) -> None:
            open_layers(self._context, layers + extra_layers)
            for path in [path for (path, _), purpose in purposes.items() if purpose == "capacity"]:
                open_capacity_table(self._context, path)
            if books := [path for (path, _), purpose in purposes.items() if purpose in ("monuments", "book")]:
                self._books(books + [path for path, _ in soundings if "book" in purposes.values()])
            if soundings and "book" not in purposes.values():
                options = ImportOptions(gauge=gauges[0][0] if gauges else None, find_bottom=True)
                self._soundings(soundings, options, ask=bool(gauges), then=rasters)
                return
            rasters()
            if gauges:
                self._context.say(
                    tr("{file} is a gauge table. Drop it together with the soundings.", file=gauges[0][0].name),
                    warning=True,
                )

        if not boundaries:
            go_on([])
            return

        def place(read: ReadBoundary, overlap: float) -> None:
            """A waterline that comes with another year's soundings waits until it is known whose they are."""
            context = self._context
            if not soundings or context.scope.survey.is_blank or not overlap or "book" in purposes.values():
                place_boundary(context, read, partial(go_on, boundaries[1:]))
            elif overlap > SAME_BOUNDARY:
                go_on(boundaries[1:])
            else:
                go_on(boundaries[1:], partial(place_boundary, context, read, rasters))

        load = partial(self._boundary, boundaries[0], place, soundings[:1])
        if self._context.scope.reservoir.boundary.shape is None or soundings:
            load()
        else:
            answers: Buttons = {
                tr("Add as a layer"): partial(go_on, boundaries),
                tr("Use as boundary") if boundary_is_shared(self._context.scope) else tr("Replace the boundary"): load,
                tr("Cancel"): lambda: None,
            }
            self._context.ask(
                tr("There is a boundary already. What should be done with {file}?", file=boundaries[0][0].name), answers
            )

    def _boundary(
        self, file: File, then: Callable[[ReadBoundary, float], object], soundings: list[File] | None = None
    ) -> None:
        """Read a boundary, and hand it on with how far it overlaps the present one."""
        context = self._context
        scope = context.scope

        def read(progress: Progress) -> tuple[ReadBoundary, list[int]]:
            found = read_boundary(*file, progress)
            return found, likely_polygons(found, scope.reservoir, scope.survey, soundings[0][0] if soundings else None)

        def apply(read: ReadBoundary) -> None:
            placed = context.on_this_survey(partial(then, read))
            context.jobs.run(f"import {file}", "", lambda _: overlap_with_boundary(scope, read), placed)

        def pick(found: tuple[ReadBoundary, list[int]]) -> None:
            read, likely = found
            if len(read.outlines) == 1:
                apply(read)
            else:
                question = tr("Which polygons of {file} are the reservoir?", file=file[0].name)
                shapes = [outline.shape for outline in read.outlines]
                PickDialog(context, question, read.labels(), likely, lambda picked: apply(read.only(picked)), shapes)

        def again(picked: list[File]) -> None:
            if not picked:
                return
            together = (file[0], ",".join(name or "" for _, name in picked))  # a drawing's shoreline and its islands
            self._boundary(together if is_cad(file[0]) else picked[0], then, soundings)

        self._run(file, read, pick, again)

    def _soundings(
        self,
        files: list[File],
        options: ImportOptions,
        ask: bool,
        done: tuple[tuple[str, ReadSoundings], ...] = (),
        then: Next = lambda: None,
    ) -> None:
        """`done` holds the files read so far, by likeness: one answer serves all the files of a kind."""
        context, reservoir = self._context, self._context.scope.reservoir
        if not files:
            if done:
                place_soundings(context, [read for _, read in done], then)
            else:
                then()
            return
        file, *rest = files

        def read(progress: Progress) -> tuple[list[SourceTable], ReadSoundings | None]:
            progress = reading_step(file[0], progress)
            tables = open_tables(*file, progress.part(0, 0.4))
            refuse_capacity_table(tables)
            answered = next(
                (found.options for like, found in done if like == likeness(tables) and found.confirmed), None
            )
            return tables, None if ask and not answered else clean_reading(
                tables, answered or options, reservoir, bool(answered), progress.part(0.4, 1)
            )

        def judge(found: tuple[list[SourceTable], ReadSoundings | None]) -> None:
            tables, clean = found

            def accept(read: ReadSoundings) -> None:
                if clean is None:
                    remember_options(context.settings, tables, read.options)
                self._soundings(
                    rest, options, ask, (*done, (likeness(tables), replace(read, confirmed=clean is None))), then
                )

            accept(clean) if clean else ImportDialog(
                context, tables, recalled_options(context.settings, tables, options), accept
            )

        self._run(file, read, judge, lambda picked: self._soundings(picked + rest, options, ask, done, then))

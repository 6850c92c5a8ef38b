"""Opening and saving. A save writes a whole new file and renames it into place, so it cannot be half done."""

import errno
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import urlsplit

from reservoir_gis.model.layer import BED, Layer
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.survey import Survey
from reservoir_gis.project import migrations
from reservoir_gis.project.records import Records
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import reading, replacing, write_failure
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr

SUFFIX = ".rgis"
_CAUSES = {"SQLITE_FULL": errno.ENOSPC, "SQLITE_CANTOPEN": errno.EACCES, "SQLITE_READONLY": errno.EROFS}


def _require_sqlite() -> None:
    if sqlite3.sqlite_version_info < (3, 37):  # the first with STRICT tables
        raise ReservoirError(tr("Projects need SQLite 3.37 or later. Update Python."))


def save_project(project: Project, path: Path, progress: Progress = SILENT, origin: str = "") -> None:
    if path.exists() and not path.stat().st_mode & 0o222:  # a rename would pass over this
        raise ReservoirError(tr("{file} is read-only. Save under another name.", file=path.name))
    _require_sqlite()
    try:
        with replacing(path) as temporary, closing(sqlite3.connect(temporary)) as database:
            # Nobody sees this file until it is whole and synced, so it needs no journal.
            database.executescript("PRAGMA page_size = 4096; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;")
            database.execute(f"PRAGMA application_id = {migrations.APPLICATION_ID}")
            database.execute(f"PRAGMA user_version = {migrations.current_version()}")
            database.executescript(Path(__file__).with_name("schema.sql").read_text("utf-8"))
            Records(database, progress).write(project, origin=origin)
            database.commit()
    except (sqlite3.OperationalError, sqlite3.DataError) as error:
        raise write_failure(path, OSError(_CAUSES.get(error.sqlite_errorname, errno.EIO), str(error))) from error


def _survey_is_whole(survey: Survey) -> bool:
    soundings = survey.soundings
    measured = survey.cleaning.measured
    columns = [soundings.line, soundings.time, soundings.file, *soundings.attributes.values()]
    if measured:
        columns.append(measured.z)
    return (
        None not in (survey.source, survey.waterline, survey.checks)
        and soundings.xy.shape == (len(soundings), 2)
        and all(values is None or values.shape == soundings.z.shape for values in columns)
        and bool((survey.cleaning.excluded < len(soundings)).all())
        and (survey.bed is None or survey.bed.surface.z.shape == survey.bed.surface.grid.shape)
    )


def _reservoir_is_whole(reservoir: Reservoir) -> bool:
    return (
        None not in (reservoir.boundary, reservoir.breaklines, reservoir.network)
        and (reservoir.terrain is None or reservoir.terrain.z.shape == reservoir.terrain.grid.shape)
        and len(reservoir.surveys) > 0
        and all(map(_survey_is_whole, reservoir.surveys))
    )


def _layer_is_whole(layer: Layer) -> bool:
    if layer.relief is not None and layer.relief.z.shape != layer.relief.grid.shape:
        return False
    return all(
        len(patch.transform) == 6 and len(patch.ends) == sum(down * across for down, across in patch.levels)
        for patch in layer.patches
    )


def _check(project: Project) -> Project:
    """Return the project if it has all that the rest of the program takes for granted; else raise ValueError."""
    whole = (
        0 <= project.display.reservoir < len(project.reservoirs)
        and project.layer(BED) is not None
        and all(map(_reservoir_is_whole, project.reservoirs))
        and all(map(_layer_is_whole, project.layers))
    )
    if not whole:
        raise ValueError(tr("its parts do not fit together"))
    return project


def _connect(path: Path) -> sqlite3.Connection:
    """Read-only. SQLite allows no host in an address, so a network share's goes into the path."""
    _require_sqlite()
    address = urlsplit(path.resolve().as_uri())
    host = f"//{address.netloc}" if address.netloc else ""
    return sqlite3.connect(f"file://{host}{address.path}?mode=ro", uri=True)


def open_project(path: Path, progress: Progress = SILENT) -> Project:
    with reading(path, tr("a Reservoir GIS project")), closing(_connect(path)) as database:
        database.execute("PRAGMA trusted_schema = OFF")
        marked, version = (
            database.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")
        )
        if marked != migrations.APPLICATION_ID or version < 1:
            raise ValueError(tr("its header is wrong"))
        if version > migrations.current_version():
            raise ReservoirError(
                tr(
                    "{file} was saved by a newer version of Reservoir GIS. Update the program to open it.",
                    file=path.name,
                )
            )
        tables_only = not database.execute("SELECT 1 FROM sqlite_schema WHERE type IN ('view', 'trigger')").fetchone()
        if not tables_only or database.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
            raise ValueError(tr("its parts do not fit together"))
        if version == migrations.current_version():
            return _check(Records(database, progress).read(Project)[0])
        with closing(migrations.migrated(database, version)) as copy:
            return migrations.completed(_check(Records(copy, progress).read(Project)[0]), version)


def origin_of(path: Path) -> str:
    """The project that a recovery file belongs to; blank if that was never saved."""
    with reading(path, tr("a Reservoir GIS project")), closing(_connect(path)) as database:
        return str(database.execute("SELECT origin FROM project").fetchone()[0])

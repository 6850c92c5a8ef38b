"""`predict`: the bed at given points."""

from pathlib import Path
from typing import Annotated

from typer import Option

from reservoir_gis.cli.options import MethodOptions, Reading, Shoreline, SoundingsFiles
from reservoir_gis.cli.running import Outcome
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, tr


def predict(
    soundings: SoundingsFiles,
    reading: Reading,
    shoreline: Shoreline,
    method: MethodOptions,
    progress: Progress,
    at: Annotated[Path, Option(metavar="POINTS", help="A table of positions.")],
    out: Annotated[Path, Option(metavar="OUT.csv", help="x and y as given, z, and the variance if there is one.")],
) -> Outcome:
    """Estimate the bed's elevation at given points."""
    from reservoir_gis.cli.loading import load_project
    from reservoir_gis.workflows.mapping.predicting import predict_to_file

    project, warnings = load_project(soundings, reading, shoreline, method, progress.part(0, 0.2))
    scope = project.shown
    count, more = predict_to_file(scope, at, reading.options(), out, progress.part(0.2, 1))
    line = tr("Wrote {count} points to {file}", count=number(count), file=out)
    return Outcome({"method": scope.settings.method, "count": count, "files": [str(out)]}, [line], warnings + more)

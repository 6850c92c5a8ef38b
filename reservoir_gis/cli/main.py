"""The `reservoir-gis` program."""

import atexit
import gc
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Literal

import typer

from reservoir_gis.cli import (
    accuracy,
    capacity,
    demo,
    evaluate,
    export,
    forecast,
    grid,
    inspect,
    particulars,
    plan,
    predict,
    project,
    quality,
    report,
    sediment,
    select,
    variogram,
)
from reservoir_gis.cli.running import Outcome, as_command, reporting_errors
from reservoir_gis.cli.translating import Command, Group, run
from reservoir_gis.cli.window import open_window
from reservoir_gis.support.version import VERSION

COMMANDS: dict[str, Callable[..., Outcome]] = {
    "demo": demo.demo,
    "inspect": inspect.inspect,
    "grid": grid.grid,
    "predict": predict.predict,
    "evaluate": evaluate.evaluate,
    "variogram": variogram.variogram,
    "capacity": capacity.capacity,
    "sediment": sediment.sediment,
    "forecast": forecast.forecast,
    "plan": plan.plan,
    "accuracy": accuracy.accuracy,
    "report": report.report,
    "sheet": report.sheet,
    "select": select.select,
    "quality": quality.quality,
    "export": export.export,
}

# Each command lists --language itself; this lets it stand before the command too.
_Language = Annotated[Literal["system", "en", "id"], typer.Option(hidden=True)]

app = typer.Typer(cls=Group, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for name, function in COMMANDS.items():
    app.command(name, cls=Command)(as_command(function))


_projects = typer.Typer(
    cls=Group, help="Keep a reservoir's surveys in one file.", no_args_is_help=True, rich_markup_mode=None
)
for function in (project.new, project.add, particulars.particulars, project.info):
    _projects.command(function.__name__, cls=Command)(as_command(function))
app.add_typer(_projects, name="project")


@_projects.callback()
def _project(language: _Language = "system") -> None:
    pass


@app.callback(invoke_without_command=True)
def _program(
    context: typer.Context,
    language: _Language = "system",
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Depth maps, capacity and sedimentation of reservoirs. Alone, or with files, it opens the window."""
    if version:
        print(VERSION)
        raise typer.Exit
    if context.invoked_subcommand is None:
        context.fail("Missing command.")


def _wants_window(arguments: list[str]) -> bool:
    if not arguments:
        return True
    first = arguments[0]
    return (
        first not in (*COMMANDS, "project")
        and not first.startswith("-")
        and (Path(first).exists() or bool(Path(first).suffix))
    )


def main() -> None:
    # Before NumPy loads: our own pool fills the cores, and BLAS threads inside it would only fight for them.
    """Run the command that the arguments name; with none, or with files, open the window."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # old consoles lack some of our characters
    if _wants_window(sys.argv[1:]):
        with reporting_errors():
            open_window([Path(argument) for argument in sys.argv[1:]])
    else:
        # The libraries make a million objects that live to the end. Searching those for garbage again and again, and
        # once more on the way out, would take a fifth of a map's time.
        gc.set_threshold(200_000, 20, 100)
        atexit.register(gc.freeze)
        run(app, "reservoir-gis")

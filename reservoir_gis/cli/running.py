"""What all commands share: option groups, --json, progress and plain errors."""

import inspect
import json
import math
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, is_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, Message, warnings_in
from reservoir_gis.support.language import set_language
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr

if TYPE_CHECKING:
    from reservoir_gis.model.table import Table

_OUTPUTS = ("out", "picture")
_COMMON = {
    "language": (
        "system",
        Annotated[Literal["system", "en", "id"], typer.Option(help="Of messages, maps and reports.")],
    ),
    "as_json": (False, Annotated[bool, typer.Option("--json", help="Print one JSON object.")]),
}


@dataclass
class Outcome:
    """What a command prints: `data` with --json, and else `lines`.

    The doubts and assumptions among its `findings` go to standard error, and into the JSON.
    """

    data: dict[str, Any]
    lines: list[str]
    findings: Sequence[Finding] = ()


def table_lines(table: "Table") -> list[str]:
    """Return a table as lines of text, with its columns aligned."""
    cells = [[column.name, *map(column.text, range(len(table)))] for column in table.columns]
    padded = [[cell.rjust(max(map(len, column))) for cell in column] for column in cells]
    return ["  ".join(row) for row in zip(*padded)]


@contextmanager
def reporting_errors() -> Iterator[None]:
    """Print an expected failure as one message, and exit with status 2."""
    try:
        yield
    except (ReservoirError, OSError) as error:
        print(tr("Error: {message}", message=error), file=sys.stderr)
        raise SystemExit(2) from None
    except MemoryError:
        print(tr("There is not enough memory. Use larger cells or fewer soundings."), file=sys.stderr)
        raise SystemExit(2) from None


@contextmanager
def _progress_bar() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield SILENT
        return
    from rich import console, markup, progress

    bar = progress.Progress(console=console.Console(stderr=True), transient=True)
    task = bar.add_task("", total=1)

    def show(done: float, text: str) -> None:
        bar.start()  # at the first report, so that opening the window shows no bar
        bar.update(task, completed=done, description=markup.escape(text))

    try:
        yield Progress(show)
    finally:
        bar.stop()


def _plain(value: Any) -> Any:
    """Return a value in the types of standard JSON, which has neither NumPy's types nor NaN."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Message):
        return str(value)
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _check_arguments(given: dict[str, Any]) -> None:
    """Refuse a number that is not finite, and a file that is both read and written."""
    for name, value in given.items():
        if isinstance(value, float) and not math.isfinite(value):
            raise ReservoirError(
                tr('{option} takes a number, not "{text}".', option=f"--{name.replace('_', '-')}", text=value)
            )
    inputs = [value for name, value in given.items() if name not in _OUTPUTS]
    paths = [each for value in inputs for each in (value if isinstance(value, list) else [value])]
    sources = [path for path in paths if isinstance(path, Path) and path.exists()]
    for target in filter(None, map(given.get, _OUTPUTS)):
        if target.exists() and any(map(target.samefile, sources)):
            raise ReservoirError(tr("{file} is one of the inputs. Choose another name to write to.", file=target))


def as_command(function: Callable[..., Outcome]) -> Callable[..., None]:
    """Adapt a function for Typer. A dataclass parameter is a group of options; `progress` is supplied here."""
    declared = [p for p in inspect.signature(function).parameters.values() if p.name != "progress"]
    classes: dict[str, Any] = {p.name: p.annotation for p in declared if is_dataclass(p.annotation)}
    groups = {name: (group, inspect.signature(group).parameters) for name, group in classes.items()}
    parameters = [q for p in declared for q in (groups[p.name][1].values() if p.name in groups else [p])]
    for name, (default, annotation) in _COMMON.items():
        parameters.append(
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
        )

    def command(language: str, as_json: bool, **given: Any) -> None:
        if language != "system":  # the default must not undo a --language before the command
            set_language(language)
        with reporting_errors(), _progress_bar() as progress:
            _check_arguments(given)
            for name, (group, members) in groups.items():
                given[name] = group(**{member: given.pop(member) for member in members})
            outcome = function(progress=progress, **given)
        warnings = warnings_in(outcome.findings)
        for warning in warnings:
            print(tr("Warning: {message}", message=warning), file=sys.stderr)
        print(json.dumps(_plain(outcome.data | {"warnings": warnings})) if as_json else "\n".join(outcome.lines))

    command.__doc__ = function.__doc__
    command.__signature__ = inspect.Signature([p.replace(kind=p.KEYWORD_ONLY) for p in parameters])  # type: ignore[attr-defined]
    command.__annotations__ = {p.name: p.annotation for p in parameters}
    return command

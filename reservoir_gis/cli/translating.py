"""Help and usage errors in the user's language."""

import io
import re
import sys
from collections.abc import Iterator
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from reservoir_gis.support.language import catalogue, language, set_language

# Typer writes most of its own words without gettext, so they are replaced in the finished text.
_HELP_WORDS = (
    "Usage: {line}",
    "[OPTIONS]",
    "COMMAND [ARGS]",
    "Arguments:",
    "Options:",
    "Commands:",
    "[default:",
    "required]",
    "Show this message and exit.",
)
_ERROR_WORDS = (
    "Try '{command}' for help.",
    "Error: {message}",
    "Missing command.",
    "Missing argument {name}",
    "Missing option {name}",
    "Choose from:",
    "No such command {name}",
    "Did you mean {names}?",
    "No such option: {name}",
    "(Possible options: {names})",
    "Option {name} requires an argument.",
    "Option {name} requires {count} arguments.",
    "Option {name} does not take a value.",
    "Got unexpected extra argument(s) {values}",
    "Value error, {value} is not one of {choices}",
    "Invalid value for {name}",
    "Input should be a valid number, unable to parse string as a number",
    "Input should be a valid integer, unable to parse string as an integer",
    "Input should be greater than or equal to {limit}",
    "Input should be less than or equal to {limit}",
)
_UsageError: Any = typer.BadParameter.__base__  # Typer gives it no public name


def _reworded(text: str, templates: tuple[str, ...]) -> str:
    for template in templates:
        words = re.escape(template).replace(r"\ ", r"\s+")  # a line may break at any space
        pattern = re.sub(r"\\\{(\w+)\\\}", r"(?P<\1>.+)", words)
        wording = catalogue(language()).gettext(template)
        if wording != template:
            text = re.sub(pattern, re.sub(r"\{(\w+)\}", r"\\g<\1>", wording), text)
    return text


class Command(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        return _reworded(super().get_help(ctx), _HELP_WORDS)


class Group(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        return _reworded(super().get_help(ctx), _HELP_WORDS)


def _described(command: Any) -> Iterator[Any]:
    """Yield every command, argument and option that has a help text, from this command down."""
    yield from (each for each in (command, *command.params) if each.help)
    for child in getattr(command, "commands", {}).values():
        yield from _described(child)


def help_messages(app: typer.Typer) -> list[str]:
    """Return what the catalogues must hold for the command line's help."""
    return [*(each.help for each in _described(typer.main.get_command(app))), *_HELP_WORDS, *_ERROR_WORDS]


def _asked_language(arguments: list[str]) -> str:
    """Return the --language. Typer would print help and errors before it has seen the whole line."""
    asked = "system"
    for argument, following in zip(arguments, [*arguments[1:], ""]):
        name, equals, value = argument.partition("=")
        if argument == "--":
            break
        if name == "--language":
            asked = value if equals else following
    return asked


def run(app: typer.Typer, name: str) -> None:
    """Run the command line in the language that it asks for, or else in the system's."""
    set_language(_asked_language(sys.argv[1:]))
    command = typer.main.get_command(app)
    for each in _described(command):
        each.help = catalogue(language()).gettext(each.help)
    try:
        code = command.main(prog_name=name, standalone_mode=False)
    except _UsageError as error:
        said = io.StringIO()
        error.show(said)
        print(_reworded(said.getvalue(), _HELP_WORDS + _ERROR_WORDS), end="", file=sys.stderr)
        code = error.exit_code
    raise SystemExit(code or 0)

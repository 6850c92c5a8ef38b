"""What a reader is, and what it may look at to say whether a file is its own."""

import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.tables.decode import as_utf8
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.features import Features
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress

HEAD_BYTES = 40_000


class Sample:
    """The start of a file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with path.open("rb") as stream:
            self.head = stream.read(HEAD_BYTES)

    @cached_property
    def text(self) -> bytes:
        """Return the start as UTF-8, without leading space; empty if it is no text."""
        try:
            return as_utf8(self.head, "").lstrip()
        except ReservoirError:
            return b""

    @cached_property
    def members(self) -> list[str]:
        """Return the names inside a zip file, in lower case."""
        if not self.head.startswith(b"PK"):
            return []
        try:
            with zipfile.ZipFile(self.path) as archive:
                return [name.lower() for name in archive.namelist()]
        except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
            return []


@dataclass(frozen=True)
class Reader:
    """A format that can be read.

    It gives either `tables` or `shapes`; the second argument of `shapes` is the name of a layer.

    `endings` are for file dialogs, and for saying what a file that nobody recognises was meant to be.
    """

    name: str
    endings: tuple[str, ...]
    recognises: Callable[[Sample], bool]
    tables: Callable[[Path, Progress], list[SourceTable]] | None = None
    shapes: Callable[[Path, str | None, Account, Progress], Features] | None = None
    drawing: bool = False  # whose islands are features of their own

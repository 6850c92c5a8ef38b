"""A table whose cells are typed as text, and checked before any of them changes the project."""

import datetime
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from reservoir_gis.model.project import Project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.language import language
from reservoir_gis.support.text import parse_number, short_number, tr

Row = dict[str, Any]
Edit = tuple[int, int, str]  # row, column, text


def _date(text: str) -> datetime.date:
    """Year first; or day first, as the Indonesian window's users write it, or where it cannot be the month."""
    found = re.fullmatch(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})", text)
    if found and (language() == "id" or int(found[1]) > 12):
        return datetime.date(*map(int, found.groups()[::-1]))
    return datetime.date.fromisoformat(text)


@dataclass(frozen=True)
class Field:
    """`kind` is "text", "number", "year" or "date". A blank cell is "" for text and dates, and else None."""

    name: str
    title: str
    kind: str = "number"
    low: float = -1e13
    high: float = 1e13

    def parse(self, text: str) -> Any:
        text = text.strip()
        if self.kind == "text" or not text:
            return text if self.kind in ("text", "date") else None
        try:
            if self.kind == "date":
                return _date(text).isoformat()
            value = parse_number(text)
        except ValueError:
            wanted = tr("a date such as 2024-06-30") if self.kind == "date" else tr("a number")
            raise ReservoirError(
                tr('{column}: "{text}" is not {wanted}.', column=self.title, text=text, wanted=wanted)
            ) from None
        low, high = (1800, 2200) if self.kind == "year" else (self.low, self.high)
        if not low <= value <= high:
            raise ReservoirError(
                f"{self.title}: "
                + tr("Type a number from {low} to {high}.", low=short_number(low), high=short_number(high))
            )
        return round(value) if self.kind == "year" else value


@dataclass(frozen=True)
class Sheet:
    """Each row carries the object that it shows as "item"; a new row has none. "typed" names its edited cells."""

    title: str
    fields: list[Field]
    read: Callable[[Project], list[Row]]
    write: Callable[[Project, list[Row]], Project]

    def edited(self, project: Project, edits: Sequence[Edit]) -> Project:
        """Edits past the last row add rows. If one is wrong, none is made."""
        rows = self.read(project)
        for row, column, text in edits:
            rows += [{field.name: field.parse("") for field in self.fields} for _ in range(row + 1 - len(rows))]
            if column < len(self.fields):
                rows[row][self.fields[column].name] = self.fields[column].parse(text)
                rows[row].setdefault("typed", set()).add(self.fields[column].name)
        return self.write(project, rows)

    def inserted(self, project: Project, place: int) -> Project:
        rows = self.read(project)
        rows.insert(place, {field.name: field.parse("") for field in self.fields})
        return self.write(project, rows)

    def without(self, project: Project, gone: set[int]) -> Project:
        return self.write(project, [row for place, row in enumerate(self.read(project)) if place not in gone])

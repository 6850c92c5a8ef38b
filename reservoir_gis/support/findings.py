"""What the program has to say about a result, as data: a key, its values and a weight.

Nothing here is worded until it is shown, so a stored project follows the user's language.

>>> found = finding("outside-boundary", count=1200)
>>> found.weight, str(found)
('note', '1,200 soundings lie outside the boundary.')
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from reservoir_gis.support.declaring import WHOLE, Declaration, Remedy, Topic
from reservoir_gis.support.text import (
    area_text,
    length_text,
    listing,
    number,
    rough_volume_text,
    short_number,
    signed_volume_text,
    tr,
    volume_text,
)
from reservoir_gis.support.wordings import DECLARATIONS, WEIGHTS, WORDINGS

Weight = Literal["note", "assumption", "doubt"]
_UNITS = {
    "length": length_text,
    "area": area_text,
    "volume": volume_text,
    "rough-volume": rough_volume_text,
    "signed-volume": signed_volume_text,
}
_UNKNOWN = Declaration("")  # for a key from a file that a later version wrote


@dataclass(frozen=True)
class Amount:
    """A number with its `form`: a count of decimals, or "length", "area" or "volume" in a unit that suits its size."""

    value: float
    form: int | str

    def __str__(self) -> str:
        return number(self.value, self.form) if isinstance(self.form, int) else _UNITS[self.form](self.value)


@dataclass(frozen=True)
class Message:
    """A value is a text, which stays as it is; a number; an `Amount`; another message; or a tuple of these.

    Whole numbers get grouped thousands, so a year or a line's number is given as text.
    """

    key: str
    values: tuple[tuple[str, Any], ...] = ()

    def __getitem__(self, name: str) -> Any:
        return dict(self.values)[name]

    def __str__(self) -> str:
        values = {name: _worded(value) for name, value in self.values}
        # A key that this version does not know comes from a file that a later one wrote.
        return tr(WORDINGS[self.key], **values) if self.key in WORDINGS else " ".join([self.key, *values.values()])


@dataclass(frozen=True)
class Finding(Message):
    """A note tells how data was treated. An assumption is our choice, and a doubt says that the result may be wrong.

    `sources` name the files or surveys that it is about. `places` are (x, y) in the map's system. `at_stake` is
    the share of a figure by which it could be off, where that was worked out.
    """

    weight: Weight = "note"
    sources: tuple[str, ...] = ()
    places: tuple[tuple[float, float], ...] = field(default=(), compare=False)
    at_stake: float | None = field(default=None, compare=False)

    def __str__(self) -> str:
        return f"{listing(self.sources, 3)}: {self.text}" if self.sources else self.text

    @property
    def text(self) -> str:
        """Without its sources."""
        return super().__str__()

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        """What the user can do about it, as declared with its wording."""
        return DECLARATIONS.get(self.key, _UNKNOWN).remedies

    @property
    def topic(self) -> Topic:
        """What it bears on, as declared with its wording."""
        return DECLARATIONS.get(self.key, _UNKNOWN).topic

    @property
    def stake(self) -> float:
        """The share of a figure that it puts at stake: as worked out, or else as declared with its wording."""
        return DECLARATIONS.get(self.key, _UNKNOWN).stake if self.at_stake is None else self.at_stake

    def weighed(self, stake: float, matters: bool) -> "Finding":
        """Return it with the share of a figure that is at stake. Unless it `matters`, it is only a note."""
        return replace(self, at_stake=round(min(float(stake), WHOLE), 4), weight=self.weight if matters else "note")

    @property
    def statement(self) -> Message:
        """What it says, apart from its weight, sources and places. It is equal for findings that say the same."""
        return Message(self.key, self.values)

    def about(self, source: str) -> "Finding":
        return self if self.sources or not source else replace(self, sources=(source,))

    def at(self, xy: Any) -> "Finding":
        """With an even sample of positions (n, 2), enough to show where it applies."""
        from reservoir_gis.support.sampling import subsample  # here, since `--help` must not wait for NumPy

        sample = (xy[index] for index in subsample(len(xy), 300))
        return replace(self, places=tuple((round(float(x), 2), round(float(y), 2)) for x, y in sample))


def _worded(value: Any) -> str:
    if isinstance(value, tuple):
        return listing(map(_worded, value))
    return short_number(value, 6 if abs(value) < 0.01 else 3) if isinstance(value, int | float) else str(value)


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return tuple(map(_plain, value))
    return value.item() if hasattr(value, "item") else value


def phrase(key: str, /, **values: Any) -> Message:
    """Words that are no finding themselves, such as a method's name or the reason why a row was skipped."""
    return Message(key, tuple((name, _plain(value)) for name, value in sorted(values.items())))


def finding(key: str, /, **values: Any) -> Finding:
    """With the weight that `support.wordings` gives its key."""
    return Finding(key, phrase(key, **values).values, WEIGHTS[key])


def once_each(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """In order. What several files say alike becomes one finding that names them all."""
    merged: dict[Finding, Finding] = {}
    for each in findings:
        first = merged.setdefault(bare := replace(each, sources=()), each)
        merged[bare] = replace(first, sources=tuple(dict.fromkeys(first.sources + each.sources)))
    return tuple(merged.values())


def on_topic(findings: Iterable[Finding], topic: Topic) -> list[Finding]:
    """Return those that bear on one topic, in order."""
    return [each for each in findings if each.topic == topic]


def notes_in(findings: Iterable[Finding]) -> list[Finding]:
    return [each for each in once_each(findings) if each.weight == "note"]


def warnings_in(findings: Iterable[Finding]) -> list[Finding]:
    """Return the doubts and then the assumptions, once each, with the most at stake first."""
    found = sorted(once_each(findings), key=lambda each: -each.stake)
    return [each for weight in ("doubt", "assumption") for each in found if each.weight == weight]


def weight_names() -> dict[str, str]:
    return {"doubt": tr("Doubt"), "assumption": tr("Assumption"), "note": tr("Note")}


def as_data(value: Any) -> Any:
    """A message, or any of its values, as what JSON can hold."""
    if isinstance(value, Amount):
        return {"amount": float(value.value), "form": value.form}
    if not isinstance(value, Message):
        return list(map(as_data, value)) if isinstance(value, tuple | list) else value
    data: dict[str, Any] = {"key": value.key, "values": {name: as_data(item) for name, item in value.values}}
    if isinstance(value, Finding):
        data |= {"weight": value.weight, "sources": as_data(value.sources), "places": as_data(value.places)}
        if value.at_stake is not None:
            data["at_stake"] = value.at_stake
    return data


def from_data(data: Any) -> Any:
    """The inverse of `as_data`."""
    if not isinstance(data, dict):
        return tuple(map(from_data, data)) if isinstance(data, list) else data
    if "amount" in data:
        return Amount(data["amount"], data["form"])
    values = tuple((name, from_data(item)) for name, item in sorted(data["values"].items()))
    if "weight" in data:
        sources = from_data(data["sources"])
        return Finding(data["key"], values, data["weight"], sources, from_data(data["places"]), data.get("at_stake"))
    return Message(data["key"], values)

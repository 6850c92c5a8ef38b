"""A choice among the ways to read a table, with the evidence for each kept as data."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from reservoir_gis.support.findings import Finding, Message, finding, phrase

CLOSE = 1.5  # a lead of fewer points settles nothing


@dataclass(frozen=True, eq=False)
class Candidate:
    """One answer to a question about a table.

    `options` are the import options that would ask for it; None among its columns leaves that one as it is.
    `evidence` gives the points of each reason: positive for it, negative against.
    """

    answer: Any
    label: Message
    options: dict[str, Any]
    evidence: dict[Message, float] = field(default_factory=dict)

    def weigh(self, points: float, reason: str, holds: object = True, /, **values: Any) -> "Candidate":
        """Count a reason, by the key of its phrase, if it holds."""
        if holds and points:
            self.evidence[phrase(reason, **values)] = points
        return self

    @property
    def score(self) -> float:
        """Return the sum of the points for and against it."""
        return sum(self.evidence.values())

    @property
    def reasons(self) -> list[Message]:
        """Return what speaks for it, the strongest first."""
        return sorted((why for why, points in self.evidence.items() if points > 0), key=lambda why: -self.evidence[why])

    @property
    def objections(self) -> list[Message]:
        """Return what speaks against it, the strongest first."""
        return sorted((why for why, points in self.evidence.items() if points < 0), key=lambda why: self.evidence[why])

    def explained(self) -> Finding:
        """Return the note that gives its three strongest reasons."""
        return finding("read-because", reading=self.label, reasons=self.reasons[:3] or [phrase("nothing-likelier")])


class Verdict:
    """The candidates for one question, the likeliest first. Of equals, the earlier wins."""

    def __init__(self, question: str, candidates: Iterable[Candidate]) -> None:
        self.question = question
        self.ranked = sorted(candidates, key=lambda candidate: -candidate.score)

    @property
    def best(self) -> Candidate:
        """Return the likeliest candidate."""
        return self.ranked[0]

    @property
    def rivals(self) -> list[Candidate]:
        """Return the runners-up that come so close that the user should be asked."""
        return [each for each in self.ranked[1:] if self.best.score - each.score < CLOSE]

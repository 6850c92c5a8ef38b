"""The account of one import: what was read, assumed and skipped."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from reservoir_gis.formats.weighing import Verdict
from reservoir_gis.support.findings import Finding, Message, finding, notes_in, phrase, warnings_in
from reservoir_gis.support.text import listing


def line_ranges(lines: np.ndarray, most: int = 12) -> str:
    """Return sorted line numbers as text, such as "3, 7–9, 12", with at most `most` ranges."""
    breaks = np.flatnonzero(np.diff(lines) != 1)[: most + 1]
    firsts = lines[np.r_[0, breaks + 1]]
    lasts = lines[np.r_[breaks, len(lines) - 1]]
    return listing((f"{a}" if a == b else f"{a}–{b}" for a, b in zip(firsts, lasts)), most)


@dataclass
class Account:
    """What one file's reading has found, assumed and left out. Readers fill it in as they go.

    `found` and `explanations` are for showing. Code that must know a fact reads one of the other fields.
    """

    file: str
    found: list[Finding] = field(default_factory=list)
    skipped: dict[Message, np.ndarray] = field(default_factory=dict)  # the numbers of the lines, by reason
    verdicts: list[Verdict] = field(default_factory=list)
    explanations: list[Finding] = field(default_factory=list)  # those of `found` that give a verdict's reasons
    rival_columns: list[int] = field(default_factory=list)  # that might have been read as the values, from 0
    height_unit: str = ""  # of a drawing's heights, if it states one other than the metre

    @property
    def skipped_count(self) -> int:
        """Return how many lines were left out."""
        return sum(map(len, self.skipped.values()))

    @property
    def notes(self) -> list[Finding]:
        """Return the findings that only tell how the data was treated, once each."""
        return notes_in(self.found)

    @property
    def notes_without_explanations(self) -> list[Finding]:
        """Return the notes, for a view that shows the reasons of the verdicts elsewhere."""
        return [note for note in self.notes if note not in self.explanations]

    @property
    def warnings(self) -> list[Finding]:
        """Return the guesses that the user should check. Skipped rows are not among them."""
        return warnings_in(self.found)

    def add(self, *findings: Finding | None) -> None:
        """Add findings. None is passed over."""
        self.found += filter(None, findings)

    def without(self, *findings: Finding | None) -> "Account":
        """Return a copy that lacks findings which a later step has settled."""
        return replace(self, found=[each for each in self.found if each not in findings])

    def decide(self, verdict: Verdict) -> Any:
        """Return the likeliest answer. If there was a choice, its reasons and its runners-up are kept."""
        if len(verdict.ranked) > 1:
            self.verdicts.append(verdict)
            self.explanations.append(verdict.best.explained())
            self.add(self.explanations[-1])
        return verdict.best.answer

    def skip(self, keep: np.ndarray, rows: np.ndarray, lines: np.ndarray, reason: Message) -> None:
        """Take `rows` out of the mask `keep`, recording the lines of those that were still in."""
        dropped = rows & keep
        if dropped.any():
            self.skipped[reason] = np.sort(np.r_[self.skipped.get(reason, lines[:0]), lines[dropped]])
            keep &= ~dropped

    def forget(self, lines: np.ndarray) -> None:
        """Count these lines as skipped no longer. They were of use after all, as headings."""
        remaining = {reason: skipped[~np.isin(skipped, lines)] for reason, skipped in self.skipped.items()}
        self.skipped = {reason: skipped for reason, skipped in remaining.items() if len(skipped)}

    def include(self, part: "Account", *names: str | Message | None) -> None:
        """Take in the account of a sheet or a column. Its skipped lines are known by the names that are not blank."""
        self.add(*part.found)
        self.explanations += part.explanations
        for reason, lines in part.skipped.items():
            for name in filter(None, reversed(names)):
                reason = phrase("labelled", label=name, text=reason)
            self.skipped[reason] = lines

    def skips(self) -> list[Finding]:
        """Return a finding for each reason that lines were left out."""
        return [
            finding("skipped", count=len(at), reason=reason, lines=line_ranges(at))
            for reason, at in self.skipped.items()
        ]

    def problems(self) -> list[Finding]:
        """Return the warnings, and then the skipped lines."""
        return [*self.warnings, *self.skips()]

    def findings(self) -> tuple[Finding, ...]:
        """Return all the findings, each naming the file."""
        return tuple(each.about(self.file) for each in (*self.notes, *self.problems()))

"""What a workflow works on."""

from dataclasses import dataclass, replace
from typing import Unpack

from reservoir_gis.model.levels import SurveyLevels
from reservoir_gis.model.reservoir import Reservoir, ReservoirChanges
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.survey import Survey, SurveyChanges


@dataclass(frozen=True)
class Scope:
    """One survey of one reservoir, and the method that its map is made with.

    A door chooses the scope and hands it to a workflow, which therefore never asks what the window is showing. A
    workflow that edits returns a new scope, and `Project.with_scope` puts that back. `key` is the survey's.
    """

    reservoir: Reservoir
    key: str
    settings: MethodSettings = MethodSettings()

    @classmethod
    def of(cls, reservoir: Reservoir | None = None, settings: MethodSettings = MethodSettings()) -> "Scope":
        """Return the scope of a reservoir's last survey. With no reservoir, that of a new and empty one."""
        reservoir = reservoir or Reservoir()
        return cls(reservoir, reservoir.surveys[-1].key, settings)

    @property
    def survey(self) -> Survey:
        return self.reservoir.survey_of(self.key)

    @property
    def levels(self) -> SurveyLevels:
        """The levels that hold for the survey."""
        return self.reservoir.levels_of(self.survey)

    def at(self, key: str) -> "Scope":
        """Return the scope of another survey of the same reservoir."""
        return replace(self, key=key)

    def within(self, reservoir: Reservoir) -> "Scope":
        """Return the scope of the same survey in a changed reservoir."""
        return replace(self, reservoir=reservoir)

    def with_reservoir(self, **changes: Unpack[ReservoirChanges]) -> "Scope":
        """Return it with some fields of the reservoir changed."""
        return self.within(replace(self.reservoir, **changes))

    def with_survey(self, **changes: Unpack[SurveyChanges]) -> "Scope":
        """Return it with some fields of the survey changed."""
        return self.replacing(replace(self.survey, **changes))

    def replacing(self, survey: Survey) -> "Scope":
        """Return it with a changed survey in place of the one that has its key."""
        return self.within(self.reservoir.with_survey(survey))

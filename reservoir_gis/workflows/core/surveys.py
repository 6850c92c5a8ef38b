"""Adding a survey to a reservoir, and finding one by its year."""

from collections.abc import Callable
from dataclasses import replace

from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Survey


def with_new_survey(scope: Scope, year: int | None) -> Scope:
    """Return the scope of a new survey, placed in order of year. A blank survey with no year is taken over."""
    old = scope.survey
    if old.is_blank and old.year is None:
        return scope.with_survey(year=year)
    new = Survey(year=year)
    following = [each for each in (old, *scope.reservoir.surveys) if each.waterline.shape is None]
    if following and not following[0].source.from_depths:  # the boundary is shared, and so is its level
        new = replace(new, waterline=following[0].waterline)
    ordered = sorted((*scope.reservoir.surveys, new), key=lambda survey: survey.year or 0)
    return scope.with_reservoir(surveys=tuple(ordered)).at(new.key)


def with_later_survey(scope: Scope) -> Scope:
    """Return the scope of a new and blank survey, which has no year and comes after all the others."""
    return Scope.of(replace(scope.reservoir, surveys=(*scope.reservoir.surveys, Survey())), scope.settings)


def with_survey_for(scope: Scope, year: int | None) -> Scope:
    """Return the scope of that year's survey, which is added if need be. With no year, the scope as it is."""
    if year is None or scope.survey.year == year:
        return scope
    for survey in scope.reservoir.surveys:
        if survey.year == year:
            return scope.at(survey.key)
    return with_new_survey(scope, year)


def with_each_survey(scope: Scope, change: Callable[[Survey], Survey]) -> Scope:
    """Return the scope with one change made to every survey of its reservoir."""
    return scope.with_reservoir(surveys=tuple(map(change, scope.reservoir.surveys)))

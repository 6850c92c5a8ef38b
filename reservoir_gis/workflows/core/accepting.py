"""Assumptions that the user has confirmed."""

from collections.abc import Iterable
from dataclasses import replace

from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.findings import Finding, once_each


def as_accepted(reservoir: Reservoir, findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Return the findings once each, with every assumption that the user has confirmed turned into a note."""
    accepted = {each.statement for each in reservoir.accepted}

    def weighed(each: Finding) -> Finding:
        if each.weight == "assumption" and each.statement in accepted:
            return replace(each, weight="note")
        return each

    return once_each(map(weighed, findings))


def with_accepted(scope: Scope, assumption: Finding) -> Scope:
    """Return the scope with one more assumption confirmed."""
    return scope.with_reservoir(accepted=(*scope.reservoir.accepted, replace(assumption, places=())))

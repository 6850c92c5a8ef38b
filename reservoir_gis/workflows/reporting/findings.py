"""Every finding that is open in a reservoir, for the window's list and the report."""

from collections.abc import Iterable

from reservoir_gis.model.scope import Scope
from reservoir_gis.support.findings import Finding
from reservoir_gis.workflows.core.accepting import as_accepted
from reservoir_gis.workflows.mapping.findings import map_findings
from reservoir_gis.workflows.sediment.comparing import comparison_findings


def all_findings(scope: Scope, level: float | None = None) -> tuple[Finding, ...]:
    """Return the findings of a survey's map at a level, of the comparison, and of the earlier capacity tables."""
    findings = list(map_findings(scope, level))
    said = {each.statement for each in findings if not each.sources}
    for each in comparison_findings(scope):
        if not (each.sources == (scope.survey.name,) and each.statement in said):
            findings.append(each)
    for table in scope.reservoir.capacity_tables:
        findings += table.findings
    return as_accepted(scope.reservoir, findings)


def not_yet_said(findings: Iterable[Finding], said: Iterable[Finding]) -> list[Finding]:
    """Return the findings that say something new, whichever files they name."""
    statements = {each.statement for each in said}
    return [each for each in findings if each.statement not in statements]

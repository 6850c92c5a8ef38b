"""Adding, naming and removing the sections that the user draws."""

from dataclasses import replace
from itertools import count

import shapely

from reservoir_gis.model.ranges import DrawnSection
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr


def with_drawn_section(scope: Scope, line: shapely.LineString) -> Scope:
    """Return the scope with one more section, which comes last and is named by the first number that is free."""
    sections = scope.reservoir.sections
    names = (tr("Section {name}", name=place) for place in count(1))
    name = next(name for name in names if all(name != each.name for each in sections))
    return scope.with_reservoir(sections=(*sections, DrawnSection(name, line)))


def with_section_renamed(scope: Scope, old: str, new: str) -> Scope:
    """Return the scope with a section renamed. Refuses a name that is blank or in use."""
    sections = scope.reservoir.sections
    if not new:
        raise ReservoirError(tr("A section needs a name. Type one."))
    if new != old and any(each.name == new for each in sections):
        raise ReservoirError(tr('There is already a section "{name}". Type another name.', name=new))
    return scope.with_reservoir(sections=tuple(replace(s, name=new) if s.name == old else s for s in sections))


def without_section(scope: Scope, name: str) -> Scope:
    """Return the scope without the drawn section that has this name."""
    return scope.with_reservoir(sections=tuple(each for each in scope.reservoir.sections if each.name != name))

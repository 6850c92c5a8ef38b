"""The names of the particulars, as the dialog asks for them and the report prints them."""

from dataclasses import replace
from typing import Any

from reservoir_gis.model.particulars import Signatory
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.text import tr


def particular_titles() -> dict[str, str]:
    """Return the title of each of the fields of `Particulars` that are plain text."""
    return {
        "client": tr("Client"),
        "contract": tr("Contract"),
        "surveyor": tr("Surveyor"),
        "dates": tr("Dates of field work"),
        "equipment": tr("Equipment"),
        "benchmark": tr("Benchmark"),
    }


def stated_texts(reservoir: Reservoir) -> dict[str, str]:
    """Return the user's own texts that reports and sheets print: the name, the place, the datum and the particulars."""
    particulars = {name: getattr(reservoir.particulars, name) for name in (*particular_titles(), "logo")}
    return {"name": reservoir.name, "place": reservoir.place, "datum": reservoir.coordinates.datum, **particulars}


def with_stated(scope: Scope, name: str, text: str) -> Scope:
    """Return the scope with one of the `stated_texts` changed."""
    reservoir = scope.reservoir
    if name == "name":
        return scope.with_reservoir(name=text)
    if name == "place":
        return scope.with_reservoir(place=text)
    if name == "datum":
        return scope.with_reservoir(coordinates=replace(reservoir.coordinates, datum=text))
    change: dict[str, Any] = {name: text}
    return scope.with_reservoir(particulars=replace(reservoir.particulars, **change))


def signature_lines(signatory: Signatory) -> tuple[str, str, str]:
    """Return what stands under a signature. A name that is missing is left for a pen."""
    return signatory.name or f"{tr('Name')}:", signatory.title, f"{tr('Date')}:"

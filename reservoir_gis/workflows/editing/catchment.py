"""The figures that a forecast needs beside the surveys, in the units that the user types them in."""

from dataclasses import dataclass, replace
from enum import StrEnum

from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import short_number, tr


class ForecastInput(StrEnum):
    """A figure that the user can type for a forecast."""

    CATCHMENT_AREA = "catchment_area"
    INFLOW = "inflow"
    DRY_DENSITY = "dry_density"
    INTAKE_LEVEL = "intake_level"


@dataclass(frozen=True)
class TypedRange:
    """The size of the unit that a number is typed in, and the least and the most that make sense in that unit."""

    unit: float
    low: float
    high: float


TYPED_RANGES = {
    ForecastInput.CATCHMENT_AREA: TypedRange(1e6, 0.001, 1e7),
    ForecastInput.INFLOW: TypedRange(1e6, 0.001, 1e7),
    ForecastInput.DRY_DENSITY: TypedRange(1.0, 0.1, 2.7),
    ForecastInput.INTAKE_LEVEL: TypedRange(1.0, -500.0, 9000.0),
}


def forecast_input_names() -> dict[ForecastInput, str]:
    """Return the title of each input, with its unit."""
    names = tr("Catchment (km²)"), tr("Inflow (million m³/year)"), tr("Dry density (t/m³)"), tr("Intake (m)")
    return dict(zip(ForecastInput, names))


def forecast_inputs(reservoir: Reservoir) -> dict[ForecastInput, float | None]:
    """Return a reservoir's value of each input, in the unit that its title shows."""
    catchment = reservoir.catchment
    values = zip(
        ForecastInput, (catchment.area, catchment.inflow, catchment.dry_density, reservoir.design.intake_level)
    )
    return {name: None if value is None else value / TYPED_RANGES[name].unit for name, value in values}


def with_forecast_input(scope: Scope, name: ForecastInput, typed: float | None) -> Scope:
    """Return the scope with one input set, given in the unit that its title shows."""
    allowed = TYPED_RANGES[name]
    if typed is not None and not allowed.low <= typed <= allowed.high:
        limits = {"low": short_number(allowed.low), "high": short_number(allowed.high)}
        raise ReservoirError(tr("{name} must be from {low} to {high}.", name=forecast_input_names()[name], **limits))
    value = None if typed is None else typed * allowed.unit
    catchment = scope.reservoir.catchment
    match name:
        case ForecastInput.CATCHMENT_AREA:
            return scope.with_reservoir(catchment=replace(catchment, area=value))
        case ForecastInput.INFLOW:
            return scope.with_reservoir(catchment=replace(catchment, inflow=value))
        case ForecastInput.DRY_DENSITY:
            return scope.with_reservoir(catchment=replace(catchment, dry_density=value))
        case ForecastInput.INTAKE_LEVEL:
            return scope.with_reservoir(design=replace(scope.reservoir.design, intake_level=value))


def with_reservoir_type(scope: Scope, kind: str) -> Scope:
    """Return the scope with the type by which its forecast spreads the silt: "I" to "IV", or blank to have it found."""
    return scope.with_reservoir(design=replace(scope.reservoir.design, kind=kind))

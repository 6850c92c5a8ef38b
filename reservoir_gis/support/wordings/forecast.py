"""What a forecast rests on."""

from reservoir_gis.support.declaring import Topic, declared

NOTES = {
    "rate-from-comparison": "The rate of silting is the one measured between the surveys of {first} and {last}.",
    "rate-from-capacities": "The rate of silting is fitted to the capacities of {years}.",
    "type-of-curve": (
        "Silt is spread over the levels by empirical area reduction, as in a reservoir of type {kind}: the curve of "
        "{year} has M = {slope}."
    ),
    "type-chosen": "Silt is spread over the levels by empirical area reduction, as in a reservoir of type {kind}.",
    "trap-by-brune": "The trap efficiency follows Brune's median curve, and falls as the capacity shrinks.",
    "range-of-rate-only": "The ranges show only the error of the past rate. The future may fall outside them.",
    "table-extended": "The table of {year} stops above the bed, which was taken to lie at {level} m.",
}

ASSUMPTIONS = {
    "steady-supply": "Silt is taken to keep arriving as before, with no dredging, flushing or compaction.",
    "constant-rate": "With no yearly inflow given, the same volume is lost every year (--inflow).",
    "intake-at-low-water": declared(
        "The intake is taken to be at low water, {level} m (--intake).", topic=Topic.INTAKE
    ),
    "full-level-assumed": "No high water is given, so the reservoir is taken to be full at {level} m.",
    "type-from-silted-curve": (
        "There is no curve from before the silt, so the type is that of the latest. It may once have been another "
        "(--type)."
    ),
    "rate-from-design": "The design capacity is taken as true in {year}. Any error in it counts as silt.",
}

DOUBTS = {
    "rate-without-range": "The error of the rate is not known, so the forecast has no range.",
    "rate-within-error": declared(
        "The loss of capacity is smaller than its own error, so the forecast is only a rough guide.",
        topic=Topic.INTAKE_YEAR,
    ),
    "capacity-rose": "The capacity rose in {years}. Dredging, another datum or another method may be the cause.",
    "hindcast-missed": (
        "Tried on the past, the forecast missed. From the two capacities before {year} it forecast a loss of "
        "{predicted} from {since} to {year}. The capacities of those two years show a loss of {measured}."
    ),
    "settles-otherwise": declared(
        "So far {measured}% of the silt settled below the intake, but the forecast puts {predicted}% there. "
        "The intake's year may be far off.",
        topic=Topic.INTAKE_YEAR,
    ),
    "type-near-border": declared(
        "The reservoir lies near the border of two types. Silt reaches the intake in {year} as type {kind}, and in "
        "{other_year} as type {other} (--type).",
        topic=Topic.INTAKE_YEAR,
    ),
    "short-record": "The rate rests on only {years} years. One large flood can change it greatly.",
    "intake-reached": declared(
        "The bed at its deepest, {bed} m, is already at or above the intake.", topic=Topic.INTAKE
    ),
    "intake-above-full": declared(
        "The intake, {level} m, is not below high water. Check its level (--intake).", topic=Topic.INTAKE
    ),
    "odd-inflow": "The capacity is {ratio} times the yearly inflow, beyond Brune's curve. Check the inflow's unit.",
    "odd-runoff": "The inflow is {depth} mm a year over the catchment, which is unlikely. Check both units.",
    "left-out-of-forecast": "Left out of the forecast, for lack of a year, a map or a capacity at high water: {names}.",
}

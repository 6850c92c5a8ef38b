"""What the mathematics has to say: why it refuses, which step it is at, and how it found a fit."""

PHRASES = {
    # Interpolation
    "positions-wrong-shape": "Positions must have the shape (n, 2), not {shape}.",
    "positions-not-finite": "Positions must be finite numbers; remove those that are not.",
    "values-not-finite": "Each of the {count} positions needs one finite value.",
    "nothing-to-interpolate": "There are no soundings to interpolate.",
    "not-fitted": "Call fit before predict or grid.",
    "none-in-water": "No sounding lies in the water. Check the boundary, or use IDW.",
    "most-above-shore": "Most soundings lie above the shore level of {level} m. Check that level.",
    "shore-needs-boundary": "Shore-guided interpolation needs a boundary. Load one, or choose another method.",
    "tension-out-of-range": "The tension must be from 0 to 1, not {tension}.",
    "power-out-of-range": "The power must be from 0 to 100, not {power}.",
    "tin-needs-triangle": "TIN needs three soundings that are not on one straight line. Use IDW instead.",
    "kriging-needs-variogram": "Kriging needs a Variogram, not {given}.",
    "drift-unknown": "The drift must be one of: {choices}.",
    "reading-shoreline": "Reading the shoreline",
    "learning-banks": "Learning the banks",
    "holding-out-lines": "Holding out lines",
    "testing-earlier-bed": "Testing the earlier bed",
    # The search for reference points
    "ellipse-out-of-range": "The ratio of an ellipse's axes must be from 1 to 1,000, and its angle finite.",
    "neighbours-out-of-range": "The number of reference points must be 1 or more, not {count}.",
    "search-unknown": "The search must be one of: {choices}.",
    "radius-out-of-range": "The search radius must be above zero, not {radius}.",
    # Variograms
    "lag-out-of-range": "The lag and the cutoff must be above zero.",
    "too-many-bins": "That lag gives more than {limit} bins. Use a longer one.",
    "fit-least-squares": "weighted least squares",
    "fit-series": "linear programming on the model's series",
    "fit-range-search": "linear programming, with a search over the range",
    # Plans
    "spacing-too-small": "That spacing gives too many lines. Use {least} or more.",
    "length-too-great": "That length gives too many lines. Use {most} or less.",
    "old-lines-too-long": "The old lines alone are {length} long. Give a greater length, or do not keep them.",
    "length-too-small": (
        "{length} is too short for a line across this water. Give the length of all lines together, in metres."
    ),
    # Standards of accuracy
    "scale-not-listed": "{kind} maps are at {scales}. Choose one, or give the contour interval (--interval).",
    "limits-unreadable": "The file of limits cannot be read ({reason}). Start from a copy of the program's own.",
}

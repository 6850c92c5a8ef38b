"""What a report must own up to, beyond the findings of its maps."""

from reservoir_gis.support.declaring import SLIGHT, declared

DOUBTS = {
    "narrow-pit": (
        declared(
            "Below {level} m the map has only narrow pits, which may be false soundings. They hardly change "
            "the capacity, "
            "but do not rely on the maximum depth, or on the forecast's bed at the dam.",
            stake=SLIGHT,
        )
    ),
    "no-vertical-datum": (
        declared(
            "No vertical datum is stated, so these levels cannot safely be set against the dam's drawings, a gauge or "
            "another survey.",
            stake=SLIGHT,
        )
    ),
    "table-disagrees": (
        "The capacity table of {year} gives {table} at {level} m, which the survey of that year does not bear out. "
        "The survey's figure is used. A loss between a table and a survey may be only a difference of method."
    ),
}

"""The colour of each year, which is the same in every plot and on every sheet."""

from reservoir_gis.model.chart import COLOURS, GREY
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.survey import Survey

# Grey is kept for water levels.
YEAR_COLOURS = (*(each for each in COLOURS if each != GREY), "#7b52c7", "#7f9c00", "#a6611a", "#c2185b")


def _owners(reservoir: Reservoir) -> list[str | int]:
    """The keys of the surveys, then the years that have only a table. The oldest come first."""
    surveys = sorted(reservoir.surveys, key=lambda each: (each.is_hard_bottom, each.when is None, each.when or 0))
    tabled = {table.year for table in reservoir.capacity_tables} - {survey.year for survey in surveys}
    return [*(survey.key for survey in surveys), *sorted(tabled)]


def year_colour(reservoir: Reservoir, of: Survey | int) -> str:
    """The colour of a survey, or of the year of a capacity table. A table shares that of its year's survey."""
    if not isinstance(of, Survey):
        of = next((each for each in reservoir.surveys if each.year == of and not each.is_hard_bottom), of)
    owners, owner = _owners(reservoir), of.key if isinstance(of, Survey) else of
    return YEAR_COLOURS[(owners.index(owner) if owner in owners else len(owners)) % len(YEAR_COLOURS)]


def spare_colour(reservoir: Reservoir, index: int) -> str:
    """For what is drawn beside the years, such as a terrain or a forecast. No year has it, while any colour is left."""
    spare = YEAR_COLOURS[len(_owners(reservoir)) :] or (GREY,)
    return spare[index % len(spare)]

"""What is declared of a finding beside its wording and its weight: its remedies, its topic and its stake."""

from dataclasses import dataclass
from enum import Enum, auto

# What a doubt puts at stake, as a share of the figure that it bears on, where that cannot be worked out.
SLIGHT = 0.01
USUAL = 0.1
WHOLE = 1.0
OVERRIDING = 10.0  # no other doubt can be judged until this one is settled


class Remedy(Enum):
    """What the user can do about a finding. The window shows each as a button."""

    SET_WATER_LEVEL = auto()
    SET_MISSING_WATER_LEVEL = auto()  # of whichever survey has depths but no level
    SET_SHORE_LEVEL = auto()
    SET_HIGH_WATER = auto()
    SET_RADIUS = auto()
    CORRECT_LEVEL = auto()  # the one that the finding names
    MEET_THE_SHORE = auto()  # lower the water, or load a higher shoreline
    LOAD_BOUNDARY = auto()
    OUTLINE_SOUNDINGS = auto()
    LOAD_TERRAIN = auto()
    REMOVE_OFFSET = auto()
    RETAKE_SHORELINE = auto()
    DRAW_DIKE = auto()
    EDIT_TABLES = auto()
    EXCLUDE_SPIKES = auto()
    REVIEW_QUALITY = auto()
    REVIEW_SEDIMENT = auto()
    REMOVE_EARLIER_BED = auto()
    REMAKE_MAP = auto()
    COMPARE_AGAIN = auto()
    PLAN_THE_GAP = auto()
    LOAD_WATERLINE = auto()
    MOVE_WATERLINE = auto()
    MOVE_SOUNDINGS = auto()  # onto their waterline
    LEVEL_THE_GROUPS = auto()  # the files or days that disagree
    REMOVE_DATUM_OFFSET = auto()
    REMOVE_SHIFT = auto()


class Topic(Enum):
    """What a finding bears on. It decides where the finding is printed, and never what is computed."""

    GENERAL = auto()
    SIMULATION = auto()  # the data are simulated
    OUT_OF_DATE = auto()
    FALSE_SOUNDINGS = auto()  # or misplaced ones; both cast doubt on a comparison too
    CHOICE_OF_METHOD = auto()
    DEFAULT_LEVEL = auto()  # holds only at the level that was taken for want of a stated one
    VERTICAL_BANKS = auto()  # holds only above the shore, where no land is known
    FLOODED_LAND = auto()  # holds only above the shore, on the land
    COMPARABILITY = auto()  # may overturn a comparison
    INTAKE = auto()
    INTAKE_YEAR = auto()


@dataclass(frozen=True)
class Declaration:
    """One finding's wording, with what can be done about it. With no remedies, its file can be loaded again."""

    wording: str
    remedies: tuple[Remedy, ...] = ()
    topic: Topic = Topic.GENERAL
    stake: float = USUAL


def declared(wording: str, *remedies: Remedy, topic: Topic = Topic.GENERAL, stake: float = USUAL) -> Declaration:
    """Return an entry for the tables of `support.wordings`. A finding that needs only its wording is a plain text."""
    return Declaration(wording, remedies, topic, stake)

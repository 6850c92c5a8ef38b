"""The analysis tabs, by name."""

from enum import StrEnum


class TabKey(StrEnum):
    """Each value is also the name of the tab's module in `gui.tabs`, and what a project saves."""

    SELECTION = "selection"
    IDENTIFY = "identify"
    TABLES = "tables"
    QUALITY = "quality"
    LINES = "lines"
    VARIOGRAM = "variogram"
    EVALUATION = "evaluation"
    CAPACITY = "capacity"
    SEDIMENT = "sediment"
    DOCUMENTS = "documents"
    SECTION = "section"
    ACCURACY = "accuracy"
    INDEX = "index"
    PLAN = "plan"

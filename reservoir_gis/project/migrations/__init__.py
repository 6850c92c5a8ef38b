"""The format's version, and the steps from older versions to it; one file a step.

A column or a table that a file lacks takes the model's default, so a step only has to change what the file does hold.
"""

import sqlite3
from collections.abc import Callable

from reservoir_gis.model.project import Project
from reservoir_gis.project.migrations import version_1, version_2, version_2_results

APPLICATION_ID = 0x52474953  # "RGIS"
# STEPS[0] turns version 1 into version 2.
STEPS: list[Callable[[sqlite3.Connection], None]] = [version_1.upgrade, version_2.upgrade]


def current_version() -> int:
    return len(STEPS) + 1


def migrated(database: sqlite3.Connection, version: int) -> sqlite3.Connection:
    """A copy in memory, in the current format. The file itself changes only when the user saves."""
    copy = sqlite3.connect(":memory:")
    database.backup(copy)
    copy.execute("PRAGMA trusted_schema = OFF")
    for step in STEPS[version - 1 :]:
        step(copy)
    return copy


def completed(project: Project, version: int) -> Project:
    """Return a project that was read from a migrated copy, after the steps that need its arrays."""
    return version_2_results.with_fingerprints(project) if version < 3 else project

"""The format's version, and the steps from older versions to it.

To change the format: edit schema.sql, append the SQL that turns the last version into the new one to STEPS, and
keep a file of the new version among the test fixtures.
"""

import sqlite3

APPLICATION_ID = 0x52474953  # "RGIS"
STEPS: list[str] = []  # STEPS[0] turns version 1 into version 2


def current_version() -> int:
    return len(STEPS) + 1


def migrated(database: sqlite3.Connection, version: int) -> sqlite3.Connection:
    """A copy in memory, in the current format. The file itself changes only when the user saves."""
    copy = sqlite3.connect(":memory:")
    database.backup(copy)
    copy.execute("PRAGMA trusted_schema = OFF")
    for step in STEPS[version - 1 :]:
        copy.executescript(step)
    return copy

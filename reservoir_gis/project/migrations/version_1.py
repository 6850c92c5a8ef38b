"""Version 1 stored its messages as sentences, in the language of whoever saved it. Version 2 stores them as data."""

import json
import sqlite3
from collections.abc import Callable
from typing import Any

from reservoir_gis.project.migrations.version_1_sentences import finding_in, message_in
from reservoir_gis.support.findings import Finding, Message, as_data, finding, phrase

_COLUMNS = """
ALTER TABLE arrays ADD COLUMN packing TEXT NOT NULL DEFAULT '';
ALTER TABLE surveys RENAME COLUMN summary TO findings;
ALTER TABLE surveys ADD COLUMN level_assumed INTEGER NOT NULL DEFAULT 0;
UPDATE surveys SET level_assumed = 1 WHERE from_depths AND water_level = 0;
ALTER TABLE surveys ADD COLUMN own_levels INTEGER NOT NULL DEFAULT 0;
ALTER TABLE maps RENAME COLUMN notes TO findings;
ALTER TABLE comparisons RENAME COLUMN warnings TO findings;
"""


def _source(name: str) -> Message | None:
    """A file's name, or one of the few words that the program put in its place."""
    found = message_in(name)
    if found.key in ("simulated", "drawn", "from-monuments"):
        return found
    return phrase("text", text=name) if name else None


def _of_file(line: str) -> Finding:
    file, colon, sentence = line.partition(": ")
    return finding_in(sentence).about(file) if colon else finding_in(line)


def _provenance(text: str) -> dict[str, Any]:
    facts = json.loads(text or "{}")
    return facts | {"boundary": as_data(_source(facts["boundary"]))} if "boundary" in facts else facts


_REWRITTEN: dict[tuple[str, str], Callable[[str], Any]] = {
    ("reservoirs", "boundary_source"): _source,
    ("surveys", "findings"): lambda text: list(map(_of_file, json.loads(text))),
    ("maps", "method"): message_in,
    ("maps", "findings"): lambda text: [*map(finding_in, json.loads(text)), finding("spikes-unchecked")],
    ("maps", "provenance"): _provenance,
    ("comparisons", "method"): message_in,
    # Whatever a comparison said was a warning.
    ("comparisons", "findings"): lambda text: [finding_in(each, "doubt") for each in json.loads(text)],
}


# Each survey had its own operating levels. The commonest, or else the latest, become the reservoir's.
_OWN_LEVELS = """
UPDATE surveys SET own_levels = (low_water, high_water) IS NOT (
    SELECT low_water, high_water FROM surveys AS other WHERE other.owner = surveys.owner
    GROUP BY low_water, high_water
    ORDER BY coalesce(low_water, high_water) IS NULL, count(*) DESC, max(id) DESC LIMIT 1
);
"""


def upgrade(database: sqlite3.Connection) -> None:
    database.executescript(_COLUMNS + _OWN_LEVELS)
    for (table, column), rewritten in _REWRITTEN.items():
        for number, text in database.execute(f"SELECT id, {column} FROM {table}").fetchall():
            data = json.dumps(as_data(rewritten(text)))
            database.execute(f"UPDATE {table} SET {column} = ? WHERE id = ?", (data, number))
    for number, method, found in database.execute("SELECT id, method, findings FROM comparisons").fetchall():
        if json.loads(method)["key"] == "beds-subtracted":
            data = json.dumps([as_data(finding("older-comparison")), *json.loads(found)])
            # With no digest it is out of date, so it is made again before it is reported.
            database.execute("UPDATE comparisons SET findings = ?, inputs = '' WHERE id = ?", (data, number))

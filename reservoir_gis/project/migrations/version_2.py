"""Version 2 kept a reservoir and a survey in one flat row each. Version 3 groups their fields by subject.

Each new row has the id of the row that it came from, so the tables that belonged to that row now belong to the new one.
The maps and comparisons still hold version 2's digests afterwards; `version_2_results` converts those.
"""

import json
import sqlite3
from collections import defaultdict
from typing import Any

Row = dict[str, Any]

_LEVELS = ("low_water", "high_water", "flood_level")
_RENAMED = """
ALTER TABLE maps RENAME COLUMN inputs TO fingerprint;
ALTER TABLE maps ADD COLUMN others_fingerprint TEXT NOT NULL DEFAULT '';
ALTER TABLE maps ADD COLUMN spikes INTEGER NOT NULL DEFAULT 0;
ALTER TABLE comparisons RENAME COLUMN inputs TO fingerprint;
"""


def upgrade(database: sqlite3.Connection) -> None:
    """Turn a database of version 2 into one of version 3."""
    tables: dict[str, list[Row]] = defaultdict(list)
    all_surveys = _rows(database, "surveys")
    shown = []
    for reservoir in _rows(database, "reservoirs"):
        surveys = [survey for survey in all_surveys if survey["owner"] == reservoir["id"]]
        on_show = surveys[reservoir["current"]]
        shown.append(on_show["key"])
        # Each survey held a copy of the reservoir's levels, unless it had its own.
        levels = _levels(next((each for each in (on_show, *surveys) if not each["own_levels"]), on_show))
        _add(tables, _reservoir_rows(reservoir, levels))
        for survey in surveys:
            _add(tables, _survey_rows(survey, levels, _terrain_shore_levels(reservoir)))
    for name, rows in tables.items():
        _replace_table(database, name, rows)

    (project,) = _rows(database, "project")
    display = json.loads(project["display"]) | {"reservoir": project["current"], "surveys": shown}
    database.execute("UPDATE project SET display = ?", (json.dumps(display),))

    database.executescript(_RENAMED)
    for bed in _rows(database, "maps"):
        spikes = sum(_number(each["count"]) for each in _values_of(bed["findings"], "spikes"))
        changes = bed.get("series_inputs", ""), int(spikes), bed["id"]
        database.execute("UPDATE maps SET others_fingerprint = ?, spikes = ? WHERE id = ?", changes)


def _rows(database: sqlite3.Connection, table: str) -> list[Row]:
    cursor = database.execute(f"SELECT * FROM {table} ORDER BY rowid")
    columns = [column[0] for column in cursor.description]
    return [dict(zip(columns, values)) for values in cursor]


def _add(tables: dict[str, list[Row]], rows: dict[str, Row]) -> None:
    for name, row in rows.items():
        tables[name].append(row)


def _replace_table(database: sqlite3.Connection, table: str, rows: list[Row]) -> None:
    columns = ", ".join(f'"{name}"' for name in rows[0])
    marks = ", ".join("?" * len(rows[0]))
    database.execute(f"DROP TABLE IF EXISTS {table}")
    database.execute(f"CREATE TABLE {table} ({columns})")
    database.executemany(f"INSERT INTO {table} VALUES ({marks})", [list(row.values()) for row in rows])


def _kept(row: Row, *names: str) -> Row:
    """Return some columns of a row. One that an older file lacks is None."""
    return {name: row.get(name) for name in names}


def _levels(survey: Row) -> Row:
    return _kept(survey, *_LEVELS)


def _number(value: Any) -> float:
    """Return a value of a finding, which is a bare number or an amount with its form."""
    return float(value["amount"] if isinstance(value, dict) else value)


def _values_of(findings: str, key: str) -> list[Row]:
    return [each["values"] for each in json.loads(findings) if each["key"] == key]


def _terrain_shore_levels(reservoir: Row) -> list[float]:
    """Return the shore levels that were read from a terrain, which only a finding of the boundary told."""
    found = _values_of(reservoir.get("boundary_findings", "[]"), "shore-level-from-terrain")
    return [round(_number(each["level"]), 2) for each in found]


def _boundary(reservoir: Row) -> Row:
    source = json.loads(reservoir["boundary_source"] or "null") or {"key": "text", "values": {"text": ""}}
    is_file = source["key"] == "text"
    origin = "file" if is_file else source["key"]
    findings = json.loads(reservoir.get("boundary_findings", "[]"))
    return {
        "shape": reservoir["boundary"],
        "origin": "from-monuments" if reservoir["boundary_from_monuments"] else origin,
        "file": source["values"]["text"] if is_file else "",
        "findings": json.dumps([each for each in findings if each["key"] != "shore-level-from-terrain"]),
    }


def _reservoir_rows(old: Row, levels: Row) -> dict[str, Row]:
    design = _kept(old, "opened", "intake_level") | {"gross": old["design_gross"], "effective": old["design_effective"]}
    catchment = _kept(old, "inflow", "dry_density") | {"area": old.get("catchment_area")}
    coordinates = _kept(old, "crs", "input_crs", "datum") | {"chosen": bool(old["crs_chosen"])}
    reservoir = _kept(old, "id", "name", "place", "plan") | {
        "design": json.dumps(design),
        "catchment": json.dumps(catchment),
        "levels": json.dumps(levels),
        "coordinates": json.dumps(coordinates),
        "particulars": old.get("particulars", "{}"),
        "accepted": old.get("accepted", "[]"),
    }
    owned = {"id": old["id"], "owner": old["id"]}
    return {
        "reservoirs": reservoir,
        "boundaries": owned | _boundary(old),
        "breaklines": owned | _kept(old, "walls", "thalweg", "dikes"),
        "networks": owned,
    }


def _files(survey: Row) -> list[Row]:
    """Return each file with its draft, which only a finding told. Files of one name take theirs in turn."""
    added = [each for each in json.loads(survey["findings"]) if each["key"] in ("draft-added", "log-draft-added")]
    names = json.loads(survey["sources"])
    files = []
    for place, name in enumerate(names):
        drafts = [_number(each["values"]["draft"]) for each in added if name in each["sources"] or not each["sources"]]
        turn = names[:place].count(name) if len(drafts) == names.count(name) else 0
        files.append({"name": name, "draft": drafts[turn] if drafts else 0.0})
    return files


def _kind(survey: Row) -> str:
    if survey["quantity"]:
        return "values"
    return "hard-bottom" if survey.get("hard_bottom") else "bed"


def _survey_rows(old: Row, shared_levels: Row, terrain_shore_levels: list[float]) -> dict[str, Row]:
    has_own_levels = old["own_levels"] or _levels(old) != shared_levels
    survey = _kept(old, "id", "owner", "key", "year", "date", "quantity", "water_level", "level_assumed") | {
        "kind": _kind(old),
        "own_levels": json.dumps(_levels(old)) if has_own_levels else None,
    }
    owned = {"id": old["id"], "owner": old["id"]}
    shore_level = old["shore_level"]
    return {
        "surveys": survey,
        "sources": owned | _kept(old, "from_depths", "findings") | {"files": json.dumps(_files(old))},
        "waterlines": owned | {"level": shore_level, "from_terrain": shore_level in terrain_shore_levels},
        "cleanings": owned | {"corrections": old.get("corrections", "{}"), "excluded": old["excluded"]},
        "checks": owned | {"set_aside": old["set_aside"]},
    }

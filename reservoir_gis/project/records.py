"""Between the model and the tables. The schema's columns say what is stored; the model's types say how."""

import json
import sqlite3
from dataclasses import is_dataclass
from enum import Enum
from functools import cache
from typing import Any, get_args, get_origin, get_type_hints

import numpy as np
import shapely

from reservoir_gis.model.backdrops import Patch, Relief
from reservoir_gis.model.bed import BedMap, EarlierBed
from reservoir_gis.model.boundary import Boundary, Breaklines, Waterline
from reservoir_gis.model.checks import CheckPoints, Checks
from reservoir_gis.model.corrections import Cleaning, Measurements, RtkTrack
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.grid import Surface
from reservoir_gis.model.layer import Layer
from reservoir_gis.model.project import Project
from reservoir_gis.model.ranges import DrawnSection, FieldBook, Monument, Range, RangeNetwork
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.sediment import CapacityTable, Comparison
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Source, Survey
from reservoir_gis.model.terrain import Terrain
from reservoir_gis.project.arrays import get_array, put_array
from reservoir_gis.support.findings import Finding, Message, as_data, from_data
from reservoir_gis.support.progress import Progress

TABLES: dict[type, str] = {
    Project: "project",
    Reservoir: "reservoirs",
    Boundary: "boundaries",
    Breaklines: "breaklines",
    RangeNetwork: "networks",
    Monument: "monuments",
    Range: "ranges",
    DrawnSection: "sections",
    CapacityTable: "capacity_tables",
    Comparison: "comparisons",
    Terrain: "terrains",
    Survey: "surveys",
    Source: "sources",
    Waterline: "waterlines",
    Cleaning: "cleanings",
    Checks: "checks",
    Soundings: "soundings",
    Measurements: "measured",
    RtkTrack: "rtk_tracks",
    FieldBook: "field_books",
    CheckPoints: "check_points",
    BedMap: "maps",
    Surface: "surfaces",
    EarlierBed: "earlier_beds",
    Layer: "layers",
    Features: "features",
    Patch: "patches",
    Relief: "reliefs",
}


# Grids that the program computed. float32 keeps a level of 4,000 m to a quarter of a millimetre.
_COMPUTED = {
    Surface: ("z", "variance"),
    Terrain: ("z",),
    EarlierBed: ("z",),
    Comparison: ("later_bed", "change", "limit"),
}


@cache
def _fields(kind: type) -> dict[str, tuple[Any, bool]]:
    """Each field's type without None, and whether it is a tuple of that."""
    found = {}
    for name, hint in get_type_hints(kind).items():
        hint = get_args(hint)[0] if type(None) in get_args(hint) else hint
        found[name] = (get_args(hint)[0], True) if get_origin(hint) is tuple else (hint, False)
    return found


def _is_geometry(hint: Any) -> bool:
    return isinstance(hint, type) and issubclass(hint, shapely.Geometry)


def _is_enum(hint: Any) -> bool:
    return isinstance(hint, type) and issubclass(hint, Enum)


def _from_json(hint: Any, many: bool, value: Any) -> Any:
    """Return the value of a field from its JSON.

    A key that the file lacks takes the field's default, and a key or a choice that this version does not know is passed
    over. So a setting can be added without a new format version, and older and newer programs still read the file.
    """
    if value is None:
        return None
    if hint in (Message, Finding):
        return from_data(value)
    if many:
        return tuple(_from_json(hint, False, item) for item in value)
    if _is_enum(hint):
        return hint(value)
    if not hasattr(hint, "__dataclass_fields__"):
        return value
    known = {}
    for name, (own_hint, own_many) in _fields(hint).items():
        if name in value and (not _is_enum(own_hint) or value[name] in list(own_hint)):
            known[name] = _from_json(own_hint, own_many, value[name])
    return hint(**known)


def _to_json(value: Any) -> Any:
    if isinstance(value, Message):
        return as_data(value)
    return value.item() if isinstance(value, np.generic) else vars(value)


def _widened(kind: type, values: dict[str, Any]) -> dict[str, Any]:
    computed = [name for name in _COMPUTED.get(kind, ()) if values.get(name) is not None]
    return values | {name: values[name].astype(np.float64) for name in computed}


class Records:
    def __init__(self, database: sqlite3.Connection, progress: Progress) -> None:
        self._database, self._progress = database, progress
        self._stored: dict[int, int | None] = {}  # by identity: a comparison shares a grid with a map

    def _put_computed(self, values: np.ndarray) -> int | None:
        if id(values) not in self._stored:
            self._stored[id(values)] = put_array(self._database, values.astype(np.float32), False, self._progress)
        return self._stored[id(values)]

    def _store(self, name: str, hint: Any, many: bool, value: Any) -> Any:
        if value is None:
            return None
        if hint is np.ndarray or _is_geometry(hint):
            array = value if hint is np.ndarray else geometry_array([value])
            return put_array(self._database, array, name == "shapes" or hint is not np.ndarray, self._progress)
        if get_origin(hint) is dict:
            return json.dumps({key: self._store("", np.ndarray, False, array) for key, array in value.items()})
        if many or is_dataclass(hint):
            return json.dumps(value, default=_to_json)
        # A file's name need not be valid Unicode, but SQLite's text must.
        if issubclass(hint, str):
            return value.encode(errors="replace").decode()
        return hint(value)

    def _restore(self, hint: Any, many: bool, value: Any) -> Any:
        if value is None:
            return None
        if hint is np.ndarray or _is_geometry(hint):
            array = get_array(self._database, value, self._progress)
            return array if hint is np.ndarray else array[0]
        if get_origin(hint) is dict:
            return {key: get_array(self._database, number, self._progress) for key, number in json.loads(value).items()}
        return _from_json(hint, many, json.loads(value)) if many or is_dataclass(hint) else hint(value)

    def write(self, item: Any, **more: Any) -> None:
        """A row for the item, and then rows for the items that it owns."""
        kind: type = type(item)
        fields = _fields(kind)
        row = {}
        for name, field in fields.items():
            if (value := getattr(item, name)) is not None and name in _COMPUTED.get(kind, ()):
                row[name] = self._put_computed(value)
            elif field[0] not in TABLES:
                row[name] = self._store(name, *field, value)
        row |= more
        names, marks = ", ".join(f'"{name}"' for name in row), ", ".join("?" * len(row))
        number = self._database.execute(
            f"INSERT INTO {TABLES[type(item)]} ({names}) VALUES ({marks})", [*row.values()]
        ).lastrowid
        owner = {} if isinstance(item, Project) else {"owner": number}
        for name, (hint, many) in fields.items():
            if hint in TABLES and (owned := getattr(item, name)) is not None:
                for each in owned if many else [owned]:
                    self.write(each, **owner)

    def _has_table(self, kind: type) -> bool:
        return bool(self._database.execute("SELECT 1 FROM sqlite_schema WHERE name = ?", (TABLES[kind],)).fetchone())

    def read(self, kind: type, owner: int | None = None) -> tuple[Any, ...]:
        """Return the items of one kind that belong to an owner, each with all that it owns.

        What an older file has no table or column for takes the model's default.
        """
        where, given = ("", ()) if owner is None else (" WHERE owner = ?", (owner,))
        cursor = self._database.execute(f"SELECT * FROM {TABLES[kind]}{where} ORDER BY rowid", given)
        columns = [column[0] for column in cursor.description]
        return tuple(self._item(kind, dict(zip(columns, values))) for values in cursor.fetchall())

    def _item(self, kind: type, row: dict[str, Any]) -> Any:
        values = {}
        for name, (hint, many) in _fields(kind).items():
            if hint not in TABLES:
                if name in row:
                    values[name] = self._restore(hint, many, row[name])
            elif self._has_table(hint):
                owned = self.read(hint, row.get("id"))
                values[name] = owned if many else next(iter(owned), None)
        return kind(**_widened(kind, values))

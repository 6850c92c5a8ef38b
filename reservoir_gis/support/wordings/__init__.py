"""Private. Every finding, declared once by its key: its weight, its English wording, its remedies and its topic.

There is one file a subject. The table that holds a finding gives its weight; PHRASES are words that are no finding.
Projects store these keys. A wording may change, but a key and the names of its values stay for good.
"""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from reservoir_gis.support.declaring import Declaration

_SUBJECTS = [vars(import_module(f"{__name__}.{module.name}")) for module in iter_modules(__path__)]
_TABLES = {"NOTES": "note", "ASSUMPTIONS": "assumption", "DOUBTS": "doubt"}

DECLARATIONS: dict[str, Declaration] = {
    key: Declaration(entry) if isinstance(entry, str) else entry
    for subject in _SUBJECTS
    for name in (*_TABLES, "PHRASES")
    for key, entry in subject.get(name, {}).items()
}
WORDINGS: dict[str, str] = {key: declaration.wording for key, declaration in DECLARATIONS.items()}
WEIGHTS: dict[str, Any] = {
    key: weight for subject in _SUBJECTS for name, weight in _TABLES.items() for key in subject.get(name, {})
}

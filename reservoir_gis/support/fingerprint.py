"""Fingerprints, by which a saved result is known to be that of today's inputs."""

import hashlib
import json
import numbers
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
from shapely import Geometry

from reservoir_gis.support.memo import remember


def fingerprint(**values: Any) -> str:
    """Return the SHA-256 of named values: numbers, texts, arrays, geometries, dataclasses, or lists of these.

    A value that is None is left out, and so is a field of a dataclass that has its default. So an input or a setting
    can be added to the program without outdating any result that was saved before it.

    >>> fingerprint(level=183, cell=None) == fingerprint(level=183.0)
    True
    >>> fingerprint(low=5) == fingerprint(high=5)
    False
    """
    stated = {name: _as_json(value) for name, value in values.items() if value is not None}
    return hashlib.sha256(json.dumps(stated, sort_keys=True).encode()).hexdigest()


@remember(48)
def digest_of(data: np.ndarray | Geometry) -> str:
    """Return the SHA-256 of an array's bytes, or of a geometry's WKB."""
    content = np.ascontiguousarray(data).data if isinstance(data, np.ndarray) else data.wkb
    return hashlib.sha256(content).hexdigest()


def _as_json(value: Any) -> Any:
    if isinstance(value, np.ndarray | Geometry):
        return digest_of(value)
    if is_dataclass(value):
        changed = [field.name for field in fields(value) if not _is_default(getattr(value, field.name), field.default)]
        return {name: _as_json(getattr(value, name)) for name in changed}
    if isinstance(value, list | tuple):
        return [_as_json(item) for item in value]
    if isinstance(value, numbers.Real):
        return float(value) + 0.0  # 5 and 5.0 are one number, and so are 0 and -0
    return value


def _is_default(value: Any, default: Any) -> bool:
    return not isinstance(value, np.ndarray) and value == default

"""The entities of a DXF file, as ezdxf reads them.

They are taken one at a time, and no ezdxf document is built. That needs a fraction of the memory, and gets past the
missing tables and subclass markers with which the programs of instruments write their drawings.
"""

import codecs
import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

from reservoir_gis.support.progress import Progress

BINARY_SIGNATURE = b"AutoCAD Binary DXF"

# Group codes.
_NAME = 2
_LAYER = 8
_POSITION = 10
_HEIGHT = 30
_ELEVATION = 38
_PAPER_SPACE = 67
_SUBCLASS = 100
# ezdxf finds the data of these by counting subclass markers, and so needs both.
_SUBCLASSES = {
    "LWPOLYLINE": "AcDbPolyline",
    "HATCH": "AcDbHatch",
    "SPLINE": "AcDbSpline",
    "MTEXT": "AcDbMText",
    "LEADER": "AcDbLeader",
}


@dataclass(eq=False)
class Record:
    """One entity of ezdxf, with any vertices linked to it."""

    entity: Any
    states_height: bool  # ezdxf gives 0 where the file gives no height, and a sounding of 0 is something else


class Spot(NamedTuple):
    """A POINT. A survey may have a million, and making each an entity would double the time."""

    position: tuple[float, ...]  # x, y and, if the file gives it, z
    layer: str
    on_paper: bool


@dataclass(eq=False)
class EntityReader:
    """Reads the blocks and the entities of a file. `unit_code` and `damaged` are known once all are read."""

    data: bytes
    progress: Progress
    unit_code: int = 0  # $INSUNITS
    damaged: bool = False
    _repairs: list[tuple[int, str]] = field(default_factory=list)

    def records(self, recover: bool) -> Iterator[Record | Spot]:
        """Yield the entities in order; those of a block stand between its BLOCK and ENDBLK.

        Raises ezdxf's DXFStructureError at a flaw. With `recover` most are mended, at twice the time.
        """
        polyline = None
        for tags in self._entity_tags(recover):
            kind = tags[0].value
            if polyline and kind == "VERTEX":
                vertex = _load(tags)
                polyline.entity.link_entity(vertex.entity)
                polyline.states_height |= vertex.states_height
                continue
            if polyline:
                yield polyline
                polyline = None
            if kind == "POLYLINE":
                polyline = Record(_load(tags).entity, states_height=False)
            elif kind == "POINT":
                values = _first_values(tags)
                if _POSITION in values:
                    yield Spot(_position(values), values.get(_LAYER, "0"), values.get(_PAPER_SPACE) == 1)
            else:
                yield _load(tags)
        if polyline:
            yield polyline

    def _entity_tags(self, recover: bool) -> Iterator[Any]:
        from ezdxf.audit import AuditError
        from ezdxf.lldxf.tags import group_tags

        section = None
        has_entities = False
        pending = None  # an entity is whole only once the next has begun
        for tags in group_tags(self._tags(recover)):
            if pending:
                yield pending
                pending = None
            kind = tags[0].value
            if kind == "SECTION":
                section = tags.get_first_value(_NAME, "").strip().upper()
                has_entities |= section == "ENTITIES"
                if section == "HEADER":
                    self.unit_code = _header_value(tags, "$INSUNITS")
            elif kind in ("ENDSEC", "EOF"):
                section = None
            elif section in ("BLOCKS", "ENTITIES"):
                pending = tags
        cut_short = section == "ENTITIES" or (section is not None and not has_entities)
        numbers_guessed = any(code == AuditError.INVALID_FLOATING_POINT_VALUE for code, _ in self._repairs)
        self.damaged = cut_short or numbers_guessed

    def _tags(self, recover: bool) -> Iterable[Any]:
        from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader, tag_compiler
        from ezdxf.recover import safe_tag_loader

        if self.data.startswith(BINARY_SIGNATURE):
            return tag_compiler(iter(binary_tags_loader(self.data, errors="replace")))
        stream = io.BytesIO(self.data.removeprefix(codecs.BOM_UTF8))
        if recover:
            return self._reporting(safe_tag_loader(stream, messages=self._repairs, errors="replace"), stream)
        text = io.TextIOWrapper(stream, _encoding(self.data), errors="replace")
        return self._reporting(tag_compiler(ascii_tags_loader(text)), stream)

    def _reporting(self, tags: Iterable[Any], stream: io.BytesIO) -> Iterator[Any]:
        for count, tag in enumerate(tags):
            if count % 20_000 == 0:
                self.progress.report(stream.tell() / len(self.data))
            yield tag


def _encoding(data: bytes) -> str:
    """Return UTF-8 if the text can be that, as programs write it under any header; else the header's code page."""
    from ezdxf.recover import bytes_loader, detect_encoding

    try:
        data.decode()
    except UnicodeDecodeError:
        named = detect_encoding(bytes_loader(io.BytesIO(data)))
        return "cp1252" if named == "utf8" else named
    return "utf8"


def _header_value(tags: Any, name: str) -> int:
    for tag, following in pairwise(tags):
        if tag.value == name and isinstance(following.value, int):
            return following.value
    return 0


def _first_values(tags: Any) -> dict[int, Any]:
    return {tag.code: tag.value for tag in reversed(tags)}


def _position(values: dict[int, Any]) -> tuple[float, ...]:
    """ezdxf leaves a height out of the position unless it follows x and y at once."""
    position = values.get(_POSITION, ())
    return (*position[:2], values[_HEIGHT]) if position and _HEIGHT in values else position


def _load(tags: Any) -> Record:
    from ezdxf.entities import factory
    from ezdxf.lldxf.extendedtags import ExtendedTags
    from ezdxf.lldxf.types import DXFVertex

    values = _first_values(tags)
    kind = tags[0].value
    if kind in _SUBCLASSES and (_SUBCLASS, "AcDbEntity") not in tags:
        tags = _with_subclass_markers(tags, _SUBCLASSES[kind])
    position = _position(values)
    if kind in ("VERTEX", "TEXT", "INSERT") and position != values.get(_POSITION, ()):
        tags.set_first(DXFVertex(_POSITION, position))
    states_height = len(position) == 3 or _ELEVATION in values
    return Record(factory.load(ExtendedTags(tags)), states_height)


def _with_subclass_markers(tags: Any, subclass: str) -> list[Any]:
    from ezdxf.lldxf.types import DXFTag

    common = [tag for tag in tags if tag.code in (_LAYER, _PAPER_SPACE)]
    own = [tag for tag in tags[1:] if tag.code not in (_LAYER, _PAPER_SPACE, _SUBCLASS)]
    return [tags[0], DXFTag(_SUBCLASS, "AcDbEntity"), *common, DXFTag(_SUBCLASS, subclass), *own]

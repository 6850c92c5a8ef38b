"""A DXF file as features: its model space, in metres, with its symbols as points and without its fills."""

import hashlib
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.libraries import own_ezdxf
from reservoir_gis.formats.vectors.cad import CAD_LAYER, CAD_TEXT
from reservoir_gis.formats.vectors.dxf_blocks import Block, Drawn, Insertion, with_blocks_placed
from reservoir_gis.formats.vectors.dxf_entities import EntityReader, Record, Spot
from reservoir_gis.formats.vectors.dxf_shapes import TEXT_KINDS, decoded, shapes_of, text_of
from reservoir_gis.formats.vectors.ogr import kind_of, require_finite
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.limits import check_features
from reservoir_gis.model.units import METRES
from reservoir_gis.support.findings import finding
from reservoir_gis.support.progress import Progress

# The name and the metres of each value of $INSUNITS that is not the metre.
_UNITS = {1: ("in", 0.0254), 2: ("ft", 0.3048), 21: ("ft", 1200 / 3937), 4: ("mm", 0.001), 5: ("cm", 0.01)}
WIDEST = 20_000  # a drawing that is wider than this is not in metres
ON_A_MAP = 100_000  # coordinates beyond this belong to a coordinate system


@dataclass(frozen=True, eq=False)
class _Drawing:
    features: Features
    is_hatch: np.ndarray
    unit_code: int
    damaged: bool


# One import opens its file several times, to learn what it is for and which layers it has. By the digest of the file.
_last_read: dict[bytes, _Drawing] = {}


def read_dxf(path: Path, crs: str | None, account: Account, progress: Progress) -> Features:
    """Read a drawing, as text or binary. Each feature has the fields `CAD_LAYER` and `CAD_TEXT`."""
    data = path.read_bytes()
    digest = hashlib.sha256(data).digest()
    drawing = _last_read.get(digest)
    if drawing is None:
        _last_read.clear()
        drawing = _parse_or_recover(data, path.name, progress)
        _last_read[digest] = drawing
    if drawing.damaged:
        account.add(finding("drawing-damaged"))
    features = _without_fills(drawing.features, drawing.is_hatch, account)
    features = replace(features, kind=kind_of(features.shapes), crs=crs)
    return _in_metres(features, drawing.unit_code, account)


def _parse_or_recover(data: bytes, file: str, progress: Progress) -> _Drawing:
    with own_ezdxf():
        from ezdxf.lldxf.const import DXFStructureError

        try:
            return _parse(EntityReader(data, progress), file, recover=False)
        except DXFStructureError:
            return _parse(EntityReader(data, progress), file, recover=True)


def _parse(reader: EntityReader, file: str, recover: bool) -> _Drawing:
    from ezdxf.lldxf.const import DXFError

    model = Block()
    paper = Block()
    blocks: dict[str, Block] = {}
    open_block = None
    entity_lost = False
    for count, record in enumerate(reader.records(recover), 1):
        check_features(count, file)
        if isinstance(record, Spot):
            space = paper if record.on_paper else model
            (open_block or space).drawn.append(Drawn(shapely.Point(record.position), decoded(record.layer)))
            continue
        entity = record.entity
        if entity.dxftype() == "BLOCK":
            open_block = Block(np.array(entity.dxf.base_point.xyz))
            blocks[entity.dxf.get("name", "").casefold()] = open_block
        elif entity.dxftype() == "ENDBLK":
            open_block = None
        elif not (open_block and entity.dxftype() == "ATTDEF"):  # an insertion has an ATTRIB in its place
            space = paper if _is_on_paper(record) else model
            try:
                _add(record, open_block or space, blocks, file)
            except (DXFError, ValueError, ArithmeticError, IndexError):  # such as a spline with too few knots
                entity_lost = True
    drawn = with_blocks_placed(model if model.drawn or model.insertions else paper, blocks, file)
    shapes = geometry_array([each.shape for each in drawn])
    require_finite(shapes)
    fields = {
        CAD_LAYER: np.array([each.layer for each in drawn], object),
        CAD_TEXT: np.array([each.text for each in drawn], object),
    }
    is_hatch = np.array([each.is_hatch for each in drawn], bool)
    return _Drawing(
        Features(kind_of(shapes), shapes, fields), is_hatch, reader.unit_code, reader.damaged or entity_lost
    )


def _is_on_paper(record: Record) -> bool:
    attributes = record.entity.dxf
    return attributes.hasattr("paperspace") and attributes.paperspace == 1


def _add(record: Record, block: Block, blocks: dict[str, Block], file: str) -> None:
    entity = record.entity
    kind = entity.dxftype()
    if kind == "INSERT":
        check_features(len(block.insertions) + entity.mcount, file)
        for each in entity.multi_insert() if entity.mcount > 1 else [entity]:
            matrix = np.reshape(list(each.matrix44()), (4, 4))
            name = each.dxf.get("name", "").casefold()
            block.insertions.append(Insertion(name, decoded(each.dxf.layer), matrix, record.states_height))
        return
    if kind == "DIMENSION":  # its lines and its text are a block of their own, already in place
        picture = blocks.get(entity.dxf.get("geometry", "").casefold(), Block())
        layer = decoded(entity.dxf.layer)
        block.drawn += [each._replace(layer=layer) for each in picture.drawn if each.layer.casefold() != "defpoints"]
        return
    text = text_of(entity) if kind in TEXT_KINDS else ""
    if kind in TEXT_KINDS and not text:
        return
    for shape in shapes_of(entity):
        if not record.states_height and not shapely.get_coordinates(shape, include_z=True)[:, 2].any():
            shape = shapely.force_2d(shape)
        block.drawn.append(Drawn(shape, decoded(entity.dxf.layer), text, is_hatch=kind == "HATCH"))


def _without_fills(features: Features, is_hatch: np.ndarray, account: Account) -> Features:
    """A hatch stays only where no line draws its outline, and its layer has no lines."""
    is_fill = is_hatch.copy()
    if is_fill.any():
        is_line = shapely.get_dimensions(features.shapes) == 1
        layers = features.fields[CAD_LAYER].astype(str)
        lines = shapely.STRtree(features.shapes[is_line])
        for index in np.flatnonzero(is_hatch & ~np.isin(layers, layers[is_line])):
            hatch = features.shapes[index]
            corners = shapely.points(shapely.get_coordinates(hatch))
            on_a_line = lines.query(corners, "dwithin", distance=1e-3 * hatch.length)[0]
            is_fill[index] = len(np.unique(on_a_line)) > 0.9 * len(corners)
    if is_fill.any():
        account.add(finding("hatches-left-out", count=is_fill.sum()))
    return features.take(~is_fill)


def _in_metres(features: Features, unit_code: int, account: Account) -> Features:
    """Heights stay as they are: the account gives their unit, which the user can overrule."""
    if unit_code not in _UNITS or features.bounds is None:
        return features
    unit, metres = _UNITS[unit_code]
    corners = np.reshape(features.bounds, (2, 2))
    widest = WIDEST / 10 if unit == "cm" else WIDEST
    if unit != "ft" and (features.crs or np.ptp(corners, axis=0).max() < widest):
        account.add(finding("drawing-unit-ignored", unit=unit))  # CAD programs write inches or millimetres unasked
        return features
    if unit in METRES:
        account.height_unit = unit
    if features.crs:
        account.add(finding("drawing-heights-in", unit=unit))
        return features
    if unit == "ft" and np.abs(corners).max() > ON_A_MAP:
        account.add(finding("drawing-needs-crs", unit=unit))
        return features
    account.add(finding("drawing-converted", unit=unit))
    scales = np.array([metres, metres, 1])
    shapes = shapely.transform(features.shapes, lambda xyz: xyz * scales[: xyz.shape[1]], include_z=None)
    return replace(features, shapes=shapes)

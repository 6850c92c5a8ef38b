"""The .prj file, which a shapefile, a DXF drawing and a text grid of one name all share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.crs.systems import crs_object, esri_wkt, parse_crs
from reservoir_gis.formats.side_files import sibling
from reservoir_gis.support.errors import ReservoirError, UnclearInputError
from reservoir_gis.support.files import replacing
from reservoir_gis.support.findings import finding
from reservoir_gis.support.text import tr

_SHARERS = {".shp", ".dxf", ".asc", ".xyz", ".grd"}


def _text(crs: str) -> str:
    """ESRI's form has no place for a datum shift that the system brings with it."""
    return crs_object(crs).to_wkt("WKT1_GDAL") if crs_object(crs).is_bound else esri_wkt(crs)


def _refuse_to_relabel(path: Path, crs: str | None) -> None:
    other = next(filter(None, (sibling(path, ending) for ending in _SHARERS - {path.suffix.lower()})), None)
    old = sibling(path, ".prj")
    if other and old:
        systems = [read_prj(text, Account("")) for text in (old.read_bytes(), _text(crs).encode() if crs else None)]
        if systems[0] != systems[1]:
            message = tr(
                "{file} would change the coordinate system of {other}. Choose another name.",
                file=path.name,
                other=other.name,
            )
            raise ReservoirError(message)


@contextmanager
def replacing_with_prj(path: Path, crs: str | None) -> Iterator[Path]:
    """Yield a temporary path, as `support.files.replacing` does, and write the .prj file too.

    A local grid has no .prj, so one from before is removed.
    """
    with replacing(path) as temporary:
        _refuse_to_relabel(path, crs)
        yield temporary
        if crs:
            temporary.with_suffix(".prj").write_text(_text(crs), "utf-8")
    if not crs:
        path.with_suffix(".prj").unlink(missing_ok=True)


def read_prj(prj: bytes | None, account: Account) -> str | None:
    """Return the system in the bytes of a .prj file.

    None if there is no file, or with a warning if it cannot be read.
    """
    try:
        return parse_crs(prj.decode("utf-8-sig", "replace")) if prj else None
    except UnclearInputError:
        account.add(finding("unreadable-prj"))
        return None

"""Layers inside zip files. Members are read into memory, never unpacked to disk."""

import zipfile
from pathlib import Path, PurePosixPath

from reservoir_gis.formats.side_files import Parts
from reservoir_gis.model.limits import check_bytes


def members(path: Path, suffixes: tuple[str, ...]) -> list[str]:
    """Return the names in a zip file that have one of these endings.

    Raises LimitError if it would unpack to too much.
    """
    with zipfile.ZipFile(path) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()), path.name)
        names = archive.namelist()
    return [name for name in names if name.lower().endswith(suffixes) and not PurePosixPath(name).name.startswith("._")]


def parts_within(path: Path, member: str) -> Parts:
    """Return a function that reads the member's namesake with a given ending, or gives None.

    A member cannot unpack to more than the size that it declares.
    """

    def read(suffix: str) -> bytes | None:
        wanted = str(PurePosixPath(member).with_suffix(suffix)).lower()
        with zipfile.ZipFile(path) as archive:
            found = next(
                (info for info in archive.infolist() if str(PurePosixPath(info.filename)).lower() == wanted), None
            )
            if found is None:
                return None
            with archive.open(found) as stream:
                return stream.read(found.file_size + 1)

    return read

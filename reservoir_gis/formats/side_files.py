"""Files that lie beside another and share its name, such as the .prj of a shapefile."""

from collections.abc import Callable
from pathlib import Path

from reservoir_gis.model.limits import check_bytes

Parts = Callable[[str], bytes | None]


def sibling(path: Path, suffix: str) -> Path | None:
    """Return the file of the same name with another ending, in upper or lower case, if there is one."""
    exact = path.with_suffix(suffix)
    if exact.is_file():
        return exact
    return next((file for file in path.parent.iterdir() if file.name.lower() == exact.name.lower()), None)


def parts_beside(path: Path) -> Parts:
    """Return a function that reads the file of the same name with a given ending, or gives None."""

    def read(suffix: str) -> bytes | None:
        file = sibling(path, suffix)
        if file is None:
            return None
        check_bytes(file.stat().st_size, file.name)
        return file.read_bytes()

    return read

"""Reading and writing files, with failures in the user's terms."""

import errno
import os
import shutil
import time
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import listing, tr

Kind = TypeVar("Kind")


_WINDOWS = os.name == "nt"
_LONG = 200  # Windows ends a path at 260 characters, and a folder's at 248; this leaves room for our scratch names


def unlimited(path: Path) -> Path:
    """Return an absolute path in the form that Windows takes at any length, if it is long enough to need that."""
    text = str(path)
    if not _WINDOWS or len(text) < _LONG or text.startswith("\\\\?\\"):
        return path
    if text.startswith("\\\\"):  # a network share
        return Path("\\\\?\\UNC" + text[1:])
    return Path("\\\\?\\" + text)


def _scratch_prefix(target: Path) -> str:
    return f".~{zlib.crc32(os.fsencode(os.path.normcase(target.name))):08x}"


def _scratch_folder(target: Path) -> Path:
    """A new folder beside the target. Files that are made in it get the permissions of their neighbours.

    On Windows, `tempfile.mkdtemp` would leave them to their owner alone, and in a forbidden folder it never gives up.
    """
    for _ in range(100):
        folder = unlimited(target).with_name(_scratch_prefix(target) + os.urandom(2).hex())
        with suppress(FileExistsError):
            folder.mkdir(0o777 if _WINDOWS else 0o700)
            return folder
    raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST))


def clear_scratch(target: Path) -> None:
    """Remove what killed writers of this file left. The caller must be its only writer."""
    prefixes = (_scratch_prefix(target), f".{target.name[:80]}.writing-")  # the second is that of version 0.1.0
    with suppress(OSError):
        for litter in unlimited(target).parent.iterdir():
            if litter.name.startswith(prefixes):
                shutil.rmtree(litter, ignore_errors=True)


def _patiently(step: Callable[..., object], *paths: Path) -> None:
    """On Windows a virus scanner or a backup program holds a file for a moment, and then lets it go."""
    pauses = (0.05, 0.15, 0.4) if _WINDOWS else ()
    for pause in pauses:
        with suppress(PermissionError):
            step(*paths)
            return
        time.sleep(pause)
    step(*paths)


def _prepare_move(file: Path, target: Path) -> None:
    with file.open("r+b") as stream:
        os.fsync(stream.fileno())
    if not _WINDOWS:
        with suppress(OSError):  # a file that is replaced keeps its permissions
            shutil.copymode(target, file)
    elif target.exists():  # one that is read-only, or open in Excel, must stop us before any part has been replaced
        target.open("r+b").close()
        os.rename(target, target)  # Windows refuses this while any program is reading the file


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path of the same name; on success move it, and files written beside it, into place."""
    folder = None
    try:
        target = path.resolve()
        if target.exists() and not target.is_file():
            raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
        folder = _scratch_folder(target)
        yield folder / target.name
        written = sorted(folder.iterdir())
        for step in (_prepare_move, os.replace):
            for file in written:
                _patiently(step, file, folder.with_name(file.name))
    except OSError as error:
        raise write_failure(path, error) from error
    finally:
        if folder is not None:
            shutil.rmtree(folder, ignore_errors=True)


def file_kind(path: Path, kinds: Mapping[str, Kind]) -> Kind:
    """Return the value of `kinds` for a file's ending, such as ".tif". Another ending is refused, with the choices."""
    if path.suffix.lower() not in kinds:
        raise ReservoirError(tr("{file} must end in one of: {endings}.", file=path.name, endings=listing(kinds, 20)))
    return kinds[path.suffix.lower()]


def make_folder(path: Path) -> None:
    """Make a folder and its parents, unless they exist."""
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise write_failure(path, error) from error


def write_failure(path: Path, error: OSError) -> ReservoirError:
    """Return the error to raise for a failed write, with its cause and the way out."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        cause = tr("the disk is full. Free some space, or choose another disk.")
    elif error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        cause = tr("the folder is read-only, or another program has the file open. Close it, or choose another folder.")
    elif error.errno == errno.ENOENT:
        cause = tr("its folder does not exist. Create it, or choose another folder.")
    else:
        cause = tr("{reason}. Choose another name or folder.", reason=error.strerror or error)
    return ReservoirError(tr("Cannot write {file}: {cause}", file=path, cause=cause))


def require_file(path: Path) -> None:
    """Raise a ReservoirError unless the path is a file with something in it."""
    if path.is_dir():
        raise ReservoirError(tr("{file} is a folder. Choose a file inside it.", file=path))
    if not path.is_file():
        raise ReservoirError(tr("{file} does not exist. Check its name and folder.", file=path))
    if path.stat().st_size == 0:
        raise ReservoirError(tr("{file} is empty. Save or copy it again.", file=path.name))


@contextmanager
def reading(path: Path, kind: str) -> Iterator[None]:
    """Guard a call into a format library, which may raise anything at a damaged file.

    Whatever it raises becomes a ReservoirError. `kind` ends the sentence "… is damaged, or is not …".
    """
    require_file(path)
    try:
        yield
    except (ReservoirError, ImportError):
        raise
    except PermissionError as error:
        message = tr("Cannot open {file}: access is denied, or another program has it open.", file=path.name)
        raise ReservoirError(message) from error
    except Exception as error:
        raise ReservoirError(
            tr(
                "{file} is damaged, or is not {kind} ({reason}). Save or copy it again.",
                file=path.name,
                kind=kind,
                reason=str(error)[:200] or type(error).__name__,
            )
        ) from error

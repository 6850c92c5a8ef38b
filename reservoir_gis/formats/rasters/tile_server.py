"""Map tiles from a server that the user has named, kept in a folder of bounded size.

This is the program's only use of the network. Nothing is asked of an address until `agree_to` has been called for it,
and a project file cannot do that.
"""

import hashlib
import os
import time
import urllib.request
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlsplit
from uuid import uuid4

from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

Tile = tuple[int, int, int]  # zoom, column, row from the north
CACHE_BYTES = 200_000_000
TILE_BYTES = 2_000_000
TIMEOUT = 6.0  # seconds, as are the next two
RETRY_AFTER = 60.0
STALE_AFTER = 30 * 86_400.0
CONNECTIONS = 2
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"RIFF")

_agreed: set[str] = set()
_failed: dict[str, float] = {}  # when an address, or one tile of it, last gave nothing


def agree_to(address: str) -> None:
    """Allow requests to the address, and try again at once if it has failed."""
    _agreed.add(address)
    _failed.clear()


def is_agreed(address: str) -> bool:
    """Return whether the user has allowed requests to the address."""
    return address in _agreed


def tile_url(address: str, tile: Tile) -> str:
    """Return the address with a tile's zoom, column and row filled in."""
    zoom, x, y = tile
    for name, value in (("z", zoom), ("x", x), ("y", y), ("-y", 2**zoom - 1 - y), ("s", "a")):
        address = address.replace(f"{{{name}}}", str(value))
    return address


def tile_host(address: str) -> str:
    """Return the server that an address names. Raises ReservoirError if it is no tile address."""
    with suppress(ValueError):
        first, second = (urlsplit(tile_url(address, tile)) for tile in ((0, 0, 0), (3, 1, 2)))
        plain = address.isascii() and address.isprintable() and " " not in address and first.port != 0
        complete = "{z}" in address and "{x}" in address and ("{y}" in address or "{-y}" in address)
        one_server = first.netloc == second.netloc and not first.username
        if first.scheme in ("http", "https") and first.hostname and plain and complete and one_server:
            return first.hostname
    raise ReservoirError(
        tr(
            "A tile address starts with http:// or https://, and has {marks} after the server's name.",
            marks="{z}, {x}, {y}",
        )
    )


class _SameServer(urllib.request.HTTPRedirectHandler):
    """The user agreed to one server, so it may not send us on to another."""

    def redirect_request(self, req: Any, fp: Any, code: int, msg: str, headers: Any, newurl: str) -> Any:
        old = urlsplit(req.full_url)
        new = urlsplit(newurl)
        same = new.netloc == old.netloc and new.scheme in ("https", old.scheme)
        return super().redirect_request(req, fp, code, msg, headers, newurl) if same else None


def _resting(key: str) -> bool:
    return time.monotonic() - _failed.get(key, -RETRY_AFTER * 2) < RETRY_AFTER


@dataclass(frozen=True)
class TileStore:
    """The tiles of one address, and the folder that keeps them."""

    address: str
    folder: Path

    def _file(self, tile: Tile) -> Path:
        return self.folder / f"{hashlib.sha256(tile_url(self.address, tile).encode()).hexdigest()[:32]}.tile"

    def cached(self, tile: Tile) -> bytes:
        """Return a tile's picture; empty if it is not on this computer."""
        try:
            return self._file(tile).read_bytes()
        except OSError:
            return b""

    def _is_fresh(self, tile: Tile) -> bool:
        try:
            return time.time() - self._file(tile).stat().st_mtime < STALE_AFTER
        except OSError:
            return False

    def _download(self, tile: Tile) -> bool:
        url = tile_url(self.address, tile)
        if _resting(self.address) or _resting(url):
            return False
        try:
            request = urllib.request.Request(url, headers={"User-Agent": "Reservoir-GIS"})
            with urllib.request.build_opener(_SameServer).open(request, timeout=TIMEOUT) as answer:
                data = answer.read(TILE_BYTES + 1)
                whole = len(data) <= TILE_BYTES and not answer.length
            if whole and data.startswith(_PICTURES):
                self.folder.mkdir(parents=True, exist_ok=True)
                part = self.folder / f"{uuid4().hex}.tile"
                part.write_bytes(data)
                os.replace(part, self._file(tile))
                return True
        except HTTPError as refusal:
            refusal.close()
            if refusal.code != 404:
                _failed[self.address] = time.monotonic()
        except (OSError, HTTPException, ValueError):
            _failed[self.address] = time.monotonic()
        _failed[url] = time.monotonic()
        return False

    def _trim(self) -> None:
        """The oldest tiles go first."""
        with suppress(OSError):  # another window is doing the same
            files = [(file.stat(), file) for file in self.folder.glob("*.tile")]
            excess = sum(facts.st_size for facts, _ in files) - CACHE_BYTES
            for facts, file in sorted(files, key=lambda each: each[0].st_mtime):
                if excess <= 0:
                    break
                file.unlink()
                excess -= facts.st_size

    def fetch(self, tiles: Iterable[Tile], progress: Progress) -> tuple[int, int]:
        """Get those that are missing or old. Returns how many came, and how many did not; being offline is no error."""
        if not is_agreed(self.address):
            return 0, 0
        tile_host(self.address)
        wanted = [tile for tile in tiles if not self._is_fresh(tile)]
        if not wanted:
            return 0, 0
        pool = ThreadPoolExecutor(CONNECTIONS, thread_name_prefix="tiles")
        try:
            futures = [pool.submit(self._download, tile) for tile in wanted]
            while wait(futures, timeout=0.05).not_done:
                progress.check()
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            self._trim()
        came = sum(future.result() for future in futures)
        return came, len(wanted) - came

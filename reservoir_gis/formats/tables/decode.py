"""From a file's bytes to UTF-8 text."""

import codecs
import re

from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even = data[0:4000:2]
    odd = data[1:4000:2]
    if odd.count(0) > 0.7 * len(odd) and even.count(0) < 0.1 * len(even):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > 0.7 * len(even) and odd.count(0) < 0.1 * len(odd) else None


def as_utf8(data: bytes, name: str) -> bytes:
    """Return a file's text as UTF-8.

    Raises ReservoirError if it is no text. Text that is not Unicode is read as Windows-1252; digits are the same in
    every Windows code page.
    """
    if encoding := _wide_encoding(data):
        data = data.decode(encoding, "replace").encode()
    if not data.isascii():
        data = data.replace(codecs.BOM_UTF8, b"")  # joined files carry one mark each
        try:
            data.decode()
        except UnicodeDecodeError:
            data = data.decode("cp1252", "replace").encode()
    data = data.rstrip(b"\x1a\x00")
    head = data[:8192]
    if len(_CONTROL.findall(head)) > 0.02 * len(head):
        raise ReservoirError(tr("{file} is not a text table. Save it as CSV or as a workbook.", file=name))
    return data

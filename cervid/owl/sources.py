"""Turns a path or an open file into UTF-8 bytes with plain line ends."""

from __future__ import annotations

import codecs
import os
from pathlib import Path
from typing import IO, Any

from cervid.errors import InputError

Source = str | os.PathLike[str] | IO[Any]


def read_source(source: Source) -> tuple[str, bytes]:
    """The name to use in messages, and the content."""
    is_path = isinstance(source, str | os.PathLike)
    name = str(source if is_path else getattr(source, "name", "<stream>"))
    try:
        data = Path(source).read_bytes() if isinstance(source, str | os.PathLike) else source.read()
    except OSError as error:
        raise InputError(error.strerror or str(error), name) from None
    return name, _normalised(_decompressed(data.encode() if isinstance(data, str) else data, name), name)


def _decompressed(data: bytes, name: str) -> bytes:
    if not data.startswith((b"\x1f\x8b", b"\xfd7zXZ\0")):
        return data
    import gzip
    import lzma
    import zlib

    try:
        return gzip.decompress(data) if data[0] == 0x1F else lzma.decompress(data)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"the archive is damaged or cut off ({error})", name) from None


def _normalised(data: bytes, name: str) -> bytes:
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        if not data.isascii():
            data.decode()
    except UnicodeDecodeError as error:
        raise InputError("the text is not UTF-8", name, data.count(b"\n", 0, error.start) + 1) from None
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data

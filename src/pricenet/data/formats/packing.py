"""A file's bytes, unpacked if gzip, bzip2 or xz compressed them."""

import bz2
import gzip
import lzma
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pricenet import limits
from pricenet.errors import InputError

_OPENERS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_CHUNK = 1 << 22


def read_start(path: Path, size: int = 256) -> bytes:
    """The first bytes, by which to tell the format. Refuses a file that is absent or too large."""
    return _read(path, lambda file: file.read(size))


def read_bytes(path: Path) -> bytes:
    """The whole content. Unpacking stops at the limit."""

    def whole(file: Any) -> bytes:
        chunks, size = [], 0
        while chunk := file.read(_CHUNK):
            chunks.append(chunk)
            size += len(chunk)
            limits.check_bytes(size, f"{path}, unpacked so far")
        return b"".join(chunks)

    return _read(path, whole)


def _read(path: Path, take: Callable[[Any], bytes]) -> bytes:
    try:
        if not path.is_file():
            problem = "this is not a file" if path.exists() else "there is no such file"
            raise InputError(f"{path}: {problem}.")
        limits.check_bytes(path.stat().st_size, path)
        with path.open("rb") as file:
            start = file.peek(16)
            opener = next((o for mark, o in _OPENERS.items() if re.match(mark, start)), None)
            return take(opener(file) if opener else file)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        if cause := getattr(error, "strerror", None):
            raise InputError(f"{path}: the file cannot be read ({cause}).") from None
        raise InputError(
            f"{path}: this compressed file is damaged or cut short ({error}). Get it again."
        ) from None

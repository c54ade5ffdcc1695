"""Gather a file's rows into a rectangle of clean text, within the limits."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date

import numpy as np

from pricenet import limits

Grid = tuple[np.ndarray, np.ndarray, np.ndarray, str | None, np.ndarray | None, int]
"""The fields of `Cells` that follow its source."""

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u2060\ufeff]")


def collect(
    source: str,
    rows: Iterable[tuple[int, Sequence[object]]],
    separator: str | None,
    keep_indent: bool,
) -> Grid | None:
    """The rows that hold anything, trimmed and padded to one width; None if there are none."""
    trim = str.rstrip if keep_indent else str.strip
    kept: list[list[str]] = []
    numbers, lines, widths, width = [], [], [], 0
    for line, values in rows:
        if line > limits.MAX_ROWS:
            limits.check_grid(line, width, source)
        row: list[str] = values if separator else list(map(_as_text, values))  # type: ignore[assignment]
        joined = "".join(row)
        if not (joined.isascii() and joined.isprintable()):
            row = list(map(_clean, row))
        row = list(map(trim, row))
        if not any(row):
            continue
        while not row[-1]:
            row.pop()
        width = max(width, len(row))
        limits.check_grid(len(kept) + 1, width, source)
        kept.append(row)
        lines.append(line)
        widths.append(len(values))
        if not separator:
            numbers.append([x if type(x) in (int, float) else math.nan for x in values[: len(row)]])
    if not kept:
        return None
    text = np.full((len(kept), width), "", dtype=object)
    stored = None if separator else np.full(text.shape, np.nan)
    for index, row in enumerate(kept):
        text[index, : len(row)] = row
        if stored is not None:
            stored[index, : len(row)] = numbers[index]
    if stored is not None:
        stored[np.isinf(stored)] = np.nan  # left as text, to be refused
    margin = next(column for column in range(width) if any(text[:, column]))
    text, stored = text[:, margin:], None if stored is None else stored[:, margin:]
    return text, np.array(lines), np.array(widths) - margin, separator, stored, margin


def _as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return value.isoformat()[:10] if isinstance(value, date) else str(value)


def _clean(text: str) -> str:
    """One spelling of each accent, plain spaces only, and nothing invisible."""
    return re.sub(r"\s", " ", unicodedata.normalize("NFC", _INVISIBLE.sub("", text)))

"""Numbers as people write them: either decimal mark, grouped thousands, several minus signs."""

import math
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from typing import Literal

import numpy as np

DecimalMark = Literal[".", ","]

_BLANK = re.compile(r"[-.:\u2013\u2014\u2026]*")
_UNKNOWN = frozenset({"na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "nd", "(na)", "(d)"})
_SIGNS = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'"})


def _grammar(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{thousands} '])\d{{3}}(?:(?P=group)\d{{3}})*"
    return re.compile(
        rf"[-+]?(?:(?:\d+|{grouped})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?", re.ASCII
    )


_GRAMMAR = {".": _grammar(".", ","), ",": _grammar(",", ".")}


def is_blank(text: str) -> bool:
    """Empty, or a publisher's dots or dashes."""
    return _BLANK.fullmatch(text) is not None


def is_unknown(text: str) -> bool:
    """A word for a value that is not known. Unlike a blank, it can never stand for zero."""
    return text.casefold() in _UNKNOWN


def without_percent(text: str) -> str:
    """`70` for `70%` or `70 %`."""
    return text[:-1].rstrip() if text.endswith("%") and text[:-1].rstrip()[-1:].isdigit() else text


def parse_number(text: str, decimal: DecimalMark) -> float:
    """The finite number that `text` spells with this decimal mark, or NaN."""
    if "_" not in text and (decimal == "." or "." not in text):
        try:
            number = float(text if decimal == "." else text.replace(",", "."))
        except ValueError:
            pass
        else:
            return number if math.isfinite(number) else math.nan
    if not text.isascii():
        if any(letter.isdigit() and not letter.isdecimal() for letter in text):
            return math.nan  # a raised footnote mark, which would pass for a digit
        text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    elif text.endswith("-"):
        text = "-" + text[:-1]
    match = _GRAMMAR[decimal].fullmatch(text)
    if match is None:
        return math.nan
    if match["group"]:
        text = text.replace(match["group"], "")
    number = float(text.replace(",", "."))
    return number if math.isfinite(number) else math.nan


def parse_numbers(texts: np.ndarray, decimal: DecimalMark) -> np.ndarray:
    """`parse_number` for each of an array's strings, at once if all are plain numbers."""
    if decimal == "." and "_" not in "".join(texts):
        with suppress(ValueError):
            numbers = texts.astype(float)
            return np.where(np.isfinite(numbers), numbers, np.nan)
    return np.fromiter((parse_number(text, decimal) for text in texts), float, len(texts))


def weigh_marks(texts: Iterable[str]) -> Iterable[tuple[int, DecimalMark | None]]:
    """For each number whose value depends on the decimal mark, its position and the mark it needs.

    `0,25` and `1.234.567` need a comma. `1.234` could have either, and gives None.
    """
    for position, text in enumerate(texts):
        if "." in text or "," in text:
            point = not math.isnan(parse_number(text, "."))
            comma = not math.isnan(parse_number(text, ","))
            if point or comma:
                yield position, None if point and comma else "." if point else ","

"""Codes of ISIC Rev. 4, NACE Rev. 2 and CPA, as OECD, Eurostat and WIOD spell them."""

import re
from functools import cache

from pricenet.data.tables import read_table
from pricenet.paths import RESOURCES

# The first division of each section.
_STARTS = (1, 5, 10, 35, 36, 41, 45, 49, 55, 58, 64, 68, 69, 77, 84, 85, 86, 90, 94, 97, 99)
_ENDS = (3, 9, 33, 35, 39, 43, 47, 53, 56, 63, 66, 68, 75, 82, 84, 85, 88, 93, 96, 98, 99)
_SECTIONS = {
    letter: range(start, end + 1)
    for letter, start, end in zip("ABCDEFGHIJKLMNOPQRSTU", _STARTS, _ENDS, strict=True)
}
_LETTERS = re.compile(r"([A-U])(?:[-_T]([A-U]))?")
_NUMBERS = re.compile(r"([A-U]?)(\d\d)(\d{0,2}[A-Z]??)(?:[-_T][A-U]?(\d\d)(\d{0,2}))?")


def divisions(code: str) -> range:
    """The two-digit divisions that a code touches; none if it is no such code.

    `C10-12`, `C10T12`, `C10-C12` and the older `D10T12` all give 10 to 12.
    """
    if match := _LETTERS.fullmatch(code):
        return range(_SECTIONS[match[1]].start, _SECTIONS[match[2] or match[1]].stop)
    if match := _NUMBERS.fullmatch(code):
        first = int(match[2])
        if match[1] in ("", "D") or first in _SECTIONS[match[1]]:
            return range(first, int(match[4] or first) + 1)
    return range(0)


def subdivision(code: str) -> str:
    """What marks a code as only a piece of a division, such as the A of `L68A`."""
    match = _NUMBERS.fullmatch(code)
    return match[3] if match else ""


def contains(whole: str, part: str) -> bool:
    """Whether, by their codes, one sector includes another."""
    outer, inner = divisions(whole), divisions(part)
    return bool(inner) and not subdivision(whole) and inner[0] in outer and inner[-1] in outer


def default_name(code: str) -> str:
    """A short name for a code that came without one, or else the code."""
    span = divisions(code)
    if not span:
        return code
    key = f"{span[0]:02}{subdivision(code)}" + (f"-{span[-1]:02}" if len(span) > 1 else "")
    return _names().get(key, code)


@cache
def _names() -> dict[str, str]:
    table = read_table(RESOURCES / "economies/nace_names.csv", ["divisions", "name"])
    return dict(zip(table.keys("divisions"), table.text("name"), strict=True))

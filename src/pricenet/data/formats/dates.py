"""Months, quarters and years in their many spellings."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from pricenet import limits
from pricenet.errors import InputError

Frequency = Literal["M", "Q", "Y"]
MONTHS_IN: dict[Frequency, int] = {"M": 1, "Q": 3, "Y": 12}
FREQUENCY_NAMES: dict[Frequency, str] = {"M": "monthly", "Q": "quarterly", "Y": "annual"}

# Not `calendar.month_name`, which follows the locale.
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {"sept": 9} | {
    spelling: number
    for number, name in enumerate(_MONTHS.split(), start=1)
    for spelling in (name, name[:3])
}
_TIME = re.compile(r"[t ]\d{1,2}:\d\d(:\d\d(\.\d+)?)?( ?[ap]m)?(z|[-+]00:?00)?$")
_SPELLINGS = [
    re.compile(
        pattern.replace("Y", r"(?P<year>\d{4})")
        .replace("M", r"(?P<month>\d\d?)")
        .replace("N", r"(?P<month>[a-z]{3,9})\.?")
        .replace("D", r"(?P<day>\d\d?)")
        .replace("Q", r"q(?P<quarter>[1-4])")
    )
    for pattern in (
        "Y[-/.]M[-/.]D",
        "Y(?:[-/]|[- :]?m)M",
        r"Y:?(?P<month>\d\d)",
        r"Y(?P<month>\d\d)(?P<day>\d\d)",
        "Y[- :/]?Q",
        "Q[- /]?Y",
        r"Y(?:\.0)?",
        "M[-/.]Y",
        "(?:D[-./ ]*)?N[-/ ]*Y",
        "N D,? Y",
        "Y[-/ ]*N(?:[-/ ]D)?",
    )
]
_DAY_AND_MONTH = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")
_SHORT_YEAR = re.compile(r"(\d\d?[-/. ])?([a-z]{3,9}|\d\d?)[-/. ]\d\d|\d\d?-[a-z]{3}")
_SERIAL = re.compile(r"(\d{5})(\.0+)?")
_SERIAL_ORIGIN = date(1899, 12, 30)
_FIX = "Write months as 1983-01, quarters as 1983Q1 and years as 1983."


class Stamp(NamedTuple):
    """A date: the months from January 1970 to its start, and the length of period it names."""

    month: int
    frequency: Frequency


def month_number(text: str) -> int | None:
    """1 to 12 from `3`, `M03`, `Mar` or `MARCH`."""
    text = text.casefold().rstrip(".")
    if re.fullmatch(r"m?(0?[1-9]|1[0-2])", text):
        return int(text.lstrip("m"))
    return _MONTH_NUMBERS.get(text)


def looks_like_date(text: str) -> bool:
    """Whether `text` is meant as a date, even one that `parse_dates` will find ambiguous."""
    text = _tidy(text)
    return bool(_read(text, day_first=True) or _read(text, False) or _SHORT_YEAR.fullmatch(text))


def frequency_of(text: str) -> Frequency | None:
    """The length of period that `text` names, if it is a date."""
    text = _tidy(text)
    stamp = _read(text, day_first=True) or _read(text, False)
    return stamp.frequency if stamp else None


def parse_dates(texts: Sequence[str], where: Callable[[int], str]) -> tuple[np.ndarray, Frequency]:
    """Months since January 1970, and the frequency that the spelling shows.

    A day stands for its month. `01/02/1983` is read in the order under which the dates are all
    valid and fall in more months. `where(i)` names the place of `texts[i]` in messages.
    """
    tidied = [_tidy(text) for text in texts]
    stamps = [_read(text, day_first=True) for text in tidied]
    if any(_DAY_AND_MONTH.fullmatch(text) for text in tidied):
        stamps = _choose_order(stamps, [_read(text, False) for text in tidied], texts, where)
    valid = []
    for position, stamp in enumerate(stamps):
        if stamp is None:
            raise InputError(f"{where(position)}: {_fault(texts[position])} {_FIX}")
        valid.append(stamp)
        if stamp.frequency != valid[0].frequency:
            raise InputError(
                f"{where(position)}: {texts[position]!r} is {FREQUENCY_NAMES[stamp.frequency]}, "
                f"but {texts[0]!r} is {FREQUENCY_NAMES[valid[0].frequency]}. Keep one frequency."
            )
    months = np.array([stamp.month for stamp in valid], dtype=np.int64)
    if not valid:
        return months, "M"
    limits.check_months(int(np.ptp(months)) + 1, where(int(months.argmax())))
    return months, valid[0].frequency


def to_periods(months: np.ndarray, frequency: Frequency) -> pd.PeriodIndex:
    """The periods in which these months since January 1970 fall."""
    ordinals = months // MONTHS_IN[frequency]
    return pd.PeriodIndex(pd.arrays.PeriodArray(ordinals, dtype=pd.PeriodDtype(frequency)))


def _tidy(text: str) -> str:
    return _TIME.sub("", unicodedata.normalize("NFKC", text[:60]).casefold().strip())


def _read(text: str, day_first: bool) -> Stamp | None:
    for spelling in _SPELLINGS:
        if match := spelling.fullmatch(text):
            parts = match.groupdict()
            year = int(parts["year"])
            if "quarter" in parts:
                return _stamp(year, 3 * int(parts["quarter"]) - 2, 1, "Q")
            if "month" not in parts:
                return _stamp(year, 1, 1, "Y")
            return _stamp(year, month_number(parts["month"]) or 0, int(parts.get("day") or 1), "M")
    if match := _DAY_AND_MONTH.fullmatch(text):
        first, second, year = map(int, match.groups())
        return _stamp(year, second, first, "M") if day_first else _stamp(year, first, second, "M")
    if match := _SERIAL.fullmatch(text):
        # Spreadsheets count days from 1900 or 1904. Only the first count lands on a month's
        # first day here, so any other day is ambiguous.
        day = _SERIAL_ORIGIN + timedelta(days=int(match[1]))
        return _stamp(day.year, day.month, 1, "M") if day.day == 1 else None
    return None


def _stamp(year: int, month: int, day: int, frequency: Frequency) -> Stamp | None:
    try:
        date(year, month, day)
    except ValueError:
        return None
    return Stamp(12 * (year - 1970) + month - 1, frequency)


def _choose_order(
    day_first: list[Stamp | None],
    month_first: list[Stamp | None],
    texts: Sequence[str],
    where: Callable[[int], str],
) -> list[Stamp | None]:
    def merit(stamps: list[Stamp | None]) -> tuple[int, int]:
        return -stamps.count(None), len(set(stamps))

    if merit(day_first) != merit(month_first) or day_first == month_first or None in day_first:
        return max(day_first, month_first, key=merit)
    position = next(i for i, stamp in enumerate(day_first) if stamp != month_first[i])
    raise InputError(
        f"{where(position)}: {texts[position]!r} is ambiguous, as the day or the month could "
        f"come first. {_FIX}"
    )


def _fault(text: str) -> str:
    if not text:
        return "the date is missing. Remove the row if it holds units or totals."
    if _SHORT_YEAR.fullmatch(_tidy(text)):
        return f"{text!r} is ambiguous, as its year lacks the century."
    if _SERIAL.fullmatch(text):
        return f"{text!r} is ambiguous, as spreadsheets count days from either 1900 or 1904."
    return f"{text[:60]!r} is not a date."

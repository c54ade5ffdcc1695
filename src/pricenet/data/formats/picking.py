"""The time series that names stand for in a cube."""

import re
from collections import defaultdict
from collections.abc import Sequence
from difflib import get_close_matches

import numpy as np
import pandas as pd

from pricenet import limits
from pricenet.data.formats import dates
from pricenet.data.formats.cells import fold, listing
from pricenet.data.formats.cubes import TIME, Cube, Selection
from pricenet.data.formats.dates import MONTHS_IN, Frequency
from pricenet.errors import InputError

_NAMING = ("heading", "title", "series key")
"""Attributes by which a series may also be asked for."""

Dated = tuple[list[str], np.ndarray, Frequency, np.ndarray]
"""Series' names, (period,) months since 1970, how these are spelt, and (period, series) values."""


def pick_series(
    whole: Cube,
    names: Sequence[str] | None,
    select: Selection,
    frequency: Frequency | None,
    single: bool,
) -> Dated:
    """The named series among those selected, or without names all that have values.

    If a `single` one is wanted, the refusal of several says what to select.
    """
    if TIME not in whole.codes:
        raise InputError(f"{whole.source}: none of {listing(whole.dimensions)} is time.")
    cube = whole.select(select)
    if frequency and frequency in (spelt := _spelt(cube)):
        cube = cube.take((spelt == frequency) | (spelt == ""))
    dimensions = [name for name in cube.dimensions if name != TIME]
    groups = cube.codes.groupby(dimensions or np.zeros(len(cube)), observed=True, sort=False)
    series = groups.ngroup().to_numpy()
    keys = cube.codes.iloc[np.unique(series, return_index=True)[1]]
    if names:
        finder = _Finder(cube, keys, series)
        may_label = len(names) == 1 and _may_label(names[0], whole, select)
        chosen = [finder.find(name, may_label) for name in names]
    else:
        if single and "series" not in dimensions:
            cube.require_one("series", but=[TIME])
        chosen = list(range(len(keys)))
    wanted = np.isin(series, chosen)
    cube, series = cube.take(wanted), series[wanted]
    filled = ~np.isnan(cube.values)
    has_values = set(series[filled].tolist())
    headings = list(names or _headings(cube, keys))
    for heading, number in zip(headings, chosen, strict=True):
        if number not in has_values and (names or not has_values):
            raise InputError(f"{cube.source}: the series {heading!r} has no values.")
    columns = [(h, n) for h, n in zip(headings, chosen, strict=True) if n in has_values]
    rows = np.flatnonzero(_finest(cube, series, filled))
    months, spelling, values = _tabulate(cube, rows, series, [number for _, number in columns])
    return [heading for heading, _ in columns], months, spelling, values


class _Finder:
    """Series by a code or label in any dimension, or by several, as in `CP01.AT`."""

    def __init__(self, cube: Cube, keys: pd.DataFrame, series: np.ndarray) -> None:
        self.cube, self.series, self.count = cube, series, len(keys)
        self.exact: dict[str, set[int]] = defaultdict(set)
        self.folded: dict[str, set[int]] = defaultdict(set)
        self.known: dict[str, None] = {}
        named = [name for name in keys if name in cube.dimensions or name in _NAMING]
        for dimension in named:
            if dimension != TIME:
                for code, numbers in keys.groupby(dimension, observed=True).indices.items():
                    self.exact[code].update(numbers.tolist())
                    for spelling in cube.spellings(dimension, code):
                        self.folded[spelling].update(numbers.tolist())
                    if dimension in cube.dimensions:
                        label = cube.labels.get(dimension, {}).get(code)
                        self.known |= dict.fromkeys(filter(None, [code, label]))

    def find(self, name: str, may_label: bool) -> int:
        found = self._lookup(name) or set.intersection(*map(self._lookup, re.split("[.,]", name)))
        if not found and may_label and (self.count == 1 or name == self.cube.value_name):
            found = set(range(self.count))
        if not found:
            if may_label and not get_close_matches(name, self.known, n=1):
                self.cube.require_one(f"series, as none is named {name!r},", but=[TIME])
            close = get_close_matches(name, self.known, n=4, cutoff=0.5)
            raise InputError(
                f"{self.cube.source}: no selected series has the code or label {name!r}. "
                + (
                    f"The closest are {listing(close)}."
                    if close
                    else f"It has {listing(self.known)}."
                )
            )
        if len(found) > 1:
            self.cube.take(np.isin(self.series, list(found))).require_one("series", but=[TIME])
        return next(iter(found))

    def _lookup(self, name: str) -> set[int]:
        return self.exact.get(name) or self.folded.get(fold(name)) or set()


def _may_label(name: str, cube: Cube, select: Selection) -> bool:
    """Whether a name that matches no selected series may just label the one that is left.

    It may not if it looks like a code of a dimension that was left open, as `CP02` beside `CP01`.
    """
    if not (select or fold(cube.value_name or "") == "obsvalue" or name == cube.value_name):
        return False

    def shape(text: str) -> str:
        return re.sub(r"\d", "0", fold(text))

    chosen = {TIME, *map(fold, select)}
    return not any(
        shape(name) == shape(code)
        for dimension in cube.dimensions
        if fold(dimension) not in chosen
        for code in cube.present(dimension)
    )


def _headings(cube: Cube, keys: pd.DataFrame) -> list[str]:
    """Names for all series: the codes that differ between them."""
    dimensions = [name for name in cube.dimensions if name != TIME]
    if len(keys) == 1 and cube.value_name:
        return [cube.value_name]
    varying = [name for name in dimensions if keys[name].nunique() > 1]
    if "key" in varying:
        varying = ["key"]
    naming = varying or (["series"] if "series" in dimensions else dimensions)
    return [".".join(codes) for codes in keys[naming].to_numpy(dtype=object)]


def _spelt(cube: Cube) -> np.ndarray:
    """(observation,) the frequency that its period's spelling shows; empty if it is no date."""
    times = cube.codes[TIME].array
    return np.array([dates.frequency_of(text) or "" for text in times.categories])[times.codes]


def _finest(cube: Cube, series: np.ndarray, filled: np.ndarray) -> np.ndarray:
    """(observation,) of years, quarters and months, the finest in which all series have values."""
    spelt, count = _spelt(cube), len(set(series[filled].tolist()))
    for frequency in MONTHS_IN:
        if len(set(series[filled & (spelt == frequency)].tolist())) == count:
            return (spelt == frequency) | (filled & (spelt == ""))
    return filled


def _tabulate(
    cube: Cube, rows: np.ndarray, series: np.ndarray, chosen: list[int]
) -> tuple[np.ndarray, Frequency, np.ndarray]:
    period, texts = pd.factorize(cube.codes[TIME].to_numpy(dtype=object)[rows])
    stamps, spelt = dates.parse_dates(texts, lambda i: cube.where(rows[np.argmax(period == i)]))
    months, month = np.unique(stamps, return_inverse=True)
    numbers, column = np.unique(np.concatenate([chosen, series[rows]]), return_inverse=True)
    limits.check_grid(int(np.ptp(months)) // MONTHS_IN[spelt] + 1, len(numbers), cube.source)
    cell = month[period] * len(numbers) + column[len(chosen) :]
    for i in np.flatnonzero(pd.Index(cell).duplicated())[:1]:
        first = cube.where(rows[np.argmax(cell == cell[i])]).removeprefix(f"{cube.source}, ")
        raise InputError(
            f"{cube.where(rows[i])}: {dates.to_periods(stamps, spelt)[period[i]]} is already on "
            f"{first}. Keep one value a period and series; average daily or weekly data."
        )
    values = np.full((len(months), len(numbers)), np.nan)
    values.flat[cell] = cube.values[rows]
    return months, spelt, values[:, column[: len(chosen)]]

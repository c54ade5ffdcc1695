"""Observations that codes identify, whichever way a file lays them out."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from pricenet.data.formats.cells import fold, listing
from pricenet.errors import InputError

TIME = "time"
"""The dimension of periods, whatever the file calls it."""

Selection = Mapping[str, str | Sequence[str]]
Observed = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True, eq=False)
class Cube:
    """A long table: one row an observation, with a code in each dimension.

    Values are parsed only when asked for, so select first.
    """

    source: str
    codes: pd.DataFrame
    """(observation, dimension or attribute) categories. The index identifies the observations."""
    observe: Callable[[np.ndarray], Observed]
    """The values and flags of observations, by their index."""
    locate: Callable[[int], str]
    """Where an observation stands in the file, by its index."""
    labels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For each dimension that has them, the names of its codes."""
    attributes: frozenset[str] = frozenset()
    """Columns of `codes` that describe an observation without identifying it."""
    value_name: str | None = None
    """The heading of the values, if the file is itself a long table."""

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def dimensions(self) -> list[str]:
        """The columns of `codes` that identify an observation."""
        return [name for name in self.codes if name not in self.attributes]

    @property
    def values(self) -> np.ndarray:
        """(observation,) floats, NaN where missing."""
        return self._observed[0]

    @property
    def flags(self) -> np.ndarray:
        """(observation,) the publisher's letters, such as `p` for provisional."""
        return self._observed[1]

    @property
    def confidential(self) -> np.ndarray:
        """(observation,) whether the value is withheld."""
        return np.isnan(self.values) & np.array(["c" in f.lower() for f in self.flags], dtype=bool)

    def where(self, row: int) -> str:
        """The place of the observation in `row`, to start a message with."""
        return self.locate(self.codes.index[row])

    def present(self, dimension: str) -> list[str]:
        """The codes that occur, in the file's order."""
        return list(self.codes[dimension].unique())

    def take(self, mask: np.ndarray) -> "Cube":
        """Only these observations."""
        return replace(self, codes=self.codes[mask])

    def spellings(self, dimension: str, code: str) -> set[str]:
        """The folded texts that stand for a code: itself, its label, and both."""
        label = self.labels.get(dimension, {}).get(code)
        texts = (code, code.partition(":")[0].rstrip("."), label, label and f"{code}:{label}")
        return {fold(text) for text in texts if text}

    def select(self, selection: Selection) -> "Cube":
        """The observations with the given code or label, or one of several, in each dimension."""
        cube = self
        for given, choice in selection.items():
            name = dimension_name(given)
            dimension = next((d for d in self.codes if fold(d) == fold(name)), None)
            if dimension is None:
                raise InputError(
                    f"{self.source}: there is no dimension {given!r} to select by, "
                    f"only {listing(self.dimensions)}."
                )
            present, hits, codes_of = cube.present(dimension), [], defaultdict(list)
            for code in present:
                for spelling in self.spellings(dimension, code):
                    codes_of[spelling].append(code)
            for wanted in map(str, choice if isinstance(choice, list | tuple) else [choice]):
                alike = codes_of[fold(wanted)] or [code for code in present if code == wanted]
                if not alike:
                    raise InputError(
                        f"{self.source}: no selected row has {given} = {wanted!r}, "
                        f"only {listing(sorted(present))}."
                    )
                hits += [wanted] if wanted in alike else alike
            cube = cube.take(cube.codes[dimension].isin(hits).to_numpy())
        return cube

    def require_one(self, what: str, but: Sequence[str] = ()) -> None:
        """Refuse, saying what to select, if any dimension varies `but` these."""
        varying = [
            f"{name} ({listing(sorted(codes), most=6)})"
            for name in self.dimensions
            if name not in but and len(codes := self.present(name)) > 1
        ]
        if varying:
            raise InputError(
                f"{self.source}: it is ambiguous which {what} to read. "
                f"Select one value of each of: {'; '.join(varying)}."
            )

    @cached_property
    def _observed(self) -> Observed:
        return self.observe(self.codes.index.to_numpy())


def dimension_name(heading: str) -> str:
    """`TIME` for any of its spellings, and otherwise the heading in lower case."""
    return TIME if re.fullmatch("time(period)?", fold(heading)) else heading.lower()


def categories(texts: Sequence[str] | np.ndarray) -> pd.Categorical:
    """Texts as categories, in the order in which they first occur."""
    positions, distinct = pd.factorize(np.asarray(texts, dtype=object))
    return pd.Categorical.from_codes(positions, pd.Index(distinct, dtype=object))


def join_sheets(source: str, cubes: Mapping[str, Cube]) -> Cube:
    """A workbook's cubes as one. The sheet is a dimension only if no other tells them apart."""
    parts = list(cubes.values())
    if len(parts) == 1:
        return parts[0]
    ends = np.cumsum([len(cube) for cube in parts])
    starts = [0, *ends[:-1]]

    def column(cube: Cube, name: str) -> pd.Categorical:
        return cube.codes[name].array if name in cube.codes else categories([""] * len(cube))

    names = dict.fromkeys(name for cube in parts for name in cube.codes)
    codes = pd.DataFrame(
        {name: pd.api.types.union_categoricals([column(c, name) for c in parts]) for name in names}
    )
    attributes = frozenset().union(*(cube.attributes for cube in parts))
    apart = not codes.duplicated([name for name in names if name not in attributes]).any()
    codes["sheet"] = categories(list(cubes)).repeat(ends - starts)
    labels: dict[str, dict[str, str]] = {}
    for cube in parts:
        for dimension, known in cube.labels.items():
            labels.setdefault(dimension, {}).update(known)

    def observe(ids: np.ndarray) -> Observed:
        values, flags = np.empty(len(ids)), np.empty(len(ids), dtype=object)
        owners = np.searchsorted(ends, ids, side="right")
        for owner, own in pd.Series(owners).groupby(owners).indices.items():
            values[own], flags[own] = parts[owner].observe(ids[own] - starts[owner])
        return values, flags

    def locate(index: int) -> str:
        owner = int(np.searchsorted(ends, index, side="right"))
        return parts[owner].locate(index - starts[owner])

    return Cube(
        source, codes, observe, locate, labels, attributes | ({"sheet"} if apart else set())
    )

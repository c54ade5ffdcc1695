"""Means and credible bands of arrays that arrive one draw at a time."""

from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from pricenet.dsge.model import Array
from pricenet.errors import InputError
from pricenet.labels import variable

STATISTICS = ("mean", "lower", "median", "upper")

_MOST_VALUES = 400_000_000  # 1.6 GB for one quantity
_BLOCK = 256


class Bands:
    """Collects up to `capacity` draws of named arrays.

    Means are exact. Quantiles come from `dtype`, whose default halves the memory.
    """

    def __init__(self, capacity: int, probability: float, dtype: type = np.float32) -> None:
        self._capacity, self._count, self._dtype = capacity, 0, dtype
        self._levels = 0.5 + probability * np.array([-0.5, 0, 0.5])
        self._values: dict[str, np.ndarray] = {}
        self._totals: dict[str, Array] = {}

    def __len__(self) -> int:
        return self._count

    def add(
        self, draw: Mapping[str, ArrayLike], expected: Mapping[str, ArrayLike] | None = None
    ) -> None:
        """Add a draw. Its `expected` value given the parameters makes the mean less noisy."""
        for name, values in draw.items():
            if name not in self._values:
                self._allocate(name, np.shape(values))
            self._values[name][self._count] = values
            self._totals[name] += np.asarray((expected or draw)[name])
        self._count += 1

    def variable(self, name: str, dims: Sequence[str], units: str, meaning: str) -> xr.Variable:
        """One quantity by `statistic` and `dims`."""
        mean = self._totals[name] / self._count
        values = self._values[name][: self._count].reshape(self._count, mean.size)
        places = self._levels * (self._count - 1)
        below, above = np.floor(places).astype(int), np.ceil(places).astype(int)
        quantiles = np.empty((mean.size, len(places)))
        # Sorting contiguous blocks is several times as fast as `np.quantile`, and copies little.
        for start in range(0, mean.size, _BLOCK):
            block = np.sort(values[:, start : start + _BLOCK].T.copy(), axis=1)
            step = block[:, above] - block[:, below]
            quantiles[start : start + _BLOCK] = block[:, below] + (places - below) * step
        summary = np.concatenate([[mean], quantiles.T.reshape(len(places), *mean.shape)])
        return variable(("statistic", *dims), summary, units, meaning)

    def _allocate(self, name: str, shape: tuple[int, ...]) -> None:
        if (size := self._capacity * int(np.prod(shape))) > _MOST_VALUES:
            raise InputError(
                f"Bands for `{name}` would hold {size:,} values, and the limit is "
                f"{_MOST_VALUES:,}. Use fewer draws (analysis.draws) or fewer months."
            )
        self._values[name] = np.empty((self._capacity, *shape), dtype=self._dtype)
        self._totals[name] = np.zeros(shape)

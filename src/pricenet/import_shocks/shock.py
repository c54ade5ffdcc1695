"""A change in the home prices of imports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pricenet.cascades.scenario import Shock
from pricenet.economy.checks import Array
from pricenet.economy.economy import Economy
from pricenet.errors import InputError


@dataclass(frozen=True, eq=False)
class ImportShock:
    """A tariff or a depreciation, announced in month 0 and fully passed on at the border.

    Attributes:
        percent: the rise in import prices, so 10 is a tariff of 10%. A sequence gives its level
            in each of the first months. A mapping gives a rate for each product's code.
        products: the codes of the sectors whose imported products are hit. By default, all.
        persistence: the share of the last level, in logs, that is left a month later.
    """

    percent: float | Sequence[float] | Mapping[str, float]
    products: str | Sequence[str] | None = None
    persistence: float = 1.0

    def __post_init__(self) -> None:
        if isinstance(self.percent, Mapping) and self.products is not None:
            raise InputError("Rates by product name their products: leave `products` out.")
        given = list(self.percent.values()) if isinstance(self.percent, Mapping) else self.percent
        rates = np.asarray(given, dtype=float)
        if not rates.size or not (np.isfinite(rates) & (rates > -100)).all():
            raise InputError(f"`percent` needs numbers above -100, not {self.percent!r}.")

    def paths(self, economy: Economy, months: int) -> Array:
        """(n, `months`) the log price of each of the imported products of `economy`."""
        prices = np.zeros((len(economy), months))
        if isinstance(self.percent, Mapping):
            for code, rate in self.percent.items():
                prices[economy.positions(code)] = self._path(rate, months)
        else:
            hit = economy.producers if self.products is None else economy.positions(self.products)
            prices[hit] = self._path(self.percent, months)
        return prices

    def _path(self, percent: float | Sequence[float], months: int) -> Array:
        return Shock(np.log1p(np.asarray(percent) / 100), self.persistence).path(months, 1)

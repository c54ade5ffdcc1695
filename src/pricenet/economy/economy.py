"""The `Economy` that every calibrated model takes, and its network measures."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from pricenet.economy import checks, summary
from pricenet.economy.checks import MOMENTS as MOMENTS
from pricenet.economy.checks import Array
from pricenet.economy.dataset import as_dataset, fields_of
from pricenet.errors import InputError
from pricenet.labels import Marks

DISCOUNT_RATE = float(-np.log(0.96) / 12)
"""The monthly discount rate, rho."""

NO_MARKS = Marks()


class Imports(NamedTuple):
    """The parts of an economy's shares that are bought abroad, by the sector of the product.

    Attributes:
        input_share: (n, n) by [buyer, product], in shares of the buyer's total cost.
        consumption_share: (n,) in shares of all household spending.
    """

    input_share: Array
    consumption_share: Array


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Economy:
    """Who buys from whom, what households buy, and how often prices change.

    It is validated on construction, and its arrays are read-only copies. Make a changed one with
    `dataclasses.replace` or a counterfactual step.

    Attributes:
        sectors: n codes, as text.
        input_share: (n, n) by [buyer, supplier], in shares of total cost. The rest is labour.
        consumption_share: (n,), sums to one.
        frequency: (n,) monthly probability of a price change. 1 is a flexible price.
        names: n names for people to read; the codes if not given.
        sd: (n,) the standard deviation of price changes, in logs; NaN where unknown.
        kurtosis: (n,) their kurtosis, which is 3 for a normal distribution; NaN where unknown.
        share_positive: (n,) the share of them that are rises; NaN where unknown.
        labour_union: the sector, if any, that hires labour and resells it at a sticky wage.
        imports: where known, the parts of `input_share` and `consumption_share` that are imported.
        foreign: the sectors that stand for imports, which `priced_abroad` adds for the models.
        marks: which inputs are simulated or stand-ins.
        notes: what was dropped or changed in making the economy, a sentence each.
    """

    sectors: tuple[str, ...]
    input_share: Array
    consumption_share: Array
    frequency: Array
    names: tuple[str, ...]
    sd: Array
    kurtosis: Array
    share_positive: Array
    labour_union: str | None
    imports: Imports | None
    foreign: tuple[str, ...]
    marks: Marks
    notes: tuple[str, ...]

    def __init__(
        self,
        sectors: Sequence[str],
        input_share: ArrayLike,
        consumption_share: ArrayLike,
        frequency: ArrayLike,
        names: Sequence[str] | None = None,
        sd: ArrayLike | None = None,
        kurtosis: ArrayLike | None = None,
        share_positive: ArrayLike | None = None,
        *,
        labour_union: str | None = None,
        imports: tuple[ArrayLike, ArrayLike] | None = None,
        foreign: Sequence[str] = (),
        marks: Marks = NO_MARKS,
        notes: Sequence[str] = (),
    ) -> None:
        checks.check_sectors(tuple(sectors))
        n = len(sectors)
        if names is not None and len(names) != n:
            raise InputError(f"There are {n} sectors but {len(names)} names.")
        if imports is not None:
            imports = Imports(
                _array("imports.input_share", imports[0], (n, n)),
                _array("imports.consumption_share", imports[1], (n,)),
            )
        vars(self).update(
            sectors=tuple(map(str, sectors)),
            input_share=_array("input_share", input_share, (n, n)),
            consumption_share=_array("consumption_share", consumption_share, (n,)),
            frequency=_array("frequency", frequency, (n,)),
            names=tuple(map(str, sectors if names is None else names)),
            sd=_array("sd", sd, (n,)),
            kurtosis=_array("kurtosis", kurtosis, (n,)),
            share_positive=_array("share_positive", share_positive, (n,)),
            labour_union=labour_union,
            imports=imports,
            foreign=tuple(foreign),
            marks=marks,
            notes=tuple(notes),
        )
        checks.check_input_shares(self.sectors, self.input_share)
        checks.check_consumption_shares(self.sectors, self.consumption_share)
        checks.check_frequencies(self.sectors, self.frequency)
        checks.check_moments(self.sectors, self.sd, self.kurtosis, self.share_positive)
        if labour_union is not None and self.input_share[self.positions(labour_union)].any():
            raise InputError(f"The labour union {labour_union!r} must buy nothing but labour.")
        if self.imports is not None:
            checks.check_imports(
                self.sectors,
                np.vstack(self.imports),
                np.vstack([self.input_share, self.consumption_share]),
            )

    def __len__(self) -> int:
        return len(self.sectors)

    def __repr__(self) -> str:
        return summary.as_text(self)

    def _repr_html_(self) -> str:
        return summary.as_html(self)

    def positions(self, sectors: str | Iterable[str]) -> NDArray[np.intp]:
        """Where the codes in `sectors` stand. An unknown one is an error with suggestions."""
        codes = [sectors] if isinstance(sectors, str) else list(sectors)
        position = {code: i for i, code in enumerate(self.sectors)}
        for code in codes:
            if code not in position:
                named = [
                    known
                    for known, name in zip(self.sectors, self.names, strict=True)
                    if str(code).lower() in name.lower()
                ]
                close = named or difflib.get_close_matches(str(code), self.sectors)
                lead = "The closest codes are" if close else "The economy's codes are"
                options = checks.listing(map(repr, close or self.sectors))
                raise InputError(f"Unknown sector {code!r}. {lead} {options}.")
        return np.array([position[code] for code in codes], dtype=np.intp)

    @property
    def labels(self) -> tuple[str, ...]:
        """Each sector's name with its code, or the code alone if it has no name."""
        pairs = zip(self.sectors, self.names, strict=True)
        return tuple(code if name == code else f"{name} ({code})" for code, name in pairs)

    @property
    def producers(self) -> NDArray[np.bool_]:
        """(n,) true for every sector but the labour union and the `foreign` ones."""
        others = {self.labour_union, *self.foreign}
        return np.array([code not in others for code in self.sectors])

    @property
    def imported(self) -> Imports:
        """`imports`, or zeros if they are not known."""
        return self.imports or Imports(np.zeros_like(self.input_share), np.zeros(len(self)))

    @property
    def domestic_sales(self) -> Array:
        """(n,) the Domar weights of what is made at home: all of it, unless imports are known."""
        inputs, consumption = self.imported
        leontief = np.eye(len(self)) - (self.input_share - inputs)
        return np.linalg.solve(leontief.T, self.consumption_share - consumption).astype(float)

    @property
    def import_content_by_product(self) -> Array:
        """(n,) each imported product's share of household spending, direct and through inputs."""
        inputs, consumption = self.imported
        return consumption + self.domestic_sales @ inputs

    @property
    def import_content(self) -> float:
        """The long-run rise in consumer prices for a unit rise in all import prices, in logs.

        Wages and percentage markups are held. It is NaN if imports are not known.
        """
        return np.nan if self.imports is None else float(self.import_content_by_product.sum())

    @property
    def labour_share(self) -> Array:
        """(n,) alpha = 1 - A 1: labour hired directly, and not through a union."""
        return np.maximum(1 - self.input_share.sum(axis=1), 0)

    @property
    def repricing_rate(self) -> Array:
        """(n,) theta = -log(1 - frequency), per month. It is infinite for a flexible price."""
        with np.errstate(divide="ignore"):
            return -np.log1p(-self.frequency)

    @cached_property
    def leontief_inverse(self) -> Array:
        """(n, n) Psi = (I - A)^-1, by [buyer, supplier]."""
        inverse = np.linalg.inv(np.eye(len(self)) - self.input_share).astype(float, copy=False)
        inverse.flags.writeable = False
        return inverse

    @property
    def domar_weight(self) -> Array:
        """(n,) lambda = Psi' beta: sales over GDP when prices equal costs."""
        return self.consumption_share @ self.leontief_inverse

    @property
    def customer_centrality(self) -> Array:
        """(n,) C_i = sum_j Psi_ij - 1: reliance on inputs, direct and indirect."""
        return self.leontief_inverse.sum(axis=1) - 1

    @property
    def supplier_centrality(self) -> Array:
        """(n,) S_j = sum_i Psi_ij / N, where N does not count a labour union."""
        return self.leontief_inverse.sum(axis=0) / max(self.producers.sum(), 1)

    @property
    def supplier_herfindahl(self) -> Array:
        """(n,) H_j = sum_i Psi_ij^2 / N, where N does not count a labour union."""
        return (self.leontief_inverse**2).sum(axis=0) / max(self.producers.sum(), 1)

    def adjusted_frequency(self, discount_rate: float = DISCOUNT_RATE) -> Array:
        """(n,) xi = sqrt(theta (rho + theta) (1 - a_ii) + rho^2 / 4) - rho / 2, per month.

        Args:
            discount_rate: rho, per month.
        """
        rate, half = self.repricing_rate, discount_rate / 2
        slope = rate * (discount_rate + rate) * (1 - np.diag(self.input_share))
        return np.sqrt(slope + half**2) - half

    def adjusted_duration(self, discount_rate: float = DISCOUNT_RATE) -> Array:
        """(n,) 1 / xi, in months: a price spell, stretched by the use of own output.

        Args:
            discount_rate: rho, per month.
        """
        return 1 / self.adjusted_frequency(discount_rate)

    def to_dataset(self) -> xr.Dataset:
        """The economy and its network measures, labelled."""
        return as_dataset(self)

    @classmethod
    def from_dataset(cls, dataset: xr.Dataset) -> Economy:
        """The economy in a `dataset` from `to_dataset`, such as a stored one."""
        return cls(**fields_of(dataset))


def _array(name: str, values: ArrayLike | None, shape: tuple[int, ...]) -> Array:
    """A read-only copy. One number stands for every sector's, and None for unknown."""
    try:
        array = np.array(np.nan if values is None else values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of numbers: {error}") from error
    if array.ndim == 0 and len(shape) == 1:
        array = np.full(shape, array)
    if array.shape != shape:
        raise InputError(f"With {shape[0]} sectors, {name} needs shape {shape}, not {array.shape}.")
    array.flags.writeable = False
    return array

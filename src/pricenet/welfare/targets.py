"""Each sector's target moments, with those that it lacks interpolated in frequency."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pricenet.economy import checks
from pricenet.economy.checks import Array
from pricenet.economy.economy import MOMENTS, NO_MARKS, Economy
from pricenet.errors import InputError
from pricenet.labels import Marks
from pricenet.welfare.gap import Moments
from pricenet.welfare.model import MenuCostModel


@dataclass(frozen=True, eq=False, init=False)
class Deciles:
    """Moments of price changes for any number of groups of sectors, by the groups' frequency.

    A sector's moments are linear in frequency between two groups, and flat beyond the ends.

    Attributes:
        frequency: each group's monthly probability of a price change. No two may be equal.
        sd: the standard deviation of its price changes, in logs.
        kurtosis: their kurtosis, which is 3 for a normal distribution.
        share_positive: the share of them that are rises.
        marks: which inputs are simulated or stand-ins.
    """

    frequency: Array
    sd: Array
    kurtosis: Array
    share_positive: Array
    marks: Marks

    def __init__(
        self,
        frequency: ArrayLike,
        sd: ArrayLike,
        kurtosis: ArrayLike,
        share_positive: ArrayLike,
        marks: Marks = NO_MARKS,
    ) -> None:
        columns = [np.array(c, float, ndmin=1) for c in (frequency, sd, kurtosis, share_positive)]
        if {column.shape for column in columns} != {(columns[0].size,)} or not columns[0].size:
            raise InputError("Deciles need four lists of one length, with at least one group.")
        groups = [f"group {row + 1}" for row in range(len(columns[0]))]
        for name, column in zip(Moments._fields, columns, strict=True):
            checks.refuse(groups, np.isnan(column), column, f"Every decile needs its {name}")
        checks.check_frequencies(groups, columns[0])
        checks.check_moments(groups, *columns[1:])
        _, order, counts = np.unique(columns[0], return_index=True, return_counts=True)
        if (counts > 1).any():
            raise InputError(f"Two deciles have the frequency {columns[0][order[counts > 1][0]]}.")
        for name, column in zip(Moments._fields, columns, strict=True):
            vars(self)[name] = column[order]
        vars(self)["marks"] = marks


MEDIAN_SECTOR = Moments(0.1595, 0.0740, 3.8871, 0.6170)
"""The medians of the US moments: Afrouzi, Bhattarai and Wu, Section 3.2.2."""

_PUBLISHED_SECTORS = (
    Moments(0.0929, 0.0823, 3.7597, 0.6117),  # computers and electronics, Figure A.6
    Moments(0.1307, 0.07399, 3.8574, 0.6337),  # rental and leasing, Figure A.5
    MEDIAN_SECTOR,
    Moments(0.2493, 0.0663, 4.8006, 0.5719),  # wood products, Figure A.4
)
_STAND_IN = "price-change moments interpolated between four published US values"
STAND_IN_DECILES = Deciles(*np.transpose(_PUBLISHED_SECTORS), marks=Marks(stand_ins=(_STAND_IN,)))  # type: ignore[misc]


class Targets(NamedTuple):
    """`values` and `interpolated` are (sector, moment). A flexible sector's `values` are NaN."""

    values: Array
    interpolated: NDArray[np.bool_]
    marks: Marks


def target_moments(economy: Economy, model: MenuCostModel, deciles: Deciles | None) -> Targets:
    """The economy's own moments where it has them, and those of the `deciles` elsewhere."""
    deciles = deciles or STAND_IN_DECILES
    sticky = economy.frequency < 1
    rate = economy.repricing_rate if model.convert_frequency else economy.frequency
    own = np.column_stack([rate, *(getattr(economy, name) for name in MOMENTS)])
    fill = [np.interp(economy.frequency, deciles.frequency, getattr(deciles, m)) for m in MOMENTS]
    interpolated = np.isnan(own) & sticky[:, None]
    values = np.where(interpolated, np.column_stack([rate, *fill]), own)
    values[~sticky] = np.nan
    if model.productivity_drift:
        share = values[:, -1]
        cause = "With productivity shocks, share_positive lies strictly between 0 and 1"
        checks.refuse(economy.sectors, (share <= 0) | (share >= 1), share, cause)
    used = (interpolated & model.targeted).any()
    return Targets(values, interpolated, economy.marks | (deciles.marks if used else NO_MARKS))

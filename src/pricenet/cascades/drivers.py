"""An episode: a sample, the observed series that drive the model through it, and its checks."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

import pandas as pd

from pricenet.cascades.scenario import PERSISTENCE
from pricenet.cascades.series import Window, months_of
from pricenet.errors import InputError
from pricenet.labels import Marks

MONEY, WAGES = "money", "wages"
VARIANTS = ("baseline", "no_network", "calvo", "surprise", "no_shock")
FURTHER_VARIANTS = ("first_buyers", "flexible")
MOST_DRIVERS = 8
"""The Shapley decomposition solves the episode once for each subset of the drivers."""


@dataclass(frozen=True, eq=False)
class Driver:
    """An observed series, whom it is about, and how it is shaped before the model gets it.

    Attributes:
        series: positive levels, on a monthly, quarterly or annual PeriodIndex.
        sectors: the codes whose price or productivity it is.
        bridge: a first and a last month. Their values and those between give way to a line.
        contract_months: the mean length of contracts. Each month one over this share of them
            renews at the series' price, and the driver is the mean price paid. Contracts start
            up to 20 years before the sample, as far back as the series goes without a gap.
        trend: growth to remove, in logs a year, such as that of productivity from a wage.
    """

    series: pd.Series
    sectors: Sequence[str] | None = None
    _: KW_ONLY
    bridge: Window | None = None
    contract_months: float = 1.0
    trend: float = 0.0


@dataclass(frozen=True, eq=False)
class Check:
    """A price index that the model is compared with, and never fitted to.

    Attributes:
        observed: the index, in levels.
        sectors: those whose prices it covers, at households' weights; by default all.
        excluding: sectors to leave out of those.
    """

    observed: pd.Series
    sectors: Sequence[str] | None = None
    excluding: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Episode:
    """What happened over a sample of months. Every series is in positive levels.

    Attributes:
        start: the first month, written as "2019-01".
        end: the last month.
        money: nominal GDP. If None, it grows at trend.
        wages: the wage, in place of `money`. It also sets the price of a labour union.
        prices: by name, nominal prices that are imposed on sectors; a union's is the wage.
        tfp: by name, productivity.
        observed: the consumer price index.
        checks: by name, other price indexes to compare with.
        baseline: whether firms foresee all drivers, or each month's come as a surprise.
        parts: "relative" measures an imposed price against money, and a sector whose driver is left
            out sets its own price. Under "nominal", a left-out price grows at trend.
        warm_up: months that the model lives through before `start`. It is at rest before those.
        base_year: when relative prices were as in the economy's table; by default, at rest.
        variants: further ones, out of "first_buyers" and "flexible".
        without: further variants by name, each with the drivers that it leaves out.
        persistence: the share that firms expect to be left a month later, of productivity and of
            imposed prices relative to money.
        windows: by name, a first and a last month over which errors are reported.
        peak_from: the first month in which to look for the peak of inflation.
        repricing_year: the year whose rise in repricing is reported; by default the peak's.
        observed_repricing_rise: that rise in micro data, as a share of prices a month.
        note: what a reader must know of how the episode was chosen. It is shown with the fit.
        marks: which inputs are simulated or stand-ins.
    """

    start: str
    end: str
    money: pd.Series | Driver | None = None
    wages: pd.Series | Driver | None = None
    prices: Mapping[str, Driver] = field(default_factory=dict)
    tfp: Mapping[str, Driver] = field(default_factory=dict)
    observed: pd.Series | None = None
    checks: Mapping[str, Check] = field(default_factory=dict)
    baseline: Literal["foresight", "surprise"] = "foresight"
    parts: Literal["relative", "nominal"] = "relative"
    warm_up: int = 0
    base_year: int | None = None
    variants: Sequence[str] = ()
    without: Mapping[str, Sequence[str]] = field(default_factory=dict)
    persistence: float = PERSISTENCE
    windows: Mapping[str, Window] = field(default_factory=dict)
    peak_from: str | None = None
    repricing_year: int | None = None
    observed_repricing_rise: float | None = None
    note: str = ""
    marks: Marks = field(default_factory=Marks)

    def __post_init__(self) -> None:
        if not len(self.months):
            raise InputError(f"The sample starts in {self.start}, after it ends in {self.end}.")
        if self.warm_up < 0:
            raise InputError(f"warm_up must be zero or more months, not {self.warm_up}.")
        self._check_drivers()
        self._check_variants()
        for name, window in self.windows.items():
            self.require_inside(window, f"windows.{name}")
        if self.peak_from is not None and pd.Period(self.peak_from, "M") not in self.months:
            raise InputError(f"peak_from: {self.peak_from} is outside the sample.")
        if self.repricing_year is not None and self.repricing_year not in self.months.year:
            raise InputError(f"repricing_year: {self.repricing_year} is outside the sample.")
        if self.base_year is not None and (self.span.year == self.base_year).sum() < 12:
            raise InputError(f"base_year: {self.base_year} is not wholly inside the sample.")

    @property
    def months(self) -> pd.PeriodIndex:
        """The sample."""
        return months_of((self.start, self.end))

    @property
    def span(self) -> pd.PeriodIndex:
        """The months that drivers must cover: one at rest, the warm-up and the sample."""
        return pd.period_range(self.months[0] - self.warm_up - 1, self.end)

    @property
    def anchor(self) -> dict[str, Driver]:
        """The driver, if any, that is the model's money."""
        given = {MONEY: self.money, WAGES: self.wages}
        return {
            name: series if isinstance(series, Driver) else Driver(series)
            for name, series in given.items()
            if series is not None
        }

    @property
    def drivers(self) -> dict[str, Driver]:
        """Of every kind, by name."""
        return {**self.anchor, **self.prices, **self.tfp}

    @property
    def names(self) -> list[str]:
        """Of the drivers."""
        return [*self.anchor, *self.prices, *self.tfp]

    def require_inside(self, window: Window, subject: str) -> None:
        """Refuse a `window` that is empty or leaves the sample. The message names `subject`."""
        months = months_of(window)
        if not len(months) or not months.isin(self.months).all():
            raise InputError(
                f"{subject}: {window[0]} to {window[1]} is not inside the sample, "
                f"{self.start} to {self.end}."
            )

    def _check_drivers(self) -> None:
        names = self.names
        if len(self.anchor) > 1:
            raise InputError("Give `money` or `wages`, not both: in the model they are one.")
        if not 1 <= len(names) <= MOST_DRIVERS:
            raise InputError(f"An episode takes 1 to {MOST_DRIVERS} drivers, not {len(names)}.")
        for name in {*self.prices, *self.tfp}:
            if name == MONEY or names.count(name) > 1:
                raise InputError(f"The driver name {name!r} is taken.")
        for name, driver in self.drivers.items():
            check_bridge(driver.bridge, self.span, f"The driver {name!r}")
            if not driver.contract_months >= 1:
                raise InputError(f"The driver {name!r} needs contract_months of at least 1.")

    def _check_variants(self) -> None:
        choices = {"baseline": ("foresight", "surprise"), "parts": ("relative", "nominal")}
        for key, known in choices.items():
            if getattr(self, key) not in known:
                raise InputError(f"{key} must be {' or '.join(known)}, not {getattr(self, key)!r}.")
        if unknown := set(self.variants) - set(FURTHER_VARIANTS):
            known_variants = " and ".join(FURTHER_VARIANTS)
            raise InputError(f"variants: there is no {min(unknown)!r}, only {known_variants}.")
        taken = {*VARIANTS, *self.variants, *["foresight"] * (self.baseline == "surprise")}
        for variant, left_out in self.without.items():
            if variant in taken:
                raise InputError(f"without.{variant}: that variant is built in. Rename yours.")
            if unknown := set(left_out) - set(self.names):
                raise InputError(
                    f"without.{variant}: there is no driver {min(unknown)!r}, "
                    f"only {', '.join(self.names)}."
                )


def check_bridge(bridge: Window | None, span: pd.PeriodIndex, subject: str) -> None:
    """Refuse a bridge without a month of the episode on each side to rest on."""
    if bridge is None:
        return
    months = months_of(bridge)
    if not len(months):
        raise InputError(f"{subject} has a bridge that starts in {bridge[0]}, after it ends.")
    if months[0] <= span[0] or months[-1] >= span[-1]:
        raise InputError(
            f"{subject} has a bridge from {bridge[0]} to {bridge[1]}, over the sample's "
            f"{'start' if months[0] <= span[0] else 'end'}. A bridge needs data on both sides: "
            f"keep it between {span[1]} and {span[-2]}."
        )

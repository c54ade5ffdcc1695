"""Config of an estimation's data, and of the model-free split of inflation."""

import re
from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_serializer, model_validator

from pricenet.config.base import Month, Name, Sample, Section, SectorCode

Transform = Literal[
    "log",
    "log_change",
    "percent_change",
    "cumulated_percent_change",
    "annual_percent",
    "percent",
    "none",
]
Guard = Literal["country", "scale", "means", "constant", "quarters", "yearly_rates", "seasons"]
SectoralTable = Literal["prices", "quantities", "nominal", "shares"]

US_DEFAULTS = ("rate", "hours", "population")

_BUNDLE = "bundled:bundle/us_monthly.csv"
_TAKEN = re.compile(
    r"rate|hours|population|inflation|(total_)?consumption|month|sector|parameter|truth|left_out"
    r"|.*_(trend|outcome|seasonal)"
)


def _series_name(name: str) -> str:
    if not (name.isascii() and name.isidentifier()):
        raise ValueError(f"{name!r} cannot name a series: use letters, digits and `_`")
    if _TAKEN.fullmatch(name):
        raise ValueError(f"the name {name!r} has its own meaning among the observables")
    return name


class Column(Section):
    """Where one series is."""

    file: str
    """Any file of monthly or quarterly series."""
    series: str | None = None
    """Its column or code, if the file has several."""
    sheet: str | None = None
    """The sheet of a workbook, or the object in an R file."""
    select: dict[str, str] = Field(default_factory=dict)
    """In a long file, the value of each other dimension, such as `{geo: AT}`."""


class Splice(Column):
    """Values that replace a series' own over a span: a newer file, or a shadow rate."""

    start: Month
    """The first month replaced."""
    end: Month | None = None
    """The last month replaced; by default the last that this file has."""
    rescale: bool = False
    """Scale these values to meet the series in the period before `start`, as after a rebasing."""
    stand_in: str | None = None
    """A phrase that marks every result, such as `a shadow rate in 2009-2015`."""


class Series(Column):
    """A series, and how it becomes an observable. A quarterly one averages its three months."""

    splice: list[Splice] = Field(default_factory=list)
    """Replacements over spans, applied in order."""
    interpolate: bool = False
    """Fill the gaps between values by a straight line, in logs if the series is a level."""
    transform: Transform | None = None
    """`log` or `log_change` of a level; `percent_change` on the period before, which becomes a
    log change, or `cumulated_percent_change`, a log level; `annual_percent` over 1200; `percent`
    over 100; or `none`. The rate's default is `annual_percent`; hours' and consumption's, `log`."""
    per_head: bool | None = None
    """Subtract log population. The default is true for hours and total consumption only."""
    remove: Literal["mean", "trend", "nothing"] | None = None
    """By default a log level loses its linear `trend`, and anything else its `mean`."""


class Simulation(Section):
    """Data drawn from the model, at the `truth` in a file or at a draw from the priors."""

    seed: int = Field(default=0, ge=0)
    """Seeds the truth and the shocks."""
    truth: str | None = None
    """A file with the columns `parameter` and `value`. By default the truth is drawn from the
    priors."""


class Categories(Section):
    """Sectors, and the tables of their prices and quantities."""

    sectors: str = "bundled:carvalho_lee_sectors.csv"
    """A file with `code`, `weight` and `stickiness` (the monthly probability of no change).
    Optional: `name`; `parent`, the US category that lends its stickiness; `stand_in`, a phrase
    that marks every result; and `price_series`, `quantity_series` and `nominal_series`."""
    categories: list[SectorCode] | None = Field(default=None, min_length=1)
    """The codes to keep; by default all."""
    layout: Literal["bea", "series"] = "bea"
    """BEA's tables are matched by `code`, or by `name` if they have no codes. With `series`,
    `sectors` names each sector's series, a blank means none, and no table has a default."""
    prices: str | None = "data:us/U20304-M_price_2026-04.csv"
    """A file of the sectors' price indexes."""
    quantities: str | None = "data:us/U20403-M_quantity_2026-04.csv"
    """A file of their real consumption. With `null`, it is `nominal` over `prices`."""
    nominal: str | None = "data:us/U20405-M_nominal_2026-04.csv"
    """A file of their spending in money."""
    sheets: dict[SectoralTable, str] = Field(default_factory=dict)
    """For a workbook or an R file, the sheet or object of each table."""
    select: dict[SectoralTable, dict[str, str]] = Field(default_factory=dict)
    """For a long file, each table's other dimensions, such as `{prices: {geo: AT}}`."""

    @model_validator(mode="before")
    @classmethod
    def _no_bea_defaults_for_series(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.get("layout") == "series":
            return dict.fromkeys(("prices", "quantities", "nominal")) | given
        return given


class Data(Categories):
    """The sectors and their series. `observables` or `simulate` replaces the series' sources."""

    weights: Literal["table", "sample"] = "table"
    """The sectors' weights: `table` takes those in `sectors`, and `sample` the sample's mean shares
    of `shares`, or else of `nominal`."""
    shares: str | None = None
    """A file of spending weights at any frequency, under the same names as the prices."""
    frequencies: str | None = None
    """A table of price items like `Database_Match_ELI_NIPA.xlsx`, whose weighted means replace
    `stickiness` and are marked as a stand-in."""
    transform: dict[Literal["prices", "quantities"], Transform] = Field(default_factory=dict)
    """As for a single series. The defaults are `{prices: log_change, quantities: log}`."""

    rate: Series | None = Series(file=_BUNDLE, series="FEDFUNDS")
    """The short interest rate; by default the US one, to 2022-09. `null` leaves it unobserved."""
    hours: Series | None = Series(file=_BUNDLE, series="AWHI")
    """Total hours worked; by default the US series, to 2022-09. `null` leaves them unobserved."""
    population: Series | None = Series(file=_BUNDLE, series="CNP16OV")
    """The population; by default the US one. A quarterly or annual one is interpolated. With
    `null`, nothing is put per head."""
    total_consumption: Series | None = None
    """Real consumption in total, for a country that has none by sector."""
    series: dict[Annotated[str, AfterValidator(_series_name)], Series] = Field(default_factory=dict)
    """Further series that a specification observes, each with its `transform`."""
    seasonally_adjust: list[str] = Field(default_factory=list)
    """The observables, such as `inflation`, that lose a fixed effect for each calendar month."""

    observables: str | None = None
    """A file of finished series, in place of the sources, in logs and monthly fractions: `month`,
    `rate`, `hours`, `inflation_CODE`, `consumption_CODE` and optionally `total_consumption`; or
    Dynare's `i`, `h`, `pi1`, `c1`, ..."""
    detrend: bool = False
    """Remove the means and trends that `observables` still have."""
    simulate: Simulation | None = None
    """Draw the data from the model."""
    allow_missing: bool = False
    """Treat gaps, ragged ends and absent columns of `observables` as missing, not as errors."""
    leave_out: list[Sample] = Field(default_factory=list)
    """Spans that the estimation treats as missing."""
    accept: list[Guard] = Field(default_factory=list)
    """Guards to switch off, once you have seen that the data are right. They look for US series
    beside another `country`'s sectors, a wrong `scale`, `means` or trends left in, a `constant`
    series, repeated `quarters`, `yearly_rates` given as monthly ones, and `seasons`."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.observables and self.simulate:
            raise ValueError("give `observables` or `simulate`, not both")
        spending = self.shares or self.nominal
        if self.weights == "sample" and (self.observables or self.simulate or not spending):
            raise ValueError("`weights: sample` needs nominal spending, which this source lacks")
        if self.shares and self.weights != "sample":
            raise ValueError("`shares` is used only with `weights: sample`")
        indexes = self.prices and self.transform.get("prices", "log_change") == "log_change"
        if self.nominal and not self.quantities and not indexes:
            raise ValueError("deflating `nominal` needs `prices` as indexes")
        for name, series in self.series.items():
            if series.transform is None:
                raise ValueError(f"`series.{name}` needs a `transform`, such as `log_change`")
        return self

    @model_serializer(mode="wrap")
    def _keep_defaults_unstated(self, serialise: Callable[[Self], dict[str, Any]]) -> Any:
        # A job must still see which US series the user chose, and which came by default.
        unstated = set(US_DEFAULTS) - self.model_fields_set
        return {key: value for key, value in serialise(self).items() if key not in unstated}

    def single_series(self) -> dict[str, Series]:
        """The series that are read one by one, by name, population among them."""
        if self.simulate:
            return {}
        named = {name: getattr(self, name) for name in (*US_DEFAULTS, "total_consumption")}
        if self.observables:
            named = {name: named[name] for name in named if name in self.model_fields_set}
            named |= {"rate": None, "hours": None}
        return {name: series for name, series in (named | self.series).items() if series}

    def files(self) -> dict[str, str]:
        """The files that this source reads, by key."""
        files = {"sectors": self.sectors, "frequencies": self.frequencies}
        if self.simulate:
            files["truth"] = self.simulate.truth
        elif self.observables:
            files["observables"] = self.observables
        else:
            files |= {"prices": self.prices, "quantities": self.quantities, "shares": self.shares}
            if (self.weights == "sample" and not self.shares) or not self.quantities:
                files["nominal"] = self.nominal
        for name, series in self.single_series().items():
            parts: list[Column] = [series, *series.splice]
            files |= {self.file_key(name, k): part.file for k, part in enumerate(parts)}
        return {key: file for key, file in files.items() if file}

    def file_key(self, name: str, splice: int = 0) -> str:
        """The key in `files` of a single series, or of its splices from 1."""
        key = f"series_{name}" if name in self.series else name
        return f"splice_{splice}_{key}" if splice else key


class PublishedSplit(Section):
    """Someone else's split of 12-month inflation, in percentage points, to show beside ours."""

    file: str
    """A file of monthly series."""
    name: str
    """Whose it is, for the figure."""
    columns: dict[Literal["supply", "demand", "ambiguous"], str] = Field(min_length=1)
    """Each part's column."""


class Split(Categories):
    """Inflation split into supply and demand by the signs of price and quantity surprises."""

    lags: int = Field(default=12, ge=1, le=60)
    """Months of log price and log quantity in each regression."""
    window: int = Field(default=120, ge=12, le=12_000)
    """Each month's surprises come from a regression on this many months, ending with it."""
    show_from: Month = "2019-01"
    """The figure's first month."""
    estimation: Name | None = None
    """An estimation whose historical decomposition is shown beside the split."""
    published: PublishedSplit | None = None
    """Someone else's split of 12-month inflation, in percentage points, to show beside this one."""

    @model_validator(mode="after")
    def _enough(self) -> Self:
        if not (self.prices and self.nominal):
            raise ValueError("a split needs `prices`, and `nominal` spending for its weights")
        if self.window < (least := 2 * (2 * self.lags + 1)):
            raise ValueError(f"with {self.lags} lags, `window` must be at least {least} months")
        return self

    def files(self) -> dict[str, str]:
        """The files that the split reads, by key."""
        keys = ("sectors", "prices", "quantities", "nominal")
        return {key: getattr(self, key) for key in keys if getattr(self, key)}


class SplitSections(Section):
    """The top-level keys of the model-free split."""

    splits: dict[Name, Split] = Field(default_factory=dict)
    """Splits of inflation into supply and demand, by name."""

"""Config of episodes: their series, drivers, checks and estimation."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from pricenet.config.base import Month, Name, Sample, Section, SectorCode
from pricenet.config.cascades_model import Numerics, Parameters, Share
from pricenet.config.economies import Codes

NEVER_FITTED = (
    *("checks", "variants", "without", "windows", "moment_factors", "note", "parts"),
    *("peak_from", "repricing_year", "observed_repricing_rise"),
)
"""Keys that a posterior does not depend on."""


class Series(Section):
    """Positive levels in a file, perhaps combined with others: (this + plus) x times / over.

    Each other is a series of its own, or the name of a column of the same file.
    """

    file: str
    """A file of positive levels, monthly, quarterly or annual. A bare path may stand for the whole
    series."""
    column: str | None = None
    """The series' name or code, if the file has several."""
    sheet: str | None = None
    """The file's sheet, if it is a workbook."""
    select: dict[str, SectorCode] | None = None
    """By dimension, the codes that pick the series from an SDMX or other long file."""
    plus: "list[Series] | None" = None
    """One or more series to add. The result is (this + `plus`) x `times` / `over`, and each of
    those may be just the name of a column of the same file."""
    times: "Series | None" = None
    """A series to multiply by."""
    over: "Series | None" = None
    """A series to divide by, such as an exchange rate."""

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, value: Any) -> Any:
        value = {"file": value} if isinstance(value, str) else value
        if not isinstance(value, dict):
            return value
        same = {key: value[key] for key in ("file", "sheet", "select") if key in value}

        def in_full(other: Any) -> Any:
            other = {"column": other} if isinstance(other, str) else other
            return same | other if isinstance(other, dict) and "file" not in other else other

        others = {key: in_full(value[key]) for key in ("times", "over") if key in value}
        if (plus := value.get("plus")) is not None:
            others["plus"] = list(map(in_full, plus if isinstance(plus, list) else [plus]))
        return value | others


class Shaped(Series):
    """A series, and how it is shaped before the model gets it."""

    bridge: Sample | None = None
    """Months whose values are replaced by a straight line in logs."""
    contract_months: float = Field(default=1.0, ge=1)
    """The mean length of contracts, in months: each month, one over this share renews at the
    series' price."""
    trend: float = Field(default=0.0, ge=-0.2, le=0.2)
    """Growth to remove, in logs a year: 0.01 is about 1%."""


class Driver(Shaped):
    """A shaped series, and the sectors that it is about."""

    sectors: Codes | None = None
    """The sectors that it is about. A price needs them. Productivity is by default that of all but
    a labour union."""


class Check(Series):
    """A price index that the model is compared with, and never fitted to."""

    sectors: Codes | None = None
    """The sectors whose prices it covers, at households' weights; by default all."""
    excluding: Codes | None = None
    """Sectors to leave out of those."""


class Prior(Section):
    """What differs from a scalar's usual prior. Naming another family starts afresh."""

    family: str | None = None
    """`normal`, `beta`, `gamma`, `inverse_gamma`, `inverse_gamma_1` or `uniform`."""
    mean: float | None = None
    """The mean, in the scalar's units, before the prior is cut to its bounds."""
    sd: float | None = None
    """The standard deviation, before the prior is cut to its bounds."""
    lower: float | None = None
    """The least value."""
    upper: float | None = None
    """The greatest value."""


class Estimation(Section):
    """Which of an episode's scalars are estimated, and on which months."""

    training: Sample
    """The only months whose observed inflation is fitted."""
    free: list[Name] = Field(min_length=1, max_length=6)
    """What is estimated: drivers by name, for their `contract_months`; `input_elasticity`;
    `consumption_elasticity`."""
    priors: dict[Name, Prior] = Field(default_factory=dict)
    """Changes to the priors of what is `free`, and of `error_sd` (in logs), `error_persistence` and
    `error_overlap`. Naming another family starts afresh. The usual priors are gamma with mean 12
    and sd 6, cut to 1 to 48, for contracts; gamma with mean and sd 0.003 for `error_sd`; and
    uniform on 0 to 1 for the rest (to 0.999 for `error_persistence`)."""
    ensembles: int = Field(default=4, ge=2, le=32)
    """Separate ensembles of walkers, across which R-hat is measured."""
    steps: int = Field(default=600, ge=40)
    """The steps that each ensemble makes, after half as many to warm up. It keeps every tenth."""
    seed: int = Field(default=0, ge=0)
    """The sampler's seed."""


class Episode(Section):
    """Observed series that drive the cascades model through a sample."""

    economy: Name
    """An entry of `economies`."""
    counterfactual: Name = "baseline"
    """An entry of `counterfactuals`, whose steps are applied to the economy first."""
    sample: Sample
    """The months of the result."""
    warm_up: int = Field(default=0, ge=0, le=600)
    """Months that the model lives through before the sample. It is at rest before those."""
    base_year: int | None = None
    """The year in which relative prices were as in the economy's table; by default, the month at
    rest."""
    money: Shaped | None = None
    """Nominal GDP. Without it or `wages`, money grows at trend."""
    wages: Shaped | None = None
    """The wage, in place of `money`. It also sets the price of a labour union."""
    prices: dict[Name, Driver] = Field(default_factory=dict)
    """By name, nominal prices to impose on sectors."""
    tfp: dict[Name, Driver] = Field(default_factory=dict)
    """By name, sectors' productivity."""
    observed: Series | None = None
    """The consumer price index."""
    checks: dict[Name, Check] = Field(default_factory=dict)
    """By name, other price indexes to compare with."""
    estimate: Estimation | None = None
    """Estimates scalars, and gives the episode and its parts bands."""
    baseline: Literal["foresight", "surprise"] = "foresight"
    """Whether firms foresee all drivers, or each month's come as a surprise."""
    parts: Literal["relative", "nominal"] = "relative"
    """Whether a price's part is measured against money, or against trend inflation."""
    variants: list[Literal["first_buyers", "flexible"]] = Field(default_factory=list)
    """Further variants of the model. In `first_buyers`, commodities reach their direct buyers and
    stop. In `flexible`, every producer's price is flexible."""
    without: dict[Name, list[Name]] = Field(default_factory=dict)
    """Further variants by name, each with the drivers that it leaves out."""
    persistence: Share = 0.9
    """The share that firms expect to be left a month later, of productivity and of imposed prices
    relative to money."""
    windows: dict[Name, Sample] = Field(default_factory=dict)
    """By name, months over which errors are reported. The report leads with the first."""
    peak_from: Month | None = None
    """The first month in which the peak is sought."""
    repricing_year: int | None = None
    """The year whose rise in repricing is reported; by default the peak's."""
    observed_repricing_rise: Annotated[float, Field(ge=-1, le=1)] | None = None
    """The rise in repricing in micro data for that year, as a share of prices a month."""
    moment_factors: list[Annotated[float, Field(gt=0, le=10)]] = [0.7, 1.3]  # noqa: RUF012
    """The baseline is rerun with the rate of repricing, and then `sd`, times each of these.
    Unless the list is empty, it is also rerun with one frequency for all sticky producers."""
    simulated: bool = False
    """Marks the drivers as made up, in the result and its figures."""
    in_default_run: bool = True
    """If false, the episode is built only when it is asked for as a target."""
    note: str = ""
    """What a reader must know of how the episode was chosen. It is shown with the fit."""
    parameters: Parameters | None = None
    """Overrides `cascades.parameters`."""
    numerics: Numerics | None = None
    """Overrides `cascades.numerics`."""

    @model_validator(mode="after")
    def _can_be_estimated(self) -> Self:
        if self.estimate is None:
            return self
        training, sample = self.estimate.training, self.sample
        if self.observed is None:
            raise ValueError("`estimate` needs `observed`, the price index to fit")
        if training.start < sample.start or training.end > sample.end:
            raise ValueError(
                f"estimate.training: {training.start} to {training.end} is not inside the sample, "
                f"{sample.start} to {sample.end}"
            )
        return self

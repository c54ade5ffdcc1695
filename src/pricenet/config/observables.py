"""Config of an estimation's data."""

from typing import Literal, Self

from pydantic import Field, model_validator

from pricenet.config.base import Sample, Section, SectorCode

_BUNDLE = "bundled:bundle/us_monthly.csv"


class Series(Section):
    """A monthly series: a file, and the column in it if it has several."""

    file: str
    series: str | None = None


class Simulation(Section):
    """Data drawn from the model, at the `truth` in a file or at a draw from the paper's priors."""

    seed: int = Field(default=0, ge=0)
    truth: str | None = None


class Data(Section):
    """The sectors and their series. `observables` or `simulate` replaces the series' sources."""

    sectors: str = "bundled:carvalho_lee_sectors.csv"
    categories: list[SectorCode] | None = Field(default=None, min_length=1)
    weights: Literal["table", "sample"] = "table"
    frequencies: str | None = None

    layout: Literal["bea", "series"] = "bea"
    prices: str = "data:us/U20304-M_price_2026-04.csv"
    quantities: str | None = "data:us/U20403-M_quantity_2026-04.csv"
    nominal: str = "data:us/U20405-M_nominal_2026-04.csv"
    sheets: dict[Literal["prices", "quantities", "nominal"], str] = Field(default_factory=dict)
    rate: Series = Series(file=_BUNDLE, series="FEDFUNDS")
    hours: Series = Series(file=_BUNDLE, series="AWHI")
    population: Series = Series(file=_BUNDLE, series="CNP16OV")

    observables: str | None = None
    simulate: Simulation | None = None
    allow_missing: bool = False
    leave_out: list[Sample] = Field(default_factory=list)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.observables and self.simulate:
            raise ValueError("give `observables` or `simulate`, not both")
        if self.weights == "sample" and (self.observables or self.simulate):
            raise ValueError("`weights: sample` needs nominal spending, which this source lacks")
        return self

    def files(self) -> dict[str, str]:
        """The files that this source reads, by key."""
        files = {"sectors": self.sectors, "frequencies": self.frequencies}
        if self.simulate:
            files["truth"] = self.simulate.truth
        elif self.observables:
            files["observables"] = self.observables
        else:
            files |= {"prices": self.prices, "quantities": self.quantities}
            files |= {key: getattr(self, key).file for key in ("rate", "hours", "population")}
            if self.weights == "sample" or not self.quantities:
                files["nominal"] = self.nominal
        return {key: file for key, file in files.items() if file}

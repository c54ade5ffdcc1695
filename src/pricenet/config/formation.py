"""Config of the endogenous-network model, and of the local projections that test it."""

from typing import Self

from pydantic import Field, PositiveFloat, model_validator

from pricenet.config.base import Name, Section


class Calibration(Section):
    """The arguments of `pricenet.formation.calibrate`."""

    margin: float = Field(default=0.2, gt=0)
    markup: float = Field(default=1.2, gt=0)
    min_share: float = Field(default=0.0, ge=0, lt=1)
    convert_frequency: bool = True
    discount: float = Field(default=0.99, gt=0, le=1)
    productivity_persistence: float = Field(default=0.86, ge=0, lt=1)
    money_persistence: float = Field(default=0.8, ge=0, lt=1)
    years: int = Field(default=50, ge=2, le=200)
    seed: int = Field(default=0, ge=0)


class Formation(Calibration):
    """`markups` names a file for an economy. The default run leaves out what is in `skip`."""

    margins: list[PositiveFloat] = Field(default=[0.05, 0.1, 0.2, 0.4, 0.8], max_length=50)
    markups: dict[Name, str] = Field(default_factory=dict)
    skip: list[Name] = Field(default_factory=list)


class Projection(Section):
    """A panel, from exactly one of `use`, `links` and `simulate`."""

    use: str | None = None
    """For sectors' input intensity: a BEA-BLS production account, or BEA's use tables by year."""
    links: str | None = None
    """For firms' suppliers: a table with the columns `buyer`, `supplier` and `year`."""
    simulate: bool = False
    """Simulated firms, whose true response is known."""
    start: int | None = None
    """The first year of the panel to use."""
    shocks: str | None = None
    """A table with `year`, `productivity` or `money` or both, and any of the controls `gdp`,
    `tfp` and `interest_rate`. Positive shocks are expansions. The default is the US series."""
    utilisation_adjusted: bool = True
    """Whether the US productivity series is Fernald's adjusted one, or the unadjusted one."""
    horizon: int = Field(default=5, ge=0, le=30)
    """The last horizon, in years."""
    outcome_lags: int | None = Field(default=None, ge=0, le=30)
    """Lags of the outcome: by default 1 for sectors and 4 for firms."""
    bandwidth: int = Field(default=0, ge=0, le=30)
    """Lags in Driscoll and Kraay's standard errors. With 0 they are clustered by year."""

    @model_validator(mode="after")
    def _one_panel(self) -> Self:
        if bool(self.use) + bool(self.links) + self.simulate != 1:
            raise ValueError("give exactly one of `use`, `links` and `simulate: true`")
        if self.simulate and self.shocks:
            raise ValueError("`shocks` does not go with `simulate`, which draws its own")
        return self

    def files(self) -> dict[str, str]:
        """The files to read. Without `shocks`, they include the public series of shocks."""
        if self.simulate:
            return {}
        public = {
            "productivity": "data:us/quarterly_tfp.xlsx",
            "money": "data:us/RR_monetary_shock_monthly.txt",
            "interest_rate": "bundled:bundle/us_monthly.csv",
        }
        panel = {"use": self.use} if self.use else {"links": str(self.links)}
        return panel | ({"shocks": self.shocks} if self.shocks else public)


class FormationSections(Section):
    """The top-level keys of this stage."""

    formation: Formation = Field(default_factory=Formation.model_construct)
    projections: dict[Name, Projection] = Field(default_factory=dict)

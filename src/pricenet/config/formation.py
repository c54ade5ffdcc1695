"""Config of the endogenous-network model, and of the local projections that test it."""

from typing import Self

from pydantic import Field, PositiveFloat, model_validator

from pricenet.config.base import Name, Section
from pricenet.config.economies import EconomiesSections


class Calibration(Section):
    """The arguments of `pricenet.formation.calibrate`."""

    margin: float = Field(default=0.2, gt=0)
    """The mean change in a supplier's price over the wage that makes or breaks a link, in logs."""
    present_margin: float | None = Field(default=None, gt=0)
    """A separate mean for the links that exist. The larger it is, the harder they are to break."""
    markup: float = Field(default=1.2, gt=0)
    """Price over cost, in every sector."""
    min_share: float = Field(default=0.0, ge=0, lt=1)
    """Input shares below this count as labour, and their links as absent."""
    convert_frequency: bool = True
    """Whether monthly frequencies are compounded to annual ones, or read as annual."""
    discount: float = Field(default=0.99, gt=0, le=1)
    """The annual discount factor."""
    productivity_persistence: float = Field(default=0.86, ge=0, lt=1)
    """The annual persistence of the level of productivity."""
    money_persistence: float = Field(default=0.8, ge=0, lt=1)
    """The annual persistence of money's growth."""
    years: int = Field(default=50, ge=2, le=200)
    """The length of a transition, in years. Prices are flexible in the last."""
    seed: int = Field(default=0, ge=0)
    """The seed of the margins' draws."""


class Formation(Calibration):
    """The calibration, and what differs by economy."""

    margins: list[PositiveFloat] = Field(default=[0.05, 0.1, 0.2, 0.4, 0.8], max_length=50)
    """Values of `margin` at which the headline results are repeated. A fitted economy gets the
    same multiples of its own mean."""
    fit_margins: list[Name] = Field(default_factory=list)
    """Economies whose margins are fitted to Ghassibe's Figure 6b. Their results say so."""
    markups: dict[Name, str] = Field(default_factory=dict)
    """By economy, a table with the columns `sector` and `markup` (price over cost)."""
    skip: list[Name] = Field(default_factory=list)
    """Economies and counterfactuals that the default run leaves out."""

    def for_economy(self, economy: str) -> dict[str, object]:
        """What one economy's result depends on, besides its files."""
        calibration = self.model_dump(include=set(Calibration.model_fields))
        return calibration | {"margins": self.margins, "fit": economy in self.fit_margins}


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
    """Firms that choose their suppliers."""
    projections: dict[Name, Projection] = Field(default_factory=dict)
    """Panels for local projections, by name. Each has exactly one of `use`, `links` and
    `simulate`."""

    @model_validator(mode="after")
    def _formation_names_exist(self) -> Self:
        if isinstance(self, EconomiesSections):
            for key, known in (
                ("markups", [*self.economies]),
                ("fit_margins", [*self.economies]),
                ("skip", [*self.economies, *self.counterfactuals]),
            ):
                if unknown := [name for name in getattr(self.formation, key) if name not in known]:
                    raise ValueError(
                        f"formation.{key}: there is no {unknown[0]!r}, only {', '.join(known)}"
                    )
        return self

"""Config of the Calvo model's sufficient statistics."""

import math
from typing import Self

from pydantic import Field, model_validator

from pricenet.config.base import Name, Section, SectorCode
from pricenet.config.economies import Codes, EconomiesSections
from pricenet.limits import MAX_MONTHS


class Experiment(Section):
    """Which shocks the policies answer in one economy."""

    sectors: Codes | None = None
    """The shocked sectors. By default, a flexible and a sticky central supplier."""
    price_index: dict[SectorCode, float] | None = None
    """Weights by sector code of an index to stabilise, besides the CPI."""


class CalvoSettings(Section):
    """What every Calvo result depends on."""

    months: int = Field(default=120, ge=1, le=MAX_MONTHS)
    """The length of stored paths, in months. No summary statistic depends on it."""
    discount_rate: float = Field(default=-math.log(0.96) / 12, gt=0, le=1)
    """Households' discount rate, rho, per month. The default is 4% a year."""
    frisch_elasticity: float | None = Field(default=None, gt=0)
    """The Frisch elasticity of labour supply; infinite by default. The expansions always take it as
    infinite."""
    shock_duration: float = Field(default=6, gt=0)
    """The mean life of a sectoral shock, in months."""
    exact_sectors: int = Field(default=5, ge=0)
    """How many sectors get exact sensitivities."""
    finite_frisch: float = Field(default=2, gt=0)
    """The Frisch elasticity of the regime `finite_frisch`."""
    taylor_response: float = Field(default=1.5, gt=1)
    """The interest rate's response to inflation in the regime `taylor`."""
    taylor_duration: float = Field(default=6, gt=0)
    """The mean life in months of the rate cut in the regime `taylor`. The cut sums to one unit."""


class Calvo(CalvoSettings):
    """The settings, and what differs by economy or counterfactual."""

    experiments: dict[Name, Experiment] = Field(default_factory=dict)
    """By economy, the sectoral shocks that the policies answer."""
    figures_for: list[Name] = Field(default_factory=lambda: ["baseline"])
    """The counterfactuals that get the sectoral figures and tables."""

    def for_economy(self, economy: str) -> dict[str, object]:
        """One economy's slice."""
        shared = self.model_dump(include=set(CalvoSettings.model_fields))
        return shared | {"experiment": self.experiments.get(economy, Experiment())}


class CalvoSections(Section):
    """The top-level keys of this stage."""

    calvo: Calvo = Calvo()
    """Inflation and GDP under Calvo pricing."""

    @model_validator(mode="after")
    def _calvo_names_exist(self) -> Self:
        if isinstance(self, EconomiesSections):
            for key, section, known in (
                ("experiments", "economies", self.economies),
                ("figures_for", "counterfactuals", ["baseline", *self.counterfactuals]),
            ):
                if unknown := set(getattr(self.calvo, key)).difference(known):
                    raise ValueError(f"calvo.{key}: {min(unknown)!r} is not among the {section}")
        return self

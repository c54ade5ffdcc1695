"""Config of the FAVAR, and of the speeds of response that the DSGE implies."""

from typing import Self

from pydantic import Field, model_validator

from pricenet.config.base import Name, Section
from pricenet.config.estimation import EstimationSections
from pricenet.limits import MAX_MONTHS


class Favar(Section):
    """The factor model."""

    factors: int = Field(default=5, ge=0, le=100)
    """The number of factors, besides the interest rate. K sectors give 2K + 1 series: allow three
    for each factor."""
    lags: int = Field(default=13, ge=1, le=120)
    """The lags of each autoregression, in months."""


class SimulatedSample(Section):
    """Data drawn from an estimation's model, at `parameters` or at the paper's section 5.1.1."""

    estimation: Name
    """The estimation whose model is simulated."""
    parameters: str | None = None
    """A table with the columns `parameter` and `value`. By default, the values are those of
    Carvalho and Lee's section 5.1.1."""
    months: int = Field(default=10_000, ge=2, le=MAX_MONTHS)
    """The length of the sample, in months."""
    seed: int = Field(default=0, ge=0)
    """The seed of the shocks."""


class Evidence(Section):
    """What the default run builds. Any other estimation can be asked for as a target."""

    favar: Favar = Favar()
    """The factor model's settings, for every sample."""
    observed: list[Name] = Field(default_factory=list)
    """The estimations whose data get a FAVAR."""
    simulations: dict[Name, SimulatedSample] = Field(default_factory=dict)
    """Simulated samples that get a FAVAR, by name."""
    ingredients: list[Name] = Field(default_factory=list)
    """The estimations whose model is taken apart."""


class EvidenceSections(EstimationSections):
    """The top-level keys of this stage."""

    evidence: Evidence = Evidence()
    """How fast sectoral prices respond."""

    @model_validator(mode="after")
    def _evidence_names_estimations(self) -> Self:
        asked = self.evidence
        uses = {"observed": asked.observed, "ingredients": asked.ingredients}
        for name, simulation in asked.simulations.items():
            if name in self.estimations:
                raise ValueError(f"evidence.simulations.{name}: an estimation has this name too")
            uses[f"simulations.{name}.estimation"] = [simulation.estimation]
        for key, names in uses.items():
            if unknown := [name for name in names if name not in self.estimations]:
                raise ValueError(
                    f"evidence.{key}: `estimations` has no {unknown[0]!r}, "
                    f"only {', '.join(self.estimations)}"
                )
        return self

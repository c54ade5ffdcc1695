"""Config of estimations. The defaults are Carvalho and Lee's 15-sector estimation."""

from typing import Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from pricenet.config.base import Name, Sample, Section
from pricenet.config.observables import Data
from pricenet.config.observables import Series as Series
from pricenet.config.observables import Simulation as Simulation
from pricenet.config.priors import PriorChange, check_changes, trial_declaration

_BUILT_IN = ("paper", "extended")


class Network(Section):
    """Input shares from one of the `economies`: through BEA's `bridge`, or sector for sector."""

    economy: Name
    """The economy whose flows are used."""
    bridge: str | None = None
    """The file of BEA's bridge from consumption categories to commodities."""
    year: int = 2012
    """The bridge's year."""
    least_consumer_share: float = Field(default=0.1, ge=0, le=1)
    """An industry that sells less of its output to households passes on its costs at once."""


class Calibration(Section):
    """The specification, and what is not estimated unless `priors` gives it a prior."""

    specification: str = "paper"
    """`paper`, `extended`, or a Python file of your own."""
    intermediate_share: float = Field(default=0.7, ge=0, lt=1)
    """The share of inputs in every sector's cost, delta. 0 removes the network."""
    network: Network | None = None
    """A measured network, in place of the single share. Its economy has the estimation's sectors,
    unless there is a `bridge`."""
    discount: float = Field(default=0.9967, gt=0, lt=1)
    """The monthly discount factor, beta."""
    inverse_frisch: float = Field(default=2.0, ge=0)
    """The inverse Frisch elasticity, varphi."""
    variety_elasticity: float = Field(default=6.0, gt=1)
    """The elasticity of substitution within a sector, theta."""
    sector_elasticity: float = Field(default=2.0, ge=0)
    """The elasticity across sectors, eta. `extended` estimates one for each sector instead."""
    segmented_labour: bool = True
    """Whether each sector has its own labour market."""
    firm_specific_labour: bool = False
    """Whether each firm's wage rises with its own hours."""

    @model_validator(mode="after")
    def _known_specification(self) -> Self:
        if self.specification not in _BUILT_IN and not self.specification.endswith(".py"):
            raise ValueError(
                f"the specification {self.specification!r} is neither paper nor extended, nor the "
                "name of a Python file"
            )
        if self.specification == "extended" and self.sector_elasticity != 2:
            raise ValueError(
                "`extended` has no `sector_elasticity`: set `priors: {eta: {fixed: ...}}` instead"
            )
        return self

    def files(self) -> dict[str, str]:
        """The user's own specification, if there is one."""
        return {} if self.specification in _BUILT_IN else {"specification": self.specification}


class Search(Section):
    """The search for the posterior's modes."""

    starts: int = Field(default=8, ge=1, le=1000)
    """Draws from the prior to climb from."""
    seed: int = Field(default=0, ge=0)
    """The seed of those draws."""


class Sampler(Section):
    """Each run makes at least `draws` draws, and up to `max_draws` to meet `r_hat` and `ess`."""

    runs: int = Field(default=4, ge=2, le=256)
    """Independent runs, each a job of its own."""
    warmup: int = Field(default=400, ge=20, le=1_000_000)
    """Steps of tuning, which are discarded."""
    draws: int = Field(default=1000, ge=20, le=1_000_000)
    """The least draws a run."""
    max_draws: int = Field(default=10_000, ge=20, le=1_000_000)
    """The most draws a run."""
    r_hat: float = Field(default=1.01, gt=1)
    """Every parameter's R-hat must be below this."""
    ess: float = Field(default=1000, ge=0)
    """Every parameter's bulk and tail effective sample sizes must be above this."""
    seed: int = Field(default=0, ge=0)
    """The runs' seed."""
    checkpoint_seconds: float = Field(default=20, ge=0)
    """The seconds between the saves of a run's state."""


class Estimation(Section):
    """From data files to a posterior of the multi-sector DSGE."""

    sample: Sample = Sample(start="1983-01", end="2008-12")
    """The months of data to estimate on."""
    data: Data = Data()
    """The sectors and their series. The defaults are Carvalho and Lee's 15 US categories."""
    model: Calibration = Calibration()
    """The specification, and what is calibrated."""
    measurement_error: dict[str, float] = Field(default_factory=dict)
    """Standard deviations of independent errors, by observable, such as `hours`. They are in the
    observable's units: logs, and per month for rates."""
    priors: dict[str, PriorChange] = Field(default_factory=dict)
    """Changes by parameter, such as `phi_pi`, or by one sector's, such as `sigma_supply[MOT]`.
    Naming another family starts afresh. A calibrated parameter that gets a prior is estimated."""
    search: Search = Search()
    """The search for the posterior's modes."""
    sampler: Sampler = Sampler()
    """Each run makes at least `draws` draws, and up to `max_draws` to meet `r_hat` and `ess`."""
    in_default_run: bool = True
    """Whether the default run builds it. It is always a target."""

    @field_validator("measurement_error")
    @classmethod
    def _errors_fit(cls, errors: dict[str, float], known: ValidationInfo) -> dict[str, float]:
        for series, sd in errors.items():
            if sd < 0:
                raise ValueError(f"`{series}` is a standard deviation, and cannot be {sd}")
        if errors and (model := known.data.get("model")) and not model.files():
            observed = trial_declaration(model.specification, {}).observables
            if unknown := [series for series in errors if series not in observed]:
                raise ValueError(f"`{unknown[0]}` is none of the series {', '.join(observed)}")
        return errors

    @field_validator("priors")
    @classmethod
    def _priors_exist(
        cls, changes: dict[str, PriorChange], known: ValidationInfo
    ) -> dict[str, PriorChange]:
        # A user's own specification is code, which only the estimation's jobs run.
        if changes and (model := known.data.get("model")) and not model.files():
            check_changes(model.specification, changes)
        return changes


class EstimationSections(Section):
    """The top-level keys of this stage."""

    estimations: dict[Name, Estimation] = Field(default_factory=dict)
    """Estimations of the multi-sector DSGE, by name."""

"""Config of estimations. The defaults are Carvalho and Lee's 15-sector estimation."""

import math
from typing import Any, Literal

import numpy as np
from pydantic import Field, field_validator

from pricenet.config.base import Name, Sample, Section
from pricenet.config.observables import Data
from pricenet.config.observables import Series as Series
from pricenet.config.observables import Simulation as Simulation
from pricenet.inference.priors import Prior, prior

_PERSISTENCE = {"family": "beta", "mean": 0.7, "sd": 0.1}
PAPER_PRIORS: dict[str, dict[str, Any]] = {
    "phi_pi": {"family": "normal", "mean": 1.5, "sd": 0.25},
    "phi_c": {"family": "normal", "mean": 0.5 / 12, "sd": 0.05, "lower": 0},
    **{f"rho_{shock}": _PERSISTENCE for shock in ("mu", "gamma", "a", "supply", "demand")},
    "sigma_mu": {"family": "inverse_gamma", "mean": 0.00125, "sd": 0.00125},
    "sigma_gamma": {"family": "inverse_gamma", "mean": 0.005, "sd": 0.005},
    "sigma_a": {"family": "inverse_gamma", "mean": 0.005, "sd": 0.005},
    "sigma_supply": {"family": "inverse_gamma", "mean": 0.05, "sd": 0.02},
    "sigma_demand": {"family": "inverse_gamma", "mean": 0.05, "sd": 0.02},
}
_DOMAINS = {"phi": (-math.inf, math.inf), "rho": (-1.0, 1.0), "sigma": (0.0, math.inf)}


class PriorChange(Section):
    """What differs from the paper's prior. Naming another family starts afresh."""

    family: str | None = None
    mean: float | None = None
    sd: float | None = None
    lower: float | None = None
    upper: float | None = None


def prior_of(parameter: str, changes: dict[str, PriorChange]) -> Prior:
    """The prior of `rho_supply[MOT]`, say: the paper's, changed for its kind and for itself."""
    kind = parameter.partition("[")[0]
    stated = PAPER_PRIORS[kind]
    for key in dict.fromkeys([kind, parameter]):
        change = changes.get(key, PriorChange()).model_dump(exclude_none=True)
        same_family = change.get("family", stated["family"]) == stated["family"]
        stated = stated | change if same_family else change
    least, most = _DOMAINS[kind.partition("_")[0]]
    return prior(**stated).within(least, most)


class Network(Section):
    """Input shares from one of the `economies`: through BEA's `bridge`, or sector for sector."""

    economy: Name
    bridge: str | None = None
    year: int = 2012
    least_consumer_share: float = Field(default=0.1, ge=0, le=1)


class Calibration(Section):
    """What is not estimated; see `pricenet.dsge.Model`. A `network` replaces the single share."""

    intermediate_share: float = Field(default=0.7, ge=0, lt=1)
    network: Network | None = None
    discount: float = Field(default=0.9967, gt=0, lt=1)
    inverse_frisch: float = Field(default=2.0, ge=0)
    variety_elasticity: float = Field(default=6.0, gt=1)
    sector_elasticity: float = Field(default=2.0, ge=0)
    segmented_labour: bool = True


class Search(Section):
    starts: int = Field(default=8, ge=1, le=1000)
    seed: int = Field(default=0, ge=0)


class Sampler(Section):
    """Each run makes at least `draws` draws, and up to `max_draws` to meet `r_hat` and `ess`."""

    runs: int = Field(default=4, ge=2, le=256)
    warmup: int = Field(default=400, ge=20, le=1_000_000)
    draws: int = Field(default=1000, ge=20, le=1_000_000)
    max_draws: int = Field(default=10_000, ge=20, le=1_000_000)
    r_hat: float = Field(default=1.01, gt=1)
    ess: float = Field(default=1000, ge=0)
    seed: int = Field(default=0, ge=0)
    checkpoint_seconds: float = Field(default=20, ge=0)


class Estimation(Section):
    sample: Sample = Sample(start="1983-01", end="2008-12")
    data: Data = Data()
    model: Calibration = Calibration()
    measurement_error: dict[Literal["rate", "hours", "inflation", "consumption"], float] = Field(
        default_factory=dict
    )
    priors: dict[str, PriorChange] = Field(default_factory=dict)
    search: Search = Search()
    sampler: Sampler = Sampler()
    in_default_run: bool = True

    @field_validator("measurement_error")
    @classmethod
    def _not_negative(cls, errors: dict[str, float]) -> dict[str, float]:
        for series, sd in errors.items():
            if sd < 0:
                raise ValueError(f"`{series}` is a standard deviation, and cannot be {sd}")
        return errors

    @field_validator("priors")
    @classmethod
    def _priors_exist(cls, changes: dict[str, PriorChange]) -> dict[str, PriorChange]:
        for key in changes:
            kind, bracket, _ = key.partition("[")
            if kind not in PAPER_PRIORS or (bracket and not kind.endswith(("supply", "demand"))):
                raise ValueError(
                    f"`{key}` is no parameter. They are {', '.join(PAPER_PRIORS)}, "
                    "and a sector's own, such as rho_supply[MOT]"
                )
            try:
                prior_of(key, changes).draw(np.random.default_rng(0), 1)
            except ValueError as error:
                raise ValueError(f"`{key}`: {error}") from None
        return changes


class EstimationSections(Section):
    """The top-level keys of this stage."""

    estimations: dict[Name, Estimation] = Field(default_factory=dict)

"""Config of the welfare stage."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from pricenet.config.base import Name, Section, SectorCode
from pricenet.config.economies import EconomiesSections

REPORTED_RATES = (0.0, 2.0, 4.0, 6.0, 8.0)
"""The rates in the paper's tables, which every result includes."""

_MOST_RATES = 2001

Rate = Annotated[float, Field(ge=-50, le=1000)]


class Rates(Section):
    """Evenly spaced rates, both ends included."""

    start: Rate = -10
    """The lowest rate."""
    stop: Rate = 10
    """The highest rate."""
    step: float = Field(default=0.5, gt=0)
    """In percentage points."""

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.start > self.stop:
            raise ValueError(f"starts at {self.start:g}, above its stop at {self.stop:g}")
        if (self.stop - self.start) / self.step >= _MOST_RATES:
            raise ValueError(f"has more than {_MOST_RATES} rates: use a larger step")
        return self

    def listed(self) -> list[float]:
        steps = math.floor((self.stop - self.start) / self.step + 1e-9)
        return [round(self.start + k * self.step, 10) for k in range(steps + 1)]


class Welfare(Section):
    """Inflation rates are in percent a year."""

    inflation: list[Rate] = Field(default_factory=Rates().listed, max_length=_MOST_RATES)
    """The rates to compare, in percent a year: a list, or a range such as the default, `{start:
    -10, stop: 10, step: 0.5}`. 0, 2, 4, 6, 8 and `focus_inflation` are always added."""
    focus_inflation: Rate = 2.0
    """The rate for the sensitivities and the ranking of sectors, in percent a year. It cannot be
    0."""
    deciles: str | None = None
    """A table of `frequency` (monthly), `sd` (in logs), `kurtosis` and `share_positive` by group of
    sectors, in place of the stand-in."""
    elasticity: float = Field(default=4.0, gt=1, le=100)
    """The elasticity of substitution between a sector's varieties, eta."""
    discount_rate: float = Field(default=-math.log(0.96) / 12, gt=0, le=0.1)
    """The discount rate, rho, per month. The default is 4% a year."""
    calibration_inflation: Rate = 2.0
    """The rate of inflation at which the moments were observed, in percent a year."""
    convert_frequency: bool = False
    """Whether to match the rate `-log(1 - frequency)`, or the frequency itself."""
    show_sectors: dict[Name, list[SectorCode]] = Field(default_factory=dict)
    """By economy, the sectors to draw in detail. The default is the costliest."""

    @field_validator("inflation", mode="before")
    @classmethod
    def _range_or_list(cls, value: Any) -> Any:
        return Rates.model_validate(value).listed() if isinstance(value, dict) else value

    @field_validator("focus_inflation")
    @classmethod
    def _not_the_reference(cls, rate: float) -> float:
        if rate == 0:
            raise ValueError("costs are measured against zero inflation, so choose another rate")
        return rate

    def computation(self) -> dict[str, Any]:
        """What a result depends on, as the keyword arguments of the library."""
        shared = {"elasticity", "discount_rate", "calibration_inflation", "convert_frequency"}
        return {
            "inflation": sorted({*self.inflation, *REPORTED_RATES, self.focus_inflation}),
            "focus_inflation": self.focus_inflation,
            "model": self.model_dump(include=shared),
        }


class WelfareSections(Section):
    """The top-level keys of this stage."""

    welfare: Welfare = Field(default_factory=Welfare)
    """The welfare cost of inflation."""

    @model_validator(mode="after")
    def _welfare_names_exist(self) -> Self:
        if isinstance(self, EconomiesSections):
            for name in self.welfare.show_sectors:
                if name not in self.economies:
                    raise ValueError(f"welfare.show_sectors: {name!r} is not among the economies")
        return self

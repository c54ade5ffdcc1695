"""Config of the cascades model's parameters and solver, which scenarios and episodes share."""

from typing import Annotated, Literal

from pydantic import Field

from pricenet.config.base import Section

Share = Annotated[float, Field(ge=0, le=1)]


class TaylorRule(Section):
    """A monthly rule for the interest rate."""

    smoothing: float = Field(default=0.9, ge=0, lt=1)
    """The weight on last month's rate."""
    inflation: float = Field(default=1.5, gt=1)
    """The long-run response to inflation."""
    gdp: float = Field(default=0.5 / 12, ge=0)
    """The long-run response of the monthly rate to log GDP."""


class Parameters(Section):
    """What all sectors share. The defaults are the paper's Table 1."""

    discount: float = Field(default=0.96 ** (1 / 12), ge=0, lt=1)
    """The monthly discount factor, beta."""
    elasticity: float = Field(default=3.0, gt=1, le=50)
    """The elasticity of substitution within a sector, epsilon."""
    trend_inflation: float = Field(default=0.02 / 12, ge=-0.05, le=0.05)
    """Trend inflation, in logs a month. The default is 2% a year."""
    pricing: Literal["menu_cost", "calvo"] = "menu_cost"
    """Fixed menu costs, or a constant probability of repricing, on the same moments."""
    free_share: float = Field(default=0.0, ge=0, lt=1)
    """The share of steady-state price changes that cost nothing."""
    consumption_elasticity: float = Field(default=1.0, ge=0, le=50)
    """Households' elasticity of substitution between sectors. 1 is Cobb-Douglas, and 0 a fixed
    basket."""
    input_elasticity: float = Field(default=1.0, ge=0, le=50)
    """Firms' elasticity of substitution between inputs, labour included. 1 is Cobb-Douglas."""
    taylor_rule: TaylorRule | None = None
    """Sets the interest rate. A scenario, study or episode that sets money suspends it."""
    default_sd: float = Field(default=0.10, gt=0, lt=1)
    """The stand-in standard deviation of price changes, in logs, where an economy has none."""


class Numerics(Section):
    """How finely a transition is solved."""

    horizon: int = Field(default=400, ge=2, le=6000)
    """Months until the economy is taken to be at rest again."""
    grid_step: float = Field(default=0.5, ge=0.02, le=1)
    """The step between price gaps on the grid, in standard deviations of the firm-level shock."""
    grid_width: float = Field(default=2.0, gt=0, le=5)
    """The largest gap on the grid, in logs."""
    tolerance: float = Field(default=1e-8, gt=0, le=1e-3)
    """The largest error left in any log price or log sales."""
    max_iterations: int = Field(default=400, ge=1)
    """The most iterations of the fixed point."""
    lookahead: int = Field(default=100, ge=2, le=1500)
    """Months that menu-cost firms look ahead under surprises; Calvo firms, four times as many."""

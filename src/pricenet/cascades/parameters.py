"""The model's aggregate parameters, and the settings of its solver."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from pricenet.errors import InputError


def _require(owner: object, name: str, holds: bool, need: str) -> None:
    if not holds:
        raise InputError(f"{name} must be {need}, not {getattr(owner, name)!r}.")


@dataclass(frozen=True, kw_only=True)
class TaylorRule:
    """i_t = smoothing i_{t-1} + (1 - smoothing) (inflation pi_t + gdp c_t) + shock_t, monthly.

    Attributes:
        smoothing: the weight on last month's rate.
        inflation: the long-run response to inflation, above 1.
        gdp: the long-run response of the monthly rate to log GDP.
    """

    smoothing: float = 0.9
    inflation: float = 1.5
    gdp: float = 0.5 / 12

    def __post_init__(self) -> None:
        _require(self, "smoothing", 0 <= self.smoothing < 1, "at least 0 and below 1")
        _require(self, "inflation", self.inflation > 1, "above 1, for a determinate price level")
        _require(self, "gdp", self.gdp >= 0, "at least 0")


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """What all sectors share. The defaults are the paper's Table 1; time is in months.

    Attributes:
        discount: beta, the monthly discount factor.
        elasticity: epsilon, of substitution within a sector.
        trend_inflation: the growth of money, in logs a month.
        pricing: fixed menu costs, or Calvo's constant probability of repricing.
        free_share: of a menu-cost sector's steady-state price changes, the share that are free.
        consumption_elasticity: theta_c, of households' substitution between sectors. 1 is
            Cobb-Douglas.
        input_elasticity: theta_i, of firms' substitution between inputs. 1 is Cobb-Douglas.
        taylor_rule: sets the interest rate; if None, money is exogenous.
        default_sd: the stand-in standard deviation of price changes, in logs, where an economy has
            none.
    """

    discount: float = 0.96 ** (1 / 12)
    elasticity: float = 3.0
    trend_inflation: float = 0.02 / 12
    pricing: Literal["menu_cost", "calvo"] = "menu_cost"
    free_share: float = 0.0
    consumption_elasticity: float = 1.0
    input_elasticity: float = 1.0
    taylor_rule: TaylorRule | None = None
    default_sd: float = 0.10

    def __post_init__(self) -> None:
        _require(self, "discount", 0 <= self.discount < 1, "at least 0 and below 1")
        _require(self, "elasticity", 1 < self.elasticity <= 50, "above 1 and at most 50")
        _require(self, "trend_inflation", abs(self.trend_inflation) <= 0.05, "within 0.05 of 0")
        _require(self, "pricing", self.pricing in ("menu_cost", "calvo"), "menu_cost or calvo")
        _require(self, "free_share", 0 <= self.free_share < 1, "at least 0 and below 1")
        for name in ("consumption_elasticity", "input_elasticity"):
            _require(self, name, 0 <= getattr(self, name) <= 50, "between 0 and 50")
        _require(self, "default_sd", 0 < self.default_sd < 1, "between 0 and 1")


@dataclass(frozen=True, kw_only=True)
class Numerics:
    """How finely a transition is solved.

    Attributes:
        horizon: months until the economy is taken to be at rest again.
        grid_step: between gaps, in standard deviations of the sector's firm-level shock.
        grid_width: the largest gap on the grid, in logs. Width that is not used costs little.
        tolerance: the largest error left in any log price or log sales.
        max_iterations: of the fixed point.
        lookahead: months that menu-cost firms look ahead when an episode comes as surprises.
            Calvo firms, whose prices can last much longer, look four times as far.
        threads: sectors solved at once; by default as many as Numba would use.
    """

    horizon: int = 400
    grid_step: float = 0.5
    grid_width: float = 2.0
    tolerance: float = 1e-8
    max_iterations: int = 400
    threads: int | None = None
    lookahead: int = 100

    def __post_init__(self) -> None:
        _require(self, "horizon", 2 <= self.horizon <= 6000, "between 2 and 6000 months")
        _require(self, "lookahead", 2 <= self.lookahead <= 1500, "between 2 and 1500 months")
        _require(self, "grid_step", 0.02 <= self.grid_step <= 1, "between 0.02 and 1")
        _require(self, "grid_width", 0 < self.grid_width <= 5, "above 0 and at most 5")
        _require(self, "tolerance", 0 < self.tolerance <= 1e-3, "above 0 and at most 0.001")
        _require(self, "max_iterations", self.max_iterations >= 1, "at least 1")
        _require(self, "threads", self.threads is None or self.threads >= 1, "at least 1")


def from_settings(settings: Mapping[str, Any], threads: int) -> tuple[Parameters, Numerics]:
    """The config's `parameters` and `numerics`."""
    rule = settings["parameters"].get("taylor_rule")
    parameters = {**settings["parameters"], "taylor_rule": rule and TaylorRule(**rule)}
    return Parameters(**parameters), Numerics(**settings["numerics"], threads=threads)

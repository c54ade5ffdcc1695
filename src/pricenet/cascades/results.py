"""One transition, and the calibration behind it, as labelled results."""

import numpy as np
import xarray as xr

from pricenet.cascades.kernels import Array
from pricenet.cascades.parameters import Numerics, Parameters
from pricenet.cascades.scenario import Scenario
from pricenet.cascades.solver import Model
from pricenet.economy.economy import Economy
from pricenet.labels import mark, variable

SHARE_A_MONTH = "share of firms per month"


def calibrate(
    economy: Economy, parameters: Parameters | None = None, numerics: Numerics | None = None
) -> xr.Dataset:
    """Each sector's menu cost and firm-level shock, and the steady state that they give.

    Args:
        economy: the sectors, their network and their pricing moments.
        parameters: what all sectors share; by default the paper's.
        numerics: the solver's settings; by default `Numerics()`.

    Returns:
        By `sector`, the `menu_cost` as a share of a month's costs, and in logs the standard
        deviations `sigma` of firm-level shocks and `sd` of price changes. `steady_frequency` is the
        share of consumer prices that change each month.
    """
    return describe(Model(economy, parameters, numerics))


def transition(
    economy: Economy,
    scenario: Scenario,
    parameters: Parameters | None = None,
    numerics: Numerics | None = None,
) -> xr.Dataset:
    """The non-linear path from the steady state, after `scenario` is announced in month 0.

    Args:
        economy: the sectors, their network and their pricing moments.
        scenario: the shocks.
        parameters: what all sectors share; by default the paper's.
        numerics: the solver's settings; by default `Numerics()`.

    Returns:
        By `month`, `price_level` and `annual_inflation` in percent above trend; monthly
        `inflation`, `gdp`, `money` and `interest_rate` in logs above trend; and `frequency`, the
        share of prices that change. By `sector` too, `sector_price`, `sector_cost` and
        `sector_frequency`. The solver's `residual` and `iterations`, and all that `calibrate`
        returns.

    Raises:
        ConvergenceError: if no equilibrium is found, or firms reach the edge of their grid.
    """
    model = Model(economy, parameters, numerics)
    solved = model.run(scenario, model.numerics.horizon)
    above, both = "logs above trend", ("sector", "month")
    frequency = model.economy.consumption_share @ solved.frequency
    rate = np.diff(solved.money, append=solved.money[-1])
    paths = {
        **in_percent(solved.money + solved.consumer_price),
        "inflation": variable("month", solved.inflation, above, "monthly consumer price inflation"),
        "gdp": variable("month", -solved.consumer_price, "logs above steady state", "real GDP"),
        "frequency": variable("month", frequency, SHARE_A_MONTH, "repricing, by consumption"),
        "money": variable("month", solved.money, above, "money, which is nominal GDP"),
        "interest_rate": variable("month", rate, above, "monthly nominal interest rate"),
        "sector_price": variable(both, solved.price + solved.money, above, "nominal price index"),
        "sector_cost": variable(both, solved.cost + solved.money, above, "nominal marginal cost"),
        "sector_frequency": variable(both, solved.frequency, SHARE_A_MONTH, "repricing"),
        "residual": variable((), solved.residual, "logs", "largest error in a price or in sales"),
        "iterations": variable((), solved.iterations, "1", "iterations of the fixed point"),
    }
    result = describe(model).assign(paths).assign_coords(month=np.arange(len(solved.money)))
    return mark(result, scenario.marks)


def in_percent(level: Array) -> dict[str, xr.Variable]:
    """Consumer prices as people quote them, from their logs above trend by month."""
    annual = level - np.append(np.zeros(12), level)[: len(level)]
    return {
        "price_level": variable(
            "month", 100 * np.expm1(level), "percent above trend", "consumer price level"
        ),
        "annual_inflation": variable(
            "month", 100 * np.expm1(annual), "percent above trend", "12-month inflation"
        ),
    }


def describe(model: Model) -> xr.Dataset:
    """A model's calibration, with its marks."""
    economy, parameters = model.economy, model.parameters

    def by_sector(name: str, units: str, description: str) -> xr.Variable:
        values = [getattr(sector, name) for sector in model.sectors]
        return variable("sector", values, units, description)

    calibration = xr.Dataset(
        {
            "sigma": by_sector("sigma", "logs", "standard deviation of firm-level shocks"),
            "menu_cost": by_sector("menu_cost", "share of a month's costs", "menu cost"),
            "sd": by_sector("sd", "logs", "standard deviation of price changes"),
            "steady_frequency": variable(
                (), model.steady_frequency, SHARE_A_MONTH, "steady repricing, by consumption"
            ),
        },
        coords={"sector": list(economy.sectors), "sector_name": ("sector", list(economy.names))},
        attrs={
            "pricing": parameters.pricing,
            "discount": parameters.discount,
            "elasticity": parameters.elasticity,
            "trend_inflation": parameters.trend_inflation,
        },
    )
    return mark(calibration, model.marks)

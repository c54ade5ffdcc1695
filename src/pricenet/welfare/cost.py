"""The welfare cost of inflation in a production network.

With Domar weights ``lambda``, dispersion ``D`` and ``N`` paid price changes a month, consumption
falls short of its flexible-price level by the equivalent of (Theorem 2)

    Lambda_nr(pi) = sum_i lambda_i (log D_i(pi) + chi_i N_i(pi)),

and the cost of inflation is ``Lambda_nr(pi) - Lambda_nr(0)`` (Theorem 1).
"""

import warnings
from collections.abc import Iterable

import numpy as np
import xarray as xr

from pricenet.economy.checks import Array, listing
from pricenet.economy.economy import Economy
from pricenet.economy.imports import priced_abroad
from pricenet.errors import InputError, ResultWarning
from pricenet.labels import mark, variable
from pricenet.welfare.cache import CalibrationCache
from pricenet.welfare.calibration import calibrate, firms_of
from pricenet.welfare.model import MenuCostModel
from pricenet.welfare.optimum import optimal_inflation
from pricenet.welfare.sensitivity import sensitivity
from pricenet.welfare.steady_state import steady_states
from pricenet.welfare.targets import Deciles

INFLATION = tuple(half / 2 for half in range(-20, 21))

_PERCENT = "percent of consumption"


def welfare_cost(
    economy: Economy,
    inflation: Iterable[float] = INFLATION,
    *,
    focus_inflation: float = 2.0,
    model: MenuCostModel | None = None,
    deciles: Deciles | None = None,
    cache: CalibrationCache | None = None,
) -> xr.Dataset:
    """Calibrate an economy, and find the cost of each rate of inflation.

    Args:
        economy: the sectors, their network and their pricing moments.
        inflation: the rates to compare, in percent a year.
        focus_inflation: the rate, in percent a year, at which sensitivities are taken.
        model: the version of the model; by default `MenuCostModel()`.
        deciles: the moments for sectors that lack their own; by default a marked stand-in.
        cache: calibrations to share with other calls.

    Returns:
        In percent of consumption, `cost` against zero inflation and `cost_vs_flexible`, each also
        by source and by sector, and the `sensitivity` of the cost to each sector's moments.
        `optimal_inflation` in percent a year, every sector's steady state, and all that `calibrate`
        returns.
    """
    economy, model = priced_abroad(economy), model or MenuCostModel()
    cache = CalibrationCache() if cache is None else cache
    rates = inflation_grid(inflation)
    calibration = calibrate(economy, model=model, deciles=deciles, cache=cache)
    firms, weight = firms_of(calibration), economy.domar_weight
    states = steady_states(firms, sorted({0.0, *rates}))
    costs = weigh(states, weight)
    optimum, least = optimal_inflation(firms, weight, costs["cost_vs_flexible"])
    slopes = sensitivity(calibration, weight, focus_inflation, model, cache)
    extras = {
        "domar_weight": variable("sector", weight, "share", "sales over GDP"),
        "consumption_share": variable(
            "sector", economy.consumption_share, "share", "share of household spending"
        ),
        "optimal_inflation": variable(
            (), optimum, "percent a year", "rate that minimises the cost"
        ),
        "optimal_cost": variable(
            (),
            least - float(costs["cost_vs_flexible"].sel(inflation=0)),
            _PERCENT,
            "cost at the optimal rate, against zero inflation",
        ),
        "focus_inflation": variable(
            (), float(focus_inflation), "percent a year", "rate that `sensitivity` refers to"
        ),
        "sensitivity": variable(
            ("sector", "moment"), slopes, _PERCENT, "change in `cost` if the moment is 1% larger"
        ),
    }
    result = costs.assign({**extras, **calibration.data_vars, **states.data_vars})
    return mark(result.sel(inflation=rates), calibration)


def inflation_grid(inflation: Iterable[float]) -> list[float]:
    """The distinct rates, in order."""
    try:
        rates = sorted({float(rate) for rate in inflation})
    except (TypeError, ValueError) as error:
        raise InputError(f"inflation must be a list of rates in percent: {error}.") from error
    if not rates:
        raise InputError("inflation needs at least one rate.")
    return rates


def weigh(states: xr.Dataset, weight: Array) -> xr.Dataset:
    """Theorems 1 and 2, from steady states that include zero inflation, and Domar weights."""
    loss = np.stack([states["log_dispersion"].values, states["menu_cost_paid"].values])
    level = 100 * weight * np.where(weight > 0, loss, 0)  # (source, inflation, sector)
    rates = states["inflation"].values
    if (unbounded := np.isinf(level[0])).any():
        sectors = listing(map(repr, states["sector"].values[unbounded.any(axis=0)].tolist()))
        where = listing(f"{rate:g}%" for rate in rates[unbounded.any(axis=1)])
        warnings.warn(
            f"Price dispersion, and so the cost, is infinite at {where} inflation: "
            f"the Calvo firms of sector {sectors} reprice too rarely.",
            ResultWarning,
            stacklevel=3,
        )
    with np.errstate(invalid="ignore"):
        change = level - level[:, rates == 0]
    variables = {}
    for name, parts, meaning in (
        ("cost", change, "welfare cost against zero inflation"),
        ("cost_vs_flexible", level, "welfare cost against flexible prices"),
    ):
        variables[name] = variable("inflation", parts.sum(axis=(0, 2)), _PERCENT, meaning)
        variables[f"{name}_by_source"] = variable(
            ("source", "inflation"), parts.sum(axis=2), _PERCENT, meaning
        )
        variables[f"{name}_by_sector"] = variable(
            ("inflation", "sector"), parts.sum(axis=0), _PERCENT, meaning
        )
    return xr.Dataset(variables, {**states.coords, "source": ["dispersion", "menu_costs"]})

"""Consumer prices after a shock to import prices, from the cascades model's solver."""

import warnings
from dataclasses import replace
from itertools import product

import numpy as np
import xarray as xr
from scipy.special import exprel

from pricenet.cascades.parameters import Numerics, Parameters
from pricenet.cascades.scenario import Scenario, Shock, paths_of
from pricenet.cascades.solver import Model
from pricenet.economy.checks import Array
from pricenet.economy.economy import Economy
from pricenet.economy.imports import IMPORTS, priced_abroad
from pricenet.economy.steps import remove_network
from pricenet.errors import InputError, ResultWarning
from pricenet.import_shocks.shock import ImportShock
from pricenet.labels import mark, variable

PRICINGS = ("menu_cost", "calvo")
NETWORKS = ("with", "without")

_CASES = ("pricing", "network")
_PERCENT, _POINTS = "percent above trend", "percentage points of price_level"


def import_response(
    economy: Economy,
    shock: ImportShock,
    parameters: Parameters | None = None,
    numerics: Numerics | None = None,
) -> xr.Dataset:
    """Prices month by month, under menu costs and Calvo pricing, with and without the network.

    It is a cost shock at given foreign prices and wages, with no trade balance or retaliation.
    Without the network, firms keep their imported inputs and labour replaces their domestic ones.

    Args:
        economy: one whose `imports` are known.
        shock: the rise in import prices.
        parameters: those of `pricenet.cascades`. Its `pricing` and any Taylor rule are not used.
        numerics: the solver's settings. Its `horizon` is the number of months.

    Returns:
        By `pricing`, `network` and `month`, in percent: `price_level`, its parts `direct` and
        `indirect`, and `annual_inflation`. The variables that start with `sector_` break them down.
        `pass_through` is the log price level over the largest log rise in an import price.
    """
    if economy.imports is None:
        raise InputError(
            "A shock to import prices needs an economy whose imports are known: give its entry "
            "the key `imports`."
        )
    parameters = replace(parameters or Parameters(), taylor_rule=None)
    numerics = numerics or Numerics()
    n, abroad = len(economy), shock.paths(economy, numerics.horizon)
    if not (economy.import_content_by_product @ np.abs(abroad)).any():
        raise InputError("The shock is zero, or hits no import that reaches households.")
    # Products with the same path are bought from the same foreign sector.
    paths, group = np.unique(abroad, axis=0, return_inverse=True)
    codes = np.array(economy.sectors)
    apart = {f"{IMPORTS} {i}": codes[group.ravel() == i].tolist() for i in range(len(paths))}
    scenario = Scenario(
        prices=[Shock(path, 1, [code]) for code, path in zip(apart, paths, strict=True)]
    )

    economies = (economy, remove_network(economy))
    models = [
        Model(priced_abroad(variant, apart), replace(parameters, pricing=pricing), numerics)  # type: ignore[arg-type]
        for pricing, variant in product(PRICINGS, economies)
    ]
    solved = [model.solve(paths_of(scenario, model.economy, numerics.horizon)) for model in models]

    def by_case(values: list[Array]) -> Array:
        return np.reshape(values, (len(PRICINGS), len(NETWORKS), *values[0].shape))

    level = by_case([one.consumer_price for one in solved])
    _check_rest(level)
    home = by_case([one.price[:n] for one in solved])
    imported = economy.imports.consumption_share
    at_home = economy.consumption_share - imported
    power = 1 - parameters.consumption_elasticity
    direct = _points(imported, abroad, level, power)
    indirect = _points(at_home, home, level, power)
    year_ago = np.concatenate([np.zeros((*level.shape[:2], 12)), level], axis=-1)[..., :-12]
    repricing = by_case([at_home @ one.frequency[:n] / (at_home.sum() or 1) for one in solved])
    largest = abroad.flat[np.abs(abroad).argmax()]

    totals, sectors = (*_CASES, "month"), (*_CASES, "sector", "month")
    described = {
        "price_level": (totals, _percent(level), _PERCENT, "consumer price level"),
        "annual_inflation": (totals, _percent(level - year_ago), _PERCENT, "12-month inflation"),
        "direct": (totals, direct.sum(axis=2), _POINTS, "from what households import"),
        "indirect": (totals, indirect.sum(axis=2), _POINTS, "from domestic firms' prices"),
        "pass_through": (totals, level / largest, "1", "log price level over the largest shock"),
        "frequency": (totals, repricing, "share of firms per month", "domestic repricing"),
        "sector_direct": (sectors, direct, _POINTS, "from the imported product"),
        "sector_indirect": (sectors, indirect, _POINTS, "from the domestic product"),
        "sector_price_level": (sectors, _percent(home), _PERCENT, "the domestic product's price"),
        "import_price_level": (sectors[2:], _percent(abroad), _PERCENT, "the imported product's"),
        "import_content": (
            "network",
            [variant.import_content for variant in economies],
            "share",
            "long-run pass-through of a rise in all import prices",
        ),
    }
    result = xr.Dataset(
        {name: variable(*parts) for name, parts in described.items()},
        coords={
            "pricing": list(PRICINGS),
            "network": list(NETWORKS),
            "month": np.arange(numerics.horizon),
            "sector": list(economy.sectors),
            "sector_name": ("sector", list(economy.names)),
        },
        attrs={"labour_union": economy.labour_union or ""},
    )
    return mark(result, *models)


def _check_rest(level: Array) -> None:
    """Markups would not tell, as a permanent shock can change them for good."""
    months = level.shape[-1]
    moving = np.ptp(level[..., -max(months // 5, 2) :], axis=-1).max() / np.abs(level).max()
    if moving > 0.01:
        warnings.warn(
            f"In the last fifth of {months} months, the price level still moves by {moving:.1%} of "
            "its largest response. Raise the horizon.",
            ResultWarning,
            stacklevel=3,
        )


def _percent(logs: Array) -> Array:
    return 100 * np.expm1(logs)


def _points(spending: Array, price: Array, level: Array, power: float) -> Array:
    """Each product's part of the price level in percent, such that all parts add up to it.

    In a CES index P with weights b, sum b (exp(power p) - 1) = exp(power P) - 1.
    """
    scale = 100 * exprel(level) / exprel(power * level)
    return spending[:, None] * price * exprel(power * price) * scale[..., None, :]

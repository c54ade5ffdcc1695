"""The DSGE beside the FAVAR: speeds of response in data, in simulations and in theory."""

from dataclasses import replace

import numpy as np
import xarray as xr

from pricenet.dsge.dynamics import impulse_responses
from pricenet.dsge.model import Array, Model, Parameters
from pricenet.economy.steps import remove_network
from pricenet.evidence.favar import fit_favar
from pricenet.evidence.speeds import HORIZONS, with_speeds
from pricenet.labels import mark, variable

_BLOCKS = 10

# Whether each has the Taylor rule, intermediate inputs and sectoral labour markets.
SPECIFICATIONS = {
    "first_pass": (False, False, False),
    "taylor": (True, False, False),
    "inputs": (False, True, False),
    "labour": (False, False, True),
    "taylor_inputs": (True, True, False),
    "taylor_labour": (True, False, True),
    "inputs_labour": (False, True, True),
    "all": (True, True, True),
}


def favar_of(model: Model, observables: xr.Dataset, factors: int, lags: int) -> xr.Dataset:
    """The FAVAR of a model's sectors, with their frequencies, weights and names."""
    series = observables.sel(sector=list(model.sectors))
    result = fit_favar(series, model.economy.frequency, factors=factors, lags=lags, blocks=_BLOCKS)
    return mark(result.merge(_sectors(model), compat="override"), model)


def ingredients(model: Model) -> xr.Dataset:
    """Prices' responses to aggregate and own productivity, with each set of ingredients.

    All shocks are equally persistent, as in the paper's section 5.1.1, so any gap between the
    two speeds is the model's own. The paper switches labour markets off by making the disutility
    of work linear. `all_common_labour` keeps its curvature, and only lets workers move.
    `all_firm_labour` ties them to their firm, as in section 3.3.2.
    """
    variants = {name: _with(model, *present) for name, present in SPECIFICATIONS.items()}
    variants["all_common_labour"] = replace(variants["all"], segmented_labour=False)
    variants["all_firm_labour"] = replace(variants["all"], firm_specific_labour=True)
    response = np.array([_productivity_responses(variant) for variant in variants.values()])
    dims = ("specification", "source", "horizon", "sector")
    result = _sectors(model).assign(
        response=variable(dims, response, "1", "price per unit of productivity")
    )
    labelled = result.assign_coords(
        specification=list(variants), source=["aggregate", "sectoral"], horizon=range(HORIZONS)
    )
    return mark(with_speeds(labelled), model)


def _with(model: Model, taylor: bool, inputs: bool, labour: bool) -> Model:
    return replace(
        model,
        economy=model.economy if inputs else remove_network(model.economy),
        policy="taylor" if taylor else "money",
        inverse_frisch=model.inverse_frisch if labour else 0.0,
        segmented_labour=True,
        firm_specific_labour=False,
    )


def _productivity_responses(model: Model) -> Array:
    """(2, horizons, K) each sector's price after a rise in everyone's productivity, or its own."""
    price = impulse_responses(model, Parameters(sigma_a=1, sigma_supply=1), HORIZONS)["price"]
    own = price.sel(shock=[f"supply[{sector}]" for sector in model.sectors]).values
    return np.stack([price.sel(shock="a").values, np.einsum("khk->hk", own)])


def _sectors(model: Model) -> xr.Dataset:
    return model.economy.to_dataset()[["frequency", "consumption_share"]].drop_attrs(deep=False)

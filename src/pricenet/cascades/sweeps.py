"""Responses to aggregate shocks of many sizes: the paper's sections 5.1 and 6.1, and appendix D."""

import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import xarray as xr

from pricenet.cascades.kernels import MEAN, RESET, Array
from pricenet.cascades.parameters import Numerics, Parameters, TaylorRule
from pricenet.cascades.results import SHARE_A_MONTH, describe, transition
from pricenet.cascades.scenario import PERSISTENCE, Scenario, Shock
from pricenet.cascades.solver import Equilibrium, Model
from pricenet.economy.economy import Economy
from pricenet.economy.steps import remove_network
from pricenet.errors import ConvergenceError, InputError, ResultWarning
from pricenet.labels import mark, variable

SHOCKS = ("money", "tfp")
COMPONENTS = ("calvo", "extensive", "selection", "index")
SIZES = tuple(
    sorted(
        {sign * size / 100 for sign in (1, -1) for size in (0, 1, 2.5, 5, 7.5, 10, 12.5, 15, 20)}
    )
)

EXTENSIONS = {
    "free_changes": {"free_share": 0.75},
    "ces": {"consumption_elasticity": 0.001, "input_elasticity": 0.001},
}
_EXTENSION_SIZES = (-0.15, -0.1, -0.05, 0.0, 0.05, 0.1, 0.15)
_TAYLOR_SHOCKS = {
    "interest_rate": Scenario(interest_rate=-0.05 / 12),
    "tfp": Scenario(tfp=Shock(-0.05, persistence=0)),
}
_MONTHS_SHOWN = 36


def rival_models(
    economy: Economy, parameters: Parameters | None, numerics: Numerics | None
) -> dict[str, Model]:
    """The economy with and without its network, each calibrated, with money set exogenously."""
    parameters = replace(parameters or Parameters(), taylor_rule=None)
    return {
        "baseline": Model(economy, parameters, numerics),
        "no_network": Model(remove_network(economy), parameters, numerics),
    }


def calvo_twin(model: Model) -> Model:
    """The same economy and moments under Calvo pricing."""
    return Model(model.economy, replace(model.parameters, pricing="calvo"), model.numerics)


def respond(
    model: Model, shock: str, size: float, sectors: Sequence[str] | None = None
) -> Equilibrium:
    """The transition after one shock to `money` or `tfp`. A failure names the shock."""
    scenario = (
        Scenario(money=size) if shock == "money" else Scenario(tfp=Shock(size, None, sectors))
    )
    try:
        return model.run_to_rest(scenario)
    except ConvergenceError as error:
        where = f" in {', '.join(sectors)}" if sectors else ""
        where += " under Calvo pricing" if model.parameters.pricing == "calvo" else ""
        raise ConvergenceError(f"A {shock} shock of {size:+g}{where}: {error}") from error


def inflation_components(model: Model, solved: Equilibrium) -> Array:
    """Impact inflation split as in (39), in the order of `COMPONENTS`.

    With delta the change in the reset price and f the frequency, the mean log price change rises
    by delta f_steady (Calvo) + delta (f - f_steady) (extensive) + a change in who reprices
    (selection). The fourth part is what the CES price index adds to that mean.
    """
    cost = solved.cost[:, 0] + solved.money[0]
    moved = solved.rows[:, :, 0] - model.steady
    delta, mean = cost + moved[:, RESET], cost + moved[:, MEAN]
    steady, now = model.economy.frequency, solved.frequency[:, 0]
    parts = np.array([delta * steady, delta * (now - steady), mean - delta * now])
    three = parts @ model.economy.consumption_share
    return np.append(three, solved.inflation[0] - three.sum())


def sweep_sizes(
    economy: Economy,
    sizes: Sequence[float] = SIZES,
    parameters: Parameters | None = None,
    numerics: Numerics | None = None,
) -> xr.Dataset:
    """Impact responses by `variant` (baseline, no_network, calvo), `shock` and `size`.

    Money shocks are permanent. Productivity shocks hit every producer and decay at 0.9.
    Impact `inflation` against `cumulative_gdp` is the non-linear Phillips curve.

    Args:
        economy: the sectors, their network and their pricing moments.
        sizes: of the shocks, in logs.
        parameters: what all sectors share; by default the paper's.
        numerics: the solver's settings; by default `Numerics()`.

    Returns:
        On impact, `inflation`, its parts `inflation_component` and `gdp` in logs, and `frequency`
        as a share of prices a month. `cumulative_gdp` is in logs x months. All that `calibrate`
        returns is there too. A shock with no solution gives NaN and a warning, and is listed in
        the attribute `unsolved`.
    """
    models = rival_models(economy, parameters, numerics)
    swept = _sweep(models | {"calvo": calvo_twin(models["baseline"])}, sizes)
    return (
        describe(models["baseline"])
        .merge(swept)
        .assign_attrs(swept.attrs, tfp_persistence=PERSISTENCE)
    )


def _sweep(models: dict[str, Model], sizes: Sequence[float]) -> xr.Dataset:
    sizes = sorted(set(sizes))
    if not sizes:
        raise InputError("A sweep needs at least one size of shock.")
    unsolved: list[str] = []

    def summary(model: Model, shock: str, size: float) -> list[float]:
        try:
            solved = respond(model, shock, size)
        except ConvergenceError as error:
            if not size:
                raise
            unsolved.append(str(error))
            warnings.warn(f"{error} Its responses are NaN.", ResultWarning, stacklevel=2)
            return [np.nan] * (4 + len(COMPONENTS))
        frequency = float(model.economy.consumption_share @ solved.frequency[:, 0])
        gdp = -solved.consumer_price
        parts = inflation_components(model, solved)
        return [solved.inflation[0], gdp[0], gdp.sum(), frequency, *parts]

    table = np.array(
        [[[summary(model, s, size) for size in sizes] for s in SHOCKS] for model in models.values()]
    )
    dims = ("variant", "shock", "size")
    return xr.Dataset(
        {
            "inflation": variable(dims, table[..., 0], "logs above trend", "impact inflation"),
            "gdp": variable(dims, table[..., 1], "logs", "impact response of real GDP"),
            "cumulative_gdp": variable(dims, table[..., 2], "logs x months", "sum of GDP's path"),
            "frequency": variable(dims, table[..., 3], SHARE_A_MONTH, "repricing on impact"),
            "inflation_component": variable(
                (*dims, "component"), table[..., 4:], "logs", "part of impact inflation"
            ),
        },
        coords={
            "variant": list(models),
            "shock": list(SHOCKS),
            "size": sizes,
            "component": list(COMPONENTS),
        },
        attrs={"unsolved": "\n".join(unsolved)},
    )


def sweep_extensions(
    economy: Economy, parameters: Parameters | None = None, numerics: Numerics | None = None
) -> xr.Dataset:
    """The paper's Appendix D, with and without the network.

    Args:
        economy: the sectors, their network and their pricing moments.
        parameters: what all sectors share; by default the paper's.
        numerics: the solver's settings; by default `Numerics()`.

    Returns:
        The responses of `sweep_sizes` by `extension`, which is three quarters of price changes
        free, or near-Leontief CES. Under a Taylor rule, `taylor_*` paths by `taylor_shock`: a cut
        of 500 basis points a year in the rate, and a fall of 5% in productivity for one month.
    """
    parameters = parameters or Parameters()
    sweeps = []
    for name, changes in EXTENSIONS.items():
        models = rival_models(economy, replace(parameters, **changes), numerics)  # type: ignore[arg-type]
        sweeps.append(_sweep(models, _EXTENSION_SIZES).expand_dims(extension=[name]))
    result = xr.concat(sweeps, "extension")
    result.attrs["unsolved"] = "\n".join(filter(None, (x.attrs["unsolved"] for x in sweeps)))

    ruled = replace(parameters, taylor_rule=parameters.taylor_rule or TaylorRule())
    runs = [
        [transition(model.economy, shock, ruled, numerics) for shock in _TAYLOR_SHOCKS.values()]
        for model in models.values()
    ]
    for name in ("frequency", "gdp", "inflation", "interest_rate"):
        paths = np.array([[run[name].values[:_MONTHS_SHOWN] for run in row] for row in runs])
        result[f"taylor_{name}"] = (
            ("variant", "taylor_shock", "month"),
            paths,
            runs[0][0][name].attrs,
        )
    result["steady_frequency"] = runs[0][0]["steady_frequency"]
    result = result.assign_coords(taylor_shock=list(_TAYLOR_SHOCKS), month=range(paths.shape[-1]))
    return mark(result, models["baseline"].marks)

"""An estimation's model, from its config and files, and data simulated from it."""

import logging
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
import xarray as xr

from pricenet import store
from pricenet.config.estimation import Calibration, Network
from pricenet.config.observables import Simulation
from pricenet.config.priors import priors_of
from pricenet.data.tables import read_table
from pricenet.dsge.dynamics import simulate
from pricenet.dsge.model import Array, Model, single_share_economy
from pricenet.dsge.network import category_input_shares
from pricenet.dsge.solution import stable_solution
from pricenet.economy.economy import Economy
from pricenet.economy.imports import refuse_imports
from pricenet.errors import InputError
from pricenet.estimation import categories
from pricenet.labels import Marks, variable

logger = logging.getLogger(__name__)


def read_parameters(path: str, model: Model) -> Array:
    """A parameter vector from a table with the columns `parameter` and `value`."""
    table = read_table(path, required=["parameter", "value"])
    values = dict(zip(table.keys("parameter"), table.numbers("value"), strict=True))
    if lacking := [name for name in model.parameter_names if name not in values]:
        raise InputError(f"{path}: gives no value for {lacking[0]}.")
    return np.array([values[name] for name in model.parameter_names])


def build_model(sectors: pd.DataFrame, calibration: Calibration, files: Mapping[str, str]) -> Model:
    if "weight" not in sectors or not sectors["weight"].any():
        raise InputError(f"{files['sectors']}: give each sector a `weight`, or `weights: sample`.")
    stickiness, marks = _stickiness(sectors, files)
    economy = single_share_economy(
        list(sectors.index),
        sectors["weight"],
        stickiness,
        calibration.intermediate_share,
        list(sectors["name"]),
    )
    economy = replace(economy, marks=marks)
    if calibration.network:
        economy = _with_network(economy, calibration.network, files)
    settings = calibration.model_dump(exclude={"intermediate_share", "network"})
    settings.update({key: files[key] for key in calibration.files()})
    model = Model(economy, **settings)
    logger.info("%s has %d shocks", model.specification, len(model.shocks))
    return model


def _stickiness(sectors: pd.DataFrame, files: Mapping[str, str]) -> tuple[pd.Series, Marks]:
    """From the price items if they are given, else from the file, else from the parent category."""
    stickiness = sectors.get("stickiness", pd.Series(np.nan, sectors.index))
    stand_ins = [phrase for phrase in dict.fromkeys(sectors.get("stand_in", ())) if phrase]
    if "frequencies" in files:
        matched = categories.read_consumer_frequencies(files["frequencies"], list(sectors.index))
        stickiness = (1 - matched).fillna(stickiness)
        stand_ins.append("frequencies averaged from consumer price items")
    if stickiness.isna().any() and "parent" in sectors:
        stand_ins.append(f"the parent category's frequency for {stickiness.isna().sum()} sectors")
        parents = categories.read_sectors(files["parents"])["stickiness"]
        stickiness = stickiness.fillna(sectors["parent"].map(parents))
    for code in stickiness.index[stickiness.isna()][:1]:
        raise InputError(
            f"{files['sectors']}: {code!r} has no `stickiness`, and no known `parent`."
        )
    return stickiness, Marks(stand_ins=tuple(stand_ins))


def _with_network(economy: Economy, network: Network, files: Mapping[str, str]) -> Economy:
    # Only its flows are used, so a stand-in for its frequencies does not mark this model.
    source = Economy.from_dataset(store.load(files["economy"]))
    refuse_imports(source, "The estimated model")
    marks = economy.marks | Marks(simulated=source.marks.simulated)
    if not network.bridge:
        if set(source.sectors) != set(economy.sectors):
            odd = min(set(source.sectors) ^ set(economy.sectors))
            raise InputError(
                f"model.network: the sector {odd!r} is in only one of the economy "
                f"{network.economy!r} and the estimation. Give a `bridge`, or the same sectors."
            )
        order = source.positions(economy.sectors)
        return replace(economy, input_share=source.input_share[np.ix_(order, order)], marks=marks)
    spending = categories.read_bridge(files["bridge"], network.year, economy.sectors, source)
    shares, substituted = category_input_shares(source, spending, network.least_consumer_share)
    note = f"Industries that pass on their costs at once: {', '.join(substituted) or 'none'}."
    return replace(economy, input_share=shares, marks=marks, notes=(note,))


def simulated(
    model: Model,
    simulation: Simulation,
    files: Mapping[str, str],
    months: pd.PeriodIndex,
) -> xr.Dataset:
    if simulation.truth:
        truth = read_parameters(files["truth"], model)
    else:
        # Credible intervals promise their coverage only for a truth drawn from the prior.
        random = np.random.default_rng([simulation.seed, 1])
        priors = priors_of(model.system.parameters, {}).values()
        draws = np.column_stack([prior.draw(random, 20) for prior in priors])
        truth = next((draw for draw in draws if stable_solution(model.system, draw)), draws[0])
    values = dict(zip(model.parameter_names, truth, strict=True))
    series = simulate(model, values, len(months), seed=simulation.seed, start=str(months[0]))
    series["truth"] = variable("parameter", truth, "1", "the parameters behind the simulation")
    return series.assign_coords(parameter=list(model.parameter_names))

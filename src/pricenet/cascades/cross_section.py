"""Sectors' responses and sectoral shocks, against centrality: sections 5.2, 6.1 and 6.2."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from pricenet.cascades.kernels import Array
from pricenet.cascades.parameters import Numerics, Parameters
from pricenet.cascades.results import SHARE_A_MONTH, describe
from pricenet.cascades.solver import Model
from pricenet.cascades.sweeps import SHOCKS, respond, rival_models
from pricenet.economy.economy import Economy
from pricenet.economy.imports import priced_abroad
from pricenet.labels import variable
from pricenet.progress import Progress

_LARGE = {"money": 0.10, "tfp": -0.10}
_REGRESSED = {"money": 0.10, "tfp": -0.05}
_TINY = 0.001
_SECTORAL = -0.20
_COMMODITY_SIZES = (0.0, -0.05, -0.1, -0.2, -0.3, -0.4)


def sweep_sectors(
    economy: Economy,
    commodities: Sequence[str] | None = None,
    parameters: Parameters | None = None,
    numerics: Numerics | None = None,
) -> xr.Dataset:
    """Who responds to aggregate shocks, and whose own shocks move the aggregate.

    Args:
        economy: the sectors, their network and their pricing moments.
        commodities: the codes of the sectors whose shocks are traced into the inflation of all
            others. By default, the two producers with the highest supplier Herfindahl.
        parameters: what all sectors share; by default the paper's.
        numerics: the solver's settings; by default `Numerics()`.

    Returns:
        Each sector's `repricing_rise` and `price_rise` after aggregate shocks. The
        `caused_repricing`, `spillover` and `caused_inflation` of a fall in its own productivity.
        `core_inflation` by `commodity`, and the slopes `centrality_slope` and `herfindahl_slope`.
        Prices are in logs, and repricing is a share of prices a month.
    """
    economy = priced_abroad(economy)
    if commodities is None:
        ranked = np.argsort(-economy.supplier_herfindahl, kind="stable")
        commodities = [economy.sectors[i] for i in ranked if economy.producers[i]][:2]
    economy.positions(commodities)
    models = rival_models(economy, parameters, numerics)
    measures = ["customer_centrality", "supplier_centrality", "supplier_herfindahl"]
    return (
        describe(models["baseline"])
        .assign(
            {
                **{name: economy.to_dataset()[name].variable for name in measures},
                **_aggregate_shocks(models),
                **_against_customer_centrality(models["baseline"]),
                **_sectoral_shocks(models),
                **_core_inflation(models["baseline"], commodities),
            }
        )
        .assign_coords(
            variant=list(models),
            shock=list(SHOCKS),
            outcome=["repricing", "size_dependence"],
            commodity=list(commodities),
            commodity_size=list(_COMMODITY_SIZES),
        )
    )


def partial_fit(
    y: Array, x: Array, controls: Sequence[Array], used: NDArray[np.bool_]
) -> tuple[float, Array]:
    """The least-squares slope of y on x, and y with the controls moved to their means.

    Only sectors in `used` count. With too few of them, or no variation in x, all is NaN.
    """
    adjusted = np.full(len(y), np.nan)
    used = used & np.isfinite(y)
    if used.sum() < len(controls) + 3:
        return np.nan, adjusted
    design = np.column_stack([x, *controls])[used]
    design = design - design.mean(axis=0)
    design[:, design.std(axis=0) < 1e-6] = 0
    if np.linalg.matrix_rank(design) == np.linalg.matrix_rank(design[:, 1:]):
        return np.nan, adjusted
    slopes = np.linalg.lstsq(design, y[used] - y[used].mean())[0]
    adjusted[used] = y[used] - design[:, 1:] @ slopes[1:]
    return float(slopes[0]), adjusted


def _aggregate_shocks(models: dict[str, Model]) -> dict[str, xr.Variable]:
    runs = [[respond(model, s, _LARGE[s]) for s in SHOCKS] for model in models.values()]
    steady = models["baseline"].economy.frequency
    rise = [[run.frequency[:, 0] - steady for run in row] for row in runs]
    price = [[run.price[:, 0] + run.money[0] for run in row] for row in runs]
    dims, after = ("variant", "shock", "sector"), "on impact of +10% money or -10% productivity"
    return {
        "repricing_rise": variable(dims, rise, SHARE_A_MONTH, f"rise in repricing {after}"),
        "price_rise": variable(dims, price, "logs", f"rise in the price index {after}"),
    }


def _against_customer_centrality(model: Model) -> dict[str, xr.Variable]:
    """The regressions of Figures E.4 and E.5, which Propositions 1 and 2 suggest."""
    economy = model.economy
    exposure = economy.leontief_inverse - np.eye(len(economy))
    sd = np.array([sector.sd for sector in model.sectors])
    fits = []
    for shock, size in _REGRESSED.items():
        large, tiny = (respond(model, shock, s) for s in (size, np.copysign(_TINY, size)))
        markup = (large.price - large.cost)[:, 0]
        covariance = exposure @ (markup - markup.mean()) / len(economy)
        controls = [covariance, markup, economy.frequency, sd]
        with np.errstate(invalid="ignore"):  # a sector whose response has the other sign drops out
            outcomes = [
                np.sqrt(large.frequency[:, 0] - economy.frequency),
                np.sqrt((large.price[:, 0] + large.money[0]) / abs(size))
                - np.sqrt((tiny.price[:, 0] + tiny.money[0]) / _TINY),
            ]
        used = model.sticky & economy.producers
        fits.append([partial_fit(y, economy.customer_centrality, controls, used) for y in outcomes])
    dims = ("shock", "outcome")
    slopes = [[slope for slope, _ in row] for row in fits]
    points = np.array([[adjusted for _, adjusted in row] for row in fits])
    return {
        "centrality_slope": variable(dims, slopes, "1", "slope on customer centrality"),
        "centrality_outcome": variable(
            (*dims, "sector"), points, "1", "outcome, with the controls at their means"
        ),
    }


def _sectoral_shocks(models: dict[str, Model]) -> dict[str, xr.Variable]:
    """Figures 10 and 11(a): each producer's productivity falls by 20% in turn."""
    baseline = models["baseline"]
    economy, weight = baseline.economy, baseline.economy.consumption_share
    total, others, inflation = np.full((3, len(models), len(economy)), np.nan)
    progress = Progress("sectors' shocks", len(models) * len(economy))
    for row, model in enumerate(models.values()):
        for i in np.flatnonzero(economy.producers):
            solved = respond(model, "tfp", _SECTORAL, [economy.sectors[i]])
            rise = weight * (solved.frequency[:, 0] - economy.frequency)
            total[row, i], others[row, i] = rise.sum(), rise.sum() - rise[i]
            inflation[row, i] = solved.inflation[0]
            progress(row * len(economy) + int(i) + 1)
    sd = np.nan_to_num([sector.sd for sector in baseline.sectors])
    controls = [economy.supplier_centrality, economy.frequency, sd]
    slope, points = partial_fit(total[0], economy.supplier_herfindahl, controls, economy.producers)
    dims, after = ("variant", "sector"), "on impact of -20% productivity in this sector"
    return {
        "caused_repricing": variable(dims, total, SHARE_A_MONTH, f"rise in all repricing {after}"),
        "spillover": variable(dims, others, SHARE_A_MONTH, f"others' part of that rise {after}"),
        "caused_inflation": variable(dims, inflation, "logs", f"inflation {after}"),
        "herfindahl_slope": variable((), slope, "1", "slope of repricing on the Herfindahl"),
        "herfindahl_outcome": variable(
            "sector", points, SHARE_A_MONTH, "repricing, with the controls at their means"
        ),
    }


def _core_inflation(model: Model, commodities: Sequence[str]) -> dict[str, xr.Variable]:
    """Figure 11(b). It is NaN if households buy nothing else."""
    weight = model.economy.consumption_share.copy()
    weight[model.economy.positions(commodities)] = 0
    core = np.full((len(commodities), len(_COMMODITY_SIZES)), np.nan)
    if weight.any():
        for row, column in np.ndindex(core.shape):
            solved = respond(model, "tfp", _COMMODITY_SIZES[column], [commodities[row]])
            core[row, column] = weight @ solved.price[:, 0] / weight.sum()
    dims = ("commodity", "commodity_size")
    return {"core_inflation": variable(dims, core, "logs", "impact inflation without commodities")}

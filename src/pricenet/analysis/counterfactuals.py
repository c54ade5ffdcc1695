"""History replayed in a changed economy, with the shocks that the data imply."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from pricenet.analysis.draws import Draws
from pricenet.analysis.responses import check_horizon
from pricenet.analysis.series import (
    AGGREGATE_SHOCKS,
    AGGREGATES,
    INFLATION,
    UNITS,
    measurement_errors,
    replay,
    series_names,
    with_totals,
    year_on_year,
)
from pricenet.config.analysis import check_steps
from pricenet.dsge.model import Array, Model
from pricenet.dsge.solution import Solution, stable_solution
from pricenet.economy.counterfactual import apply_steps
from pricenet.errors import InputError, ResultWarning
from pricenet.labels import variable
from pricenet.step_syntax import parse_step

VARIANTS = ("baseline", "counterfactual", "difference")

_MONEY = AGGREGATE_SHOCKS.index("mu")


def counterfactual(
    draws: Draws, steps: Iterable[str | Mapping[str, Any]], months: int = 48
) -> xr.Dataset:
    """Apply `steps`, such as `["remove_network"]`, to each draw and replay the sample.

    Parameters, shocks, measurement errors and the first month's inherited relative prices stay as
    estimated, for the sectors that remain. Draws with no unique stationary solution in the changed
    economy are counted and left out. `months` is the length of the responses to a monetary shock.
    """
    check_horizon(months)
    model, likelihood = draws.model, draws.problem.likelihood
    changed = _changed_model(model, list(steps))
    kept, size = model.economy.positions(changed.sectors), len(model.sectors)
    common = len(AGGREGATE_SHOCKS)
    shocks = np.r_[:common, common + kept, common + size + kept]
    observables = np.r_[:2, 2 + kept, 2 + size + kept]
    parameters = np.r_[:2, 2 + shocks, 2 + len(model.shocks) + shocks]
    system, bands, random = changed.system, draws.bands(), np.random.default_rng(draws.seed)

    def describe(actual: Solution, other: Solution, states: Array) -> dict[str, Array]:
        errors = measurement_errors(likelihood, actual, states)
        # The state holds prices relative to the last sector's, which may have been dropped.
        prices = np.r_[states[0, : size - 1], 0][kept]
        replayed = replay(other, prices[:-1] - prices[-1], states[:, size - 1 + shocks])
        path = with_totals(replayed + errors[:, observables], changed).T
        baseline = with_totals(states @ actual.design.T + errors, model).T
        totals = _variants(baseline[: len(AGGREGATES)], path[: len(AGGREGATES)])
        annual = year_on_year(totals[:, INFLATION])
        return {"path": path, "aggregates": totals, "annual_inflation": annual}

    for vector, fit in zip(draws.vectors, draws.fits(), strict=True):
        if (other := stable_solution(system, vector[parameters])) is None:
            continue
        drawn = describe(fit.solution, other, fit.states(random))
        spread = drawn["aggregates"].std(axis=-1)
        money = (
            _money_response(fit.solution, model, months),
            _money_response(other, changed, months),
        )
        more = {"volatility_ratio": spread[1] / spread[0], "money_response": _variants(*money)}
        bands.add(drawn | more, describe(fit.solution, other, fit.states()) | more)

    warning = _report_lost(len(draws) - len(bands), len(draws))
    described = {
        "path": (("series", "month"), UNITS, "the series in the changed economy"),
        "aggregates": (("variant", "aggregate", "month"), UNITS, "the aggregates in each economy"),
        "annual_inflation": (("variant", "month"), "logs per year", "12-month inflation"),
        "volatility_ratio": (("aggregate",), "1", "standard deviation, over the baseline's"),
        "money_response": (
            ("variant", "aggregate", "horizon"),
            UNITS,
            "response to a monetary innovation of one standard deviation",
        ),
    }
    variables = {name: bands.variable(name, *rest) for name, rest in described.items()}
    variables["indeterminate_draws"] = variable(
        (), len(draws) - len(bands), "draws", "left out for having no unique stationary solution"
    )
    result = draws.result(
        variables,
        series=series_names(changed),
        variant=list(VARIANTS),
        aggregate=list(AGGREGATES),
        month=draws.months,
        horizon=np.arange(months),
    )
    notes = "\n".join(changed.economy.notes[len(model.economy.notes) :])
    return result.assign_attrs(notes=notes, warning=f"{draws.warning} {warning}".strip())


def _changed_model(model: Model, steps: list[Any]) -> Model:
    check_steps(parse_step(step)[0] for step in steps)
    economy = apply_steps(model.economy, steps)
    if len(economy) < 2:
        raise InputError("These steps leave one sector, and the estimated model needs two.")
    return replace(model, economy=economy)


def _variants(baseline: Array, changed: Array) -> Array:
    return np.array([baseline, changed, changed - baseline])


def _money_response(solution: Solution, model: Model, months: int) -> Array:
    """(aggregates, months)."""
    shocks = np.zeros((months, len(solution.rho)))
    shocks[:, _MONEY] = solution.sigma[_MONEY] * solution.rho[_MONEY] ** np.arange(months)
    observed = replay(solution, np.zeros(len(solution.exposure)), shocks)
    return with_totals(observed, model).T[: len(AGGREGATES)]


def _report_lost(lost: int, total: int) -> str:
    cause = "no unique stationary solution in the changed economy"
    if lost == total:
        raise InputError(f"All {total} draws have {cause}, so history cannot be replayed.")
    if not lost:
        return ""
    warning = f"{lost} of {total} draws have {cause}, and are left out of its means and bands."
    warnings.warn(warning, ResultWarning, stacklevel=3)
    return warning

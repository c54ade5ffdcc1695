"""History replayed in a changed economy, with the shocks that the data imply."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from pricenet.analysis.draws import Draws
from pricenet.analysis.responses import check_horizon
from pricenet.analysis.series import INFLATION, UNITS, Series, year_on_year
from pricenet.analysis.shocks import Shocks, innovation_response, replay
from pricenet.config.analysis import check_steps
from pricenet.config.priors import held_values
from pricenet.dsge.model import Array, Model
from pricenet.dsge.solution import Solution, stable_solution
from pricenet.dsge.system import System
from pricenet.economy.counterfactual import apply_steps
from pricenet.errors import InputError, ResultWarning
from pricenet.estimation.problem import Problem
from pricenet.labels import variable
from pricenet.step_syntax import parse_step

VARIANTS = ("baseline", "counterfactual", "difference")

# These take full effect whatever the parameters are.
_REMOVALS = ("drop_sectors", "drop_stickiest", "remove_network")
_PRICES = "price_over_last"
_FIXED_SLOPES = (
    "By assumption, `slope`, the estimated ratio of each Phillips curve's slope to Calvo's, is "
    "held fixed as the frequencies change."
)


def counterfactual(
    draws: Draws, steps: Iterable[str | Mapping[str, Any]], months: int = 48
) -> xr.Dataset:
    """Change the economy under each draw, and replay the sample.

    Parameters, shocks, measurement errors and the first month's inherited state stay as estimated,
    for the sectors that remain. Draws with no unique stationary solution in the changed economy are
    counted and left out.

    Args:
        draws: the parameter draws, with their model and data.
        steps: as in the config, such as `["remove_network"]`. Merging or splitting sectors and
            setting consumption shares are refused.
        months: the length of the responses to a monetary shock.

    Returns:
        With bands, the changed economy's `path` by `series` and `month`. By `variant`,
        `aggregates`, `annual_inflation` and, if there is a monetary shock, `money_response`. All
        are deviations in logs, with rates per month except `annual_inflation`. `volatility_ratio`
        is an aggregate's standard deviation over the baseline's, and `indeterminate_draws` counts
        the draws left out.
    """
    check_horizon(months)
    model, sample, old = draws.model, draws.problem.likelihood.sample, draws.problem.system
    changed = _changed_model(draws.problem, list(steps))
    system = changed.system_with(held_values(draws.problem.priors), old.observables)
    series, bands, count = Series(changed, system), draws.bands(), len(draws.series.aggregates)
    totals = draws.series.matrix[:, :count], series.matrix[:, :count]
    money = draws.shocks.money, Shocks(changed, system).money
    parameters, shocks, observables = (
        _positions(getattr(system, names), getattr(old, names))
        for names in ("parameter_names", "shock_names", "series")
    )
    inherit, lagged = _inheritance(model, old, changed, system), len(old.states)

    def describe(actual: Solution, other: Solution, states: Array) -> dict[str, Array]:
        errors = draws.series.added_errors(sample, actual, states)
        replayed = replay(other, states[:, lagged:][:, shocks], start=inherit @ states[0, :lagged])
        path = series.matrix.T @ (replayed + errors[:, observables]).T
        both = _variants(totals[0].T @ (states @ actual.design.T + errors).T, path[:count])
        annual = year_on_year(both[:, INFLATION])
        return {"path": path, "aggregates": both, "annual_inflation": annual}

    for vector, (actual, smoothed, states) in zip(draws.vectors, draws.histories(), strict=True):
        if (other := stable_solution(system, vector[parameters])) is None:
            continue
        drawn = describe(actual, other, states)
        spread = drawn["aggregates"].std(axis=-1)
        more = {"volatility_ratio": spread[1] / spread[0]}
        responses = [
            (innovation_response(solution, shock, months) @ weights).T
            for solution, shock, weights in zip((actual, other), money, totals, strict=True)
            if shock is not None
        ]
        if responses:
            more["money_response"] = _variants(*responses)
        bands.add(drawn | more, describe(actual, other, smoothed) | more)

    warning = _report_lost(len(draws) - len(bands), len(draws))
    described = {
        "path": (("series", "month"), UNITS, "the series in the changed economy"),
        "aggregates": (("variant", "aggregate", "month"), UNITS, "the aggregates in each economy"),
        "annual_inflation": (("variant", "month"), "logs per year", "12-month inflation"),
        "volatility_ratio": (("aggregate",), "1", "standard deviation, over the baseline's"),
    }
    if draws.shocks.money is not None:
        meaning = "response to a monetary innovation of one standard deviation"
        described["money_response"] = ("variant", "aggregate", "horizon"), UNITS, meaning
    variables = {name: bands.variable(name, *rest) for name, rest in described.items()}
    variables["indeterminate_draws"] = variable(
        (), len(draws) - len(bands), "draws", "left out for having no unique stationary solution"
    )
    result = draws.result(
        variables,
        series=series.names,
        variant=list(VARIANTS),
        aggregate=series.aggregates,
        month=draws.months,
        horizon=np.arange(months),
    )
    notes = list(changed.economy.notes[len(model.economy.notes) :])
    before = model.economy.frequency[model.economy.positions(changed.sectors)]
    caveat = ""
    if "slope" in system.parameters and not np.allclose(before, changed.economy.frequency):
        notes.append(caveat := _FIXED_SLOPES)
    warning = f"{draws.warning} {warning}".strip()
    return result.assign_attrs(notes="\n".join(notes), caveat=caveat, warning=warning)


def _changed_model(problem: Problem, steps: list[Any]) -> Model:
    names, changed = [parse_step(step)[0] for step in steps], problem.model
    check_steps(names)
    for count, name in enumerate(names, start=1):
        economy = apply_steps(problem.model.economy, steps[:count])
        if len(economy) < 2:
            raise InputError("These steps leave one sector, and the estimated model needs two.")
        before, changed = changed, replace(changed, economy=economy)
        if problem.priors and name not in _REMOVALS:
            _refuse_if_void(name, before, changed, problem.priors)
    return changed


def _refuse_if_void(step: str, before: Model, after: Model, priors: Mapping[str, Any]) -> None:
    """A step acts through calibrated parameters, and cannot once `priors` has taken them over."""
    for name, parameter in after.system.parameters.items():
        moved = np.abs(parameter.fixed - before.system.parameters[name].fixed) > 1e-12
        for key in (name, *np.array(parameter.entries)[moved]) if moved.any() else ():
            if key in priors:
                raise InputError(
                    f"The step `{step}` would be void: it changes `{key}`, which `priors` "
                    "estimates or fixes. Leave it out of this estimation's `counterfactuals`, "
                    "under analysis.estimations."
                )


def _positions(names: Sequence[str], among: Sequence[str]) -> list[int]:
    if new := [name for name in names if name not in among]:
        raise InputError(f"In the changed economy the model has {new[0]}, which was not estimated.")
    return [among.index(name) for name in names]


def _inheritance(model: Model, old: System, changed: Model, new: System) -> Array:
    """The matrix that turns the estimated model's r into the changed one's, by name."""
    matrix = np.equal.outer(new.states, old.states).astype(float)
    # Prices are relative to the last sector's, which may have been dropped.
    kept = model.economy.positions(changed.sectors)
    rebased = np.eye(len(model.sectors))[:, :-1]
    rebased = rebased[kept[:-1]] - rebased[kept[-1]]
    rows, columns = (
        [k for k, name in enumerate(x.states) if name.startswith(_PRICES) and "(" not in name]
        for x in (new, old)
    )
    if (len(rows), len(columns)) == rebased.shape:
        matrix[np.ix_(rows, columns)] = rebased
    return matrix


def _variants(baseline: Array, changed: Array) -> Array:
    return np.array([baseline, changed, changed - baseline])


def _report_lost(lost: int, total: int) -> str:
    cause = "no unique stationary solution in the changed economy"
    if lost == total:
        raise InputError(f"All {total} draws have {cause}, so history cannot be replayed.")
    if not lost:
        return ""
    warning = f"{lost} of {total} draws have {cause}, and are left out of its means and bands."
    warnings.warn(warning, ResultWarning, stacklevel=3)
    return warning

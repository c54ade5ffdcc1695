"""Extending the runs of an estimation together, until they agree or their budget is spent."""

import logging
import multiprocessing
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xarray as xr

from pricenet.config.estimation import Sampler
from pricenet.estimation.problem import Problem
from pricenet.estimation.runs import Run, more_draws
from pricenet.inference.diagnostics import effective_sizes, r_hat
from pricenet.inference.priors import Array
from pricenet.labels import variable

logger = logging.getLogger(__name__)

_SUMMARY = {
    "mean": "posterior mean",
    "sd": "posterior standard deviation",
    "q05": "5% quantile",
    "median": "posterior median",
    "q95": "95% quantile",
    "ess_bulk": "bulk effective sample size",
    "ess_tail": "tail effective sample size",
    "r_hat": "rank-normalised split R-hat across the runs",
}


class Extended(NamedTuple):
    """`values` by run, draw and parameter, `statistics` by run and draw, and the goals missed."""

    values: Array
    statistics: dict[str, Array]
    summary: xr.Dataset
    misses: list[str]


def extend_to_goals(
    problem: Problem,
    modes: xr.Dataset,
    sampler: Sampler,
    finished: Sequence[xr.Dataset],
    folder: Path,
    processes: int = 1,
) -> Extended:
    """Continue the `finished` runs, whose states are in `folder`, in that many `processes`."""
    runs = [Run(problem, modes, sampler, k + 1, folder) for k in range(sampler.runs)]
    for run, state in zip(runs, finished, strict=True):
        run.catch_up(state)
    draws = min(int(state.attrs["draws"]) for state in finished)
    while True:
        _extend_together([run for run in runs if run.lacks(draws)], draws, processes)
        values, statistics = zip(*(run.chain.draws(draws) for run in runs), strict=True)
        summary = _summarise(np.array(values), problem.target.names)
        misses = _misses(summary, sampler)
        if not misses or draws >= sampler.max_draws:
            by_name = {name: np.array([run[name] for run in statistics]) for name in statistics[0]}
            return Extended(np.array(values), by_name, summary, misses)
        logger.info("after %d draws a run, %s", draws, "; ".join(misses))
        draws = more_draws(draws, sampler, _growth(summary, sampler))


def _growth(summary: xr.Dataset, sampler: Sampler) -> float:
    """By how much the runs seem too short. ESS grows with the draws, and R-hat's excess falls."""
    ess = min(summary[name].fillna(0).min().item() for name in ("ess_bulk", "ess_tail"))
    excess = (summary["r_hat"].fillna(np.inf).max().item() - 1) / (sampler.r_hat - 1)
    shortfall = max(sampler.ess / max(ess, 1), min(excess, 4 / 3))
    return float(np.clip(1.05 * shortfall, 1.1, 2))


def _extend_together(runs: Sequence[Run], draws: int, processes: int) -> None:
    """Forked workers hand their draws back through the states that they save."""
    processes = min(processes, len(runs))
    if processes > 1 and sys.platform == "linux":
        logger.info("extending %d runs to %d draws in %d processes", len(runs), draws, processes)
        fork = multiprocessing.get_context("fork")
        shares = [runs[k::processes] for k in range(processes)]
        workers = [fork.Process(target=_extend, args=(share, draws)) for share in shares]
        for worker in workers:
            worker.start()
        for worker in workers:
            worker.join()
        for run in runs:
            run.resume()
    # This also finishes the share of a worker that failed, or meets its error and reports it.
    for run in runs:
        run.extend(draws)


def _extend(runs: Sequence[Run], draws: int) -> None:
    try:
        for run in runs:
            run.extend(draws)
    except (Exception, KeyboardInterrupt):
        sys.exit(1)


def _summarise(draws: Array, names: Sequence[str]) -> xr.Dataset:
    flat = draws.reshape(-1, len(names))
    quantiles = np.quantile(flat, [0.05, 0.5, 0.95], axis=0)
    columns = [flat.mean(0), flat.std(0, ddof=1), *quantiles, *effective_sizes(draws), r_hat(draws)]
    return xr.Dataset(
        {
            name: variable("parameter", values, "1", meaning)
            for (name, meaning), values in zip(_SUMMARY.items(), columns, strict=True)
        },
        {"parameter": list(names)},
    )


def _misses(summary: xr.Dataset, sampler: Sampler) -> list[str]:
    # A chain that never moved has NaN diagnostics, which must count as the worst.
    worst_r_hat = summary["r_hat"].fillna(np.inf).to_series().nlargest(1)
    misses = [
        f"R-hat is {value:.3f} for {name} (goal: below {sampler.r_hat:g})"
        for name, value in worst_r_hat.items()
        if not value < sampler.r_hat
    ]
    return misses + [
        f"{kind} ESS is {value:.0f} for {name} (goal: above {sampler.ess:g})"
        for kind in ("bulk", "tail")
        for name, value in summary[f"ess_{kind}"].fillna(0).to_series().nsmallest(1).items()
        if not value > sampler.ess
    ]

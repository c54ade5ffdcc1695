"""Independent runs pooled into a posterior, once they agree or their budget is spent."""

import logging
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.config.estimation import Sampler
from pricenet.estimation.extension import extend_to_goals
from pricenet.estimation.predictive import predictive_groups
from pricenet.estimation.problem import Problem
from pricenet.inference.chain import STATISTICS
from pricenet.labels import mark, variable

logger = logging.getLogger(__name__)

_PRIOR_DRAWS = 4000
_MOST_DIVERGENT = 0.01


def pool(
    problem: Problem,
    modes: xr.Dataset,
    sampler: Sampler,
    finished: Sequence[xr.Dataset],
    folder: Path,
    processes: int = 1,
) -> xr.DataTree:
    """Extend the `finished` runs together until the goals hold, and give ArviZ's groups."""
    values, statistics, summary, misses = extend_to_goals(
        problem, modes, sampler, finished, folder, processes
    )
    posterior = problem.label(values, ("chain", "draw"))
    sample_stats = xr.Dataset(
        {
            name: variable(("chain", "draw"), statistics[name], "1", meaning)
            for name, meaning in STATISTICS.items()
        },
        posterior[["chain", "draw"]].coords,
    )
    sample_stats["diverging"] = sample_stats["diverging"].astype(bool)
    verdict = _verdict(misses, values.shape[1], float(sample_stats["diverging"].mean()))
    prior_draws = problem.target.draw_prior(np.random.default_rng(sampler.seed), _PRIOR_DRAWS)
    groups = {
        "/": mark(xr.Dataset(attrs=verdict | {"density": problem.density_settings()}), problem),
        "posterior": mark(posterior.assign_attrs(verdict), problem),
        "sample_stats": sample_stats,
        "prior": problem.label(prior_draws[None], ("chain", "draw")),
        **predictive_groups(problem, values, sampler.seed, processes),
        "constant_data": problem.model.to_dataset(),
        "summary": summary,
    }
    return xr.DataTree.from_dict(groups)


def summary_table(posterior: xr.DataTree) -> pd.DataFrame:
    """A row a parameter: its moments, quantiles and diagnostics, and its truth if simulated."""
    table = posterior["summary"].to_dataset().to_dataframe()
    if "truth" in posterior["observed_data"]:
        table["truth"] = posterior["observed_data"]["truth"].to_series()
    return table


def _verdict(misses: list[str], draws: int, divergent: float) -> dict[str, int | str]:
    warnings = []
    if misses:
        warnings.append(
            f"NOT CONVERGED after {draws} draws a run: {'; '.join(misses)}. "
            "Raise sampler.max_draws to go on from here."
        )
    if divergent > _MOST_DIVERGENT:
        warnings.append(
            f"{divergent:.1%} of trajectories diverged, so part of the posterior may be missed."
        )
    for warning in warnings:
        logger.warning("%s", warning)
    return {"converged": int(not misses), "warning": " ".join(warnings)}

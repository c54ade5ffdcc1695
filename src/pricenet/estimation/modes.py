"""The modes of an estimation, as a result."""

import json
import logging
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np
import xarray as xr
from scipy.special import softmax

from pricenet import store
from pricenet.atomic import remove_drafts
from pricenet.errors import InputError
from pricenet.estimation.problem import Problem
from pricenet.inference.modes import Mode, Search, peak
from pricenet.inference.priors import Array
from pricenet.labels import mark, variable
from pricenet.progress import Progress

logger = logging.getLogger(__name__)

_CHECKPOINT_SECONDS = 5.0


def search_modes(
    problem: Problem,
    starts: int,
    seed: int,
    start: xr.Dataset | Array | None = None,
    state: Path | None = None,
) -> xr.Dataset:
    """Every mode found, by `mode`, the one with the most mass first.

    The search first climbs from `start`: a vector of parameters, or an earlier result with the
    same priors, whose curvature speeds the climb. With no `starts`, that is all it does.
    It keeps its progress in the file `state` until it ends, and resumes from there.
    """
    problem.check()
    target = problem.target
    search = Search(target, starts, seed)
    if not (state and _resume(search, state)) and start is not None:
        if isinstance(start, xr.Dataset):
            search.climb(start["centre"].values[0], start["root"].values[0])
        else:
            search.climb(target.unbounded(start))
    progress, saved = Progress("climbs"), -np.inf
    for stage in search.steps():
        progress(search.counts["climbed"] + search.counts["pushed"], stage)
        if state and search.modes and time.monotonic() - saved >= _CHECKPOINT_SECONDS:
            kept = {"search": _identity(search), "counts": json.dumps(search.counts)}
            store.save(_as_dataset(search.modes).assign_attrs(kept), state)
            saved = time.monotonic()
    modes = search.modes
    peaks = np.array([peak(target, mode) for mode in modes])
    heights = np.array([target.log_posterior(x) for x in peaks])
    log_mass = np.array([mode.log_mass for mode in modes])
    for height, share in zip(heights, softmax(log_mass), strict=True):
        logger.info("log posterior %.2f, about %.2g of the mass", height, share)
    result = problem.label(peaks, ("mode",)).assign(
        log_posterior=variable((), heights.max(), "logs", "at the best mode, with no Jacobian"),
        mode_log_posterior=variable("mode", heights, "logs", "at each mode, with no Jacobian"),
        log_mass=variable("mode", log_mass, "logs", "Laplace's integral around the mode"),
        mass_share=variable("mode", softmax(log_mass), "share", "of the mass, by Laplace"),
    )
    result.update(_as_dataset(modes))
    if state:
        state.unlink(missing_ok=True)
    return mark(result.assign_coords(parameter=list(target.names)), problem)


def stored_modes(result: xr.Dataset) -> list[Mode]:
    """The modes that `search_modes` found, in logit and log coordinates."""
    parts = (result[name].values for name in ("centre", "log_density", "root"))
    return [Mode(centre, float(height), root) for centre, height, root in zip(*parts, strict=True)]


def _as_dataset(modes: Sequence[Mode]) -> xr.Dataset:
    by = ("mode", "parameter")
    centres, roots = [mode.centre for mode in modes], [mode.root for mode in modes]
    return xr.Dataset(
        {
            "centre": variable(by, centres, "1", "the mode in logit and log coordinates"),
            "log_density": variable(by[0], [m.log_density for m in modes], "logs", "at the centre"),
            "root": variable((*by, "axis"), roots, "1", "root of the inverse Hessian"),
        }
    )


def _identity(search: Search) -> str:
    return json.dumps([search.starts, search.seed, *search.target.names])


def _resume(search: Search, state: Path) -> bool:
    """Take over a stored search, if its modes have the same density under this target."""
    remove_drafts(state)
    with suppress(InputError):
        stored = store.load(state)
        modes = stored_modes(stored) if stored.attrs.get("search") == _identity(search) else []
        if modes and all(abs(search.target(m.centre) - m.log_density) < 1e-4 for m in modes):
            for mode in modes:
                search.record(mode)
            search.counts = json.loads(stored.attrs["counts"])
            done = search.counts["climbed"] + search.counts["pushed"]
            logger.info("the search resumes after %d climbs", done)
            return True
    return False

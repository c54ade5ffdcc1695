"""The posterior of an episode's free scalars, given observed inflation in its training months."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from pricenet.cascades.driven import INFLATION, Driven
from pricenet.cascades.drivers import Episode
from pricenet.cascades.episode import ANNUAL, observed_inflation
from pricenet.cascades.kernels import Array
from pricenet.cascades.parameters import Numerics, Parameters
from pricenet.cascades.series import Window, months_of
from pricenet.economy.economy import Economy
from pricenet.episodes.emulator import Emulator
from pricenet.episodes.residuals import SCALARS, Residuals
from pricenet.episodes.scalars import CONTRACT, priors_of, with_scalars
from pricenet.errors import InputError, ResultWarning
from pricenet.inference.diagnostics import effective_sizes, r_hat
from pricenet.inference.ensembles import sample_ensembles
from pricenet.inference.priors import Prior
from pricenet.labels import mark, variable

R_HAT_GOAL = 1.01
EMULATOR_GOAL = 0.1
"""The emulator's largest error, as a share of `error_sd`."""

_FEWEST_MONTHS = 24
_ORDERS = (8, 8, 12)
"""Of the emulator: over the priors, and if need be twice more around the posterior."""


def estimate_episode(
    economy: Economy,
    episode: Episode,
    training: Window,
    free: Sequence[str],
    parameters: Parameters | None = None,
    numerics: Numerics | None = None,
    *,
    priors: Mapping[str, Mapping[str, Any]] | None = None,
    ensembles: int = 4,
    steps: int = 600,
    seed: int = 0,
) -> xr.DataTree:
    """Sample the free scalars and an error process with emcee, on a polynomial emulator.

    The emulator is compared with the full solver at posterior draws. If it is too coarse, it is
    rebuilt around the posterior, which is sampled again. A missed goal gives a `ResultWarning`.

    Args:
        economy: whose sectors the drivers name.
        episode: the sample and the drivers, with the `observed` price index to fit.
        training: the first and last month whose annual inflation is fitted.
        free: drivers, for their `contract_months`, and `input_elasticity` or
            `consumption_elasticity`.
        parameters: those of `pricenet.cascades`; by default the paper's.
        numerics: the solver's settings; by default `Numerics()`.
        priors: for those, `error_sd`, `error_persistence` or `error_overlap`, what differs from the
            usual prior: `family`, `mean`, `sd`, `lower` or `upper`.
        ensembles: separate ensembles of walkers, across which R-hat is measured.
        steps: that each ensemble makes after warming up. It keeps every tenth.
        seed: fixes the sampler's draws.

    Returns:
        ArviZ's groups `posterior`, `sample_stats` and `observed_data`; a `chain` is an ensemble.
        The root has each `scalar`'s `r_hat`, `effective_size` and `prior_quantile`, and the
        `emulator_error` in annual inflation, in logs.
    """
    chosen = priors_of(episode, free, priors or {})
    names, count = list(chosen), len(chosen) - len(SCALARS)
    first, observed = _training_data(episode, training)
    driven, process = Driven(economy, episode, parameters, numerics), Residuals(len(observed))

    def solved(values: Array) -> Array:
        changed = with_scalars(driven, dict(zip(names, values.tolist(), strict=False)))
        return changed.outcomes(months=first + len(observed))[INFLATION, first:]

    def sample(emulated: Callable[[Array], Array]) -> tuple[Array, Array]:
        def log_likelihood(x: Array) -> Array:
            return process.log_likelihood(observed - emulated(x[:, :count]), x[:, count:])

        return sample_ensembles(
            log_likelihood, list((chosen | box).values()), ensembles, steps, seed
        )

    whole = box = {name: chosen[name] for name in names[:count]}
    for order in _ORDERS:
        emulated = _emulate(solved, box, order)
        draws, density = sample(emulated)
        pooled = draws.reshape(-1, len(names))
        probes = _probes(pooled[:, :count])
        error = np.abs(emulated(probes) - [solved(probe) for probe in probes]).max()
        uncut = all(
            box[name].lower <= needed.lower and needed.upper <= box[name].upper
            for name, needed in _around(pooled, whole, 0.5).items()
        )
        if accurate := uncut and error <= EMULATOR_GOAL * np.median(pooled[:, count]):
            break
        box = _around(pooled, whole, 3)

    tree = _labelled(chosen, draws, density, float(error))
    months = {"month": months_of(training).to_timestamp()}
    data = variable("month", observed, ANNUAL, "inflation in the training months")
    tree["observed_data"] = xr.Dataset({"inflation": data}, months)
    doubts = []
    if not accurate:
        flaw = f"errs by up to {100 * error:.2g} points" if uncut else "covers too narrow a range"
        doubts.append(f"The emulator {flaw}: narrow the priors, or lower the solver's tolerance.")
    if not (worst := float(tree["r_hat"].max(skipna=False))) < R_HAT_GOAL:
        doubts.append(f"R-hat is {worst:.3f}, against a goal of {R_HAT_GOAL}: raise `steps`.")
    for doubt in doubts:
        warnings.warn(doubt, ResultWarning, stacklevel=2)
    tree.attrs.update(training_start=training[0], training_end=training[1], doubts=" ".join(doubts))
    return mark(tree, driven.model.marks, episode.marks)


def _training_data(episode: Episode, training: Window) -> tuple[int, Array]:
    """Where the training months start in the sample, and their annual inflation."""
    episode.require_inside(training, "estimate.training")
    months = months_of(training)
    if len(months) < _FEWEST_MONTHS:
        raise InputError(f"estimate.training: needs {_FEWEST_MONTHS} months, not {len(months)}.")
    first = months[0].ordinal - episode.months[0].ordinal
    observed = observed_inflation(episode)[first : first + len(months)]
    if len(missing := months[np.isnan(observed)]):
        raise InputError(
            f"estimate.training: {training[0]} to {training[1]} reaches outside the data. "
            f"The observed price index has no annual change for {missing[0]}."
        )
    return first, observed


def _emulate(
    solved: Callable[[Array], Array], priors: dict[str, Prior], order: int
) -> Callable[[Array], Array]:
    """`solved` for many points at once, within the priors' bounds. Contracts go by their logs."""
    logged = np.array([name.endswith(CONTRACT) for name in priors])

    def straightened(values: Array) -> Array:
        return np.log(values, out=values.astype(float), where=logged)

    low, high = straightened(np.array([(prior.lower, prior.upper) for prior in priors.values()]).T)

    def at(point: Array) -> Array:
        values = low + (high - low) * (point + 1) / 2
        return solved(np.where(logged, np.exp(values), values))

    emulator = Emulator(at, len(priors), order)
    return lambda values: emulator(2 * (straightened(values) - low) / (high - low) - 1)


def _around(draws: Array, priors: dict[str, Prior], margin: float) -> dict[str, Prior]:
    """The priors, cut so many standard deviations beyond every draw."""
    return {
        name: prior.within(x.min() - margin * x.std(), x.max() + margin * x.std())
        for (name, prior), x in zip(priors.items(), draws.T, strict=False)
    }


def _probes(draws: Array) -> Array:
    """The draws at each scalar's 5th and 95th percentile."""
    ranks = [len(draws) // 20, -1 - len(draws) // 20]
    return draws[np.argsort(draws, axis=0)[ranks].ravel()]


def _labelled(priors: dict[str, Prior], draws: Array, density: Array, error: float) -> xr.DataTree:
    ensembles, kept, _, count = draws.shape
    # Draws stay in the order of their steps, so that R-hat's split sees any drift.
    chains = draws.reshape(ensembles, -1, count)
    sizes = effective_sizes(draws.swapaxes(1, 2).reshape(-1, kept, count))[0]
    random, levels = np.random.default_rng(0), [0.05, 0.5, 0.95]
    spread = [np.quantile(prior.draw(random, 20_000), levels) for prior in priors.values()]
    dims, coords = ("chain", "draw"), {"chain": range(ensembles), "draw": range(chains.shape[1])}

    def units(name: str) -> str:
        return "months" if name.endswith(CONTRACT) else "logs" if name == "error_sd" else "1"

    posterior = {
        name: variable(dims, chains[..., k], units(name), name.replace("_", " "))
        for k, name in enumerate(priors)
    }
    summary = {
        "r_hat": variable("scalar", r_hat(chains), "1", "split R-hat across ensembles"),
        "effective_size": variable("scalar", sizes, "draws", "bulk effective sample size"),
        "prior_quantile": variable(("scalar", "quantile"), spread, "the scalar's", "of the prior"),
        "emulator_error": variable((), error, ANNUAL, "largest, against the full solver"),
    }
    lp = variable(dims, density.reshape(ensembles, -1), "logs", "posterior density, unnormalised")
    return xr.DataTree.from_dict(
        {
            "/": xr.Dataset(summary, {"scalar": list(priors), "quantile": levels}),
            "posterior": xr.Dataset(posterior, coords),
            "sample_stats": xr.Dataset({"lp": lp}, coords),
        }
    )

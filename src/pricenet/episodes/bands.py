"""An episode at its posterior medians, with bands for inflation and its parts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import xarray as xr
from scipy.special import ndtr, ndtri

from pricenet.cascades.driven import INFLATION, Driven
from pricenet.cascades.drivers import Episode
from pricenet.cascades.episode import ANNUAL, MOMENT_FACTORS, decompose
from pricenet.cascades.kernels import Array
from pricenet.cascades.parameters import Numerics, Parameters
from pricenet.economy.economy import Economy
from pricenet.episodes.emulator import Emulator
from pricenet.episodes.residuals import SCALARS, stationary_sd
from pricenet.episodes.scalars import with_scalars
from pricenet.labels import mark, variable

QUANTILES = (0.05, 0.5, 0.95)
_MOST_DRAWS = 4000


def decompose_with_bands(
    economy: Economy,
    episode: Episode,
    posterior: xr.DataTree,
    parameters: Parameters | None = None,
    numerics: Numerics | None = None,
    moment_factors: Sequence[float] = MOMENT_FACTORS,
) -> xr.Dataset:
    """`decompose_episode` at the medians of a `posterior` from `estimate_episode`.

    The parts are solved again at each free scalar's 5th and 95th percentile, and interpolated from
    those to every draw.

    Args:
        economy: whose sectors the drivers name.
        episode: the sample, the drivers, and what to compare with.
        posterior: from `estimate_episode`, on the same economy and episode.
        parameters: those of `pricenet.cascades`; by default the paper's.
        numerics: the solver's settings; by default `Numerics()`.
        moment_factors: as for `decompose_episode`.

    Returns:
        Its result with the window `training` and, by `quantile` and in annual logs:
        `inflation_band` and `contribution_band`, from the scalars alone; and `predictive_band`,
        which adds the error process. `estimate` holds each `scalar`'s posterior quantiles.
    """
    names = posterior.to_dataset()["scalar"].values.tolist()
    drawn = posterior["posterior"].to_dataset()
    draws = np.column_stack([drawn[name].values.ravel() for name in names])
    free, errors = np.hsplit(draws, [-len(SCALARS)])
    training = (posterior.attrs["training_start"], posterior.attrs["training_end"])
    episode = replace(episode, windows={**episode.windows, "training": training})
    driven, reach = Driven(economy, episode, parameters, numerics), ndtri(QUANTILES[-1])

    # In normal scores, the draws of a skewed or bounded scalar are as tame as any other's.
    def at(point: Array) -> Driven:
        values = np.quantile(free, ndtr(reach * point), axis=0).diagonal().tolist()
        return with_scalars(driven, dict(zip(names, values, strict=False)))

    result = decompose(at(np.zeros(free.shape[1])), moment_factors)
    emulator = Emulator(lambda point: at(point).parts()[:, INFLATION], free.shape[1], order=3)
    scores = ndtri((free.argsort(axis=0).argsort(axis=0) + 0.5) / len(free)) / reach
    random = np.random.default_rng(0)
    used = random.permutation(len(free))[:_MOST_DRAWS]
    parts = emulator(scores[used])
    inflation = parts.sum(axis=1) + result["inflation"].sel(variant="no_shock").values
    noise = stationary_sd(errors[used]) * random.standard_normal(len(used))

    def band(dims: tuple[str, ...], values: Array, units: str, description: str) -> xr.Variable:
        quantiles = np.quantile(values, QUANTILES, axis=0)
        return variable(("quantile", *dims), quantiles, units, description)

    result = result.assign(
        inflation_band=band(("month",), inflation, ANNUAL, "the baseline, over the posterior"),
        contribution_band=band(("shock", "month"), parts, ANNUAL, "its parts, likewise"),
        predictive_band=band(
            ("month",), inflation + noise[:, None], ANNUAL, "the baseline plus the error process"
        ),
        estimate=band(("scalar",), draws, "the scalar's", "of the posterior"),
    ).merge(posterior.to_dataset())
    return mark(result.assign_attrs(doubts=posterior.attrs["doubts"]), posterior)

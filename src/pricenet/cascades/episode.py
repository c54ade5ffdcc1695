"""Inflation and repricing through an episode, by variant and by shock: section 7, and beyond."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import xarray as xr

from pricenet.cascades.driven import INFLATION, REPRICING, Driven
from pricenet.cascades.drivers import Episode
from pricenet.cascades.kernels import Array
from pricenet.cascades.parameters import Numerics, Parameters
from pricenet.cascades.results import SHARE_A_MONTH
from pricenet.cascades.series import annual_change
from pricenet.cascades.solver import Model
from pricenet.economy.economy import Economy
from pricenet.economy.steps import cut_links, remove_network, scale_frequencies, set_frequencies
from pricenet.labels import mark, variable

MOMENT_FACTORS = (0.7, 1.3)
ANNUAL = "logs, year on year"


def decompose_episode(
    economy: Economy,
    episode: Episode,
    parameters: Parameters | None = None,
    numerics: Numerics | None = None,
    moment_factors: Sequence[float] = MOMENT_FACTORS,
) -> xr.Dataset:
    """Drive an economy through an episode, and attribute the result to the drivers.

    Args:
        economy: whose sectors the drivers name.
        episode: the sample, the drivers, and what to compare with.
        parameters: what all sectors share; by default the paper's. A Taylor rule is suspended.
        numerics: the solver's settings; by default `Numerics()`.
        moment_factors: the baseline is also solved with the rate of repricing, and then the
            standard deviation of price changes, multiplied by each of these.

    Returns:
        Annual `inflation` in logs and `frequency_rise`, by `variant` and `month`, beside
        `observed_inflation`. `contribution` is each `shock`'s Shapley value; these add up to
        `baseline` less `no_shock`.
    """
    return decompose(Driven(economy, episode, parameters, numerics), moment_factors)


def decompose(driven: Driven, moment_factors: Sequence[float]) -> xr.Dataset:
    """`decompose_episode`, for callers who go on to use what `driven` has solved."""
    episode, names = driven.episode, driven.episode.names
    observed, checks = observed_inflation(episode), _checks(driven)
    variants = _variants(driven)
    trials = {"as given": variants["baseline"]} | {
        label: driven.but(other).outcomes(label=label)
        for label, other in _other_moments(driven.model, moment_factors)
    }
    measured = [driven.measured(name)[-len(episode.months) :] for name in names]
    price = "a price above trend" if episode.parts == "nominal" else "a price relative to money"

    def pair(dim: str, values: Array, *keys_and_descriptions: tuple[str, str]) -> dict:
        rows = zip((INFLATION, REPRICING), (ANNUAL, SHARE_A_MONTH), strict=True)
        return {
            key: variable((dim, "month"), values[:, row], units, description)
            for (row, units), (key, description) in zip(rows, keys_and_descriptions, strict=True)
        }

    result = xr.Dataset(
        {
            **pair(
                "variant",
                np.array(list(variants.values())),
                ("inflation", "consumer price inflation"),
                ("frequency_rise", "repricing above the steady state"),
            ),
            **pair(
                "shock",
                driven.parts(),
                ("contribution", "Shapley part of inflation"),
                ("repricing_contribution", "Shapley part of the rise in repricing"),
            ),
            **pair(
                "moments",
                np.array(list(trials.values())),
                ("moments_inflation", "baseline inflation on other moments"),
                ("moments_frequency_rise", "repricing on other moments"),
            ),
            "driver": variable(
                ("shock", "month"), measured, "logs", f"money above trend, {price}, or productivity"
            ),
            "observed_inflation": variable("month", observed, ANNUAL, "inflation in the data"),
        },
        coords={
            "variant": list(variants),
            "shock": names,
            "moments": list(trials),
            "month": episode.months.to_timestamp(),
        },
        attrs={
            "peak_from": episode.peak_from or str(episode.months[0]),
            **{key: getattr(episode, key) for key in ("baseline", "parts", "note")},
        },
    ).merge(checks)
    if episode.windows:
        starts, ends = map(list, zip(*episode.windows.values(), strict=True))
        result = result.assign_coords(
            window=list(episode.windows),
            window_start=("window", starts),
            window_end=("window", ends),
        )
    peak = result["inflation"].sel(variant="baseline", month=slice(result.peak_from, None))
    result.attrs["repricing_year"] = episode.repricing_year or int(peak.idxmax().dt.year)
    if episode.observed_repricing_rise is not None:
        result.attrs["observed_repricing_rise"] = episode.observed_repricing_rise
    return mark(result, driven.model.marks, episode.marks)


def observed_inflation(episode: Episode) -> Array:
    """Annual inflation in the data, NaN where there are none."""
    if episode.observed is None:
        return np.full(len(episode.months), np.nan)
    return annual_change(episode.observed, episode.months, "The observed price index")


def first_buyers_only(economy: Economy, commodities: Sequence[str]) -> Economy:
    """Commodities reach their direct buyers and stop there: labour replaces all other inputs."""
    others = np.array(economy.sectors)[economy.producers].tolist()
    return cut_links(economy, [(None, code) for code in others if code not in commodities])


def _variants(driven: Driven) -> dict[str, Array]:
    episode, economy = driven.episode, driven.model.economy
    commodities = [code for codes in driven.imposed.values() for code in codes]
    rivals = {"no_network": driven.but(remove_network(economy))}
    if "first_buyers" in episode.variants:
        rivals["first_buyers"] = driven.but(first_buyers_only(economy, commodities))
    rivals["calvo"] = driven.but(pricing="calvo")
    if "flexible" in episode.variants:
        rivals["flexible"] = driven.but(set_frequencies(economy, 1))
    if episode.baseline == "surprise":
        rivals["foresight"] = driven.but(episode=replace(episode, baseline="foresight"))
        rivals["surprise"] = driven
    else:
        surprised = replace(episode, baseline="surprise", without={})
        rivals["surprise"] = driven.but(episode=surprised)
    return {
        "baseline": driven.outcomes(),
        **{
            name: driven.outcomes(set(episode.names) - set(left_out))
            for name, left_out in episode.without.items()
        },
        **{name: rival.outcomes(label=name) for name, rival in rivals.items()},
        "no_shock": driven.outcomes(()),
    }


def _checks(driven: Driven) -> xr.Dataset:
    episode, dims = driven.episode, ("check", "month")
    if not episode.checks:
        return xr.Dataset()
    observed = [
        annual_change(check.observed, episode.months, f"The check {name!r}")
        for name, check in episode.checks.items()
    ]
    modelled = driven.outcomes()[INFLATION + 1 :]
    return xr.Dataset(
        {
            "check_inflation": variable(dims, modelled, ANNUAL, "the baseline's, in some sectors"),
            "check_observed": variable(dims, observed, ANNUAL, "their inflation in the data"),
        },
        coords={"check": list(episode.checks)},
    )


def _other_moments(model: Model, factors: Sequence[float]) -> Iterator[tuple[str, Economy]]:
    economy = model.economy
    sd = np.where(np.isnan(economy.sd), model.parameters.default_sd, economy.sd)
    for factor in factors:
        yield f"frequency x {factor:g}", scale_frequencies(economy, factor)
    for factor in factors:
        yield f"sd x {factor:g}", replace(economy, sd=sd * factor)
    pooled = model.sticky & economy.producers
    if factors and economy.consumption_share[pooled].any():
        mean = np.average(economy.frequency[pooled], weights=economy.consumption_share[pooled])
        yield "one frequency", replace(economy, frequency=np.where(pooled, mean, economy.frequency))

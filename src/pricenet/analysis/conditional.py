"""Forecasts in which chosen shocks hold some series to given paths."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import xarray as xr
from scipy.special import chdtrc

from pricenet.analysis.draws import Draws
from pricenet.analysis.forecasts import (
    PATHS_PER_DRAW,
    YEAR,
    add_paths,
    in_percent,
    labelled,
    propagate,
    simulate_futures,
    trends,
)
from pricenet.analysis.responses import check_horizon
from pricenet.dsge.model import Array
from pricenet.dsge.solution import Solution
from pricenet.errors import InputError, listing

Paths = Mapping[str, Sequence[float | None]]

VARIANTS = ("unconditional", "conditional", "difference")
# Below this singular value, with each condition scaled to one, the shocks cannot meet them all.
_LEAST_CONTROL = 1e-7


@dataclass(frozen=True)
class _Conditions:
    """Each (series, 12 + months) slice of `weights`, summed with the levels, equals a target."""

    weights: Array
    targets: Array
    series: list[str]


def conditional_forecast(
    draws: Draws, paths: Paths, shocks: Sequence[str] | None = None, months: int = 24
) -> xr.Dataset:
    """The forecast when `shocks` make some series follow `paths`, beside the unconditional one.

    Args:
        draws: the parameters and the data.
        paths: values by series, from the first month after the data; None leaves a month free.
            `rate`, `inflation[GOE]` and the other series are in percent a year, and quantities in
            growth rates. `price[GOE]` and `price` are in percent above the data's last month.
        shocks: shocks such as `supply[GOE]`, kinds such as `supply`, or groups such as `monetary
            policy`. By default, all but measurement errors. They come as surprises, and the other
            shocks keep their distribution.
        months: the length of the forecast.

    Returns:
        `monthly` and `yearly` in percent a year, as in `forecast`, by `variant`. `innovation` has
        the expected shocks that are needed, in standard deviations. `surprise` is the root of their
        sum of squares, and `p_value` the chance of a surprise as large, were the model right.
    """
    check_horizon(months)
    conditions, chosen = _conditions(draws, paths, months), _chosen_shocks(draws, shocks)
    bands, needs = draws.bands(PATHS_PER_DRAW, float), draws.bands()
    trend, matrix, count = trends(draws, months), draws.series.matrix, len(conditions.targets)
    on_observables = (matrix @ conditions.weights[..., YEAR:]).mT
    for futures in simulate_futures(draws, months):
        solution, free = futures.solution, futures.paths + trend
        gaps = conditions.targets - np.tensordot(
            np.nan_to_num(free), conditions.weights, ((1, 2), (1, 2))
        )
        news = np.zeros((len(free), months, len(solution.sigma)))
        effect = _effect_of_innovations(solution, on_observables)[..., chosen]
        news[..., chosen] = _smallest_shocks(effect, gaps, [draws.shocks.names[k] for k in chosen])
        held, at_rest = free.copy(), np.zeros((len(free), len(solution.transition)))
        held[..., YEAR:] += (propagate(solution, at_rest, news) @ matrix).mT
        add_paths(bands, in_percent(draws, np.stack([free, held, held - free], axis=1)))
        size, needed = np.linalg.norm(news[0]), news[0][:, chosen].T
        needs.add({"innovation": needed, "surprise": size, "p_value": chdtrc(count, size**2)})

    coords = {"variant": list(VARIANTS), "shock": [draws.shocks.names[k] for k in chosen]}
    described = {
        "innovation": (("shock", "month"), "standard deviations", "the expected innovation needed"),
        "surprise": ((), "standard deviations", "the root of their sum of squares"),
        "p_value": ((), "share", "the chance that these shocks alone give as large a surprise"),
    }
    result = labelled(draws, months, bands, ("variant",), {}, **coords)
    result = result.assign({k: needs.variable(k, *rest) for k, rest in described.items()})
    return result.assign_attrs(fixed="\n".join(conditions.series), conditions=count)


def _effect_of_innovations(solution: Solution, weights: Array) -> Array:
    """(conditions, months, shocks), from the conditions' weights on months and observables."""
    on_state = weights @ solution.design
    for month in reversed(range(weights.shape[1] - 1)):
        on_state[:, month] += on_state[:, month + 1] @ solution.transition
    return on_state[..., len(solution.exposure) :] * solution.sigma


def _smallest_shocks(effect: Array, gaps: Array, names: list[str]) -> Array:
    """(paths, months, shocks) the least sum of squares that closes (paths, conditions) gaps."""
    flat = effect.reshape(len(effect), -1)
    scale = np.linalg.norm(flat, axis=1)
    if scale.min() > _LEAST_CONTROL:
        solved, _, rank, _ = np.linalg.lstsq(
            flat / scale[:, None], (gaps / scale).T, _LEAST_CONTROL
        )
        if rank == len(flat):
            return solved.T.reshape(len(gaps), *effect.shape[1:])
    raise InputError(
        f"The shocks {listing(names)} cannot meet all {len(flat)} conditions. Allow more shocks, "
        "or fix fewer series, and none that the others already determine."
    )


def _conditions(draws: Draws, paths: Paths, months: int) -> _Conditions:
    names, rows, targets, fixed = draws.series.names, [], [], []
    prices = {x.replace("inflation", "price", 1): x for x in names if x.startswith("inflation")}
    for key, path in paths.items():
        if key not in names and key not in prices:
            raise InputError(f"paths: {key!r} is none of {listing([*names, *prices], 80)}.")
        is_price, values = key not in names, _values(key, path, months)
        if is_price and (values <= -100).any():
            raise InputError(f"paths.{key}: a price cannot fall by 100% or more.")
        fixed.append(prices[key] if is_price else key)
        k = names.index(fixed[-1])
        for month in np.flatnonzero(~np.isnan(values)):
            rows.append(row := np.zeros((len(names), YEAR + months)))
            now = YEAR + month
            if is_price:
                row[k, YEAR : now + 1] = 100
            else:
                row[k, now - 1 : now + 1] = (0, 1200) if draws.series.is_rate[k] else (-1200, 1200)
            targets.append(100 * np.log1p(values[month] / 100) if is_price else values[month])
    if not rows:
        raise InputError("paths: give at least one value, as in {rate: [4, 4.25, 4.5]}.")
    return _Conditions(np.array(rows), np.array(targets), list(dict.fromkeys(fixed)))


def _values(key: str, path: Sequence[float | None], months: int) -> Array:
    try:
        values = np.array(path, dtype=float)
    except (TypeError, ValueError):
        values = np.array(np.inf)
    if values.ndim != 1 or np.isinf(values).any() or len(values) > months:
        raise InputError(
            f"paths.{key}: give a list of numbers, one a month, and no more than the forecast's "
            f"{months}."
        )
    return values


def _chosen_shocks(draws: Draws, asked: Sequence[str] | None) -> list[int]:
    shocks = draws.shocks
    if asked is None:
        return [k for k in range(len(shocks.names)) if k not in shocks.errors]
    known = {name: [k] for k, name in enumerate(shocks.names)} | shocks.sectoral
    known = {group: members.tolist() for group, members in shocks.groups.items()} | known
    asked = [asked] if isinstance(asked, str) else asked
    if unknown := [name for name in asked or ["an empty list"] if name not in known]:
        raise InputError(f"shocks: {unknown[0]!r} is none of {listing(known, 80)}.")
    return sorted({k for name in asked for k in known[name]})

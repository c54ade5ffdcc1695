"""Common and sector-specific parts of inflation, after Boivin, Giannoni and Mihov (2009).

    x[t] = loadings (factors[t], rate[t]) + specific[t]

x holds sectoral inflation, sectoral consumption growth and hours growth, each standardised. The
factors are the principal components of x less its projection on the rate, which is where their
iterative purge ends. Each part of each sector's inflation then gets its own autoregression.
"""

import warnings

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from pricenet.errors import InputError, ResultWarning
from pricenet.evidence.factors import Array, estimate
from pricenet.evidence.speeds import HORIZONS, with_speeds
from pricenet.labels import mark, variable

SOURCES = ("common", "specific")
_SERIES = ("rate", "hours", "inflation", "consumption")
_SERIES_A_FACTOR = 3
_ACROSS_SECTORS = ("mean", "median", "max", "min")


def fit_favar(
    observables: xr.Dataset,
    frequency: ArrayLike | None = None,
    *,
    factors: int = 5,
    lags: int = 13,
    blocks: int = 0,
) -> xr.Dataset:
    """How fast each sector's price responds to its common and its specific part.

    Args:
        observables: `rate` and log `hours` by consecutive `month`, and `inflation` and log
            `consumption` by `month` and `sector`. A month that lacks any value is left out, and no
            autoregression reaches across it.
        frequency: each sector's monthly probability of a price change.
        factors: how many, besides the interest rate.
        lags: of each autoregression, in months.
        blocks: with two or more, the summaries across sectors get standard errors, from a jackknife
            that leaves out each block of consecutive months in turn. They are NaN in too short a
            sample.

    Returns:
        By `source` and `sector`, the price's `response` over its first move by `horizon` in months,
        its `speed`, the `variance_share` of inflation, and `comovement`, the correlation of
        inflation with consumption growth. Summaries across sectors come with them.
    """
    if factors < 0 or lags < 1:
        raise InputError(f"A FAVAR needs factors >= 0 and lags >= 1, not {factors} and {lags}.")
    names, series = _stationary_series(observables)
    n_sectors = observables.sizes["sector"]
    complete = np.isnan(series).sum(axis=1) == 0
    coefficients, response, comovement, variance = estimate(names, series, complete, factors, lags)
    dims = ("source", "sector")
    result = xr.Dataset(
        {
            "response": variable((*dims, "horizon"), response, "1", "price over its first move"),
            "comovement": variable(
                dims, comovement, "1", "correlation of inflation and consumption growth"
            ),
            "variance_share": variable(dims, variance, "1", "share of the variance of inflation"),
            "months": variable((), complete.sum(), "months", "months with every series"),
        },
        {
            "source": list(SOURCES),
            "sector": observables["sector"].values,
            "horizon": range(HORIZONS),
        },
        {
            "factors": factors,
            "lags": lags,
            "warning": _doubts(complete, names, factors, coefficients),
        },
    )
    if frequency is not None:
        if np.shape(frequency) != (n_sectors,):
            raise InputError(f"frequency needs one value for each of the {n_sectors} sectors.")
        result["frequency"] = variable("sector", frequency, "per month", "chance of a price change")
    if result.attrs["warning"]:
        warnings.warn(result.attrs["warning"], ResultWarning, stacklevel=2)
    result = _summarised(result)
    if blocks > 1:
        result = result.assign(_jackknife(result, names, series, complete, blocks))
    return mark(result, observables)


def _summarised(result: xr.Dataset) -> xr.Dataset:
    comovement = result["comovement"]
    values = [getattr(comovement, name)("sector") for name in _ACROSS_SECTORS]
    summary = variable(("across", *comovement.dims[:-1]), values, "1", "comovement across sectors")  # type: ignore[arg-type]
    return (
        with_speeds(result)
        .assign_coords(across=list(_ACROSS_SECTORS))
        .assign(comovement_summary=summary)
    )


def _jackknife(
    result: xr.Dataset, names: list[str], series: Array, complete: NDArray[np.bool_], blocks: int
) -> dict[str, xr.Variable]:
    block = np.where(complete, (complete.cumsum() - 1) * blocks // complete.sum(), -1)
    options = result.attrs["factors"], result.attrs["lags"]
    try:
        fits = [estimate(names, series, complete & (block != b), *options) for b in range(blocks)]
        without = _summarised(
            result.assign(
                {
                    name: (("block", *result[name].dims), [getattr(fit, name) for fit in fits])
                    for name in ("response", "comovement")
                }
            )
        )
    except InputError:
        without = result[["speed_summary", "comovement_summary"]].expand_dims("block") * np.nan
    return {
        f"{name}_error": variable(
            [str(dim) for dim in result[name].dims],
            np.sqrt(blocks - 1) * without[name].std("block", skipna=False),
            "1",
            "jackknife standard error",
        )
        for name in ("speed_summary", "comovement_summary")
    }


def _stationary_series(observables: xr.Dataset) -> tuple[list[str], Array]:
    """(T - 1, 2K + 2) inflation, consumption growth, hours growth and the rate, with names."""
    for name in _SERIES:
        dims = {"month", "sector"} if name in _SERIES[2:] else {"month"}
        if name not in observables or set(observables[name].dims) != dims:
            raise InputError(f"The observables need `{name}` by {' and '.join(sorted(dims))}.")
        if np.isinf(observables[name].values).any():
            raise InputError(f"`{name}` holds an infinite value; mark a missing one as NaN.")
    months = observables["month"].values
    steps = np.diff(months.astype("datetime64[M]") if months.dtype.kind == "M" else months)
    if months.dtype.kind in "Mi" and (steps.astype(int) != 1).any():
        raise InputError("The observables' months must be consecutive; mark missing ones as NaN.")
    rate, hours, inflation, consumption = (
        observables[name].transpose("month", ...).values for name in _SERIES
    )
    sectors = observables["sector"].values
    names = [f"{kind} of {k}" for kind in ("inflation", "consumption growth") for k in sectors]
    columns = [inflation[1:], np.diff(consumption, axis=0), np.diff(hours), rate[1:]]
    return [*names, "hours growth", "the rate"], np.column_stack(columns).astype(float)


def _doubts(
    complete: NDArray[np.bool_], names: list[str], factors: int, coefficients: Array
) -> str:
    doubts = []
    if not complete.all():
        doubts.append(
            f"The FAVAR leaves out {(~complete).sum()} of {len(complete)} months, which lack a "
            "value or a growth rate."
        )
    if factors * _SERIES_A_FACTOR > len(names) - 1:
        doubts.append(
            f"With {factors} factors for {len(names) - 1} series, the common parts absorb much "
            "that is specific. Lower `factors`, or use more sectors."
        )
    roots = (np.roots([1, *-lagged]) for part in coefficients for lagged in part)
    if explosive := sum(np.abs(root).max(initial=0) >= 1 for root in roots):
        doubts.append(f"The autoregression is not stationary for {explosive} parts of inflation.")
    return " ".join(doubts)

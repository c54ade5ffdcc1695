"""Panel local projections on a shock that is common to all units (Ghassibe, 2024, section 5).

    y_{i,t+h} = a_{i,h} + b_h' f(s_t) + c_h' x_{i,t-1} + e_{i,t+h}

f(s) is s in the linear form (20), (s, s 1{s > 0}, s |s|) with sign and size effects (21), and
(s, s^2, s^3) in the cubic form (108). Only the years identify b, however many units there are.
So scores are summed over units within a year, and the degrees of freedom count years.
"""

import warnings
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray
from scipy import special

from pricenet.errors import InputError, ResultWarning
from pricenet.labels import variable

Array = NDArray[np.float64]

TERMS = ("linear", "sign", "size")
FORMS: dict[str, Callable[[Array], list[Array]]] = {
    "linear": lambda s: [s],
    "sign_size": lambda s: [s, s * (s > 0), s * np.abs(s)],
    "cubic": lambda s: [s, s**2, s**3],
}
SIZES = (-3.0, -1.0, 1.0, 3.0)
LEVEL = 0.95


class _Fit(NamedTuple):
    coefficient: Array
    covariance: Array
    first_year: float
    last_year: float
    largest_shock: float
    years: int
    observations: int
    degrees_of_freedom: int


def local_projections(
    outcome: pd.DataFrame,
    shock: pd.Series,
    controls: pd.DataFrame | None = None,
    *,
    form: str = "linear",
    horizon: int = 5,
    outcome_lags: int = 1,
    leads: int = 1,
    bandwidth: int = 0,
    sizes: Sequence[float] = SIZES,
) -> xr.Dataset:
    """Panel local projections of an outcome on a shock that is common to all units.

    Each regression has unit effects, a trend, lags of the outcome, leads and one lag of the shock,
    and one lag of the controls. A horizon with too few years to estimate is NaN, with a warning.

    Args:
        outcome: years by units, NaN if unobserved.
        shock: indexed by year.
        controls: indexed by year, with a column each.
        form: the terms in the shock s. "linear" has s, "sign_size" adds s 1{s > 0} and s |s|, and
            "cubic" adds s^2 and s^3.
        horizon: the last horizon, in years.
        outcome_lags: how many lags of the outcome.
        leads: how many leads of the shock.
        bandwidth: lags in Driscoll and Kraay's standard errors. With 0 they are clustered by year.
        sizes: the shocks, in the units of `shock`, for which responses are given.

    Returns:
        By `horizon` and `term`, `coefficient`, `standard_error` and `p_value`. By `horizon` and
        `size`, the `response` and its 95% band from `lower` to `upper`, in the units of the
        outcome. `years` and `observations` give each horizon's sample.
    """
    if form not in FORMS:
        raise InputError(f"form must be one of {', '.join(FORMS)}, not {form!r}.")
    counts = {
        "horizon": horizon,
        "outcome_lags": outcome_lags,
        "leads": leads,
        "bandwidth": bandwidth,
    }
    for name, count in counts.items():
        if not isinstance(count, int | np.integer) or count < 0:
            raise InputError(f"{name} must be a whole number from 0, not {count!r}.")
    if np.ndim(outcome) != 2 or np.ndim(shock) != 1:
        raise InputError("outcome must be a DataFrame of years by units, and shock a Series.")
    outcome, shock = _by_year("outcome", outcome), _by_year("shock", shock)
    years = np.arange(outcome.index.min(), outcome.index.max() + 1)

    def at(data: pd.DataFrame | pd.Series, offset: int) -> Array:
        return data.reindex(years + offset).to_numpy(float)

    terms = FORMS[form](at(shock, 0))
    common = [*terms, at(shock, -1), *(at(shock, lead + 1) for lead in range(leads)), years]
    if controls is not None:
        common.append(at(_by_year("controls", controls), -1))
    lags = [at(outcome, -lag - 1) for lag in range(outcome_lags)]
    fits = [
        _fit(years, at(outcome, ahead), np.column_stack(common), lags, len(terms), bandwidth)
        for ahead in range(horizon + 1)
    ]
    if failed := [ahead for ahead, fit in enumerate(fits) if np.isnan(fit.coefficient).any()]:
        warnings.warn(
            f"The {form} projection is NaN at horizons {failed}: with {fits[failed[0]].years} "
            "usable years, the regressors that all units share are too many or collinear.",
            ResultWarning,
            stacklevel=2,
        )
    return _dataset(fits, form, np.array(sizes, dtype=float))


def _fit(
    years: NDArray, outcome: Array, common: Array, lags: list[Array], terms: int, bandwidth: int
) -> _Fit:
    """One horizon. `outcome` and `lags` are (years, units), and `common` is (years, regressors)."""
    usable = np.isfinite(common).all(axis=1, keepdims=True)
    for values in (outcome, *lags):
        usable = usable & np.isfinite(values)
    usable &= usable.sum(axis=0) > 1  # its own effect absorbs a unit that is seen once
    year, unit = np.nonzero(usable)
    used = years[np.unique(year)]
    freedom = len(used) - common.shape[1] - 1
    first, last = (used[0], used[-1]) if len(used) else (np.nan, np.nan)
    fit = _Fit(
        np.full(terms, np.nan),
        np.full((terms, terms), np.nan),
        first,
        last,
        np.abs(common[year, 0]).max(initial=0),
        len(used),
        len(year),
        freedom,
    )
    if freedom < 1:
        return fit

    data = np.column_stack([outcome[usable], common[year], *(x[usable] for x in lags)])
    within = data - (_sums(data, unit) / np.maximum(np.bincount(unit), 1)[:, None])[unit]
    scale = np.linalg.norm(within[:, 1:], axis=0)
    if (scale <= 1e-12 * np.linalg.norm(data[:, 1:], axis=0)).any():
        return fit
    left, singular, right = np.linalg.svd(within[:, 1:] / scale, full_matrices=False)
    if len(singular) < len(scale) or singular[-1] <= 1e-9:
        return fit
    weights = (left / singular @ right / scale)[:, :terms]  # of each observation, in the estimate
    residual = within[:, 0] - left @ (left.T @ within[:, 0])
    scores = _sums(weights * residual[:, None], year)
    apart = np.abs(np.subtract.outer(*[np.arange(len(scores))] * 2))
    bartlett = np.maximum(1 - apart / (bandwidth + 1), 0)
    covariance = scores.T @ bartlett @ scores * len(used) / freedom
    return fit._replace(coefficient=weights.T @ within[:, 0], covariance=covariance)


def _sums(values: Array, group: NDArray) -> Array:
    """The sum of the rows of `values` in each group."""
    return np.column_stack([np.bincount(group, column) for column in values.T]).astype(float)


def _dataset(fits: list[_Fit], form: str, sizes: Array) -> xr.Dataset:
    coefficient, covariance, first, last, largest, years, observations, freedom = map(
        np.array, zip(*fits, strict=True)
    )
    error = np.sqrt(np.einsum("hii->hi", covariance))
    degrees = np.maximum(freedom, 1)[:, None]
    loading = np.column_stack(FORMS[form](sizes))
    response = coefficient @ loading.T
    spread = np.sqrt(np.einsum("si,hij,sj->hs", loading, covariance, loading))
    half_width = special.stdtrit(degrees, (1 + LEVEL) / 2) * spread
    p_value = 2 * special.stdtr(degrees, -np.abs(coefficient / error))
    term, size, units = ("horizon", "term"), ("horizon", "size"), "units of the outcome"
    return xr.Dataset(
        {
            "coefficient": variable(term, coefficient, f"{units} per term", "estimate"),
            "standard_error": variable(
                term, error, f"{units} per term", "allows for common shocks"
            ),
            "p_value": variable(term, p_value, "probability", "two-sided"),
            "response": variable(size, response, units, "response to a shock of this size"),
            "lower": variable(size, response - half_width, units, "95% band"),
            "upper": variable(size, response + half_width, units, "95% band"),
            "first_year": variable("horizon", first.astype(float), "year", "first shock used"),
            "last_year": variable("horizon", last.astype(float), "year", "last shock used"),
            "largest_shock": variable(
                "horizon", largest, "units of the shock", "responses to larger ones extrapolate"
            ),
            "years": variable("horizon", years, "years", "years of shocks used"),
            "observations": variable("horizon", observations, "unit-years", "sample size"),
            "degrees_of_freedom": variable(
                "horizon", freedom, "years", "years less the regressors that all units share"
            ),
        },
        coords={
            "horizon": range(len(fits)),
            "term": list(TERMS[: loading.shape[1]]),
            "size": sizes,
        },
    )


def _by_year(name: str, data: pd.DataFrame | pd.Series) -> pd.DataFrame | pd.Series:
    if not isinstance(data, pd.DataFrame | pd.Series) or not len(data):
        raise InputError(f"{name} must be a pandas object with a row for each year.")
    if isinstance(data.index, pd.PeriodIndex | pd.DatetimeIndex):
        data = data.set_axis(data.index.year)
    if not pd.api.types.is_integer_dtype(data.index) or data.index.has_duplicates:
        raise InputError(f"{name} must be indexed by year, with each year once.")
    try:
        return data.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold numbers: {error}") from error

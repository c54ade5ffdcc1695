"""Posterior predictive checks: could the model have produced data like these?"""

import numpy as np
import xarray as xr

from pricenet.analysis.draws import Draws
from pricenet.analysis.series import INFLATION
from pricenet.dsge.dynamics import replicate
from pricenet.dsge.model import Array
from pricenet.labels import variable

MOMENTS = ("standard deviation", "autocorrelation", "correlation with inflation", "kurtosis")


def predictive_checks(draws: Draws) -> xr.Dataset:
    """Moments of the data, beside those of one simulated sample for each draw.

    Each sample has the data's length, gaps and measurement error. In both, rates lose their mean
    and quantities a linear trend, as published series do before estimation.

    Args:
        draws: the parameter draws, with their model and data.

    Returns:
        By `moment` and `series`, the `observed` value, the `replicated` one with bands, and as
        `p_value` the share of samples at or above the data. `volatility_ratio` is a sample's
        standard deviation over the data's, with quantities in growth rates.
    """
    series, sample = draws.series, draws.problem.likelihood.sample
    bands, random = draws.bands(), np.random.default_rng(draws.seed)
    data = series.of_data(sample.values)
    seen, months = ~np.isnan(data), np.arange(len(data))[:, None]
    trend = _centred(months.astype(float), seen) * ~series.is_rate
    trend /= np.maximum(np.linalg.norm(trend, axis=0), 1e-300)
    # A quarterly series' previous value is three months back.
    averaged = np.where(np.isnan(sample.values), np.nan, sample.average_of)
    back = months - np.nan_to_num(series.of_data(averaged), nan=1).round().astype(int)
    previous = np.maximum(back, 0), np.arange(seen.shape[1])
    paired = seen & seen[previous] & (back >= 0)
    counted = np.where(series.is_rate, seen, paired)

    def describe(values: Array) -> tuple[Array, Array]:
        x = _centred(np.nan_to_num(values), seen)
        growth = _centred(x - x[previous] * ~series.is_rate, counted)
        x -= trend * (trend * x).sum(axis=0)
        return _moments(x, x[previous] * paired, seen), np.linalg.norm(growth, axis=0)

    observed, spread = describe(data)
    above, spread = np.where(np.isnan(observed), np.nan, 0), np.where(spread > 0, spread, np.nan)
    for solution in draws.solutions():
        moments, simulated = describe(series.of_data(replicate(solution, sample, random)))
        bands.add({"replicated": moments, "volatility_ratio": simulated / spread})
        above += moments >= observed
    dims, units = ("moment", "series"), "the series' for a standard deviation, else 1"
    ratio = "simulated standard deviation over the data's, with quantities in growth rates"
    variables = {
        "observed": variable(dims, observed, units, "moment of the data"),
        "replicated": bands.variable("replicated", dims, units, "moment of simulated samples"),
        "p_value": variable(dims, above / len(draws), "share", "of samples at or above the data"),
        "volatility_ratio": bands.variable("volatility_ratio", ("series",), "1", ratio),
    }
    return draws.result(variables, moment=list(MOMENTS), series=series.names)


def _centred(values: Array, seen: Array) -> Array:
    """(T, series) less the mean of the months seen, and zero in the others."""
    return (values - (values * seen).sum(axis=0) / np.maximum(seen.sum(axis=0), 1)) * seen


def _moments(x: Array, before: Array, seen: Array) -> Array:
    """(moments, series) of residuals that are zero where unseen; NaN for too few months."""
    squares, count = x**2, seen.sum(axis=0)
    total = squares.sum(axis=0)
    with np.errstate(invalid="ignore", divide="ignore"):
        shared = (seen[:, INFLATION] @ squares) * (squares[:, INFLATION] @ seen)
        correlation = x[:, INFLATION] @ x / np.sqrt(shared)
        correlation[INFLATION] = np.nan  # it is 1 in every sample, and checks nothing
        return np.array(
            [
                np.sqrt(total / count),
                (x * before).sum(axis=0) / total,
                correlation,
                count * (squares**2).sum(axis=0) / total**2,
            ]
        )

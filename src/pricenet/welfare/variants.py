"""The paper's variants of an economy and of the model, each calibrated anew."""

import warnings
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import xarray as xr

from pricenet.economy.economy import Economy
from pricenet.economy.imports import priced_abroad
from pricenet.economy.steps import remove_network
from pricenet.errors import ConvergenceError, ResultWarning
from pricenet.labels import mark, variable
from pricenet.welfare.cache import CalibrationCache
from pricenet.welfare.calibration import calibrate, firms_of
from pricenet.welfare.cost import INFLATION, inflation_grid, weigh
from pricenet.welfare.gap import Moments
from pricenet.welfare.model import MenuCostModel
from pricenet.welfare.steady_state import steady_states
from pricenet.welfare.targets import MEDIAN_SECTOR, Deciles, target_moments

PERCENTILES = (20, 40, 60, 80)
STATISTICS = ("log_dispersion", *Moments._fields, "share_paid")


def welfare_variants(
    economy: Economy,
    inflation: Iterable[float] = INFLATION,
    *,
    model: MenuCostModel | None = None,
    deciles: Deciles | None = None,
    cache: CalibrationCache | None = None,
) -> xr.Dataset:
    """The cost of inflation by `variant`, with percentiles of the sticky sectors' statistics.

    `one_sector` has the medians of this economy's moments and `published_sector` the paper's.
    A variant that cannot be calibrated is NaN, with a warning and its `reason`.

    Args:
        economy: the sectors, their network and their pricing moments.
        inflation: the rates to compare, in percent a year.
        model: the version of the model; by default `MenuCostModel()`.
        deciles: the moments for sectors that lack their own; by default a marked stand-in.
        cache: calibrations to share with other calls.

    Returns:
        By `variant` and `inflation`, the `cost` in percent of consumption, beside those
        percentiles.
    """
    economy, model = priced_abroad(economy), model or MenuCostModel()
    cache = CalibrationCache() if cache is None else cache
    rates = inflation_grid(inflation)
    targets = target_moments(economy, model, deciles)
    median, published = _median_sector(economy, targets.values), _one_sector(*MEDIAN_SECTOR)
    variants = {
        "baseline": (economy, model),
        "no_network": (remove_network(economy), model),
        "no_drift": (economy, replace(model, productivity_drift=False)),
        "calvo": (economy, replace(model, pricing="calvo")),
        "menu_cost": (economy, replace(model, pricing="menu_cost")),
        "one_sector": (median, model),
        "one_sector_menu_cost": (median, replace(model, pricing="menu_cost")),
        "published_sector": (published, MenuCostModel()),
        "published_sector_menu_cost": (published, MenuCostModel(pricing="menu_cost")),
    }
    results, reasons = [], []
    for name, (changed, version) in variants.items():
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ResultWarning)
            try:
                calibration = calibrate(changed, model=version, deciles=deciles, cache=cache)
                results.append(_summarise(changed, calibration, rates))
            except ConvergenceError as error:
                if not results:
                    raise
                warnings.warn(str(error), ResultWarning, stacklevel=1)
                results.append(xr.full_like(results[0], np.nan))
        reasons.append(" ".join(str(warning.message) for warning in caught))
        if reasons[-1]:
            warnings.warn(f"Variant {name}: {reasons[-1]}", ResultWarning, stacklevel=2)
    result = xr.concat(results, "variant").assign_coords(variant=list(variants))
    result["reason"] = variable("variant", reasons, "", "what to know before using the variant")
    return mark(result, targets.marks)


def _one_sector(frequency: float, sd: float, kurtosis: float, share_positive: float) -> Economy:
    return Economy(["all"], [[0.0]], [1.0], frequency, None, sd, kurtosis, share_positive)


def _median_sector(economy: Economy, targets: np.ndarray) -> Economy:
    """Flexible sectors count towards the median frequency, and have no other moments."""
    frequency = float(np.median(economy.frequency[economy.producers | (len(economy) == 1)]))
    sticky = targets[(economy.frequency < 1) & economy.producers, 1:]
    return _one_sector(frequency, *(np.median(sticky, axis=0) if len(sticky) else [np.nan] * 3))


def _summarise(economy: Economy, calibration: xr.Dataset, rates: list[float]) -> xr.Dataset:
    states = steady_states(firms_of(calibration), sorted({0.0, *rates}))
    summary = weigh(states, economy.domar_weight).drop_dims("sector")
    sticky = economy.frequency < 1
    for name in STATISTICS:
        values = states[name].values[:, sticky] if sticky.any() else states[name].values
        with np.errstate(invalid="ignore"):  # between two infinite dispersions
            percentiles = np.percentile(values, PERCENTILES, axis=1)
        summary[name] = xr.Variable(("percentile", "inflation"), percentiles, states[name].attrs)
    return summary.assign_coords(percentile=list(PERCENTILES)).sel(inflation=rates)

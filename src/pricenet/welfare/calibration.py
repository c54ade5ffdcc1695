"""Every sector's parameters, with the moments that they match and the ones that they miss."""

import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from pricenet.economy.economy import Economy
from pricenet.economy.imports import priced_abroad
from pricenet.errors import ConvergenceError, ResultWarning, listing
from pricenet.labels import mark, variable
from pricenet.progress import Progress
from pricenet.welfare.cache import CalibrationCache, cached_fit
from pricenet.welfare.firm import Firm, optimal_policy
from pricenet.welfare.gap import Moments
from pricenet.welfare.model import MenuCostModel
from pricenet.welfare.targets import Deciles, target_moments

FIT_TOLERANCE = 1e-6

_PARAMETERS = {
    "menu_cost": ("share of monthly sales", "chi, the cost of a price change; infinite if Calvo"),
    "free_rate": ("per month", "theta, the rate of free price changes"),
    "volatility": ("logs per root month", "sigma, the volatility of a firm's productivity"),
    "productivity_drift": ("logs per month", "mu, the trend of a firm's productivity"),
}
_MOMENT_UNITS = "per month, logs, 1, share"


def calibrate(
    economy: Economy,
    *,
    model: MenuCostModel | None = None,
    deciles: Deciles | None = None,
    cache: CalibrationCache | None = None,
) -> xr.Dataset:
    """Fit chi, theta, sigma and mu to each sector's four moments of price changes.

    Where no parameters give the kurtosis, `regime` and `reason` say what was done, and so does a
    warning. Where several sets of parameters fit, `identified` is false.

    Args:
        economy: the sectors, their network and their pricing moments.
        model: the version of the model; by default `MenuCostModel()`.
        deciles: the moments for sectors that lack their own; by default a marked stand-in.
        cache: calibrations to share with other calls.

    Returns:
        By `sector`, `menu_cost`, `free_rate`, `volatility` and `productivity_drift`, in the units
        of `Firm`. By `moment` too, the `target`, the `fitted` value and the `residual`.
    """
    economy, model = priced_abroad(economy), model or MenuCostModel()
    cache = CalibrationCache() if cache is None else cache
    targets = target_moments(economy, model, deciles)
    parameters = np.full((len(economy), len(_PARAMETERS) + 1), np.nan)
    fitted = np.full_like(targets.values, np.nan)
    regimes, reasons = ["flexible"] * len(economy), [""] * len(economy)
    unique = np.ones(len(economy), dtype=bool)
    progress = Progress("sectors calibrated", len(economy))
    for i in np.flatnonzero(economy.frequency < 1):
        progress(int(i))
        target = Moments(*targets.values[i])
        with naming(economy.sectors[i], f"cannot be calibrated to {_describe(target)}"):
            firm, reasons[i], unique[i] = cached_fit(cache, target, model)
            # Solved afresh from the parameters, so that the residuals test the calibration.
            policy = optimal_policy(firm, model.calibration_inflation)
            fitted[i] = policy.gap.moments()
            miss = np.abs(fitted[i] - target)[list(model.targeted)].max()
            if not reasons[i] and not miss <= FIT_TOLERANCE:
                raise ConvergenceError(f"a moment is off by {miss:.2g}")
        parameters[i] = *(getattr(firm, name) for name in _PARAMETERS), policy.reduced_menu_cost
        regimes[i] = _regime(firm)
    _warn(economy.sectors, reasons, unique)

    both = ("sector", "moment")
    variables = {
        name: variable("sector", parameters[:, k], *labels)
        for k, (name, labels) in enumerate(_PARAMETERS.items())
    }
    variables |= {
        "reduced_menu_cost": variable("sector", parameters[:, -1], "1", "phi, as calibrated"),
        "regime": variable("sector", regimes, "", "calvo_plus, calvo, menu_cost or flexible"),
        "reason": variable("sector", reasons, "", "why a targeted moment is missed, if one is"),
        "identified": variable("sector", unique, "", "no other parameters were found to fit"),
        "target": variable(both, targets.values, _MOMENT_UNITS, "moments in the data"),
        "fitted": variable(both, fitted, _MOMENT_UNITS, "moments in the model"),
        "residual": variable(both, fitted - targets.values, _MOMENT_UNITS, "fitted less target"),
        "interpolated": variable(both, targets.interpolated, "", "the target comes from deciles"),
        "targeted": variable("moment", list(model.targeted), "", "the calibration aims at it"),
        "elasticity": variable((), float(model.elasticity), "1", "eta, between varieties"),
        "discount_rate": variable((), model.discount_rate, "per month", "rho"),
        "calibration_inflation": variable(
            (), float(model.calibration_inflation), "percent a year", "inflation in the data"
        ),
    }
    coords = {
        "sector": list(economy.sectors),
        "sector_name": ("sector", list(economy.names)),
        "moment": list(Moments._fields),
    }
    return mark(xr.Dataset(variables, coords), targets.marks)


def firms_of(calibration: xr.Dataset) -> dict[str, Firm | None]:
    """Each sector's firm, or None if its prices are flexible."""
    shared = float(calibration["elasticity"]), float(calibration["discount_rate"])
    rows = np.column_stack([calibration[name].values for name in _PARAMETERS]).tolist()
    return {
        code: None if math.isnan(row[0]) else Firm(*row, *shared)  # type: ignore[arg-type,call-arg]
        for code, row in zip(calibration["sector"].values.tolist(), rows, strict=True)
    }


@contextmanager
def naming(sector: str, what: str) -> Iterator[None]:
    """Say which sector a solver failed on."""
    try:
        yield
    except ConvergenceError as error:
        raise ConvergenceError(f"Sector {sector!r} {what}: {error}.") from error


def _warn(sectors: Sequence[str], reasons: Sequence[str], unique: NDArray[np.bool_]) -> None:
    if missed := [f"{code!r}: {why}" for code, why in zip(sectors, reasons, strict=True) if why]:
        message = f"Not every moment is matched. Sector {listing(missed, 3)}."
        warnings.warn(message, ResultWarning, stacklevel=3)
    if not unique.all():
        codes = listing(repr(sectors[i]) for i in np.flatnonzero(~unique).tolist())
        message = (
            f"The moments of sector {codes} fit more than one set of parameters. "
            "The one with the most free price changes is used."
        )
        warnings.warn(message, ResultWarning, stacklevel=3)


def _regime(firm: Firm) -> str:
    if firm.menu_cost == math.inf:
        return "calvo"
    return "calvo_plus" if firm.free_rate > 0 else "menu_cost"


def _describe(target: Moments) -> str:
    return ", ".join(f"{name} {value:.4g}" for name, value in target._asdict().items())

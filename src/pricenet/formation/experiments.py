"""The experiments of section 4.3 and Appendix C: Figures 6 to 8 and 13."""

import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from pricenet.economy.checks import Array
from pricenet.errors import InputError, ResultWarning
from pricenet.formation.dynamics import Path, Solver
from pricenet.formation.model import FormationModel
from pricenet.labels import mark, variable
from pricenet.progress import Progress

PRODUCTIVITY = (-0.03, -0.02, -0.01, 0.0, 0.01, 0.02, 0.03)
PAST_MONEY = (-0.06, -0.04, -0.02, 0.0, 0.02, 0.04, 0.06)
MONEY = (-0.08, -0.06, -0.04, -0.02, 0.0, 0.02, 0.04, 0.06, 0.08)
MARGINS = (0.05, 0.1, 0.2, 0.4, 0.8)

_NEUTRAL = 1e-10
"""A response of GDP below this is rounding error."""


def experiments(model: FormationModel, *, margins: Sequence[float] = MARGINS) -> xr.Dataset:
    """Networks and monetary transmission across the paper's baselines and shock sizes.

    Args:
        model: from `calibrate`.
        margins: mean margins, in logs, at which the three headline results are repeated, as they
            are at the model's own. Present links' margins are scaled along with absent ones'.

    Returns:
        By the shock to `productivity` in logs, the peak changes `extra_suppliers` and
        `extra_intensity` (a share of cost), and `small_shock_gdp` per unit of money. By the shock
        to `money`, `gdp_vs_fixed`, the peak response of GDP over a fixed network's. The variables
        that end in `_by_margin` repeat the headline results, with monthly frequencies both
        converted to annual ones and read literally.
    """
    if not all(0 < margin < np.inf for margin in margins):
        raise InputError(f"margins must be above zero, not {list(margins)}.")
    solver = Solver(model)
    booms = [solver.path(productivity=size) for size in PRODUCTIVITY]
    easings = [solver.path(past_money=size) for size in PAST_MONEY]
    fleeting = Solver(replace(model, productivity_persistence=0.0))
    blips = [fleeting.path(productivity=size) for size in PRODUCTIVITY]
    margins = sorted({*margins, model.margin})
    codes = list(model.economy.sectors)
    result = xr.Dataset(
        {
            **_networks(model, booms, "productivity", ""),
            **_networks(model, easings, "past_money", "_past_money"),
            **_networks(model, blips, "productivity", "_transitory"),
            **_small_shocks(solver, booms, "productivity", ""),
            **_small_shocks(solver, easings, "past_money", "_past_money"),
            **_large_shocks(solver),
            **_sensitivity(model, margins),
            **_calibration(model),
        },
        coords={
            "year": range(model.years),
            "productivity": list(PRODUCTIVITY),
            "past_money": list(PAST_MONEY),
            "money": list(MONEY),
            "margin": margins,
            "reading": ["converted", "literal"],
            **dict.fromkeys(("sector", "buyer", "supplier"), codes),
        },
        attrs={
            "reading": "converted" if model.convert_frequency else "literal",
            "fitted_to": model.fitted_to,
        },
    )
    if result["gdp_vs_fixed"].isnull().any():
        warnings.warn(
            "Prices are flexible within a year, so money is neutral and the ratios of responses "
            "to it are undefined (NaN).",
            ResultWarning,
            stacklevel=2,
        )
    return mark(result, model)


def _networks(
    model: FormationModel, paths: list[Path], dim: str, suffix: str
) -> dict[str, xr.Variable]:
    """Figures 6 and 13."""
    producers, entries = model.economy.producers, {}
    for name, units in (("suppliers", "suppliers"), ("intensity", "share of cost")):
        mean = [getattr(path.rewiring, name)[producers].mean(axis=0) for path in paths]
        what = f"change in the mean sector's {name}"
        entries[f"{name}_path{suffix}"] = variable((dim, "year"), mean, units, what)
        entries[f"extra_{name}{suffix}"] = variable(dim, _peak(mean), units, f"peak {what}")
    return entries


def _small_shocks(
    solver: Solver, baselines: list[Path], dim: str, suffix: str
) -> dict[str, xr.Variable]:
    """Figure 7."""
    gdp = [solver.small_shock_gdp(baseline) for baseline in baselines]
    peak = _peak(gdp)
    return {
        f"small_shock_gdp{suffix}": variable(
            (dim, "year"), gdp, "per unit of money growth", "GDP after a small money shock"
        ),
        f"peak_vs_lowest{suffix}": variable(
            dim, _ratio(peak, peak[0]), "ratio", "its peak, over that in the lowest baseline"
        ),
    }


def _large_shocks(solver: Solver) -> dict[str, xr.Variable]:
    """Figure 8. The ratio at a shock of zero is its limit, one."""
    size = np.array(MONEY)
    per_unit = solver.small_shock_gdp(solver.path())
    gdp = np.array([solver.path(money=shock).gdp for shock in MONEY])
    peak_per_unit = np.divide(
        _peak(gdp), size, out=np.full(len(size), _peak(per_unit)), where=size != 0
    )
    dims = ("money", "year")
    return {
        "gdp": variable(dims, gdp, "logs", "GDP with suppliers chosen"),
        "gdp_fixed": variable(dims, np.outer(size, per_unit), "logs", "GDP on a fixed network"),
        "gdp_vs_fixed": variable(
            "money",
            _ratio(peak_per_unit, _peak(per_unit)),
            "ratio",
            "peak response of GDP, over a fixed network's",
        ),
    }


def _sensitivity(model: FormationModel, margins: list[float]) -> dict[str, xr.Variable]:
    """The headline results on the same draws, scaled to each margin."""
    values = np.empty((3, 2, len(margins)))
    progress = Progress("other margins", 2 * len(margins))
    for done, (reading, at) in enumerate(np.ndindex(2, len(margins))):
        progress(done)
        scaled = model.link_margin * (margins[at] / model.margin)
        variant = replace(model, link_margin=scaled, convert_frequency=reading == 0)
        values[:, reading, at] = headlines(variant)
    dims = ("reading", "margin")
    return {
        "extra_suppliers_by_margin": variable(
            dims, values[0], "suppliers", "peak change in the mean number, productivity +1%"
        ),
        "boom_vs_slump_by_margin": variable(
            dims, values[1], "ratio", "peak GDP response at productivity +3% over that at -3%"
        ),
        "gdp_vs_fixed_by_margin": variable(
            dims, values[2], "ratio", "peak GDP response to money +8%, over a fixed network's"
        ),
    }


def headlines(model: FormationModel) -> Array:
    """Extra suppliers at productivity +1%, boom over slump, and money +8% over a fixed network."""
    solver, large = Solver(model), MONEY[-1]
    suppliers = solver.path(productivity=0.01).rewiring.suppliers[model.economy.producers]
    slump, normal, boom = (
        _peak(solver.small_shock_gdp(solver.path(productivity=size)))
        for size in (PRODUCTIVITY[0], 0.0, PRODUCTIVITY[-1])
    )
    expansion = _peak(solver.path(money=large).gdp) / large
    return np.array([_peak(suppliers.mean(axis=0)), _ratio(boom, slump), _ratio(expansion, normal)])


def _calibration(model: FormationModel) -> dict[str, xr.Variable]:
    observed, link = model.observed, ("buyer", "supplier")
    possible = model.potential_share > 0
    by_sector = {
        "steady_suppliers": (observed.sum(axis=1), "suppliers", "observed links"),
        "absent_suppliers": ((possible & ~observed).sum(axis=1), "suppliers", "imputed links"),
        "steady_intensity": ((model.potential_share * observed).sum(axis=1), "share", "inputs"),
        "steady_price": (model.steady_price, "logs", "steady-state price over the wage"),
        "markup": (model.markup, "ratio", "desired price over unit cost"),
        "stickiness": (model.stickiness, "probability per year", "that a price is kept"),
        "producer": (model.economy.producers, "1", "false for a labour union"),
    }
    parameters = {
        "mean_margin": (model.margin, "logs", "mean size of absent links' margins"),
        "present_margin": (model.present.mean, "logs", "mean size of present links' margins"),
        "absent_shape": (model.absent.shape, "1", "Weibull shape of absent links' margins"),
        "present_shape": (model.present.shape, "1", "Weibull shape of present links' margins"),
        "discount": (model.discount, "per year", "discount factor"),
        "productivity_persistence": (model.productivity_persistence, "per year", "of the level"),
        "money_persistence": (model.money_persistence, "per year", "of the growth rate"),
        "base_productivity": (model.base_productivity, "logs", "productivity with no supplier"),
    }
    return {
        **{name: variable("sector", *entry) for name, entry in by_sector.items()},
        **{name: variable((), *entry) for name, entry in parameters.items()},
        "potential_share": variable(link, model.potential_share, "share", "cost share if formed"),
        "link_productivity": variable(link, model.link_productivity, "logs", "gain if formed"),
    }


def _peak(paths: ArrayLike) -> Array:
    """The value of largest size along the last axis, with its sign."""
    paths = np.asarray(paths, dtype=float)
    return np.take_along_axis(paths, np.abs(paths).argmax(axis=-1)[..., None], axis=-1)[..., 0]


def _ratio(response: Array, reference: Array) -> Array:
    return response / (reference if abs(reference) > _NEUTRAL else np.nan)

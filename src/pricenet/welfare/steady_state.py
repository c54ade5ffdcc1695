"""Sectors in steady state, over a range of inflation rates."""

from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr

from pricenet.economy.checks import Array
from pricenet.labels import variable
from pricenet.progress import Progress
from pricenet.welfare.calibration import naming
from pricenet.welfare.firm import Firm, Policy, optimal_policy

# Each with its units, its meaning, and its value under flexible prices.
_STATISTICS = {
    "log_dispersion": ("logs", "log D, productivity lost to price dispersion", 0.0),
    "menu_cost_paid": ("share of sales", "chi N, spent on changing prices", 0.0),
    "share_paid": ("share", "share of price changes that are paid for", 0.0),
    "frequency": ("per month", "price changes per firm", np.nan),
    "sd": ("logs", "standard deviation of price changes", np.nan),
    "kurtosis": ("1", "kurtosis of price changes", np.nan),
    "share_positive": ("share", "share of price changes that are rises", np.nan),
    "reset_gap": ("logs", "x*, the gap to which a price is reset", 0.0),
    "lower_edge": ("logs", "gap at which a firm pays to raise its price", 0.0),
    "upper_edge": ("logs", "gap at which a firm pays to cut its price", 0.0),
}


def losses(firm: Firm, policy: Policy) -> tuple[float, float]:
    """``log D`` and ``chi N``: a sector's two terms in Theorem 2, per unit of Domar weight."""
    paid = sum(policy.gap.paid_rates())
    return policy.gap.log_dispersion(firm.elasticity), firm.menu_cost * paid if paid else 0.0


def steady_states(firms: Mapping[str, Firm | None], rates: Sequence[float]) -> xr.Dataset:
    """The statistics of each sector by (inflation, sector). Equal firms are solved once."""
    solved: dict[Firm | None, Array] = {
        None: np.tile([flexible for *_, flexible in _STATISTICS.values()], (len(rates), 1))
    }
    progress = Progress("sectors solved", len(firms))
    for done, (code, firm) in enumerate(firms.items()):
        progress(done)
        if firm is not None and firm not in solved:
            solved[firm] = _along(code, firm, rates)
    table = np.stack([solved[firm] for firm in firms.values()], axis=-1)
    variables = {
        name: variable(("inflation", "sector"), table[:, k], units, meaning)
        for k, (name, (units, meaning, _)) in enumerate(_STATISTICS.items())
    }
    inflation = variable("inflation", list(rates), "percent a year", "steady-state inflation")
    return xr.Dataset(variables, {"inflation": inflation, "sector": list(firms)})


def _along(code: str, firm: Firm, rates: Sequence[float]) -> Array:
    rows, policy = [], None
    for rate in rates:
        with naming(code, f"has no solution at {rate:g}% inflation"):
            policy = optimal_policy(firm, rate, policy)
        moments = policy.gap.moments()
        share_paid = sum(policy.gap.paid_rates()) / moments.frequency
        rows.append((*losses(firm, policy), share_paid, *moments, policy.reset_gap, *policy.band))
    return np.array(rows)

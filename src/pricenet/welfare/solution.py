"""One firm's value function, and the distributions that its policy gives rise to."""

import math

import numpy as np
import xarray as xr

from pricenet.errors import InputError, listing
from pricenet.labels import mark, variable
from pricenet.welfare.calibration import firms_of
from pricenet.welfare.firm import Firm, Policy, optimal_policy
from pricenet.welfare.gap import Moments
from pricenet.welfare.kernels import decay_rates

_TAIL = 12.0  # where there is no edge, the grid ends once the density is down by exp(-12)


def solve_firm(firm: Firm, inflation: float = 2.0, *, points: int = 401) -> xr.Dataset:
    """Solve the firm's problem, and show it on a grid of log price gaps.

    Args:
        firm: its parameters.
        inflation: in percent a year.
        points: the size of the grid.

    Returns:
        By `gap`: `value`, `gap_density`, `months_to_change`, and `free_change_density` at the
        matching `price_change`. Paid changes are two point masses, `share_paid_rises` and
        `share_paid_cuts`. The policy is `lower_edge`, `reset_gap` and `upper_edge`.
    """
    if points < 3:
        raise InputError(f"points must be at least 3, not {points}.")
    policy = optimal_policy(firm, inflation)
    gap, reset, (lower, upper) = policy.gap, policy.reset_gap, policy.band
    if reset == math.inf:
        raise InputError(
            f"At {inflation:g}% inflation this Calvo firm's expected losses are infinite: it "
            "reprices too rarely for the drift and volatility of its costs."
        )
    down, up = decay_rates(gap.drift, gap.variance, gap.free_rate)
    below = gap.below if lower > -math.inf else _TAIL / down
    above = gap.above if upper < math.inf or up == 0 else min(gap.above, _TAIL / up)
    # The reset point, where the density has its kink, is on the grid.
    left = min(max(round(points * below / (below + above)), 1), points - 2)
    z = np.append(
        np.linspace(-below, 0, left, endpoint=False), np.linspace(0, above, points - left)
    )

    moments, density = gap.moments(), gap.density(z)
    rises, cuts = (paid / moments.frequency for paid in gap.paid_rates())
    free = firm.free_rate / moments.frequency
    months = [gap.occupancy(0.0, start=start) for start in z]
    variables = {
        "value": variable("gap", _values(firm, policy, z.tolist()), "1", "v, the firm's value"),
        "gap_density": variable("gap", density, "per log point", "stationary density of gaps"),
        "free_change_density": variable("gap", free * density, "per log point", "free changes"),
        "months_to_change": variable("gap", months, "months", "expected wait for a price change"),
        "share_paid_rises": variable((), rises, "share", "price changes at the lower edge"),
        "share_paid_cuts": variable((), cuts, "share", "price changes at the upper edge"),
        "lower_edge": variable((), lower, "logs", "gap at which the firm pays to raise its price"),
        "reset_gap": variable((), reset, "logs", "x*, the gap to which the price is reset"),
        "upper_edge": variable((), upper, "logs", "gap at which the firm pays to cut its price"),
        "reduced_menu_cost": variable((), policy.reduced_menu_cost, "1", "phi"),
        "log_dispersion": variable((), gap.log_dispersion(firm.elasticity), "logs", "log D"),
        "moments": variable(
            "moment", list(moments), "per month, logs, 1, share", "of price changes"
        ),
    }
    coords = {
        "gap": reset + z,
        "price_change": ("gap", -z),
        "moment": list(Moments._fields),
        "inflation": float(inflation),
    }
    return xr.Dataset(variables, coords)


def solve_sector(result: xr.Dataset, sector: str, inflation: float | None = None) -> xr.Dataset:
    """What `solve_firm` returns, for a sector that has been calibrated.

    Args:
        result: from `calibrate` or `welfare_cost`.
        sector: the code of a sector with sticky prices.
        inflation: in percent a year; by default the calibration's rate.
    """
    firms = firms_of(result)
    if sector not in firms:
        raise InputError(f"Unknown sector {sector!r}. The codes are {listing(map(repr, firms))}.")
    if (firm := firms[sector]) is None:
        raise InputError(f"Sector {sector!r} has flexible prices, so it has no band to show.")
    rate = float(result["calibration_inflation"]) if inflation is None else inflation
    name = result["sector_name"].sel(sector=sector).item()
    return mark(solve_firm(firm, rate).assign_coords(sector=sector, sector_name=name), result)


def _values(firm: Firm, policy: Policy, starts: list[float]) -> list[float]:
    """``v = profit until the next change - phi x (discounted chance that it is paid) + v(x*) x
    (discount until then)``, in which ``v(x*)`` follows from the same equation at ``x*``.
    """
    eta, rho, gap = firm.elasticity, firm.discount_rate, policy.gap
    phi = policy.reduced_menu_cost if firm.menu_cost < math.inf else 0.0

    def spell(start: float) -> tuple[float, float]:
        revenue, cost = (
            math.exp(k * policy.reset_gap) * gap.occupancy(k, rho, start) for k in (1 - eta, -eta)
        )
        length = gap.occupancy(0.0, rho, start)
        paid = 1 - (rho + firm.free_rate) * length
        return revenue - (eta - 1) / eta * cost - phi * paid, length

    profit, length = spell(0.0)
    at_reset = profit / (rho * length)
    return [profit + at_reset * (1 - rho * length) for profit, length in map(spell, starts)]

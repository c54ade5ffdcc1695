"""Closed forms for a Brownian price gap that lives in a band.

The gap, measured from its reset point, follows ``dz = drift dt + sqrt(variance) dW`` from zero.
It stops at ``-below`` or ``above``, which may be infinite, or at the Poisson rate ``hazard``. The
time it spends at each point is a sum of exponentials, so every integral here is a divided
difference of ``exp``. Written that way, the formulas of the paper's Appendix D neither overflow in
a wide band nor divide by zero when two exponents meet.
"""

import math

import numpy as np
from numpy.typing import NDArray

from pricenet.compiled import njit

Array = NDArray[np.float64]

_CLOSE = 1.0  # nodes within this distance would cancel in the recurrence: use the series
_TERMS = 14  # the next is at most (1/2)^14 / 14!, which is rounding
_INVERSE_FACTORIAL = np.array([1 / math.factorial(k) for k in range(_TERMS + 7)])


@njit(error_model="numpy")
def exp_difference(nodes: Array) -> float:
    """Return the divided difference ``exp[x_0, ..., x_n]``.

    Sorts the nodes, of which there are at most eight. They may repeat.
    """
    size = len(nodes)
    for i in range(1, size):
        j = i
        while j > 0 and nodes[j - 1] > nodes[j]:
            nodes[j - 1], nodes[j] = nodes[j], nodes[j - 1]
            j -= 1
    table = np.empty(size + _TERMS)  # the series takes the end, to save an allocation
    for order in range(size):
        for first in range(size - order):
            last = first + order
            span = nodes[last] - nodes[first]
            if span >= _CLOSE:
                table[first] = (table[first + 1] - table[first]) / span
            elif order == 0:
                table[first] = math.exp(nodes[first])
            elif (
                order == size - 1
                or (first > 0 and nodes[last] - nodes[first - 1] >= _CLOSE)
                or (last < size - 1 and nodes[last + 1] - nodes[first] >= _CLOSE)
            ):  # otherwise the next order does not use this entry
                centre = nodes[first] + span / 2
                for k in range(_TERMS):
                    table[size + k] = 0.0
                for i in range(first, last + 1):
                    term = 1.0
                    for k in range(1, _TERMS):
                        term = table[size + k] + (nodes[i] - centre) * term
                        table[size + k] = term
                total = _INVERSE_FACTORIAL[order]
                for k in range(1, _TERMS):
                    total += table[size + k] * _INVERSE_FACTORIAL[order + k]
                table[first] = total * math.exp(centre)
    return float(table[0])


@njit(error_model="numpy")
def decay_rates(drift: float, variance: float, hazard: float) -> tuple[float, float]:
    """Return the rates at which the density falls below and above the reset point, (D.6)."""
    fast = (abs(drift) + math.sqrt(drift * drift + 2 * variance * hazard)) / variance
    slow = 2 * hazard / (variance * fast) if hazard > 0 else 0.0
    return (fast, slow) if drift > 0 else (slow, fast)


@njit(error_model="numpy")
def reach(spread: float, width: float) -> float:
    """Return ``S(width) = (1 - exp(-spread width)) / spread``, and its limit at zero spread."""
    return -math.expm1(-spread * width) / spread if spread > 0 else width


@njit(error_model="numpy")
def side_moment(power: int, rate: float, spread: float, width: float) -> float:
    """Integrate ``t^power exp(-rate t) S(width - t) / S(width)`` over one side of the band."""
    if width == math.inf:
        return math.gamma(power + 1.0) / rate ** (power + 1.0) if rate > 0 else math.inf
    nodes = np.empty(power + 3)
    nodes[0], nodes[1] = 0.0, -spread * width
    scale = width / reach(spread, width)
    for k in range(power + 1):
        nodes[k + 2] = -rate * width
        scale *= width * (k if k else 1)
    return float(scale * exp_difference(nodes))


@njit(error_model="numpy")
def occupancy(
    exponent: float, below: float, above: float, drift: float, variance: float, hazard: float
) -> float:
    """Return the expected integral of ``exp(exponent z)`` over time, until the gap stops."""
    down, up = decay_rates(drift, variance, hazard)
    spread = down + up
    peak = 2 / variance * reach(spread, below) * reach(spread, above) / reach(spread, below + above)
    constant = np.int64(0)  # a literal would compile side_moment a second time
    lower = side_moment(constant, down + exponent, spread, below)
    return float(peak * (lower + side_moment(constant, up - exponent, spread, above)))


@njit(error_model="numpy")
def side_value(
    exponent: float, width: float, drift: float, variance: float, hazard: float
) -> float:
    """Integrate over ``[0, width]`` the ``w`` that is zero at both ends and solves

    ``hazard w = exp(exponent z) + drift w' + variance w'' / 2``.
    """
    down, up = decay_rates(drift, variance, hazard)
    spread = down + up
    nodes = np.empty(5)
    total = 0.0
    for between in (exponent - up, -down):  # the source lies above z, then below it
        nodes[0], nodes[1], nodes[2] = 0.0, -spread * width, between * width
        nodes[3], nodes[4] = exponent * width, (exponent - spread) * width
        total += exp_difference(nodes)
    square = width * width
    return float(2 / variance * square * square * total / reach(spread, width))


@njit(error_model="numpy")
def value_falls(
    below: float, above: float, drift: float, variance: float, theta: float, eta: float, rho: float
) -> tuple[float, float]:
    """Return ``v(x*) - v`` at the lower and the upper edge, each over (C.4)'s factor.

    Each is thus the structural menu cost ``chi`` at which that edge would be optimal.
    """
    hazard = theta + rho
    markup = occupancy(-eta, below, above, drift, variance, hazard)  # exp(x*)
    markup /= occupancy(1 - eta, below, above, drift, variance, hazard)
    scale = eta * occupancy(0.0, below, above, drift, variance, theta)
    scale /= occupancy(-eta, below, above, drift, variance, theta)
    lower = side_value(eta, below, -drift, variance, hazard)
    lower -= markup * side_value(eta - 1, below, -drift, variance, hazard)
    upper = markup * side_value(1 - eta, above, drift, variance, hazard)
    upper -= side_value(-eta, above, drift, variance, hazard)
    return scale * lower, scale * upper


@njit(error_model="numpy")
def change_flows(
    power: int, below: float, above: float, drift: float, variance: float, theta: float
) -> tuple[float, float]:
    """Return the flow of price rises and of cuts, each weighted by its size to the `power`.

    Free changes come from inside the band, (D.8), and paid ones through its edges, (D.9). The flows
    are those of a density that is one at the reset point.
    """
    down, up = decay_rates(drift, variance, theta)
    spread = down + up
    rises = theta * side_moment(power, down, spread, below)
    cuts = theta * side_moment(power, up, spread, above)
    if below < math.inf:
        rises += (
            variance / 2 * math.exp(power * math.log(below) - down * below) / reach(spread, below)
        )
        cuts += variance / 2 * math.exp(power * math.log(above) - up * above) / reach(spread, above)
    return rises, cuts

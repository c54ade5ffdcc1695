"""One sector's pricing along a path of costs, compiled.

A firm's state is its gap x: the log of its price over its static optimum. Unadjusted, the gap
moves by x_t = x_{t-1} - drift_t - sigma e_t, where drift_t is the growth of the sector's nominal
marginal cost. Profit is scale_t d(x), with d(x) = eps/(eps-1) exp((1-eps) x) - exp(-eps x).
The grid of gaps thus moves with cost, and a shock of any size leaves the firms on it.

With U_t = max(V_t - max V_t + kappa, 0), which is zero outside the band of inaction,

    V_t(x) = scale_t d(x) + beta (1 - free) E U_{t+1}(x_{t+1}) + constant,

so only nodes near the band are ever touched. The reset gap, the band's edges and the integrals up
to them come from local cubics. That makes every output continuous in the inputs, with an error
of the fourth order in the grid step. Positions are counted in nodes until they are reported.
"""

import math

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from pricenet.compiled import njit

Array = NDArray[np.float64]

ROWS = ("index", "demand", "frequency", "reset", "mean", "lower", "upper")
"""The rows of `paths`: E exp((1-eps) x), E exp(-eps x), the share of firms that reprice, the gap
they choose, E x, and the outer edges of the band."""
INDEX, DEMAND, FREQUENCY, RESET, MEAN, LOWER, UPPER = range(len(ROWS))

TAIL = 6.0
"""Standard deviations beyond which the firm-level shock is cut off."""

_MOST_EDGES = 8
_compiled = njit(nogil=True, fastmath=True, error_model="numpy")
# Helpers allocate nothing. They compile sooner with no wrapper for Python, and run sooner with no
# reference counts.
_helper = register_jitable(fastmath=True, error_model="numpy", _nrt=False)


@_helper
def _cubic(a: float, b: float, c: float, d: float, u: float) -> tuple[float, float]:
    """Value and slope at u of the cubic through (-1, a), (0, b), (1, c) and (2, d)."""
    third = (d - a) / 6 + (b - c) / 2
    second = (a + c) / 2 - b
    first = c - b - second - third
    return b + u * (first + u * (second + u * third)), first + u * (2 * second + 3 * u * third)


@_helper
def _root(a: float, b: float, c: float, d: float, above: float, below: float) -> float:
    """The cubic's zero between a point above zero and one below: Newton, kept in the bracket."""
    u = (above + below) / 2
    for _ in range(60):
        value, slope = _cubic(a, b, c, d, u)
        if value > 0:
            above = u
        else:
            below = u
        if abs(value) <= 1e-6 * abs(slope):
            return u - value / slope if slope != 0 else u
        if (
            abs(value) < abs(slope)
            and (u - value / slope - above) * (u - value / slope - below) < 0
        ):
            u -= value / slope
        else:
            u = (above + below) / 2
    return u


@_helper
def _diffuse(
    source: Array,
    start: int,
    stop: int,
    move: float,
    spacing: float,
    taps: Array,
    target: Array,
    low: int,
    high: int,
) -> None:
    """Set target[low:high] to source[start:stop], moved by `move` nodes and blurred by the shock.

    `taps` is scratch space with three zeros to spare at each end. `target` needs three to spare.
    """
    middle = len(taps) // 2
    reach = middle - 3
    whole = math.floor(move + 0.5)
    # The normal density at evenly spaced points follows a recurrence: three exponentials in all.
    z = (whole - move - reach) * spacing
    tap = math.exp(-z * z / 2) * spacing / math.sqrt(2 * math.pi)
    ratio, decay = math.exp(-spacing * (z + spacing / 2)), math.exp(-spacing * spacing)
    for k in range(middle - reach, middle + reach + 1):
        taps[k] = tap
        tap *= ratio
        ratio *= decay
    # Four targets at a time, summed in registers. Indices are unsigned, so nothing wraps around.
    one, two, three = np.uint64(1), np.uint64(2), np.uint64(3)
    for j in range(low, high, 4):
        a = b = c = d = 0.0
        for i in range(max(start, j - whole - reach), min(stop, j - whole + reach + 4)):
            weight, at = source[np.uint64(i)], np.uint64(middle + j - whole - i)
            a += weight * taps[at]
            b += weight * taps[at + one]
            c += weight * taps[at + two]
            d += weight * taps[at + three]
        target[j], target[j + 1], target[j + 2], target[j + 3] = a, b, c, d


@_helper
def _support(values: Array) -> tuple[int, int]:
    """The first node that is not zero and the one after the last; the middle, if all are zero."""
    start, stop = 0, len(values)
    while start < stop and values[start] == 0:
        start += 1
    while stop > start and values[stop - 1] == 0:
        stop -= 1
    return (start, stop) if start < stop else (len(values) // 2, len(values) // 2)


@_helper
def _slope(v: Array, j: int) -> float:
    return 8 * (v[j + 1] - v[j - 1]) - (v[j + 2] - v[j - 2])


@_helper
def _peak(value: Array, best: int) -> tuple[float, float]:
    """Position and height of the maximum near node `best`.

    It is the zero of the interpolated slope, because the cubics' own slopes jump at the nodes.
    """
    v = value
    j = best if _slope(v, best) > 0 else best - 1
    u = _root(_slope(v, j - 1), _slope(v, j), _slope(v, j + 1), _slope(v, j + 2), 0.0, 1.0)
    return j + u, _cubic(v[j - 1], v[j], v[j + 1], v[j + 2], u)[0]


@_helper
def _find_edges(excess: Array, start: int, stop: int, peak: float, edges: Array) -> int:
    """Fill `edges` with the zeros of `excess`, in order, and return how many there are.

    Firms that foresee a jump in cost can have more than one band. A band can also be so narrow
    that it holds no node, only the peak.
    """
    count = 0
    for j in range(start, stop):
        left, right = excess[j] > 0, excess[j + 1] > 0
        holds_peak = j <= peak < j + 1
        if left != right or (holds_peak and not left):
            a, b, c, d = excess[j - 1], excess[j], excess[j + 1], excess[j + 2]
            inside = peak - j if holds_peak else 0.0 if left else 1.0
            for end, is_inside in ((0.0, left), (1.0, right)):
                if not is_inside and count < len(edges):
                    edges[count] = j + _root(a, b, c, d, inside, end)
                    count += 1
    return count


@_helper
def _band_weights(edges: Array, count: int, weights: Array) -> tuple[int, int]:
    """Weights that integrate a smooth function over the bands, and the nodes that have any."""
    start, stop = int(edges[0]) - 1, int(edges[count - 1]) + 3
    for j in range(start, stop):
        weights[j] = 0.0
    for k in range(count):
        j, sign = int(edges[k]), 1.0 if k % 2 else -1.0
        if k % 2:
            for inner in range(int(edges[k - 1]) + 1, j + 1):
                weights[inner] += 1.0
        u = edges[k] - j
        u2 = u * u
        weights[j - 1] += sign * (1 - u2 * (u - 2) * (u - 2)) / 24
        weights[j] += sign * (u * (1 - u / 4 - u2 / 3 + u * u2 / 8) - 0.5)
        weights[j + 1] += sign * (u2 * (0.5 + u / 6 - u2 / 8) - 1 / 24)
        weights[j + 2] += sign * u2 * (u2 - 2) / 24
    return start, stop


@_compiled
def menu_cost_paths(
    grid: Array,
    sigma: float,
    menu_cost: float,
    free: float,
    discount: float,
    scale: Array,
    drift: Array,
    worth: Array,
    mass: Array,
    keep: int,
    paths: Array,
) -> bool:
    """Solve firms' choices backward and their distribution forward. False if the grid is too small.

    Args:
        grid: (4, J) at evenly spaced gaps centred on zero: x, d(x), exp((1-eps) x), exp(-eps x).
        scale, drift: (T,) and (T + 1,).
        worth: (J,) U in month T, times the weights of its band. Becomes that of month 0.
        mass: (J,) of firms at the end of month -1. Becomes that at the end of month `keep`.
        paths: (len(ROWS), T), filled.
    """
    gap, profit, index, demand = grid[0], grid[1], grid[2], grid[3]
    nodes, months, step = len(gap), len(scale), gap[1] - gap[0]
    reach = math.ceil(TAIL * sigma / step)
    margin = 2 * reach + 8
    taps, weights, work = np.zeros(2 * reach + 7), np.zeros(nodes), np.zeros(nodes + 3)
    firms, resets, counts = np.zeros(nodes), np.zeros(months), np.zeros(months)
    all_edges = np.zeros(months * _MOST_EDGES)
    fits = True

    start, stop = _support(worth)
    for t in range(months - 1, -1, -1):
        move = min(max(drift[t + 1] / step, -nodes), nodes)
        low = max(min(start + int(move) - reach - 2, nodes // 2 - 5), 0)
        high = min(max(stop + int(move) + reach + 2, nodes // 2 + 6), nodes)
        _diffuse(worth, start, stop, move, step / sigma, taps, work, low, high)
        for j in range(start, stop):
            worth[j] = 0.0
        best, top = nodes // 2, -1e300
        for j in range(low, high):
            work[j] = scale[t] * profit[j] + discount * (1 - free) * work[j]
            if work[j] > top and margin <= j < nodes - margin:
                best, top = j, work[j]
        # Further out only this month's profit counts, and it falls away on both sides.
        while low > 0 and work[low + 4] > top - menu_cost:
            low -= 1
            work[low] = scale[t] * profit[low]
        while high < nodes and work[high - 5] > top - menu_cost:
            work[high] = scale[t] * profit[high]
            high += 1
        resets[t], top = _peak(work, best)
        for j in range(low, high):
            work[j] += menu_cost - top
        first, last = max(low + 1, margin - 2), min(high - 3, nodes - margin + 2)
        if work[first] > 0 or work[last] > 0:
            fits = False  # close the band, so that the caller's iteration can go on
            work[first], work[last] = min(work[first], -menu_cost), min(work[last], -menu_cost)
        edges = all_edges[t * _MOST_EDGES : (t + 1) * _MOST_EDGES]
        counts[t] = count = _find_edges(work, first, last, resets[t], edges)
        if count < 2:
            return False
        start, stop = _band_weights(edges, count, weights)
        for j in range(start, stop):
            worth[j] = weights[j] * work[j]

    start, stop = _support(mass)
    for j in range(start, stop):
        firms[j] = mass[j]
    for t in range(months):
        before, after = start, stop
        edges, count = all_edges[t * _MOST_EDGES : (t + 1) * _MOST_EDGES], int(counts[t])
        start, stop = _band_weights(edges, count, weights)
        move = min(max(-drift[t] / step, -nodes), nodes)
        _diffuse(firms, before, after, move, step / sigma, taps, work, start, stop)
        staying = 0.0
        for j in range(start, stop):
            firms[j] = (1 - free) * weights[j] * work[j]
            staying += firms[j]
        j = int(resets[t])
        u, repricing = resets[t] - j, 1 - staying
        firms[j - 1] -= repricing * u * (u - 1) * (u - 2) / 6
        firms[j] += repricing * (u + 1) * (u - 1) * (u - 2) / 2
        firms[j + 1] -= repricing * (u + 1) * u * (u - 2) / 2
        firms[j + 2] += repricing * (u + 1) * u * (u - 1) / 6
        total_index = total_demand = mean = 0.0
        for j in range(start, stop):
            total_index += firms[j] * index[j]
            total_demand += firms[j] * demand[j]
            mean += firms[j] * gap[j]
        paths[INDEX, t], paths[DEMAND, t], paths[MEAN, t] = total_index, total_demand, mean
        paths[FREQUENCY, t], paths[RESET, t] = repricing, gap[0] + step * resets[t]
        paths[LOWER, t] = gap[0] + step * edges[0]
        paths[UPPER, t] = gap[0] + step * edges[count - 1]
        if t == keep:
            for j in range(nodes):
                mass[j] = firms[j] if start <= j < stop else 0.0
    return fits


@_compiled
def calvo_paths(
    elasticity: float,
    sigma: float,
    frequency: float,
    discount: float,
    scale: Array,
    drift: Array,
    worth: Array,
    moments: Array,
    keep: int,
    paths: Array,
) -> None:
    """The same under Calvo pricing, where exact recursions replace the grid.

    `worth` holds the discounted sums of revenue and of cost in month T, and `moments` holds
    E exp((1-eps) x), E exp(-eps x) and E x at the end of month -1, and then of month `keep`.
    """
    eps, stay = elasticity, 1 - frequency
    revenue_growth, cost_growth = np.zeros(len(drift)), np.zeros(len(drift))
    for t in range(len(drift)):
        revenue_growth[t] = stay * math.exp((eps - 1) * (drift[t] + (eps - 1) * sigma * sigma / 2))
        cost_growth[t] = stay * math.exp(eps * (drift[t] + eps * sigma * sigma / 2))
    revenue, cost = worth[0], worth[1]
    for t in range(len(scale) - 1, -1, -1):
        revenue = scale[t] + discount * revenue_growth[t + 1] * revenue
        cost = scale[t] + discount * cost_growth[t + 1] * cost
        paths[RESET, t] = math.log(cost / revenue)
    index, demand, mean = moments[0], moments[1], moments[2]
    for t in range(len(scale)):
        reset = paths[RESET, t]
        index = revenue_growth[t] * index + frequency * math.exp((1 - eps) * reset)
        demand = cost_growth[t] * demand + frequency * math.exp(-eps * reset)
        mean = stay * (mean - drift[t]) + frequency * reset
        paths[INDEX, t], paths[DEMAND, t], paths[MEAN, t] = index, demand, mean
        paths[FREQUENCY, t] = frequency
        if t == keep:
            moments[0], moments[1], moments[2] = index, demand, mean

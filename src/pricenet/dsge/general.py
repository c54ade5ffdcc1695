"""The likelihood of any specification, with its gradient and smoother."""

import math
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from pricenet.dsge.filter_kernels import accumulate
from pricenet.dsge.matrix_kernels import Array, Index
from pricenet.dsge.observables import Sample
from pricenet.dsge.solution import Solution
from pricenet.dsge.statespace import Period, StateSpace
from pricenet.dsge.stretches import Filtered, Pattern, Run, Step

# Fewer like periods than this cost less one by one than their steady state does.
_SHORTEST_RUN, _SHORTEST_GAP = 12, 4


class Layout:
    """A sample as periods, in spans that have the same series. It does not depend on parameters.

    With quarterly series a period is a quarter, and `padding` empty months come before the first.
    """

    def __init__(self, sample: Sample) -> None:
        data, averaged = sample.values, np.flatnonzero(sample.average_of > 1)
        (self.months, count), length = data.shape, int(sample.average_of.max())
        self.padding, self.measure, self.error_sd = 0, None, sample.error_sd
        if length > 1:
            self.padding = -(np.nonzero(~np.isnan(data[:, averaged]))[0][0] + 1) % length
            padding = [(self.padding, -(self.padding + self.months) % length), (0, 0)]
            data = np.pad(data, padding, constant_values=np.nan).reshape(-1, length * count)
            self.measure = np.eye(length * count).reshape(-1, length, count)
            self.measure[-count:][averaged] = np.eye(count)[averaged, None] / length
            self.error_sd = np.tile(sample.error_sd, length)
        self.periods, self.columns = len(data), list[Index]()
        self.spans: list[tuple[int, Array]] = []  # a place in `columns`, and the data
        known: dict[bytes, int] = {}
        for key, rows in groupby(data, lambda row: np.isnan(row).tobytes()):
            if known.setdefault(key, len(known)) == len(self.columns):
                self.columns.append(np.flatnonzero(~np.frombuffer(key, dtype=bool)))
            seen = np.array(list(rows))[:, self.columns[known[key]]]
            self.spans.append((known[key], np.ascontiguousarray(seen)))
        self.log_scale = np.count_nonzero(~np.isnan(data)) * math.log(2 * math.pi)


@dataclass(frozen=True)
class Fit:
    """The filter's pass over the data, at one parameter vector."""

    log_likelihood: float
    solution: Solution
    layout: Layout
    period: Period
    rows: list[Index]  # of the period's matrix, for each pattern
    stretches: list[tuple[int, Step | Run, Array, Filtered]]

    def gradient(self) -> Array:
        """The derivative of the log likelihood in the parameters."""
        matrix, size = self.period.matrix, self.period.matrix.shape[1]
        sums = [(np.zeros((len(k), size)), np.zeros((len(k), len(k)))) for k in self.rows]
        r, curvature = np.zeros(size), np.zeros((size, size))
        for pattern, stretch, data, filtered in reversed(self.stretches):
            x, states, r = stretch.smooth(filtered, data, r)
            weight, state_term, curvature = stretch.curvature(curvature)
            in_matrix, in_noise = sums[pattern]
            in_matrix += x.T @ states - state_term
            in_noise += x.T @ x - weight
        d_matrix, d_loading = np.zeros(matrix.shape), np.zeros(self.period.loading.shape)
        for rows, (in_matrix, in_noise) in zip(self.rows, sums, strict=True):
            d_matrix[rows] += in_matrix
            d_loading[rows] += in_noise @ self.period.loading[rows]
        return self.period.pull_back(d_matrix, d_loading, (np.outer(r, r) - curvature) / 2)

    def states(self, random: np.random.Generator | None = None) -> Array:
        """(T, states + shocks) the smoothed z[t] = (r[t-1], s[t]); with `random`, a draw of it."""
        period, layout, solution = self.period, self.layout, self.solution
        size, covariance = period.matrix.shape[1], self.stretches[0][1].covariance
        start, shocks = np.zeros(size), np.zeros((layout.periods, period.loading.shape[1]))
        passes = [(data, filtered) for _, _, data, filtered in self.stretches]
        if random is not None:
            # Durbin and Koopman: a simulation, plus the smoothed gap between the data and it.
            start = symmetric_root(covariance) @ random.standard_normal(size)
            shocks = random.standard_normal(shocks.shape)
            passes = self._filter_gap(start, shocks, random)
        r, end = np.zeros(size), layout.periods
        for (pattern, stretch, *_), (data, filtered) in zip(
            self.stretches[::-1], passes[::-1], strict=True
        ):
            x, _, r = stretch.smooth(filtered, data, r)
            shocks[end - len(x) : end] += x @ period.loading[self.rows[pattern]]
            end -= len(x)
        start += covariance @ r

        lagged, kept = len(solution.exposure), solution.system.persistent
        news = shocks.reshape(-1, len(solution.sigma)) * solution.sigma
        states = np.hstack([np.zeros((len(news), lagged)), news])
        states[0, :lagged] = start[:lagged]
        states[0, lagged + kept] += solution.rho[kept] * start[lagged:]
        states = accumulate(states, solution.transition.T.copy(), False)
        return states[layout.padding :][: layout.months]

    def _filter_gap(
        self, start: Array, shocks: Array, random: np.random.Generator
    ) -> list[tuple[Array, Filtered]]:
        """Filter the data less those that `start` and `shocks` give."""
        size, matrix, news = len(start), self.period.matrix, shocks @ self.period.loading.T
        states = accumulate(np.vstack([start, news[:, :size]]), matrix[:size].T.copy(), False)
        simulated = states[:-1] @ matrix[size:].T + news[:, size:]
        simulated += self.layout.error_sd * random.standard_normal(simulated.shape)
        mean, passes = np.zeros(size), []
        for pattern, stretch, data, _ in self.stretches:
            gap = data - simulated[: len(data), self.layout.columns[pattern]]
            passes.append((gap, stretch.filter(mean, gap)))
            mean, simulated = passes[-1][1].mean_after, simulated[len(data) :]
        return passes


def fit(solution: Solution, layout: Layout) -> Fit | None:
    """Filter the data. None if the shocks cannot move the observables independently."""
    month = StateSpace.of(solution)
    period, size = Period(month, layout.measure), month.size
    rows = [np.concatenate([np.arange(size), size + columns]) for columns in layout.columns]
    patterns = [
        Pattern(period.matrix, period.loading, layout.error_sd, k, month.covariance) for k in rows
    ]
    mean, covariance, total = np.zeros(size), month.covariance, layout.log_scale
    stretches = []
    for number, span in layout.spans:
        pattern, run = patterns[number], None
        if len(span) >= (_SHORTEST_RUN if span.size else _SHORTEST_GAP) and pattern.steady:
            run = Run(pattern.steady, covariance, len(span))
            run = None if math.isnan(run.log_det) else run
        for data in [span] if run else span[:, None]:
            stretch = run or Step(pattern, covariance)
            filtered = stretch.filter(mean, data)
            total += stretch.log_det + filtered.squares
            if not (math.isfinite(total) and filtered.squares >= 0):
                return None
            stretches.append((number, stretch, data, filtered))
            mean, covariance = filtered.mean_after, stretch.covariance_after
    return Fit(-float(total) / 2, solution, layout, period, rows, stretches)


def symmetric_root(covariance: Array) -> Array:
    """This root is unique, so a seed means the same draws with any LAPACK."""
    variances, axes = np.linalg.eigh(covariance)
    return (axes * np.sqrt(np.maximum(variances, 0))) @ axes.T

"""The ordinary Kalman filter, for what is known month by month."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from pricenet.dsge.filter_kernels import filter_in_turn
from pricenet.dsge.matrix_kernels import Array
from pricenet.dsge.observables import Sample
from pricenet.dsge.statespace import StateSpace
from pricenet.dsge.stretches import Pattern


class Months(NamedTuple):
    """Every month's log density given the earlier ones, and the last few months' filtered state."""

    log_density: Array
    mean: Array
    covariance: Array


def filter_months(space: StateSpace, sample: Sample, last: int = 0) -> Months:
    """Keep the states of the `last` months. A density is NaN if the model is singular."""
    matrix, loading = _with_past_months(space, sample)
    size, own, early = matrix.shape[1], space.size, int(sample.average_of.max()) - 1
    mean, covariance = np.zeros(size), np.pad(space.covariance, (0, size - own))
    # The months before the sample fill the state's memory of them.
    data = np.pad(sample.values, [(early, 0), (0, 0)], constant_values=np.nan)
    seen, first_kept = ~np.isnan(data), len(data) - last
    patterns: dict[bytes, Pattern] = {}
    densities, means, covariances = [], np.empty((last, own)), np.empty((last, own, own))
    alike = groupby(range(len(data)), lambda t: (seen[t].tobytes(), max(t - first_kept, -1)))
    for (key, kept), numbers in alike:
        months = np.array(list(numbers))
        columns = np.flatnonzero(seen[months[0]])
        if key not in patterns:
            rows = np.r_[:size, size + columns]
            patterns[key] = Pattern(matrix, loading, sample.error_sd, rows, space.covariance)
        pattern, values = patterns[key], data[np.ix_(months, columns)]
        densities.append(filter_in_turn(pattern.matrix, pattern.noise, values, mean, covariance))
        if kept >= 0:
            means[kept], covariances[kept] = mean[:own], covariance[:own, :own]
    return Months(np.concatenate(densities)[early:], means, covariances)


def _with_past_months(space: StateSpace, sample: Sample) -> tuple[Array, Array]:
    """The matrix and loading of a state that also holds the last months of averaged series."""
    own, past = space.size, int((sample.average_of - 1).sum())
    both = np.hstack([space.matrix, np.zeros((len(space.matrix), past)), space.loading])
    held, memory = iter(np.eye(past, both.shape[1], own)), []
    for row, length in enumerate(sample.average_of, own):
        months = [both[row].copy(), *(next(held) for _ in range(length - 1))]
        memory += months[:-1]
        both[row] = np.mean(months, axis=0)
    matrix, loading = np.hsplit(np.vstack([both[:own], *memory, both[own:]]), [own + past])
    return matrix, loading

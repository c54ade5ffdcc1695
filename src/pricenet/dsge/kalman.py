"""The ordinary Kalman filter, for what is known month by month."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pricenet.dsge.matrix_kernels import Array
from pricenet.dsge.observables import Sample
from pricenet.dsge.statespace import StateSpace
from pricenet.dsge.stretches import Pattern, Step


class Month(NamedTuple):
    """A month's log density given the earlier ones, and the state given it too."""

    log_density: float
    mean: Array
    covariance: Array


def filter_months(space: StateSpace, sample: Sample) -> Iterator[Month]:
    """Each month in turn. Its density is NaN if the model is singular."""
    matrix, loading = _with_past_months(space, sample)
    size, own, early = matrix.shape[1], space.size, int(sample.average_of.max()) - 1
    mean, covariance = np.zeros(size), np.pad(space.covariance, (0, size - own))
    # The months before the sample fill the state's memory of them.
    data = np.pad(sample.values, [(early, 0), (0, 0)], constant_values=np.nan)
    patterns: dict[bytes, Pattern] = {}
    for number, (month, seen) in enumerate(zip(data, ~np.isnan(data), strict=True)):
        if (key := seen.tobytes()) not in patterns:
            rows = np.r_[:size, size + np.flatnonzero(seen)]
            patterns[key] = Pattern(matrix, loading, sample.error_sd, rows, space.covariance)
        step = Step(patterns[key], covariance)
        squares, mean, *_ = step.filter(mean, month[None, seen])
        covariance = step.covariance_after
        if number >= early:
            scale = len(step.precision) * math.log(2 * math.pi) + step.log_det
            yield Month(-(scale + squares) / 2, mean[:own], covariance[:own, :own])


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

"""What the data leave unknown, and where each unknown enters the joint density.

A month is described by w[t] = (last month's K prices, the 2K + 2 observables, xi[t]), where xi is
the one direction of the shocks that the observables miss. Every entry of w is data plus or minus
a few unknowns: xi, missing values, measurement errors, and a level for each sector's price, which
lasts for as long as its inflation is observed exactly. None of this depends on the parameters.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from pricenet.dsge.matrix_kernels import Array, Index


class Triples(NamedTuple):
    """A sparse matrix's entries. SciPy's own products cost more in checks than in arithmetic."""

    row: NDArray[np.uint32]
    column: NDArray[np.uint32]
    value: Array

    @classmethod
    def of(cls, row: Index, column: Index, value: Array) -> "Triples":
        order = np.lexsort((column, row))
        return cls(row[order].astype(np.uint32), column[order].astype(np.uint32), value[order])


@dataclass(frozen=True)
class Unknowns:
    """The map from a month's precision Q to the precision and linear term of the unknowns u.

    Q is (4N, 2N) for w of size N: the precision of (w[t], w[t-1]) above that of (w[0], 0).
    The precision of u is stored by rows, row i holding the columns from `first[i]` to i, with
    entry (i, j) at `origin[i] + j`. It is `noise_precision` + (`assembly` Q.ravel())[`kind`]:
    most months are alike, so its entries are of few kinds.
    """

    known: Array  # (T, N): w when u = 0
    placement: Triples  # w.ravel() = known.ravel() + placement u
    first: Index
    origin: Index
    assembly: Triples
    kind: NDArray[np.uint32]
    kinds: int
    noise_precision: Array
    noise: sparse.csr_array  # the measurement errors, in standard deviations, are noise u
    log_noise_scale: float
    # The linear term of unknown `linear_unknown[i]` gains Q[linear_row[i]] @ linear_data[i].
    linear_unknown: Index
    linear_row: Index
    linear_data: Array


def find_unknowns(data: Array, error_sd: Array) -> Unknowns:
    """`data` is (T, 2K + 2), NaN where missing; `error_sd` is each column's measurement error."""
    known, placement = _describe_months(data, error_sd)
    months, size = known.shape
    n_sectors = data.shape[1] // 2 - 1

    noisy_month, noisy_column = np.nonzero(~np.isnan(data) & (error_sd > 0))
    noisy_rows = placement[noisy_month * size + n_sectors + noisy_column]
    noise = sparse.csr_array(sparse.diags_array(1 / error_sd[noisy_column]) @ noisy_rows)

    # Every entry of w[t] is in the first half of pair t, and in the second half of pair t + 1.
    entries = placement.tocoo()
    month, place = np.divmod(entries.row.astype(np.int64), size)
    again = month < months - 1
    pair = np.r_[month, month[again] + 1]
    row = np.r_[place + 2 * size * (month == 0), place[again] + size]
    unknown = np.r_[entries.col, entries.col[again]].astype(np.int64)
    sign = np.r_[entries.data, entries.data[again]]

    # A use is one unknown at one row of Q. Uses that share pairs are coupled in the precision.
    uses, use = np.unique(unknown * 4 * size + row, return_inverse=True)
    use_unknown, use_row = np.divmod(uses, 4 * size)
    by_pair = sparse.csr_array((sign, (use, pair)), shape=(len(uses), months))
    coupled = (by_pair @ by_pair.T).tocoo()
    lower = use_unknown[coupled.row] >= use_unknown[coupled.col]
    left, right = coupled.row[lower], coupled.col[lower]

    count = placement.shape[1]
    first = np.arange(count)
    np.minimum.at(first, use_unknown[left], use_unknown[right])
    ends = np.cumsum(np.arange(count) - first + 1)
    origin = ends - 1 - np.arange(count)
    target = origin[use_unknown[left]] + use_unknown[right]
    source = use_row[left] * 2 * size + use_row[right] % (2 * size)
    assembly, kind = _distinct_rows(
        sparse.csr_array((coupled.data[lower], (target, source)), (ends[-1], 8 * size**2))
    )
    noise_terms = sparse.tril(noise.T @ noise).tocoo()
    noise_precision = np.zeros(ends[-1])
    noise_precision[origin[noise_terms.row] + noise_terms.col] = noise_terms.data
    return Unknowns(
        known=known,
        placement=Triples.of(entries.row, entries.col, entries.data),
        first=first,
        origin=origin,
        assembly=Triples.of(assembly.row, assembly.col, assembly.data),
        kind=kind.astype(np.uint32),
        kinds=assembly.shape[0],
        noise_precision=noise_precision,
        noise=noise,
        log_noise_scale=float(np.log(error_sd[noisy_column] * np.sqrt(2 * np.pi)).sum()),
        linear_unknown=use_unknown,
        linear_row=use_row,
        linear_data=by_pair @ np.hstack([known, np.vstack([np.zeros(size), known[:-1]])]),
    )


def _distinct_rows(matrix: sparse.csr_array) -> tuple[sparse.coo_array, Index]:
    """The different rows, the empty one included, and which of them each row is."""
    # Rows are told apart by two random projections: a chance collision needs 100 equal bits.
    probe = np.random.default_rng(0).standard_normal((matrix.shape[1], 2))
    _, first, kind = np.unique(matrix @ probe, axis=0, return_index=True, return_inverse=True)
    return matrix[first].tocoo(), kind


def _describe_months(data: Array, error_sd: Array) -> tuple[Array, sparse.csr_array]:
    """w when the unknowns are zero, and the matrix that places them in it."""
    months, n_sectors = len(data), data.shape[1] // 2 - 1
    inflation = slice(n_sectors + 2, 2 * n_sectors + 2)
    known = np.hstack([np.zeros((months, n_sectors)), np.nan_to_num(data), np.zeros((months, 1))])
    known[1:, :n_sectors] = np.cumsum(known[:-1, inflation], axis=0)

    free = np.zeros(known.shape, dtype=bool)
    free[:, n_sectors:-1], free[:, -1] = np.isnan(data) | (error_sd > 0), True
    # Number the unknowns from 1. Only relative prices matter, so the last sector's starts known.
    own = np.where(free, n_sectors - 1 + np.cumsum(free).reshape(free.shape), 0)
    initial = np.r_[np.arange(1, n_sectors), 0]
    level = np.maximum.accumulate(np.vstack([initial, own[:-1, inflation]]), axis=0)
    plus, minus = own.copy(), np.zeros_like(own)
    plus[:, :n_sectors] = level
    minus[:, inflation] = np.where(free[:, inflation], level, 0)

    added, subtracted = np.flatnonzero(plus), np.flatnonzero(minus)
    cell = np.r_[added, subtracted]
    unknown = np.r_[plus.ravel()[added], minus.ravel()[subtracted]] - 1
    # Ordering them by their last month keeps the Cholesky factor narrow.
    last_month = np.zeros(unknown.max() + 1, dtype=np.int64)
    np.maximum.at(last_month, unknown, cell // known.shape[1])
    rank = np.argsort(np.lexsort((-np.arange(len(last_month)), last_month)))
    sign = np.r_[np.ones(len(added)), -np.ones(len(subtracted))]
    return known, sparse.csr_array((sign, (cell, rank[unknown])), (known.size, len(rank)))

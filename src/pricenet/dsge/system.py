"""A declared model as matrices, which are functions of the estimated parameters."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pricenet.dsge.declaration import Declaration
from pricenet.dsge.declared import Observable
from pricenet.dsge.expressions import NO_SYMBOL, Expression, lift
from pricenet.dsge.matrix_kernels import Array
from pricenet.dsge.tape import ONE, run_backward, run_forward
from pricenet.errors import InputError, listing


class Equations(NamedTuple):
    """lead E x[t+1] + current x[t] + lag r[t-1] + shock s[t] + next_shock E s[t+1] = 0.

    r is the first few entries of x, those that appear with a lag. The shocks follow
    s[t] = rho s[t-1] + sigma e[t], and the observables are

        y[t] = observe x[t] + observe_lag r[t-1] + observe_shock s[t].
    """

    lead: Array
    current: Array
    lag: Array
    shock: Array
    next_shock: Array
    observe: Array
    observe_lag: Array
    observe_shock: Array
    rho: Array
    sigma: Array


class System:
    """Everything that follows from a declaration before the parameters are known.

    Attributes:
        parameters, shocks, observables: what was declared, by name. The order of their entries
            is that of every array, as listed in `parameter_names` (the estimated ones),
            `shock_names` and `series`. `states` names the entries of r.
        varying: the matrices that depend on an estimated parameter.
    """

    def __init__(self, declared: Declaration, given: Iterable[str] = ()) -> None:
        """An observable that stands in for another is kept only if it is among the `given`."""
        self.shocks, self.wall = declared.shocks, declared.wall
        self.parameters = dict(sorted(declared.parameters.items(), key=lambda p: p[1].role))
        self.observables = {
            name: observable
            for name, observable in declared.observables.items()
            if not observable.instead_of or name in given
        }
        self.parameter_names = tuple(x for p in self.parameters.values() for x in p.estimated)
        self.shock_names = tuple(x for shock in self.shocks.values() for x in shock.entries)
        self.series = tuple(x for series in self.observables.values() for x in series.entries)
        _check(declared, self.observables)
        self._assemble(declared)

    def at(self, vector: Array) -> tuple[Equations, Array]:
        """The matrices at a parameter vector, and the intermediate values that `gradient` needs."""
        if len(vector) != len(self.parameter_names):
            raise InputError(f"Got {len(vector)} parameters, not {len(self.parameter_names)}.")
        flat = self._constant.copy()
        values = run_forward(*self._program, np.ascontiguousarray(vector, dtype=float), flat)
        return Equations(
            *[flat[span].reshape(shape) for span, shape in self._blocks.values()]
        ), values

    def gradient(self, values: Array, d_matrices: dict[str, Array]) -> Array:
        """A function's gradient in the parameters, from its gradient in each `varying` matrix."""
        flat = np.empty(len(self._constant))
        for name in self.varying:
            flat[self._blocks[name][0]] = d_matrices[name].ravel()
        return run_backward(*self._program, values, flat, np.zeros(len(self.parameter_names)))

    def _assemble(self, declared: Declaration) -> None:
        tape, names = declared.tape, list(declared.symbols)
        shocks = [symbol for shock in self.shocks.values() for symbol in shock.symbols]
        variables = list(declared.variables)
        observed = [series.value for series in self.observables.values()]
        rows = Expression.stack(tape, [*observed, *declared.equations.values()])
        rows = _with_one_lead_and_lag(rows, len(self.series), variables, names)
        row, terms, scale = rows.entries()
        node, symbol, shift = terms.T

        lagged = np.unique(symbol[shift < 0]).tolist()
        order = lagged + sorted(set(variables) - set(lagged))
        self.states = tuple(names[k] for k in lagged)
        column = np.zeros(len(names), dtype=np.int64)
        column[order], column[shocks] = range(len(order)), range(len(shocks))
        is_shock, is_observed = np.isin(symbol, shocks), row < len(self.series)
        block = np.select(
            [is_observed & is_shock, is_observed, is_shock], [7, 5 - shift, 3 + shift], 1 - shift
        )
        n, r, s, y = len(order), len(lagged), len(shocks), len(self.series)
        shapes = [(n, n), (n, n), (n, r), (n, s), (n, s), (y, n), (y, r), (y, s), (s,), (s,)]
        starts = np.cumsum([0, *map(np.prod, shapes)])
        spans = [slice(int(first), int(last)) for first, last in pairwise(starts)]
        self._blocks = dict(zip(Equations._fields, zip(spans, shapes, strict=True), strict=True))
        width = np.array([shape[-1] for shape in shapes])[block]
        place = starts[block] + np.where(is_observed, row, row - y) * width + column[symbol]

        processes = [getattr(x, part) for part in ("rho", "sigma") for x in self.shocks.values()]
        row, terms, more = Expression.stack(tape, processes).entries()
        self.persistent = np.unique(row[row < s])
        place, node, scale = (
            np.r_[place, starts[8] + row],
            np.r_[node, terms[:, 0]],
            np.r_[scale, more],
        )
        known = node == ONE
        self._constant = np.bincount(place[known], scale[known], starts[-1]).astype(float)
        estimated = [k for parameter in self.parameters.values() for k in parameter.nodes]
        self._program = tape.program(estimated, place[~known], node[~known], scale[~known])
        moved = np.unique(np.searchsorted(starts, place[~known], "right") - 1)
        self.varying = frozenset(Equations._fields[k] for k in moved)


def _with_one_lead_and_lag(
    rows: Expression, observed: int, variables: list[int], names: list[str]
) -> Expression:
    """Add a variable, and its equation, for each shift that `Equations` has no matrix for."""
    tape, helpers = rows.tape, dict[tuple[int, int], int]()
    while True:
        row, terms, scale = rows.entries()
        _, symbol, shift = terms.T
        is_variable = np.isin(symbol, variables)
        far = np.flatnonzero((shift > (row >= observed)) | (shift < -1 * is_variable))
        if not far.size:
            return rows
        added = []
        for k in far:
            # A shock gets a variable that equals it; a variable, one that is its lead or lag.
            source, step = int(symbol[k]), int(np.sign(shift[k]) * is_variable[k])
            if (source, step) not in helpers:
                helpers[source, step] = len(names)
                variables.append(len(names))
                names.append(f"{names[source]}({step:+})" if step else names[source])
                pair = Expression.of(tape, symbol=[variables[-1], source])
                added.append(pair[0] - pair[1](step))
            terms[k, 1:] = helpers[source, step], shift[k] - step
        rows = Expression.stack(tape, [Expression(tape, row, terms, scale, len(rows)), *added])


def _check(declared: Declaration, observables: dict[str, Observable]) -> None:
    equations = {name: lift(declared.tape, x) for name, x in declared.equations.items()}
    if not (declared.variables and declared.shocks and observables):
        raise InputError("it needs at least one variable, one shock and one observable")
    used = set()
    for name, rows in [*equations.items(), *((k, x.value) for k, x in observables.items())]:
        symbols = rows.entries()[1][:, 1]
        if NO_SYMBOL in symbols:
            raise InputError(
                f"{name!r} has a constant term, but variables are deviations from zero"
            )
        used |= set(symbols) if equations.get(name) is rows else set()
    count, needed = sum(map(len, equations.values())), len(declared.variables)
    unused = listing(declared.symbols[k] for k in declared.variables if k not in used)
    if count != needed or unused:
        balance = "too few" if count < needed else "too many" if count > needed else "misplaced"
        raise InputError(
            f"it has {balance} equations, {count} for {needed} variables"
            + (f", and none holds {unused}" if unused else "")
        )

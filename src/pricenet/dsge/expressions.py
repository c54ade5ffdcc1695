"""Vectors that are linear in a model's variables, with coefficients that depend on parameters."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from scipy import sparse

from pricenet.dsge.matrix_kernels import Array, Index
from pricenet.dsge.tape import ADD, EXP, LOG, MULTIPLY, ONE, POWER, ZERO, Tape
from pricenet.errors import InputError

NO_SYMBOL = 0
MOST_SHIFT = 500


class Expression(NDArrayOperatorsMixin):
    """Entry i is the sum over terms j of `scale[i, j]` x node x symbol(shift).

    `terms[j]` holds a node of the tape, a variable or shock, and its shift in months. Arithmetic
    is NumPy's, with numbers, vectors and `matrix @ x`. `x(-1)` is last month's x, and `x(+1)` is
    next month's as expected today.
    """

    def __init__(self, tape: Tape, row: Index, terms: Index, scale: Array, size: int) -> None:
        """Entry `row[k]` gains `scale[k]` times `terms[k]`."""
        key = (terms[:, 0] << 34) + (terms[:, 1] << 10) + terms[:, 2] + MOST_SHIFT
        _, first, column = np.unique(key, return_index=True, return_inverse=True)
        self.tape, self.terms = tape, terms[first]
        self.scale = sparse.csr_array((scale, (row, column)), shape=(size, len(first)))
        self.scale.eliminate_zeros()

    @classmethod
    def of(
        cls, tape: Tape, node: Any = ONE, symbol: Any = NO_SYMBOL, scale: Any = 1.0
    ) -> "Expression":
        """One term an entry."""
        node, symbol, scale = np.broadcast_arrays(*np.atleast_1d(node, symbol, scale))
        if scale.ndim > 1:
            raise InputError("a matrix can only stand before `@`, as in `matrix @ prices`")
        terms = np.column_stack([node, symbol, 0 * node]).astype(np.int64)
        return cls(tape, np.arange(len(terms)), terms, scale.astype(float), len(terms))

    @classmethod
    def stack(cls, tape: Tape, parts: Sequence[Any]) -> "Expression":
        """The entries of all parts, one after another."""
        lifted = [lift(tape, part) for part in parts]
        starts = np.cumsum([0, *map(len, lifted)])
        row, terms, scale = zip(*(part.entries() for part in lifted), strict=True)
        rows = np.concatenate([r + start for r, start in zip(row, starts, strict=False)])
        return cls(tape, rows, np.concatenate(terms), np.concatenate(scale), starts[-1])

    def __len__(self) -> int:
        return self.scale.shape[0]

    def __getitem__(self, entries: Any) -> "Expression":
        return self._with_scale(self.scale[np.atleast_1d(np.arange(len(self))[entries])])

    def __call__(self, months: int) -> "Expression":
        row, terms, scale = self.entries()
        if months < 0 and (terms[:, 2] > 0).any():
            raise InputError("to lag an expectation, first give it a name with `define`")
        terms[:, 2] += months * (terms[:, 1] != NO_SYMBOL)
        if np.abs(terms[:, 2]).max(initial=0) > MOST_SHIFT:
            raise InputError(f"a lead or lag can be at most {MOST_SHIFT} months")
        return Expression(self.tape, row, terms, scale, len(self))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **_: Any) -> Any:
        match (ufunc.__name__, *inputs):
            case ("add", left, right):
                return _add(*_alike(self.tape, left, right))
            case ("subtract", left, right):
                return np.add(left, np.negative(right))
            case ("negative" | "positive" as sign, _):
                return self * (-1.0 if sign == "negative" else 1.0)
            case ("multiply", left, right):
                return _multiply(*_alike(self.tape, left, right))
            case ("divide", left, right):
                return left * np.power(right, -1.0)
            case ("matmul", Expression(), Expression() as right):
                return np.ones(len(self)) @ (self * right)
            case ("matmul", Expression(), matrix):
                return np.transpose(matrix) @ self
            case ("matmul", matrix, _):
                return self._with_scale(sparse.csr_array(np.atleast_2d(matrix)) @ self.scale)
            case ("power", base, Expression() as exponent):
                return np.exp(exponent * np.log(base))
            case ("power", _, exponent):
                return self._function(POWER, exponent)
            case ("sqrt", _):
                return self._function(POWER, 0.5)
            case ("exp" | "log" as name, _):
                return self._function(EXP if name == "exp" else LOG, 0.0)
        raise InputError(f"`{ufunc.__name__}` cannot be used: there are + - * / ** @ exp log sqrt")

    @property
    def is_coefficient(self) -> bool:
        """Whether it holds no variable and no shock."""
        return not self.terms[self.scale.indices, 1].any()

    def entries(self) -> tuple[Index, Index, Array]:
        """The row, term and scale of each summand."""
        row = np.repeat(np.arange(len(self)), np.diff(self.scale.indptr))
        return row, self.terms[self.scale.indices], self.scale.data

    def as_nodes(self) -> tuple[Index, Array]:
        """A coefficient's entries, each as one node and a scale."""
        if not self.is_coefficient:
            raise InputError(
                "equations must be linear: a variable can only be multiplied by parameters"
            )
        row, terms, scale = self.entries()
        alone = np.diff(self.scale.indptr)[row] == 1
        nodes, scales = np.full(len(self), ZERO), np.ones(len(self))
        nodes[row[alone]], scales[row[alone]] = terms[alone, 0], scale[alone]
        for i, node, number in zip(row[~alone], terms[~alone, 0], scale[~alone], strict=True):
            nodes[i] = self.tape.node(ADD, nodes[i], node, number)
        return nodes, scales

    def _function(self, operation: int, number: Any) -> "Expression":
        results = []
        for node, scale, power in zip(*np.broadcast_arrays(*self.as_nodes(), number), strict=True):
            argument = node if scale == 1 else self.tape.node(ADD, ZERO, node, scale)
            results.append(self.tape.node(operation, argument, number=power))
        return Expression.of(self.tape, results)

    def _with_scale(self, scale: sparse.csr_array) -> "Expression":
        changed = object.__new__(Expression)
        changed.tape, changed.terms, changed.scale = self.tape, self.terms, scale
        return changed


def lift(tape: Tape, value: Any) -> Expression:
    """A number or a vector as an expression."""
    return value if isinstance(value, Expression) else Expression.of(tape, scale=value)


def _alike(tape: Tape, *values: Any) -> list[Expression]:
    """Expressions of one length, with a single entry repeated."""
    both = [lift(tape, value) for value in values]
    if len(sizes := {len(part) for part in both} - {1}) > 1:
        raise InputError(f"vectors of {' and '.join(map(str, sorted(sizes)))} entries are combined")
    size = sizes.pop() if sizes else 1
    return [part if len(part) == size else part[np.zeros(size, dtype=int)] for part in both]


def _add(left: Expression, right: Expression) -> Expression:
    parts: Any = zip(left.entries(), right.entries(), strict=True)
    row, terms, scale = (np.concatenate(both) for both in parts)
    return Expression(left.tape, row, terms, scale, len(left))


def _multiply(left: Expression, right: Expression) -> Expression:
    # Of two coefficients, the longer keeps its terms, which makes the fewest new nodes.
    factor, other = sorted((left, right), key=lambda x: (not x.is_coefficient, x.scale.nnz))
    (nodes, scales), (row, terms, scale) = factor.as_nodes(), other.entries()
    pairs, pair = np.unique((nodes[row] << 32) + terms[:, 0], return_inverse=True)
    products = [left.tape.node(MULTIPLY, *divmod(int(both), 2**32)) for both in pairs]
    terms[:, 0] = np.array(products, dtype=np.int64)[pair]
    return Expression(left.tape, row, terms, scale * scales[row] * (nodes[row] != ZERO), len(other))

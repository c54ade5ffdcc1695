"""What a specification writes on: its parameters, variables, shocks, equations and observables."""

import math
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from pricenet.dsge.declared import PERSISTENCE, STRUCTURAL, VOLATILITY, Observable, Parameter, Shock
from pricenet.dsge.expressions import Expression, lift
from pricenet.dsge.tape import ONE, PARAMETER, Tape
from pricenet.errors import InputError, listing

if TYPE_CHECKING:
    from pricenet.dsge.model import Model

__all__ = ["Declaration"]

# A number, a vector or an `Expression`: a fixed parameter is the first, an estimated one the last.
Value = Any
StatedPrior = tuple[str, float, float] | Mapping[str, Any]
MEASUREMENT_ERROR = "measurement error"


class Declaration:
    """A specification is a function `declare(m)` that calls these methods of `m`.

    Attributes:
        model: the `Model`, whose `economy` has the sectors, weights and network.
        equations: each equation by name, as an expression that equals zero. Assign to an entry
            to change an equation of a specification that yours builds on.
        wall: two coefficients of the policy rule that the Taylor principle bounds, or None.

    `m["wage"]` gives back whatever was declared or defined under that name.
    """

    def __init__(
        self, model: "Model", fixed: Mapping[str, float | None], substitute: bool = True
    ) -> None:
        """An empty declaration, which `Model.declared` makes and hands to the specification.

        Args:
            model: the economy and its specification.
            fixed: by name, a value at which to hold a parameter, or None to free it.
            substitute: if false, definitions stay variables, as in an exported model.
        """
        self.model, self._fixed, self._substitute = model, fixed, substitute
        self.tape = Tape()
        self.equations: dict[str, Expression] = {}
        self.parameters: dict[str, Parameter] = {}
        self.shocks: dict[str, Shock] = {}
        self.observables: dict[str, Observable] = {}
        self.symbols = [""]
        self.variables: list[int] = []
        self.wall: tuple[str, str] | None = None
        self._values: dict[str, Value] = {}

    def __getitem__(self, name: str) -> Value:
        if name not in self._values:
            raise InputError(f"unknown name {name!r}: there are {listing(self._values, 60)}")
        return self._values[name]

    def parameter(
        self,
        name: str,
        prior: StatedPrior | None = None,
        meaning: str = "",
        *,
        value: Any = None,
        by_sector: bool = False,
        within: tuple[float, float] = (-math.inf, math.inf),
    ) -> Value:
        """A parameter, estimated under its `prior` or fixed at its `value`.

        Args:
            name: what the config's `priors`, which can fix or free any parameter, calls it.
            prior: `(family, mean, sd)`, or a dict with the config's keys.
            meaning: a few words for tables and figures; by default the name.
            value: in place of `prior`, a number or one a sector.
            by_sector: whether each sector has its own.
            within: bounds that no prior reaches beyond.

        Returns:
            The parameter, to use in equations.
        """
        return self._parameter(name, prior, meaning, value, by_sector, within, STRUCTURAL)

    def variable(
        self, name: str, *, by_sector: bool = False, size: int | None = None
    ) -> Expression:
        """A variable that the equations determine. `x(-1)` is its lag, `x(+1)` its expectation.

        Args:
            name: a Python identifier.
            by_sector: whether each sector has its own.
            size: otherwise, how many entries it has; by default one.
        """
        symbols = self._symbols(self._entries(name, by_sector, size))
        self.variables += symbols
        return self._remember(name, Expression.of(self.tape, symbol=symbols))

    def shock(
        self,
        name: str,
        meaning: str = "",
        *,
        sigma: Any,
        rho: Any = 0.0,
        by_sector: bool = False,
        group: str = "aggregate",
    ) -> Expression:
        """A shock that follows a monthly AR(1).

        Args:
            name: a Python identifier.
            meaning: a few words for tables and figures; by default the name.
            sigma: the standard deviation of its innovations. It is a number, a parameter, or a
                prior, which declares `sigma_NAME`.
            rho: its persistence, likewise. A prior declares `rho_NAME`.
            by_sector: whether each sector has its own.
            group: the part that it counts towards in decompositions.

        Returns:
            The shock's level, to use in equations.
        """
        entries, meaning = self._entries(name, by_sector), meaning or name
        if isinstance(rho, tuple | Mapping):
            rho = self.persistence(name, rho, meaning, by_sector=by_sector)
        if isinstance(sigma, tuple | Mapping):
            text = f"{meaning}: standard deviation of innovations"
            sigma = self._parameter(
                f"sigma_{name}", sigma, text, None, by_sector, (0, math.inf), VOLATILITY
            )
        rho, sigma = (lift(self.tape, x * np.ones(len(entries))) for x in (rho, sigma))
        if not (rho.is_coefficient and sigma.is_coefficient):
            raise InputError(f"the shock {name!r} has a variable as its `rho` or `sigma`")
        symbols = self._symbols(entries)
        self.shocks[name] = Shock(name, entries, meaning, group, symbols, rho, sigma)
        return self._remember(name, Expression.of(self.tape, symbol=symbols))

    def persistence(
        self, shock: str, prior: StatedPrior, meaning: str = "", *, by_sector: bool = False
    ) -> Value:
        """The parameter `rho_SHOCK`. Declare it apart where all sectors share one persistence.

        Args:
            shock: the shock's name.
            prior: as for `parameter`. It is cut at -1 and 1.
            meaning: a few words for tables and figures; by default the name.
            by_sector: whether each sector has its own.
        """
        text = f"{meaning or shock}: monthly persistence"
        return self._parameter(f"rho_{shock}", prior, text, None, by_sector, (-1, 1), PERSISTENCE)

    def equation(self, name: str, left: Value, right: Value = 0.0) -> None:
        """Add the equation called `name`: `left` equals `right`, entry by entry."""
        if name in self.equations:
            raise InputError(f"there are two equations called {name!r}")
        self.equations[name] = lift(self.tape, left - right)

    def define(self, name: str, value: Value) -> Expression:
        """Give `value` a `name`. It costs the solver nothing, unless it is an expectation."""
        value = lift(self.tape, value)
        if self._substitute and not (value.entries()[1][:, 2] > 0).any():
            return self._remember(name, value)
        variable = self.variable(name, size=len(value))
        self.equation(name, variable, value)
        return variable

    def solve(self, name: str, residual: Callable[[Expression], Expression]) -> Expression:
        """A variable `name` by sector, determined by the equation `residual(variable) = 0`.

        It is substituted out if its own coefficients in that equation are known numbers.
        """
        symbols = self._symbols(self._entries(name, True))
        unknown = Expression.of(self.tape, symbol=symbols)
        equation = residual(unknown)
        row, terms, scale = equation.entries()
        own = np.isin(terms[:, 1], symbols)
        if not self._substitute or (terms[own, 0] != ONE).any() or terms[own, 2].any():
            self.variables += symbols
            self.equation(name, equation)
            return self._remember(name, unknown)
        matrix = np.zeros((len(symbols), len(symbols)))
        matrix[row[own], terms[own, 1] - symbols[0]] = scale[own]
        rest = Expression(self.tape, row[~own], terms[~own], scale[~own], len(equation))
        return self.define(name, -np.linalg.inv(matrix) @ rest)

    def observe(
        self,
        name: str,
        value: Value,
        meaning: str = "",
        *,
        units: str = "logs",
        by_sector: bool = False,
        instead_of: str | None = None,
    ) -> None:
        """Say what one of the data's series measures. Declaring it again replaces it.

        Args:
            name: the series' name in the data.
            value: the expression that it measures.
            meaning: a few words for tables and figures; by default the name.
            units: its units, for labels.
            by_sector: whether each sector has its own.
            instead_of: another observable. This one then counts only where the data lack that
                other.
        """
        entries, value = self._entries(name, by_sector), lift(self.tape, value)
        if len(value) != len(entries):
            raise InputError(
                f"the observable {name!r} has {len(value)} entries, and needs {len(entries)}: "
                "see `by_sector`"
            )
        self.observables[name] = Observable(
            name, entries, meaning or name, units, instead_of, value
        )

    def _parameter(
        self,
        name: str,
        prior: StatedPrior | None,
        meaning: str,
        value: Any,
        by_sector: bool,
        within: tuple[float, float],
        role: int,
    ) -> Value:
        if (prior is None) == (value is None):
            raise InputError(f"give the parameter {name!r} either a `prior` or a `value`")
        if isinstance(prior, tuple):
            prior = dict(zip(("family", "mean", "sd"), prior, strict=True))
        entries = self._entries(name, by_sector)
        declared = np.broadcast_to(math.nan if value is None else value, len(entries))
        chosen = [
            self._fixed.get(entry, self._fixed.get(name, default))
            for entry, default in zip(entries, declared, strict=True)
        ]
        fixed = np.array(chosen, dtype=float)
        free = np.isnan(fixed)
        node = np.array(
            [self.tape.node(PARAMETER, len(self.tape.nodes)) if f else ONE for f in free]
        )
        self.parameters[name] = Parameter(
            name, entries, meaning or name, prior or {}, within, fixed, tuple(node[free]), role
        )
        if free.any():
            return self._remember(
                name, Expression.of(self.tape, node, scale=np.where(free, 1, fixed))
            )
        return self._remember(name, fixed if by_sector else fixed[0])

    def _entries(self, name: str, by_sector: bool, size: int | None = None) -> tuple[str, ...]:
        if not name.isidentifier():
            raise InputError(f"{name!r} cannot be a name: use letters, digits and `_`")
        if by_sector or (size and size > 1 and size == len(self.model.sectors)):
            return tuple(f"{name}[{sector}]" for sector in self.model.sectors)
        return (name,) if size in (None, 1) else tuple(f"{name}[{k + 1}]" for k in range(size or 0))

    def _symbols(self, entries: tuple[str, ...]) -> range:
        self.symbols += entries
        return range(len(self.symbols) - len(entries), len(self.symbols))

    def _remember(self, name: str, value: Value) -> Value:
        if name in self._values:
            raise InputError(f"the name {name!r} is declared twice")
        self._values[name] = value
        return value

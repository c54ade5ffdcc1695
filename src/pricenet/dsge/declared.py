"""The records of a specification's parameters, shocks and observables."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pricenet.dsge.expressions import Expression
from pricenet.dsge.matrix_kernels import Array

# A parameter's roles, in the order that they take in every vector.
STRUCTURAL, PERSISTENCE, VOLATILITY = range(3)


@dataclass(frozen=True)
class Named:
    """Something declared, with one entry or one a sector."""

    name: str
    entries: tuple[str, ...]
    meaning: str

    @property
    def by_sector(self) -> bool:
        return self.entries != (self.name,)


@dataclass(frozen=True)
class Parameter(Named):
    """`fixed` is NaN for the entries that are estimated, and `nodes` has theirs on the tape."""

    prior: Mapping[str, Any]
    within: tuple[float, float]
    fixed: Array
    nodes: tuple[int, ...]
    role: int

    @property
    def is_structural(self) -> bool:
        return self.role == STRUCTURAL

    @property
    def units(self) -> str:
        return "logs" if self.role == VOLATILITY else "1"

    @property
    def estimated(self) -> list[str]:
        return [name for name, x in zip(self.entries, self.fixed, strict=True) if math.isnan(x)]


@dataclass(frozen=True)
class Shock(Named):
    group: str
    symbols: range
    rho: Expression = field(repr=False)
    sigma: Expression = field(repr=False)


@dataclass(frozen=True)
class Observable(Named):
    units: str
    instead_of: str | None
    value: Expression = field(repr=False)

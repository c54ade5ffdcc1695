"""Parameters by name, as users give them, and as the vector that the solver takes."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pricenet.dsge.matrix_kernels import Array
from pricenet.dsge.system import System
from pricenet.errors import InputError, listing


@dataclass(frozen=True)
class Parameters:
    """The paper's Taylor rule, and each AR(1) shock's persistence and innovations' size.

    The defaults are the paper's section 5.1.1. Persistences are monthly, and standard deviations
    are in logs. A sectoral entry is one number, or one a sector.

    Attributes:
        phi_pi: the interest rate's response to inflation.
        phi_c: the monthly rate's response to log consumption.
        rho_mu: persistence of the monetary shock.
        rho_gamma: persistence of the preference shock.
        rho_a: persistence of aggregate productivity.
        rho_supply: persistence of each sector's supply shock.
        rho_demand: persistence of each sector's demand shock.
        sigma_mu: standard deviation of monetary innovations, per month.
        sigma_gamma: standard deviation of preference innovations.
        sigma_a: standard deviation of innovations to aggregate productivity.
        sigma_supply: standard deviation of each sector's supply innovations.
        sigma_demand: standard deviation of each sector's demand innovations.
    """

    phi_pi: float = 1.5
    phi_c: float = 0.5 / 12
    rho_mu: float = 0.9 ** (1 / 3)
    rho_gamma: float = 0.9 ** (1 / 3)
    rho_a: float = 0.9 ** (1 / 3)
    rho_supply: ArrayLike = 0.9 ** (1 / 3)
    rho_demand: ArrayLike = 0.9 ** (1 / 3)
    sigma_mu: float = 0.002 / 3**0.5
    sigma_gamma: float = 0.01 / 3**0.5
    sigma_a: float = 0.01 / 3**0.5
    sigma_supply: ArrayLike = 0.075 / 3**0.5
    sigma_demand: ArrayLike = 0.025 / 3**0.5

    def to_vector(self, n_sectors: int) -> Array:
        """(4 `n_sectors` + 8,) the two coefficients, all persistences, all standard deviations."""
        sizes = self._sizes(n_sectors).items()
        return np.concatenate([_entries(name, getattr(self, name), size) for name, size in sizes])

    @classmethod
    def from_vector(cls, vector: ArrayLike) -> "Parameters":
        """The parameters in a `vector` from `to_vector`."""
        values = np.asarray(vector, dtype=float)
        sizes = cls._sizes((len(values) - 8) // 4)
        parts = zip(sizes, np.split(values, np.cumsum(list(sizes.values()))), strict=False)
        named: dict[str, Any] = {k: x if k.endswith(_SECTORAL) else x[0] for k, x in parts}
        return cls(**named)

    @classmethod
    def _sizes(cls, n_sectors: int) -> dict[str, int]:
        return {f.name: n_sectors if f.name.endswith(_SECTORAL) else 1 for f in fields(cls)}


Given = Parameters | Mapping[str, ArrayLike]
_SECTORAL = ("supply", "demand")


def as_vector(system: System, given: Given) -> Array:
    """The estimated parameters' vector, with their priors' means for those not `given`.

    A name is a parameter's, such as `slope`, or one entry's, such as `slope[MOT]`.
    """
    given = vars(given) if isinstance(given, Parameters) else given
    values: dict[str, Any] = {}
    for name, parameter in system.parameters.items():
        value = given.get(name, parameter.prior.get("mean", np.nan))
        values |= zip(parameter.entries, _entries(name, value, len(parameter.entries)), strict=True)
    estimated = {*system.parameter_names, *(k for k, p in system.parameters.items() if p.estimated)}
    if unknown := [name for name in given if name not in estimated]:
        names = listing((name for name, p in system.parameters.items() if p.estimated), 40)
        raise InputError(f"{unknown[0]} is none of the estimated parameters, which are {names}.")
    values |= given
    return np.array([values[name] for name in system.parameter_names], dtype=float)


def _entries(name: str, value: ArrayLike, size: int) -> Array:
    values = np.atleast_1d(np.asarray(value, dtype=float))
    if values.shape not in ((1,), (size,)):
        raise InputError(f"{name} has {values.size} values, and needs {size}.")
    return np.broadcast_to(values, size)

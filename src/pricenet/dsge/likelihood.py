"""The likelihood of observed series, by the fastest route that is accurate."""

from collections.abc import Mapping
from functools import cached_property
from typing import Literal

import numpy as np
import xarray as xr

from pricenet.dsge import exact, general
from pricenet.dsge.kalman import filter_months
from pricenet.dsge.matrix_kernels import Array
from pricenet.dsge.model import Model
from pricenet.dsge.observables import Sample
from pricenet.dsge.parameters import Given, as_vector
from pricenet.dsge.solution import stable_solution
from pricenet.dsge.statespace import StateSpace
from pricenet.dsge.system import System
from pricenet.dsge.unknowns import Unknowns, find_unknowns
from pricenet.errors import InputError

Fit = exact.Fit | general.Fit

# The special route slows down with each missing or noisy value, and loses beyond this share.
_MOST_UNKNOWN = 0.1


class Likelihood:
    """The log likelihood as a function of the parameter vector, prepared for many calls.

    It is minus infinity where the model is indeterminate, explosive or stochastically singular.
    `measurement_error` gives standard deviations by observable, and `fixed` holds parameters at a
    value, or frees them with None.
    """

    def __init__(
        self,
        model: Model,
        observables: xr.Dataset,
        measurement_error: Mapping[str, float] | None = None,
        fixed: Mapping[str, float | None] | None = None,
    ) -> None:
        if model.policy != "taylor":
            raise InputError("The likelihood needs the Taylor rule: use policy='taylor'.")
        given = [str(name) for name, series in observables.items() if series.notnull().any()]
        self.system = model.system_with(fixed or {}, given)
        self.sample = Sample.of(observables, self.system, model.sectors, measurement_error or {})
        self.data, self.error_sd = self.sample.values, self.sample.error_sd
        self._unknowns: Unknowns | None = None
        if (
            model.specification == "paper"
            and _has_special_form(self.system, len(model.sectors))
            and self.sample.average_of.max() == 1
            and np.mean(np.isnan(self.data) | (self.error_sd > 0)) <= _MOST_UNKNOWN
        ):
            self._unknowns = find_unknowns(self.data, self.error_sd)
        # Once a block this large is freed, glibc stops returning our temporaries to the kernel
        # after each call, which otherwise costs a fifth of the time at 50 sectors.
        np.empty(30 * 2**20, dtype=np.uint8)

    @cached_property
    def layout(self) -> general.Layout:
        return general.Layout(self.sample)

    def __call__(self, vector: Array) -> float:
        fit = self.fit(vector)
        return -np.inf if fit is None else fit.log_likelihood

    def with_gradient(self, vector: Array) -> tuple[float, Array]:
        """The value and its exact gradient, which is zero where the value is minus infinity."""
        fit = self.fit(vector)
        if fit is None:
            return -np.inf, np.zeros(len(vector))
        with np.errstate(all="ignore"):
            return fit.log_likelihood, fit.gradient()

    def fit(self, vector: Array) -> Fit | None:
        """The value with the solution and the smoothed states; None where the density is zero."""
        with np.errstate(all="ignore"):  # absurd draws overflow, and end as None
            solution = stable_solution(self.system, vector)
            if solution is None:
                return None
            special = self._unknowns and exact.fit(solution, self._unknowns)
            return special or general.fit(solution, self.layout)

    def by_month(self, vector: Array) -> Array:
        """(T,) each month's log density given the months before it, by the ordinary filter."""
        with np.errstate(all="ignore"):
            solution = stable_solution(self.system, vector)
            if solution is None:
                return np.full(len(self.data), -np.inf)
            densities = filter_months(StateSpace.of(solution), self.sample).log_density
            return np.nan_to_num(densities, nan=-np.inf, neginf=-np.inf)


def _has_special_form(system: System, n_sectors: int) -> bool:
    """Whether the states are the relative prices, and the series the paper's own."""
    return len(system.states) == n_sectors - 1 and len(system.series) == 2 * n_sectors + 2


def log_likelihood(
    model: Model,
    parameters: Given,
    observables: xr.Dataset,
    *,
    measurement_error: Mapping[str, float] | None = None,
    method: Literal["fast", "kalman"] = "fast",
) -> float:
    """The exact log likelihood, starting from the stationary distribution.

    Args:
        model: the economy and its specification.
        parameters: `Parameters`, or a dict by name. Those left out take their priors' means.
        observables: monthly deviations, as `simulate` gives them. NaN is missing.
        measurement_error: standard deviations of independent errors, by observable.
        method: `kalman` gives the same value by the ordinary filter.
    """
    if method not in ("fast", "kalman"):
        raise InputError(f"method must be `fast` or `kalman`, not {method!r}.")
    likelihood = Likelihood(model, observables, measurement_error)
    vector = as_vector(likelihood.system, parameters)
    return likelihood(vector) if method == "fast" else float(likelihood.by_month(vector).sum())

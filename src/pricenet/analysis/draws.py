"""The parameter draws that every analysis runs over."""

import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import xarray as xr

from pricenet.analysis.bands import STATISTICS, Bands
from pricenet.analysis.series import Series
from pricenet.analysis.shocks import Shocks
from pricenet.dsge.likelihood import Fit
from pricenet.dsge.model import Array, Model
from pricenet.dsge.parameters import Given, as_vector
from pricenet.dsge.solution import Solution, stable_solution
from pricenet.errors import InputError, ResultWarning
from pricenet.estimation.problem import Problem, drawn_vectors
from pricenet.labels import mark


@dataclass(frozen=True)
class Draws:
    """Parameter draws, with their model and data. Make one with `from_posterior` or `at`.

    Results with bands have the dimension `statistic`: `mean`, `lower`, `median` and `upper`.

    Attributes:
        problem: the model, its data and its priors.
        vectors: (draws, parameters) the values of the estimated parameters.
        probability: the probability in each band, with equal tails.
        seed: fixes the draws of states and shocks.
        warning: why the posterior should be doubted, if it should. Results carry it as an
            attribute.
    """

    problem: Problem
    vectors: Array
    probability: float = 0.9
    seed: int = 0
    warning: str = ""

    def __post_init__(self) -> None:
        if not 0 < self.probability < 1:
            raise InputError(f"probability must be between 0 and 1, not {self.probability!r}.")

    @classmethod
    def from_posterior(
        cls, posterior: xr.DataTree, count: int = 300, *, probability: float = 0.9, seed: int = 0
    ) -> "Draws":
        """Draws that are evenly spread over the runs of a posterior.

        Args:
            posterior: from `pricenet.estimation.estimate`, or a `posterior.nc` read by
                `store.load_tree`.
            count: the most draws to take.
            probability: the probability in each band, with equal tails.
            seed: fixes the draws of states and shocks.
        """
        _check_count(count)
        chains = chains_of(posterior)
        vectors = chains.reshape(-1, chains.shape[-1])
        chosen = np.linspace(0, len(vectors), min(count, len(vectors)), endpoint=False).astype(int)
        warning = warn_of(posterior)
        return cls(Problem.behind(posterior), vectors[chosen], probability, seed, warning)

    @classmethod
    def at(
        cls,
        model: Model,
        parameters: Given,
        observables: xr.Dataset,
        count: int = 300,
        *,
        measurement_error: Mapping[str, float] | None = None,
        probability: float = 0.9,
        seed: int = 0,
    ) -> "Draws":
        """Known parameters, so that bands show only what is unknown of states and shocks.

        Args:
            model: the economy and its specification.
            parameters: `Parameters`, or a dict by name. Those left out take their priors' means.
            observables: monthly deviations, as `pricenet.dsge.simulate` gives them. NaN is missing.
            count: how many draws of states and shocks to make.
            measurement_error: standard deviations of independent errors, by observable, in its
                units.
            probability: the probability in each band, with equal tails.
            seed: fixes the draws of states and shocks.
        """
        _check_count(count)
        problem = Problem(model, observables, {}, measurement_error or {})
        vectors = np.tile(as_vector(problem.system, parameters), (count, 1))
        return cls(problem, vectors, probability, seed)

    def given(self, observables: xr.Dataset) -> "Draws":
        """The same parameters with other `observables`, as deviations from the same trends.

        `pricenet.observables.keep_trends` puts a longer sample on that footing.
        """
        return replace(self, problem=replace(self.problem, observables=observables))

    def __len__(self) -> int:
        return len(self.vectors)

    @property
    def model(self) -> Model:
        """The model that the draws belong to."""
        return self.problem.model

    @property
    def months(self) -> np.ndarray:
        """The dates of the data."""
        return self.problem.observables["month"].values

    @cached_property
    def series(self) -> Series:
        """The series that results report: the aggregates, and each sector's."""
        return Series(self.model, self.problem.system)

    @cached_property
    def shocks(self) -> Shocks:
        """The model's shocks, with their groups and plain names."""
        return Shocks(self.model, self.problem.system)

    def solutions(self) -> Iterator[Solution]:
        """Each draw's solution of the model. A draw with no stable one is an error."""
        for vector in self.vectors:
            if (solution := stable_solution(self.problem.system, vector)) is None:
                raise InputError("The model has no unique stationary solution at these parameters.")
            yield solution

    def fits(self) -> Iterator[Fit]:
        """Each draw's fit to the data. A draw at which they have no density is an error."""
        for vector in self.vectors:
            if (fit := self.problem.likelihood.fit(vector)) is None:
                raise InputError(
                    "The data have no density at these parameters: the model is indeterminate, "
                    "explosive or stochastically singular there."
                )
            yield fit

    def histories(self) -> Iterator[tuple[Solution, Array, Array]]:
        """Each draw's solution, its smoothed states, and one draw of them given the data."""
        random = np.random.default_rng(self.seed)
        for fit in self.fits():
            yield fit.solution, fit.states(), fit.states(random)

    def bands(self, per_draw: int = 1, dtype: type = np.float32) -> Bands:
        """An empty collector of `per_draw` values for each draw, which it keeps as `dtype`."""
        return Bands(len(self) * per_draw, self.probability, dtype)

    def result(self, variables: Mapping[str, xr.Variable], **coords: Any) -> xr.Dataset:
        """A dataset of `variables` on `coords`, with the draws' marks, warning and plain names."""
        attrs = {"draws": len(self), "probability": self.probability, "warning": self.warning}
        if any("statistic" in values.dims for values in variables.values()):
            coords["statistic"] = list(STATISTICS)
        names = dict(zip(self.series.names, self.series.plain_names, strict=True))
        for dim in coords.keys() & {"series", "aggregate"}:
            coords[f"{dim}_name"] = dim, [names[name] for name in coords[dim]]
        if "shock" in coords:
            chosen = [self.shocks.names.index(name) for name in coords["shock"]]
            coords["shock_name"] = "shock", [self.shocks.plain_names[k] for k in chosen]
            coords["shock_group"] = "shock", [self.shocks.group_of[k] for k in chosen]
        return mark(xr.Dataset(variables, coords, attrs), self.problem)


def chains_of(posterior: xr.DataTree) -> Array:
    """(runs, draws, parameters) of a stored posterior."""
    if not isinstance(posterior, xr.DataTree) or "density" not in posterior.attrs:
        raise InputError("This is no posterior: open posterior.nc with pricenet.store.load_tree.")
    return drawn_vectors(posterior)


def warn_of(posterior: xr.DataTree) -> str:
    """Repeat, and return, the posterior's own warning."""
    if warning := str(posterior.attrs.get("warning", "")):
        warnings.warn(warning, ResultWarning, stacklevel=3)
    return warning


def _check_count(count: int) -> None:
    if count < 1:
        raise InputError(f"The number of draws must be at least 1, not {count}.")

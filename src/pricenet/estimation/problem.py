"""The posterior density of one estimation."""

import json
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import xarray as xr

from pricenet import store
from pricenet.config.priors import PriorChange, held_values, priors_of
from pricenet.dsge.likelihood import Likelihood
from pricenet.dsge.model import Array, Model
from pricenet.dsge.solution import stable_solution, unit_root_boundary, why_unsolved
from pricenet.dsge.system import System
from pricenet.errors import InputError, ResultWarning, listing
from pricenet.inference.priors import Prior
from pricenet.inference.target import Target, Wall
from pricenet.labels import Marks, marks_of, variable
from pricenet.observables import series_names

_TRIAL_DRAWS = 200


@dataclass(frozen=True)
class Problem:
    """A model, its observables, and the config's `priors` and `measurement_error`."""

    model: Model
    observables: xr.Dataset
    priors: dict[str, PriorChange]
    measurement_error: Mapping[str, float]

    @classmethod
    def load(cls, model: str, observables: str, settings: Mapping[str, Any]) -> "Problem":
        """From the two stored files, and a config slice with the other two keys."""
        return cls._from_parts(store.load(model), store.load(observables), settings)

    @classmethod
    def behind(cls, posterior: xr.DataTree) -> "Problem":
        """The problem that a stored posterior solves."""
        model, data = (posterior[g].to_dataset() for g in ("constant_data", "observed_data"))
        settings = json.loads(posterior.attrs["density"])
        for change in settings["priors"].values():
            # The first release took a uniform prior's bounds, whatever moments stood beside them.
            if change["family"] == "uniform" and change["lower"] is not None:
                change |= {"mean": None, "sd": None}
        return cls._from_parts(model, data.reset_coords(), settings)

    @classmethod
    def _from_parts(
        cls, model: xr.Dataset, observables: xr.Dataset, settings: Mapping[str, Any]
    ) -> "Problem":
        priors = {key: PriorChange(**change) for key, change in settings["priors"].items()}
        return cls(Model.from_dataset(model), observables, priors, settings["measurement_error"])

    def density_settings(self) -> str:
        """The priors and measurement errors, as the text that `behind` reads."""
        priors = {key: change.model_dump() for key, change in self.priors.items()}
        return json.dumps({"priors": priors, "measurement_error": dict(self.measurement_error)})

    @property
    def marks(self) -> Marks:
        return marks_of(self.model, self.observables)

    @cached_property
    def likelihood(self) -> Likelihood:
        fixed = held_values(self.priors)
        return Likelihood(self.model, self.observables, self.measurement_error, fixed)

    @property
    def system(self) -> System:
        return self.likelihood.system

    @cached_property
    def target(self) -> Target:
        priors = priors_of(self.system.parameters, self.priors)
        if not priors:
            raise InputError("priors: every parameter is fixed, which leaves nothing to estimate.")
        passing = np.delete(self.system.shock_names, self.system.persistent)
        additive = [f"sigma_{shock}" for shock in passing]
        return Target(priors, self.likelihood, self._wall(priors), additive)

    def check(self) -> None:
        """Refuse a model that cannot be estimated, and warn of what looks like a mistake."""
        draws = self.target.draw_prior(np.random.default_rng(0), _TRIAL_DRAWS)
        solved = (draw for draw in draws if stable_solution(self.system, draw))
        name = f"The specification {self.model.specification}"
        if (first := next(solved, None)) is None:
            cause = why_unsolved(self.system, np.median(draws, axis=0))
            raise InputError(f"{name} has no unique solution under its priors: {cause}.")
        if not (self.likelihood.fit(first) or any(map(self.likelihood.fit, solved))):
            raise InputError(
                f"{name} has fewer independent shocks than observables: some combination of the "
                "series is moved by none. Add shocks or `measurement_error`."
            )
        for doubt in self.doubts():
            warnings.warn(doubt, ResultWarning, stacklevel=3)

    def doubts(self) -> list[str]:
        """Sentences on priors that are unlikely to be meant, and on series that are not used."""
        priors = zip(self.target.names, self.target.priors, strict=True)
        doubted = {prior.doubt: name for name, prior in reversed(list(priors)) if prior.doubt}
        doubts = [f"The prior of {name}: {doubt}" for doubt, name in doubted.items()]
        given = [x for x in series_names(self.observables) if self.observables[x].notnull().any()]
        if unused := [name for name in given if name not in self.system.observables]:
            doubts.append(
                f"The specification {self.model.specification} does not observe "
                f"{listing(unused)}, so the estimation does not use it."
            )
        return doubts

    def label(self, vectors: Array, dims: tuple[str, ...]) -> xr.Dataset:
        """Name the entries of (..., parameters) vectors; `dims` names the axes before the last."""
        variables, start = dict[str, xr.Variable](), 0
        for name, parameter in self.system.parameters.items():
            if count := len(parameter.estimated):
                values = np.tile(parameter.fixed, (*vectors.shape[:-1], 1))
                values[..., np.isnan(parameter.fixed)] = vectors[..., start : start + count]
                values, start = values if parameter.by_sector else values[..., 0], start + count
                axes = (*dims, "sector")[: values.ndim]
                variables[name] = variable(axes, values, parameter.units, parameter.meaning)
        coords = {dim: np.arange(size) for dim, size in zip(dims, vectors.shape, strict=False)}
        return xr.Dataset(variables, coords | {"sector": list(self.model.sectors)})

    def _wall(self, priors: dict[str, Prior]) -> Wall | None:
        """The Taylor principle, if it is a fixed line that the priors do not already keep to."""
        names, wall = list(priors), self.system.wall
        structural = {name for name, p in self.system.parameters.items() if p.is_structural}
        if not wall or set(wall) != {name.partition("[")[0] for name in names} & structural:
            return None
        first, second = map(names.index, wall)
        slope, bound = unit_root_boundary(self.system, np.zeros(len(names)), first, second)
        unbounded = priors[wall[0]].lower < bound and priors[wall[0]].upper == np.inf
        return Wall(first, second, slope, bound) if unbounded else None


def parameter_vectors(labelled: xr.Dataset, names: Sequence[str] | None = None) -> Array:
    """The inverse of `Problem.label`, for these `names` or for the dataset's own `parameter`s."""
    columns = []
    for entry in labelled["parameter"].values if names is None else names:
        name, bracket, sector = str(entry).partition("[")
        values = labelled[name].variable
        if bracket:
            values = values.isel(sector=labelled.indexes["sector"].get_loc(sector[:-1]))
        columns.append(values.values)
    return np.stack(columns, axis=-1)


def drawn_vectors(posterior: xr.DataTree, group: str = "posterior") -> Array:
    """(runs, draws, parameters) of a stored posterior, or of its `prior`."""
    draws = posterior[group].to_dataset().transpose("chain", "draw", ...)
    return parameter_vectors(draws, list(posterior["summary"].to_dataset()["parameter"].values))

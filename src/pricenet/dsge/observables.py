"""The observed series, as a labelled dataset and as the array that the model works on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.dsge.matrix_kernels import Array, Index
from pricenet.dsge.system import System
from pricenet.errors import InputError, listing
from pricenet.labels import variable


@dataclass(frozen=True)
class Sample:
    """(T, series) `values`, NaN where missing, in the order of `System.series`.

    A series is the mean of `average_of` months, plus an independent error of size `error_sd`.
    """

    values: Array
    error_sd: Array
    average_of: Index

    @classmethod
    def of(
        cls,
        dataset: xr.Dataset,
        system: System,
        sectors: Sequence[str],
        measurement_error: Mapping[str, float],
    ) -> "Sample":
        declared = system.observables
        for name, sd in measurement_error.items():
            if name not in declared or not sd >= 0:
                raise InputError(
                    f"measurement_error.{name}: give a standard deviation of at least 0 for one "
                    f"of {', '.join(declared)}."
                )
        values, counts = (
            as_array(dataset, system, sectors),
            [len(x.entries) for x in declared.values()],
        )
        spans = columns_of(system)
        for name, series in declared.items():
            if series.instead_of in spans:
                known = ~np.isnan(values[:, spans[series.instead_of]]).any(axis=1)
                values[known, spans[name]] = np.nan
        errors = np.repeat([float(measurement_error.get(name, 0)) for name in declared], counts)
        lengths = [dataset[x].attrs.get("average_of", 1) if x in dataset else 1 for x in declared]
        average_of = np.where(np.isnan(values).all(axis=0), 1, np.repeat(lengths, counts))
        sample = cls(values, errors, average_of.astype(np.int64))
        sample._check(system)
        return sample

    def _check(self, system: System) -> None:
        seen, averaged = ~np.isnan(self.values), self.average_of > 1
        ends = np.nonzero(seen[:, averaged])[0] % self.average_of.max()
        if len({*self.average_of[averaged]}) > 1 or len({*ends}) > 1:
            raise InputError(
                f"The series {listing(np.array(system.series)[averaged])} are averages, so each "
                "value must stand in the last month of the same periods, with NaN in the others."
            )
        exact = (seen & (self.error_sd == 0)).sum(axis=1).max(initial=0)
        if exact > len(system.shock_names):
            raise InputError(
                f"The specification has fewer shocks than observables, {len(system.shock_names)} "
                f"for {exact}, so the data have no density. Add shocks or `measurement_error`."
            )


def columns_of(system: System) -> dict[str, slice]:
    """Where each observable's entries are, along the axis of series."""
    starts = {name: system.series.index(x.entries[0]) for name, x in system.observables.items()}
    return {k: slice(i, i + len(system.observables[k].entries)) for k, i in starts.items()}


def label_series(
    values: Array, dims: Sequence[str], system: System, sectors: Sequence[str]
) -> xr.Dataset:
    """Name the series along the last axis of `values`; `dims` names the axes before it."""
    variables = {}
    for name, columns in columns_of(system).items():
        series = system.observables[name]
        part = values[..., columns if series.by_sector else columns.start]
        variables[name] = variable(
            (*dims, "sector")[: part.ndim], part, series.units, series.meaning
        )
    return xr.Dataset(variables, {"sector": list(sectors)})


def observables(
    values: Array, months: pd.PeriodIndex, system: System, sectors: Sequence[str]
) -> xr.Dataset:
    """Label (T, series) deviations from the steady state, NaN where missing."""
    first_days = months.asi8.astype("datetime64[M]").astype("datetime64[s]")
    return label_series(values, ["month"], system, sectors).assign_coords(month=first_days)


def as_array(dataset: xr.Dataset, system: System, sectors: Sequence[str]) -> Array:
    """(T, series) in the order of `System.series`."""
    if lacking := [name for name in system.observables if name not in dataset]:
        raise InputError(
            f"The observables lack the series {', '.join(lacking)}. To estimate without a series, "
            "give it as NaN in every month."
        )
    chosen = dataset[list(system.observables)]
    for name, series in system.observables.items():
        needed = ("month", "sector")[: 1 + series.by_sector]
        if {*chosen[name].dims} != {*needed}:
            raise InputError(f"The series {name} must be by {' and '.join(needed)}.")
    if "sector" in chosen.dims:
        if lacking := [sector for sector in sectors if sector not in chosen.indexes["sector"]]:
            raise InputError(f"The observables lack the sectors {', '.join(lacking)}.")
        chosen = chosen.sel(sector=list(sectors))
    columns = [chosen[name].transpose("month", ...).values for name in system.observables]
    values = np.column_stack(columns).astype(float)
    if np.isinf(values).any():
        raise InputError("The observables hold an infinite value; mark a missing one as NaN.")
    return values

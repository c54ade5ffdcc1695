"""The observables one column at a time, as the guards look at them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.observables.trends import series_names


@dataclass(frozen=True, eq=False)
class Column:
    """One series of one sector, by the number of its month since 1970-01, without its gaps."""

    label: str
    series: str
    values: pd.Series
    attrs: Mapping[str, object]

    @property
    def step(self) -> int:
        return int(str(self.attrs.get("average_of", 1)))

    @property
    def is_level(self) -> bool:
        return self.attrs["units"] == "logs"

    def changes(self, order: int = 1) -> pd.Series:
        values = self.values
        for _ in range(order):
            values = (values - _lagged(values, self.step)).dropna()
        return values


def columns_of(observables: xr.Dataset) -> Iterator[Column]:
    """Every column that has a value."""
    months = observables["month"].values.astype("datetime64[M]").astype(int)
    for name in series_names(observables):
        series = observables[name].transpose("month", ...)
        sectoral = "sector" in series.dims
        labels = [f"{name}_{code}" for code in series["sector"].values] if sectoral else [name]
        for label, values in zip(labels, series.values.reshape(len(months), -1).T, strict=True):
            if not np.isnan(values).all():
                yield Column(label, name, pd.Series(values, months).dropna(), series.attrs)


def _lagged(values: pd.Series, months: int) -> pd.Series:
    return values.set_axis(values.index + months)


def autocorrelation(values: pd.Series, months: int) -> float:
    """At a lag of `months`, skipping gaps; zero for a constant."""
    gaps = values - values.mean()
    return float((gaps * _lagged(gaps, months)).sum() / ((gaps**2).sum() or np.inf))

"""The series by which results are labelled: the declared observables, and two totals."""

from functools import cached_property

import numpy as np
import xarray as xr

from pricenet.dsge.model import Array, Model
from pricenet.dsge.observables import Sample, as_array, columns_of
from pricenet.dsge.solution import Solution
from pricenet.dsge.system import System
from pricenet.errors import InputError

INFLATION = 0
UNITS = "logs; per month for inflation and the rate"

# Each total, the observable whose sectors it adds up, and its plain name.
_TOTALS = {"inflation": ("inflation", "Inflation"), "gdp": ("consumption", "GDP")}
_SHORT_NAMES = {"rate": "Interest rate", "hours": "Hours"}


class Series:
    """Inflation and GDP, then the other `aggregates`, then the series that are by sector.

    Attributes:
        names, plain_names: such as `inflation[MOT]` and "Motor vehicles: inflation".
        is_rate: whether a series is per month, as inflation is, and not the log of a level.
        matrix: (observables, series) the weights that make the series.
    """

    def __init__(self, model: Model, system: System) -> None:
        declared, self._columns = system.observables, columns_of(system)
        if "inflation" not in declared:
            raise InputError(
                f"The specification {model.specification} observes no `inflation`, which the "
                "analyses need."
            )
        self._model, self._system = model, system
        stand_in = next((k for k, x in declared.items() if x.instead_of == "consumption"), "")
        unit, weight = np.eye(len(system.series)), model.economy.consumption_share
        rows: dict[str, tuple[str, str, Array]] = {}
        for name, (source, plain) in _TOTALS.items():
            if (source := name if name in declared else source) in declared:
                parts = unit[self._columns[source]]
                rows[name] = source, plain, weight @ parts if len(parts) > 1 else parts[0]
        for name, x in sorted(declared.items(), key=lambda item: item[1].by_sector):
            plain = _SHORT_NAMES.get(name, sentence(x.meaning))
            for k, entry in enumerate(x.entries):
                if x.by_sector:
                    plain = f"{model.economy.names[k]}: {name.replace('_', ' ')}"
                if name != stand_in:
                    rows.setdefault(entry, (name, plain, unit[self._columns[name]][k]))
        self.names, self.aggregates = list(rows), [name for name in rows if "[" not in name]
        self.plain_names = [plain for _, plain, _ in rows.values()]
        sources = [source for source, _, _ in rows.values()]
        self.is_rate = np.array(["per month" in declared[x].units for x in sources])
        self.is_rate[INFLATION] = True
        self.matrix = np.column_stack([weights for _, _, weights in rows.values()])
        # Where the data have total consumption, GDP is that series, errors and all.
        self._total = self._columns[stand_in].start if stand_in else None
        if self._total is not None:
            self.matrix[:, self.names.index("gdp")] = unit[self._total]

    def of_data(self, values: Array) -> Array:
        """(..., observables) as series. A total of a missing value is missing."""
        if self._total is not None:
            values, total = values.copy(), values[..., self._total]
            values[..., self._total] = np.where(np.isnan(total), self._consumption(values), total)
        missing = np.isnan(values) @ self._support > 0
        return np.where(missing, np.nan, np.nan_to_num(values) @ self.matrix)

    def added_errors(self, sample: Sample, solution: Solution, states: Array) -> Array:
        """(T, observables) the errors that the config's `measurement_error` allows the data.

        A quarterly value's error counts in each of its months.
        """
        errors = np.zeros(sample.values.shape)
        for k in np.flatnonzero(sample.error_sd):
            months = np.ones(sample.average_of[k])
            means = np.convolve(states @ solution.design[k], months / len(months), "valid")
            gaps = np.nan_to_num(sample.values[len(months) - 1 :, k] - means)
            errors[:, k] = np.convolve(gaps, months)
        if self._total is not None:
            unseen = np.isnan(sample.values[:, self._total])
            errors[:, self._total] += unseen * self._consumption(errors)
        return errors

    def outcomes(self, observables: xr.Dataset) -> Array:
        """(T, series) the data with their means and trends, in months that are left out too."""
        return self.of_data(self._stored(observables, "outcome", observables))

    def trends(self, observables: xr.Dataset, ahead: int = 0) -> Array:
        """(T + ahead, series) the means and trends removed from the data; zero if unknown."""
        trend = self._stored(observables, "trend", xr.zeros_like(observables))
        absent = np.all(np.isnan(as_array(observables, self._system, self._model.sectors)), axis=0)
        trend[:, absent] = np.nan
        prices, weight = self._columns["inflation"], self._model.economy.consumption_share
        if 0 < (unpriced := absent[prices]).sum() < len(unpriced):
            others = np.average(trend[:, prices][:, ~unpriced], 1, weight[~unpriced])
            trend[:, prices][:, unpriced] = others[:, None]
        known = np.nan_to_num(self.of_data(trend))
        slope = (known[-1] - known[0]) / max(len(known) - 1, 1)
        return np.vstack([known, known[-1] + np.outer(np.arange(1, ahead + 1), slope)])

    @cached_property
    def _support(self) -> Array:
        return (self.matrix != 0).astype(float)

    def _consumption(self, values: Array) -> Array:
        return values[..., self._columns["consumption"]] @ self._model.economy.consumption_share

    def _stored(self, observables: xr.Dataset, part: str, otherwise: xr.Dataset) -> Array:
        parts = {k: observables.get(f"{k}_{part}", otherwise[k]) for k in self._system.observables}
        return as_array(xr.Dataset(parts), self._system, self._model.sectors)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def year_on_year(monthly: Array) -> Array:
    """Sums of twelve months along the last axis; NaN for the first eleven."""
    annual = np.full(monthly.shape, np.nan)
    if monthly.shape[-1] >= 12:
        annual[..., 11:] = np.einsum(
            "...k->...", np.lib.stride_tricks.sliding_window_view(monthly, 12, -1)
        )
    return annual

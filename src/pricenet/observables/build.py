"""An estimation's observables, from its config and files."""

import logging
import re
from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.config.base import Sample
from pricenet.config.observables import US_DEFAULTS, Data
from pricenet.errors import InputError, listing
from pricenet.labels import mark
from pricenet.limits import check_months
from pricenet.observables.finished import read_finished
from pricenet.observables.guards import check_observables
from pricenet.observables.periods import Span
from pricenet.observables.sectors import read_sectors
from pricenet.observables.sources import read_sources
from pricenet.observables.trends import Outcome, assemble, keep_trends, series_names

logger = logging.getLogger(__name__)

_LONGEST_EXTENSION = 600
_US_CODE = re.compile(r"\w+M086SBEA|CU[SU]R0000\w+|CPI\w+(SL|NS)|PCEPI\w*|D[A-Z0-9]{3}RG")


def span_of(sample: Sample, data: Data) -> Span:
    """The sample's months, and those that `data` leaves out."""
    months = pd.period_range(sample.start, sample.end, freq="M")
    check_months(len(months), "sample")
    left_out = np.zeros(len(months), dtype=bool)
    for gap in data.leave_out:
        left_out |= (months >= gap.start) & (months <= gap.end)
    return Span(pd.Series(left_out, months), data.allow_missing)


def read_observables(
    data: Data, files: Mapping[str, str], sectors: pd.DataFrame, span: Span
) -> xr.Dataset:
    """The guarded observables. Their attribute `warning` has a line for each doubt."""
    _check_country(data, sectors)
    return _guarded(_unguarded(data, files, sectors, span), data, files)


def from_simulation(drawn: xr.Dataset, span: Span) -> xr.Dataset:
    """Series drawn from the model, which have no trends, laid out as real ones are."""
    outcomes = {
        name: Outcome(
            pd.DataFrame(drawn[name].transpose("month", ...).to_pandas()).set_axis(span.months),
            average_of=drawn[name].attrs.get("average_of", 1),
            units=drawn[name].attrs["units"],
        )
        for name in series_names(drawn)
    }
    observables = assemble(outcomes, span.left_out, list(drawn["sector"].values))
    return observables.assign(drawn.drop_dims("month").data_vars).assign_attrs(drawn.attrs)


def extend_observables(
    stored: xr.Dataset, data: Data, files: Mapping[str, str], end: str | None = None
) -> xr.Dataset:
    """Today's `files` as deviations from the means, trends and seasons of the `stored` observables.

    The months run from the stored sample's first to `end`, by default the last with any sector's
    inflation. Series that stop sooner are NaN from there on.
    """
    if data.simulate:
        raise InputError("Simulated data have no later months to add.")
    first, last = stored["month"].values[[0, -1]].astype("datetime64[M]")
    sample = Sample(start=str(first), end=end or str(last + _LONGEST_EXTENSION))
    span = Span(span_of(sample, data).left_out, allow_missing=True)
    longer = _unguarded(data, files, read_sectors(files["sectors"], data.categories), span)
    if end is None:
        priced = np.flatnonzero(longer["inflation_outcome"].notnull().any("sector"))
        longer = longer.isel(month=slice(max(priced.max(initial=0) + 1, stored.sizes["month"])))
    return _guarded(keep_trends(longer, stored), data, files)


def _check_country(data: Data, sectors: pd.DataFrame) -> None:
    """Refuse the US series that come by default, beside prices that may be another country's."""
    defaults = [f"`data.{key}`" for key in US_DEFAULTS if key not in data.model_fields_set]
    american = (
        data.layout == "bea"
        or (data.prices or "").startswith(("bundled:", "data:us/"))
        or any(map(_US_CODE.fullmatch, sectors.get("price_series", ())))
    )
    if defaults and not (american or data.observables or "country" in data.accept):
        raise InputError(
            f"{listing(defaults)} would be the bundled US series, beside your own sectors in "
            f"{data.prices or data.sectors}. Give each a `file`, or `null` if you have none. If "
            "these are US sectors, set `data.accept: [country]`."
        )


def _guarded(observables: xr.Dataset, data: Data, files: Mapping[str, str]) -> xr.Dataset:
    try:
        warnings = check_observables(observables, data.accept)
    except InputError as error:
        raise InputError(f"{files.get('observables', 'data')}: {error}") from None
    for warning in warnings:
        logger.warning("%s", warning)
    return observables.assign_attrs(warning="\n".join(warnings))


def _unguarded(
    data: Data, files: Mapping[str, str], sectors: pd.DataFrame, span: Span
) -> xr.Dataset:
    codes, outcomes = list(sectors.index), {}
    if data.observables:
        outcomes = read_finished(files["observables"], data, codes, span)
    outcomes |= read_sources(data, files, sectors, span)
    observables = assemble(outcomes, span.left_out, codes, data.seasonally_adjust)
    for name in data.seasonally_adjust:
        given = outcomes[name].values.notna().any().sum()
        if (observables[name].count("month") > 0).sum() < given:
            raise InputError(f"data.seasonally_adjust: `{name}` needs two full years of values.")
    splices = [splice for series in data.single_series().values() for splice in series.splice]
    return mark(observables, stand_ins=[splice.stand_in for splice in splices if splice.stand_in])

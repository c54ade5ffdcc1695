"""New months of data under a stored posterior: what they change in the forecast, and why."""

from dataclasses import replace

import numpy as np
import xarray as xr

from pricenet.analysis.draws import Draws
from pricenet.analysis.forecasts import PERCENT, YEAR, trends
from pricenet.analysis.history import decompose, part_names
from pricenet.analysis.responses import check_horizon
from pricenet.analysis.series import INFLATION, year_on_year
from pricenet.dsge import general
from pricenet.dsge.model import Array
from pricenet.dsge.observables import Sample
from pricenet.errors import InputError
from pricenet.labels import variable

_REVISIONS = "revisions"


def forecast_news(before: Draws, after: Draws, months: int = 24) -> xr.Dataset:
    """Why the forecast of 12-month inflation moved between two sets of data.

    Args:
        before: the draws with the old data.
        after: `before.given(longer_data)`.
        months: the length of the forecast, from the last month of the new data.

    Returns:
        By `month`, in percent a year and at the mean of the draws, the forecasts `previous` and
        `updated`. Their difference is the sum of `by_release`, the news in each series and
        revisions to earlier values, and also the sum of `by_part`, the shocks that the model reads
        into them.
    """
    check_horizon(months)
    shared = len(before.months)
    if not np.array_equal(before.months, after.months[:shared]):
        raise InputError("The new data must begin with the months of the old.")
    problem, system = after.problem, after.problem.system
    sample, length = problem.likelihood.sample, len(after.months) + months
    earlier = Sample.of(
        before.problem.observables, system, after.model.sectors, problem.measurement_error
    )
    old, new = (
        np.pad(x.values, [(0, length - len(x.values)), (0, 0)], constant_values=np.nan)
        for x in (earlier, sample)
    )
    solution = next(replace(after, vectors=after.vectors.mean(axis=0)[None]).solutions())

    def smooth(values: Array) -> tuple[Array, Array]:
        """The states and the added errors, both linear in the values."""
        given = replace(sample, values=values)
        if (fit := general.fit(solution, general.Layout(given))) is None:
            raise InputError("The data have no density at the mean of the draws.")
        states = fit.states()
        return states, after.series.added_errors(given, solution, states)

    def inflation(states: Array, errors: Array) -> Array:
        monthly = (states @ solution.design.T + errors) @ after.series.matrix[:, INFLATION]
        return 100 * year_on_year(monthly)[-months - 1 :]

    then, now, revised = smooth(old), smooth(new), smooth(np.where(np.isnan(old), np.nan, new))
    fresh = np.isnan(old) & ~np.isnan(new)
    expected = revised[0] @ solution.design.T
    for k in np.flatnonzero(sample.average_of > 1):
        months_of = np.ones(sample.average_of[k])
        expected[:, k] = np.convolve(expected[:, k], months_of / len(months_of))[:length]
    surprise = np.where(fresh, new - expected, 0)
    released = np.flatnonzero(fresh.any(axis=0))
    # A value that surprises by zero changes nothing, so each series' news can be taken alone.
    effects = [
        inflation(*smooth(0 * new + surprise * (np.arange(new.shape[1]) == k))) for k in released
    ]
    effects.append(inflation(*revised) - inflation(*then))
    parts = decompose(after, solution, now[0] - then[0], now[1] - then[1])[0][:, INFLATION]
    mean = 100 * year_on_year(trends(after, months)[INFLATION])[YEAR - 1 :]

    names = [system.series[k] for k in released]
    plain = dict(zip(after.series.names, after.series.plain_names, strict=True))
    plain_names = [plain.get(name, name.replace("_", " ").capitalize()) for name in names]
    variables = {
        "previous": variable("month", inflation(*then) + mean, PERCENT, "with the old data"),
        "updated": variable("month", inflation(*now) + mean, PERCENT, "with the new data"),
        "by_release": variable(("release", "month"), effects, PERCENT, "a series' news"),
        "by_part": variable(
            ("part", "month"),
            100 * year_on_year(parts)[:, -months - 1 :],
            PERCENT,
            "a part's change",
        ),
    }
    dates = after.months[-1].astype("datetime64[M]") + np.arange(months + 1)
    result = after.result(
        variables,
        month=dates.astype("datetime64[s]"),
        release=[*names, _REVISIONS],
        release_name=("release", [*plain_names, "Revisions to earlier data"]),
        part=part_names(after),
    )
    revisions = np.count_nonzero(~np.isnan(old) & ~np.isclose(old, new, rtol=0, atol=1e-12))
    since = str(before.months[-1].astype("datetime64[M]"))
    return result.assign_attrs(since=since, new_values=int(fresh.sum()), revised_values=revisions)

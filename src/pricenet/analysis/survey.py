"""The Survey of Professional Forecasters, compared on its own dates and its own measure."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.analysis.evaluation import PERCENT, months_around, periods_of, score
from pricenet.data.tables import read_table
from pricenet.errors import InputError
from pricenet.labels import variable

QUARTERS = (1, 4)


def read_survey(path: str | Path) -> pd.DataFrame:
    """The Philadelphia Fed's medians for the survey's quarter and the next three, in log percent.

    The index is the month before the survey's quarter, the last whose PCE prices were known.
    """
    table = read_table(path, ["YEAR", "QUARTER"])
    own = [name for name in table.columns if re.fullmatch(r"\D+2", name)]
    if len(own) != 1:
        raise InputError(
            f"{table.source}: needs one variable's forecasts, in columns such as PCE2 to PCE5."
        )
    year, quarter = table.numbers(["YEAR", "QUARTER"]).T
    odd = ~np.isin(quarter, (1, 2, 3, 4)) | (year % 1 != 0) | (np.abs(year - 2000) > 200)
    if (odd := odd | pd.Index(4 * year + quarter).duplicated()).any():
        raise InputError(f"{table.where(int(odd.argmax()))}: is no quarter, or repeats one.")
    rates = table.numbers([f"{own[0][:-1]}{k}" for k in range(2, 6)], empty=np.nan)
    first = pd.PeriodIndex.from_fields(
        year=year.astype(int), month=3 * quarter.astype(int) - 2, freq="M"
    )
    return pd.DataFrame(100 * np.log1p(rates / 100), first - 1)


def with_survey(
    record: xr.Dataset, survey: pd.DataFrame, inflation: pd.Series, published: pd.Series | None
) -> xr.Dataset:
    """`record` with every forecaster's errors in the growth of a quarter's mean price level.

    `inflation` is the model's measure, in percent a year. The survey is scored against the
    `published` price index that it forecasts, if that is given.
    """
    origins = pd.DatetimeIndex(record["origin"].values).to_period("M")
    theirs = inflation if published is None else 1200 * published.map(np.log).diff()
    surge = record.attrs["surge"].partition(" to ")[::2] if record.attrs["surge"] else None
    scores, counts = [], []
    for quarters in QUARTERS:
        # The mean price of one quarter over another's also holds two months that are known.
        months = 3 * quarters
        weights = np.convolve(np.ones(3) / 3, np.ones(months)) / months
        ahead = record["path"].values[..., :months] - months_around(inflation, origins, 1, months)
        expected = survey.reindex(origins).to_numpy()[:, :quarters].mean(axis=1)
        missed = expected - months_around(theirs, origins, -1, months) @ weights
        errors = np.vstack([ahead @ weights[2:], missed])
        periods = periods_of(origins, months, surge) & ~np.isnan(errors).any(axis=0)
        if not periods.any():
            raise InputError(
                f"survey: no survey from {origins[0]} to {origins[-1]} has both a forecast and an "
                "outcome. It needs monthly prices."
            )
        counts.append(periods.sum(axis=1))
        scores.append([score(errors[:, x], np.ones(1), quarters)[:3] for x in periods])
    dims, by_score = ("period", "contender", "quarters"), np.transpose(scores, (2, 1, 3, 0))
    variables = {
        f"survey_{name}": variable(dims, values, units, f"`{name}`, on the survey's dates")
        for name, units, values in zip(
            ("rmse", "bias", "p_value"), (PERCENT, PERCENT, "share"), by_score, strict=True
        )
    }
    variables["surveys"] = variable(("quarters", "period"), counts, "1", "the number scored")
    coords = {"contender": [*record["forecaster"].values, "survey"], "quarters": list(QUARTERS)}
    result = record.assign(variables).assign_coords(coords)
    return result.assign_attrs(survey_target="own" if published is None else "published")

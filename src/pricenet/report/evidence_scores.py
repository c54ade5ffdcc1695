"""Our values for Carvalho and Lee's tables of speeds and comovement, and a variant's."""

import xarray as xr

from pricenet.report.subjects import CALIBRATED_SIMULATION

HOUSING = {"HSG": 1 / 12}
YEARLY_HOUSING = "housing repriced once a year (a fitted input: the best of four values tried)"

# The samples that are comparable to the paper's, with its tables of speeds and of comovement.
_FAVAR_TABLES = {
    "us15": (3, 4),
    CALIBRATED_SIMULATION: (6, 7),
    "published_mode": (8, 9),
    "us50": (20, 21),
}
_INGREDIENT_TABLES = {
    "all": 5,
    "first_pass": 10,
    "taylor": 11,
    "inputs": 12,
    "labour": 13,
    "taylor_inputs": 14,
    "taylor_labour": 15,
}


def favar_scores(result: xr.Dataset, sample: str) -> dict[str, float]:
    """By row of `resources/published/carvalho_lee.csv`; none if the paper has no such sample."""
    if not (scores := _summaries(result, sample, "")):
        return scores
    common, specific = result["speed_summary"].sel(statistic="mean").values
    scores[f"cl_speed_ratio_{sample}"] = specific / common
    if sample == "published_mode":  # Table 16 is an input: these are the values that were used
        for code, sector in result[["consumption_share", "frequency"]].to_pandas().iterrows():  # type: ignore[operator]
            scores[f"cl_t16_weight[{code}]"] = 100 * sector["consumption_share"]
            scores[f"cl_t16_duration[{code}]"] = 1 / sector["frequency"]
    return scores


def favar_errors(result: xr.Dataset, sample: str) -> dict[str, float]:
    """Their jackknife standard errors, if the result has them."""
    return _summaries(result, sample, "_error") if "speed_summary_error" in result else {}


def ingredient_scores(result: xr.Dataset) -> dict[str, float]:
    """Tables 5 and 10 to 15."""
    scores: dict[str, float] = {}
    for specification, number in _INGREDIENT_TABLES.items():
        scores |= _table(number, result["speed_summary"].sel(specification=specification))
    return scores


def _summaries(result: xr.Dataset, sample: str, suffix: str) -> dict[str, float]:
    if sample not in _FAVAR_TABLES:
        return {}
    speeds, comovement = _FAVAR_TABLES[sample]
    scores = _table(speeds, result[f"speed_summary{suffix}"])
    return scores | _table(comovement, result[f"comovement_summary{suffix}"])


def _table(number: int, table: xr.DataArray) -> dict[str, float]:
    """`table` is by statistic and source."""
    cells = table.to_series().items()
    return {f"cl_t{number}_{source}_{statistic}": value for (statistic, source), value in cells}

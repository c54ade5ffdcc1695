"""How well a decomposed episode fits the data, as tables."""

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.errors import InputError


def episode_summary(result: xr.Dataset, by: str = "variant") -> pd.DataFrame:
    """The peak of inflation and its month, the error, and the rise in repricing.

    Args:
        result: from `decompose_episode`.
        by: what the rows are, "variant" or "moments".

    Returns:
        The columns `peak`, `peak_month`, `error`, `error_in_surge` and `repricing_rise`. Errors are
        root mean squares against observed inflation, over the sample and from `peak_from`.
        Inflation and its errors are annual changes in logs, and repricing is a share of prices a
        month.
    """
    if by not in ("variant", "moments"):
        raise InputError(f"A summary is by 'variant' or by 'moments', not by {by!r}.")
    prefix = "" if by == "variant" else "moments_"
    inflation = result[f"{prefix}inflation"].to_pandas().T
    rise = result[f"{prefix}frequency_rise"].to_pandas().T
    observed = result["observed_inflation"].to_pandas()
    rise = rise[rise.index.year == result.attrs["repricing_year"]].mean()
    surge = slice(result.attrs["peak_from"], None)
    if by == "variant" and observed.loc[surge].notna().any():
        inflation = inflation.assign(observed=observed)
        rise["observed"] = result.attrs.get("observed_repricing_rise", np.nan)
    squared = inflation.sub(observed, axis=0) ** 2
    summary = {
        "peak": inflation.loc[surge].max(),
        "peak_month": inflation.loc[surge].round(10).idxmax().dt.strftime("%Y-%m"),
        "error": squared.mean() ** 0.5,
        "error_in_surge": squared.loc[surge].mean() ** 0.5,
        "repricing_rise": rise,
    }
    return pd.DataFrame(summary).rename_axis(by)


def episode_errors(result: xr.Dataset, by: str = "variant") -> pd.DataFrame:
    """Root mean squared errors of annual inflation, over each window's months that have data.

    Args:
        result: from `decompose_episode`.
        by: "variant" gives errors in consumer prices, where `no_shock` is constant inflation.
            "check" gives each check's, for the `model` and for that `constant`.

    Returns:
        The errors in logs, with a column for each window.
    """
    if by == "variant":
        error = (result["inflation"] - result["observed_inflation"]).to_pandas().T
    elif by == "check" and "check" in result.coords:
        constant = result["inflation"].sel(variant="no_shock", drop=True)
        rivals = {"model": result["check_inflation"], "constant": constant}
        misses = {
            name: (result["check_observed"] - path).to_pandas().T for name, path in rivals.items()
        }
        error = pd.concat(misses, axis=1, names=["inflation"]).swaplevel(axis=1)
        error = error[result["check"].values]
    else:
        raise InputError(f"Errors are by 'variant', or by 'check' if there are any, not by {by!r}.")
    return pd.DataFrame(
        {
            name: (error.loc[start:end] ** 2).mean() ** 0.5
            for name, (start, end) in windows_of(result).items()
        }
    ).rename_axis(columns="window")


def windows_of(result: xr.Dataset) -> dict[str, tuple[str, str]]:
    """The first and last month of each window. If the episode names none, its sample is one."""
    if "window" not in result.coords:
        months = result.indexes["month"].strftime("%Y-%m")
        return {"sample": (months[0], months[-1])}
    bounds = zip(
        *(result[key].values.tolist() for key in ("window_start", "window_end")), strict=True
    )
    return dict(zip(result["window"].values.tolist(), bounds, strict=True))

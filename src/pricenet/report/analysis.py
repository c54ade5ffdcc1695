"""What the report shows of a posterior's answers."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.exhibits import Exhibits
from pricenet.plots import analysis as plots
from pricenet.plots import history as history_plots
from pricenet.report.forecasts import SPLIT, add_forecast

_WEAKEST_SHOWN = 10
_MISFIT = 1.5  # how far outside its band the volatility of inflation may lie with no warning
_CLOSE = (0.75, 1.33)


def describe(
    name: str, results: Mapping[str, xr.Dataset], counterfactuals: Mapping[str, xr.Dataset]
) -> Exhibits:
    """`results` has an estimation's analyses, by the stems of their files."""
    exhibits, responses = Exhibits("estimation", name), results["responses"]
    if warning := responses.attrs["warning"]:
        exhibits.warning(f"{name}: {warning}")
    bands = (
        f"Posterior means and {100 * responses.attrs['probability']:g}% bands, "
        f"from {responses.attrs['draws']:,} draws."
    )
    add_forecast(exhibits, name, results["forecast"])
    caption = f"{bands} A positive monetary shock is a tightening."
    exhibits.figure("responses", plots.responses(responses), caption, responses)
    _variance(exhibits, name, results["variance"])
    caption = f"{bands} They use all of the data."
    exhibits.figure("shocks", history_plots.shocks(results["shocks"]), caption, results["shocks"])
    _history(exhibits, name, results["history"])
    _checks(exhibits, name, results["checks"])
    _identification(exhibits, name, results["identification"])
    evidence = results["marginal_likelihood"]
    if np.isnan(evidence["log_marginal_likelihood"]):
        exhibits.warning(f"{name}: {evidence.attrs['warning'].removeprefix(warning).strip()}")
    keys = ("log_marginal_likelihood", "standard_error", "laplace")
    table = pd.DataFrame(
        [[float(evidence[key]) for key in keys]],
        columns=["By bridge sampling", "Its standard error", "By Laplace"],
    )
    caption = "It can be compared only across estimations on the same data."
    exhibits.table("marginal_likelihood", table, "Log marginal likelihood", caption, evidence)
    if counterfactuals:
        _counterfactuals(exhibits, name, counterfactuals, bands)
    return exhibits


def describe_comparison(comparison: xr.Dataset) -> Exhibits:
    """One table of marginal likelihoods, and which estimation wins by how much."""
    exhibits, table = Exhibits("estimation"), comparison.to_dataframe()
    if warning := comparison.attrs["warning"]:
        exhibits.warning(warning)
    others = table.iloc[1:]
    margins = " and ".join(
        f"{row.Index} by {-row.log_bayes_factor:.1f} (± {row.log_bayes_factor_error:.2f})"
        for row in others.itertuples()
    )
    text = (
        f"The data favour {table.index[0]}: its log marginal likelihood exceeds that of {margins}."
    )
    if (-others["log_bayes_factor"] < np.maximum(1, 2 * others["log_bayes_factor_error"])).any():
        text += " The smallest margin is too narrow to decide."
    exhibits.finding(text, comparison)
    headings = {
        "log_marginal_likelihood": "Log marginal likelihood",
        "standard_error": "Standard error",
        "laplace": "By Laplace",
        "log_bayes_factor": "Against the best",
        "probability": "Probability",
    }
    exhibits.table(
        "marginal_likelihoods",
        table[list(headings)].rename(columns=headings).rename_axis("Estimation"),
        "Estimations compared on the same data",
        "By bridge sampling, with its Monte Carlo error. Probabilities start from equal odds.",
        comparison,
    )
    return exhibits


def _interval(values: xr.DataArray, form: str = ".2f") -> str:
    mean, lower, _, upper = values.values
    return f"{mean:{form}} ({lower:{form}} to {upper:{form}})"


def _headline(result: xr.Dataset, dim: str) -> dict[str, str]:
    return {k: x for k, x in {"inflation": "Inflation", "gdp": "GDP"}.items() if k in result[dim]}


def _variance(exhibits: Exhibits, name: str, result: xr.Dataset) -> None:
    caption = (
        "Mean shares of the unconditional variance. Black lines are the band of the aggregate "
        "shocks' share."
    )
    if sum(map(len, plots.rows_by_kind(result).values())) < result.sizes["series"]:
        caption += f" Only the first {plots.MOST_SECTORS} sectors are shown."
    exhibits.figure("variance", plots.variances(result), caption, result)
    share = 100 * result["share"]
    rows = [
        {"Series": title, "Months ahead": f"{horizon:g}".replace("inf", "unconditional")}
        | {
            group.capitalize(): _interval(
                share.sel(series=series, horizon=horizon, group=group), ".1f"
            )
            for group in share["group"].values
        }
        for series, title in _headline(result, "series").items()
        for horizon in share["horizon"].values
    ]
    caption = "Percent of the variance of forecast errors: the mean, and its band."
    exhibits.table("variance_shares", pd.DataFrame(rows), "Variance by horizon", caption, result)
    common = 100 * result["aggregate_share"].sel(horizon=np.inf)
    sectoral = common.sel(statistic="mean", series=common["series"].str.startswith("inflation["))
    median = (
        f", and {float(sectoral.median()):.0f} percent in the median sector"
        if sectoral.size
        else ""
    )
    exhibits.finding(
        f"In {name}, aggregate shocks cause {_interval(common.sel(series='inflation'), '.0f')} "
        f"percent of the variance of inflation{median}.",
        result,
    )


def _history(exhibits: Exhibits, name: str, result: xr.Dataset) -> None:
    caption = (
        "Posterior means, which add up to the data, or to its estimate where it is missing. "
        f"{SPLIT}"
    )
    exhibits.figure("history", history_plots.decomposition(result), caption, result)
    start, end = result.attrs["window_start"], result.attrs["window_end"]
    caption += " Dotted lines bound the window, and black bars are credible bands."
    exhibits.figure("window", history_plots.window(result), caption, result)

    monthly = result["contribution"].sel(statistic="mean", series="inflation")
    yearly = 1200 * monthly.sel(month=slice(start, end)).groupby("month.year").mean()
    table = yearly.to_series().unstack("year").loc[result["part"].values].rename(columns=str)
    parts = 100 * result["window_inflation"]
    table[["Window", "Lower", "Upper"]] = parts.sel(statistic=["mean", "lower", "upper"]).values.T
    table.loc["total"] = table.sum().drop(["Lower", "Upper"])
    exhibits.table(
        "window_inflation",
        table.round(3).rename(index=str.capitalize).rename_axis("Part"),
        f"Inflation from {start} to {end}, by cause",
        "Percentage points a year above steady state. A year covers its months in the window. "
        f"{SPLIT}",
        result,
    )
    exhibits.finding(
        f"In {name}, inflation from {start} to {end} stood {table.loc['total', 'Window']:+.2f} "
        "points a year from its steady state.",
        result,
    )
    largest = table["Window"].drop("total").sort_values(key=abs, ascending=False)[:2]
    listed = " and ".join(f"{part} adding {points:+.1f}" for part, points in largest.items())
    gap = table.loc["total", "Window"]
    text = f"From {start} to {end} it stood {gap:+.1f} points from its steady state, with {listed}."
    exhibits.answer("drivers", history_plots.at_a_glance(result), text, result)
    exhibits.trust("drivers", "One model's reading", "checks")


def _checks(exhibits: Exhibits, name: str, result: xr.Dataset) -> None:
    observed, simulated = result["observed"], result["replicated"]
    lower, upper = (simulated.sel(statistic=end, drop=True) for end in ("lower", "upper"))
    outside, count = int(((observed < lower) | (observed > upper)).sum()), int(observed.count())
    probability = result.attrs["probability"]
    caption = (
        f"In {name}, {outside} of {count} moments of the data lie outside their "
        f"{100 * probability:g}% predictive bands. A correct model would leave about "
        f"{(1 - probability) * count:.0f} outside, on average."
    )
    exhibits.figure("checks", plots.checks(result), caption, result)
    _volatility(exhibits, name, result, caption)
    key = {"moment": "standard deviation", "series": "inflation"}
    actual, (_, least, typical, most) = float(observed.sel(key)), simulated.sel(key).values
    if actual < least / _MISFIT or actual > most * _MISFIT:
        exhibits.warning(
            f"{name}: the estimated model makes inflation {typical / actual:.2g} times as volatile "
            "as it is in the data. It then fits the data with shocks that are correlated, though "
            "it assumes them independent. Its contributions to inflation, its forecast bands and "
            "its counterfactuals describe the model, and are a poor guide to the economy."
        )


def _volatility(exhibits: Exhibits, name: str, result: xr.Dataset, misses: str) -> None:
    ratio = result["volatility_ratio"].dropna("series")
    table = pd.DataFrame(
        ratio.sel(statistic=["median", "lower", "upper"]).values.T.round(2),
        pd.Index(ratio["series_name"].values, name="Series"),
        ["Median", "Lower", "Upper"],
    )
    caption = (
        "Standard deviations in simulated samples, over the data's. Quantities are in growth rates."
    )
    exhibits.table("volatility", table, "Is the model as volatile as the data?", caption, result)
    median = ratio.sel(statistic="median").to_series()
    sectoral, text = median[median.index.str.endswith("]")], ""
    if "inflation" in median:
        text += f"In {name}, simulated inflation is {median['inflation']:.2f} times as volatile "
        text += "as the data. "
    if sectoral.size:
        text += (
            f"For {sectoral.between(*_CLOSE).sum()} of {sectoral.size} sectoral series, the ratio "
            f"of simulated to actual volatility is between {_CLOSE[0]} and {_CLOSE[1]}. "
        )
    exhibits.finding(text + misses, result)


def _identification(exhibits: Exhibits, name: str, result: xr.Dataset) -> None:
    headings = {
        "value": "Posterior mean",
        "prior_spread": "Prior spread",
        "data_sd": "SD from the data alone",
        "variance_left": "Prior variance left",
        "collinearity": "Collinearity",
        "closest": "Most like",
    }
    plain, count = result["parameter_name"].to_series(), result.sizes["parameter"]
    weak = list(plain[result.attrs["weak"].splitlines()])
    table = result.to_dataframe().set_index("parameter_name")[list(headings)]
    table = table.replace({"closest": plain}).sort_values("variance_left", ascending=False)
    table = table.head(max(_WEAKEST_SHOWN, len(weak))).rename(columns=headings)
    caption = (
        f"In {name}, the information matrix has rank {int(result['rank'])} of {count}. "
        "Weak parameters, of which the data leave over half the prior variance: "
        f"{', '.join(weak) or 'none'}."
    )
    title = "The least well identified parameters"
    exhibits.table("identification", table.rename_axis("Parameter"), title, caption, result)


def _counterfactuals(
    exhibits: Exhibits, name: str, results: Mapping[str, xr.Dataset], bands: str
) -> None:
    rows = {}
    for key, result in results.items():
        if lost := int(result["indeterminate_draws"]):
            exhibits.warning(
                f"{name} under {key}: {lost} of {result.attrs['draws']} draws have no unique "
                "stationary solution, and are left out."
            )
        caption = " ".join([*result.attrs["notes"].splitlines(), bands])
        exhibits.figure(f"counterfactual_{key}", plots.counterfactual(key, result), caption, result)
        ratio = result["volatility_ratio"]
        rows[key] = {
            f"Volatility of {title.replace('Inf', 'inf')}": _interval(ratio.sel(aggregate=series))
            for series, title in _headline(result, "aggregate").items()
        } | {"Indeterminate draws": str(lost)}
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Counterfactual")
    caveats = "".join({f" {x}": 0 for r in results.values() if (x := r.attrs.get("caveat"))})
    caption = f"Standard deviations over the sample, as multiples of the actual ones.{caveats}"
    exhibits.table("counterfactuals", table, "History replayed", caption, *results.values())
    multiples = "; ".join(
        f"{row['Volatility of inflation']} under {key}" for key, row in rows.items()
    )
    exhibits.finding(
        f"With the shocks estimated in {name}, the standard deviation of inflation would have been "
        f"multiplied by {multiples}.{caveats}",
        *results.values(),
    )

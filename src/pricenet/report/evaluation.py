"""What the report shows of a track record, and of the effect of policy under other priors."""

from collections.abc import Mapping

import pandas as pd
import xarray as xr

from pricenet.exhibits import Exhibits
from pricenet.plots import evaluation as plots
from pricenet.report.forecasts import month_of

_HEADINGS = {
    "rmse": "RMSE",
    "bias": "Bias",
    "coverage": "Inside the 90% band",
    "crps": "CRPS",
    "p_value": "p-value against the model",
}
_SIGNIFICANT = 0.05
_CHOSEN = "The specification was chosen with the US forecast errors of 2009 to 2019 in view."


def describe_record(name: str, record: xr.Dataset) -> Exhibits:
    """Every comparison in `evaluation.nc`, whoever wins."""
    exhibits, names = Exhibits("estimation", name), plots.forecaster_names(record)
    first, last = (month_of(record["origin"][k]) for k in (0, -1))
    caveats = "The data are today's revised ones, and count as known in their own month."
    if record.attrs["specification"] == "extended":
        caveats += f" {_CHOSEN}"
    caption = (
        f"Forecasts from every month of {first} to {last}. The mode, means and trends are refitted "
        f"each year to earlier data alone, and bands leave out their uncertainty. {caveats}"
    )
    exhibits.figure("track_record", plots.track_record(record), caption, record)

    year = record.sel(horizon=12)
    ours, naive = year["rmse"].sel(forecaster=["model", "last_12_months"]).values
    text = f"Has erred by {ours:.1f} points; last year's rate by {naive:.1f}"
    exhibits.trust("outlook", text, "track_record")
    rivals = ", ".join(
        f"{float(year['rmse'].sel(forecaster=rival)):.2f} for {names[rival].lower()}"
        for rival in record["forecaster"].values[1:]
    )
    decided = year["forecaster"].values[year["p_value"].values < _SIGNIFICANT]
    verdict = " and ".join(names[rival].lower() for rival in decided)
    exhibits.finding(
        f"From {first} to {last}, the 12-month forecasts of {name} missed inflation by "
        f"{float(year['rmse'][0]):.2f} points (root mean square), against {rivals}. "
        + (f"The gap to {verdict} is" if verdict else "No gap is")
        + f" significant at 5%. Its 90% bands held {float(year['coverage']):.0%} of the outcomes. "
        + caveats,
        record,
    )
    scores = {key: record[f"{key}_by_period"] for key in _HEADINGS}
    caption = (
        "Mean inflation over the months ahead, in percent a year. Bias is the forecast less the "
        "outcome. CRPS scores the whole distribution, and lower is better. The p-value is Diebold "
        "and Mariano's, for equal squared errors, and is blank where a period is too short."
    )
    table = _table(record, scores, record["origins"], "horizon", "Months ahead")
    exhibits.table("track_record_scores", table, "Forecast errors", caption, record)
    if "surveys" in record:
        _survey(exhibits, name, record)
    return exhibits


def _survey(exhibits: Exhibits, name: str, record: xr.Dataset) -> None:
    scores = {key: record[f"survey_{key}"] for key in _HEADINGS if f"survey_{key}" in record}
    caption = (
        "The growth of a quarter's mean price level, in percent a year, from the end of the "
        "quarter before each survey. The professionals answer six weeks later, with unrevised data."
    )
    if record.attrs["survey_target"] == "published":
        caption += " They are scored on the published index, and the others on the model's."
    table = _table(record, scores, record["surveys"], "quarters", "Quarters ahead")
    exhibits.table("survey_scores", table, "Against the professional forecasters", caption, record)
    year = record.sel(period="all", quarters=4)
    ours, theirs = year["survey_rmse"].sel(contender=["model", "survey"]).values
    exhibits.finding(
        f"On the dates of {int(year['surveys'])} surveys, {name} missed inflation over four "
        f"quarters by {ours:.2f} points, and the professional forecasters by {theirs:.2f}.",
        record,
    )


def _table(
    record: xr.Dataset,
    scores: dict[str, xr.DataArray],
    counts: xr.DataArray,
    ahead: str,
    title: str,
) -> pd.DataFrame:
    """A row for each period, horizon and forecaster."""
    columns = xr.Dataset({_HEADINGS[key]: x for key, x in scores.items()} | {"Forecasts": counts})
    table = columns.to_dataframe(["period", ahead, str(scores["rmse"].dims[1])]).round(2)
    periods = {"all": "All", "surge": f"Surge, {record.attrs['surge']}", "other": "Other months"}
    if not counts.sel(period="surge").any():
        table = table.loc[["all"]]
    table = table.rename(index=periods | plots.forecaster_names(record))
    return table[table["Forecasts"] > 0].rename_axis(["Period", title, "Forecaster"])


def describe_priors(name: str, results: Mapping[str, xr.Dataset]) -> Exhibits:
    """`results` has those of `policy_under` by name, with the estimation's own as `baseline`."""
    exhibits, base, rows = Exhibits("estimation", name), results["baseline"], {}
    for key, result in results.items():
        rows[key.replace("_", " ")] = {
            "Change": result.attrs["changes"],
            "Prices after a year": float(result["price"][12]),
            "Prices after four years": float(result["price"][48]),
            "GDP at its lowest": float(result["gdp"].min()) if "gdp" in result else None,
            "Log marginal likelihood, less the baseline's": float(
                result["laplace"] - base["laplace"]
            ),
        }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Priors").round(2)
    caption = (
        "A monetary shock that raises the rate by one point at its peak, at the mode under each "
        "set of priors."
    )
    if any(str(parameter).startswith("slope[") for parameter in base["parameter"].values):
        caption += " The built-in prior for the slopes was chosen with this effect in view."
    sources = results.values()
    exhibits.figure("policy_priors", plots.policy_effects(results), caption, *sources)
    caption += " Effects are in percent, and marginal likelihoods by Laplace."
    exhibits.table("policy_effects", table, "Policy under other priors", caption, *sources)
    effect = table["Prices after four years"]
    exhibits.finding(
        f"In {name}, a tightening that peaks at one point moves prices by "
        f"{effect['baseline']:.2f}% in four years. That is partly assumed: it runs from "
        f"{effect.min():.2f}% ({effect.idxmin()}) to {effect.max():.2f}% ({effect.idxmax()}) as "
        "the priors change.",
        *sources,
    )
    return exhibits

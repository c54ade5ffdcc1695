"""Tables, figures and findings of an episode."""

import pandas as pd
import xarray as xr

from pricenet.cascades.episode_fit import episode_errors, episode_summary, windows_of
from pricenet.exhibits import Exhibits
from pricenet.plots import episodes as plots
from pricenet.plots.cascades import VARIANTS
from pricenet.report import episode_findings as findings

_PAPERS_EPISODE = "euro_area"
_ERRORS = "Root mean squared errors of annual inflation, in points, over the months with data."


def episode_exhibits(name: str, result: xr.Dataset) -> Exhibits:
    """The parts and the fit, the variants, and any estimates and checks."""
    exhibits, summary = Exhibits("episodes", name), episode_summary(result)
    _figures(exhibits, result)
    _tables(exhibits, result)
    exhibits.finding(findings.peak(name, result), result)
    exhibits.answer("drivers", plots.at_a_glance(result), findings.answer(result), result)
    exhibits.trust("drivers", *findings.trust(result))
    if "observed" in summary.index:
        exhibits.finding(findings.fit(name, result), result)
        if episode_errors(result).iloc[:, 0].notna().all():
            exhibits.finding(findings.rivals(name, result), result)
        _errors(exhibits, result)
    if "observed_repricing_rise" in result.attrs:
        exhibits.finding(findings.repricing(name, result), result)
    if "estimate" in result:
        _estimates(exhibits, name, result)
    if "check" in result.coords:
        _checks(exhibits, name, result)
    if name == _PAPERS_EPISODE:
        for variant in summary.index.intersection(
            ["baseline", "no_commodities", "no_network", "calvo"]
        ):
            exhibits.score(f"gn_peak_{variant}", 100 * summary.loc[variant, "peak"])
        surge = result.sel(variant="baseline", month=slice(result.attrs["peak_from"], None))
        exhibits.score("gn_episode_repricing", 100 * surge["frequency_rise"].max())
    return exhibits


def _figures(exhibits: Exhibits, result: xr.Dataset) -> None:
    expected = (
        "Each month's drivers are news, except with foresight."
        if result.attrs.get("baseline") == "surprise"
        else "All drivers are foreseen from the first month, except with monthly surprises."
    )
    measured = (
        "A driver that is left out grows at trend inflation."
        if result.attrs.get("parts") == "nominal"
        else "Imposed prices are relative to money, so a price that lags behind nominal GDP "
        "counts as a negative shock."
    )
    captions = {
        plots.what_drove_inflation: "The drivers' parts add up to the model's inflation above "
        f"trend. {findings.caveats(result)}",
        plots.variants: f"{expected} Thick grey lines are data, where there are any.",
        plots.contributions: "Each driver's added effect, averaged over all orders of adding the "
        f"drivers. {measured}",
        plots.drivers_and_moments: f"The drivers, as the model gets them. {measured}",
    }
    for plot, caption in captions.items():
        exhibits.figure(plot.__name__, plot(result), caption.strip(), result)


def _tables(exhibits: Exhibits, result: xr.Dataset) -> None:
    summary = episode_summary(plots.distinct_variants(result))
    caption = (
        f"The peak is sought from {result.attrs['peak_from']}. Errors are root mean squares "
        "against observed annual inflation."
    )
    exhibits.table("variant_peaks", _readable(summary, result), "Variants", caption, result)
    moments = _readable(episode_summary(result, "moments"), result)
    caption = "Frequencies are scaled as rates. `one frequency` gives sticky producers their mean."
    exhibits.table("moments", moments, "Other pricing moments", caption, result)
    by_year = {
        f"{label}: {shock}": 100 * result[measure].sel(shock=shock).to_pandas()
        for measure, label in (
            ("contribution", "Inflation"),
            ("repricing_contribution", "Repricing"),
        )
        for shock in result["shock"].values
    }
    table = pd.DataFrame(by_year).groupby(lambda month: month.year).mean().rename_axis("Year")
    caption = "Means of the monthly Shapley parts, in percentage points."
    exhibits.table(
        "contributions_by_year", table.round(2), "Contributions by year", caption, result
    )


def _errors(exhibits: Exhibits, result: xr.Dataset) -> None:
    errors = 100 * episode_errors(plots.distinct_variants(result))
    names = VARIANTS | {"no_shock": "Constant inflation"}
    table = errors.rename(lambda name: names.get(name) or plots.label_of(name))
    table = table.rename(columns=_headings(result)).rename_axis("Variant").round(2)
    caption = f"{_ERRORS} {findings.caveats(result)}".strip()
    exhibits.table("errors", table, "Errors, by variant and window", caption, result)


def _estimates(exhibits: Exhibits, name: str, result: xr.Dataset) -> None:
    low, _, high = result["predictive_band"]
    observed = result["observed_inflation"]
    inside = ((low <= observed) & (observed <= high)).where(observed.notnull())
    covered = ", ".join(
        f"{float(inside.loc[start:end].mean()):.0%} of months in {start} to {end}"
        for start, end in windows_of(result).values()
        if inside.loc[start:end].notnull().any()
    )
    caption = (
        "Bands allow for the estimated scalars, and not for the choice of model or drivers. The "
        f"wider one holds the data in {covered}."
    )
    exhibits.figure("bands", plots.bands(result), caption, result)
    prior, posterior = (result[key].to_pandas() for key in ("prior_quantile", "estimate"))
    table = pd.DataFrame(
        {
            "Prior, 90%": [f"{row[0]:.3g} to {row[-1]:.3g}" for row in prior.to_numpy()],
            "Median": posterior.loc[0.5],
            "Posterior, 90%": [f"{row[0]:.3g} to {row[-1]:.3g}" for row in posterior.T.to_numpy()],
            "R-hat": result["r_hat"].values.round(3),
            "Effective draws": result["effective_size"].values.round(),
        }
    )
    caption = (
        "R-hat is across separate ensembles. The polynomial that stands in for the solver errs by "
        f"at most {100 * float(result['emulator_error']):.2g} points at the draws where it was "
        "checked. The episode is solved in full at the medians."
    )
    table = table.rename(plots.label_of).rename_axis("Scalar")
    exhibits.table("estimates", table, "Estimated scalars", caption, result)
    if result.attrs["doubts"]:
        exhibits.warning(f"The estimation of {name}: {result.attrs['doubts']}")


def _checks(exhibits: Exhibits, name: str, result: xr.Dataset) -> None:
    caption = "The model's line averages the sectors that the config assigns to each index. "
    caption += result.attrs["note"]
    exhibits.figure("checks", plots.checks(result), caption, result)
    errors = (100 * episode_errors(result, "check")).unstack(sort=False).round(2)
    headings = _headings(result)
    errors.columns = [f"{headings[window]}: {rival}" for window, rival in errors.columns]
    table = errors.rename(plots.label_of).rename_axis("Index").dropna(axis=1, how="all")
    exhibits.table("check_errors", table, "Errors in indexes that were not fitted", _ERRORS, result)
    exhibits.finding(findings.checks(name, result), result)


def _headings(result: xr.Dataset) -> dict[str, str]:
    return {
        name: f"{plots.label_of(name)}, {start} to {end}"
        for name, (start, end) in windows_of(result).items()
    }


def _readable(summary: pd.DataFrame, result: xr.Dataset) -> pd.DataFrame:
    headings = {
        "peak": "Peak inflation, %",
        "peak_month": "Month of the peak",
        "error": "Error, points",
        "error_in_surge": f"Error from {result.attrs['peak_from']}",
        "repricing_rise": f"Rise in repricing in {result.attrs['repricing_year']}, points",
    }
    numbers = summary.select_dtypes("number")
    percent = summary.assign(**(100 * numbers).round(2) + 0.0).dropna(axis=1, how="all")
    return percent.rename(columns=headings).rename_axis(str(summary.index.name).capitalize())

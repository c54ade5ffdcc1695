"""Exhibits of the FAVAR and of the DSGE's ingredients."""

import pandas as pd
import xarray as xr

from pricenet.exhibits import Exhibits
from pricenet.labels import marks_of
from pricenet.plots.evidence import SPECIFICATIONS, plot_favar, plot_ingredients
from pricenet.report.evidence_scores import favar_errors, favar_scores, ingredient_scores
from pricenet.report.subjects import INGREDIENTS_ESTIMATION

_STATISTICS = {
    "mean": "Mean",
    "median": "Median",
    "sd": "Standard deviation",
    "variation": "Coefficient of variation",
    "with_frequency": "Correlation with frequency",
    "between": "Correlation of the two speeds",
}
_SPEED = "A speed is the price's absolute response in months 0 to 5 over that in months 19 to 24."


def favar_exhibits(result: xr.Dataset, name: str) -> Exhibits:
    """Everything to show of one sample's FAVAR."""
    exhibits = Exhibits("evidence", name)
    method = (
        f"{result.attrs['factors']} factors and the interest rate, {result.attrs['lags']} lags, "
        f"{result['months'].item():,} months."
    )
    speeds, comovement = result["speed_summary"], result["comovement_summary"].to_pandas()
    caption = f"Each thin line or marker is a sector. {method}"
    exhibits.figure("favar", plot_favar(result), caption, result)
    table = speeds.to_pandas().rename(_STATISTICS)  # type: ignore[call-overload]
    exhibits.table("speeds", _titled(table), "Speeds of response", f"{_SPEED} {method}", result)
    exhibits.table(
        "comovement",
        _titled(pd.DataFrame(comovement).rename(str.capitalize)),
        "Correlation of inflation and consumption growth",
        "Across sectors. A negative correlation points to supply shocks.",
        result,
    )
    if result.attrs["warning"]:
        exhibits.warning(f"{name}: {result.attrs['warning']}")
    common, specific = speeds.sel(statistic="mean").values
    kind = "simulated" if marks_of(result).simulated else "real"
    exhibits.finding(
        f"In {name} ({kind} data, {result.sizes['sector']} sectors), prices respond "
        f"{specific / common:.1f} times as fast to sector-specific shocks as to common ones: the "
        f"mean speeds are {specific:.2f} and {common:.2f}.",
        result,
    )
    errors = favar_errors(result, name)
    for key, value in favar_scores(result, name).items():
        exhibits.score(key, value, error=errors.get(key, 0.0))
    return exhibits


def ingredient_exhibits(result: xr.Dataset, name: str) -> Exhibits:
    """Everything to show of one model's ingredients. It appears beside every sample."""
    exhibits = Exhibits("evidence")
    count, summary = result.sizes["sector"], result["speed_summary"]
    setting = f"The model's own responses to productivity, on the {count} sectors of {name}."
    if name != INGREDIENTS_ESTIMATION:
        setting += " The paper's tables use its 50 sectors, so their values differ."
    exhibits.figure(
        "ingredients",
        plot_ingredients(result),
        f"{setting} Markers are means, and lines span the middle 80% of sectors.",
        result,
    )
    table = summary.to_dataframe(dim_order=["specification", "source", "statistic"])
    rows = table["speed_summary"].unstack("statistic", sort=False)
    exhibits.table(
        "ingredients",
        rows.rename(index=SPECIFICATIONS, columns=_STATISTICS).rename_axis(
            ["Ingredients", "Shock"]
        ),
        f"Speeds of response by ingredient, with {count} sectors",
        f"{setting} {_SPEED}",
        result,
    )
    mean = summary.sel(statistic="mean")
    ratio = (mean.sel(source="sectoral") / mean.sel(source="aggregate")).to_series()
    exhibits.finding(
        f"In the DSGE with {count} sectors, prices respond {ratio['all']:.1f} times as fast to "
        "their own sector's productivity as to everyone's. The ratio is "
        f"{ratio['first_pass']:.1f} with no ingredient, {ratio['taylor']:.1f} with the Taylor rule "
        f"alone, {ratio['inputs']:.1f} with inputs alone and {ratio['labour']:.1f} with sectoral "
        "labour alone.",
        result,
    )
    if name == INGREDIENTS_ESTIMATION:
        for key, value in ingredient_scores(result).items():
            exhibits.score(key, value)
    return exhibits


def _titled(table: pd.DataFrame) -> pd.DataFrame:
    return table.rename(columns=lambda source: f"{source.capitalize()} part").rename_axis(
        "Statistic"
    )

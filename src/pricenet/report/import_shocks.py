"""What the report shows of tariffs and exchange-rate shocks."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.exhibits import Exhibits
from pricenet.plots.import_shocks import PRICING_NAMES, after_a_year, at_a_glance, import_prices

_LONGEST_LIST = 70  # characters
_LIMITS = (
    "It is a cost shock at given foreign prices and wages, with no trade balance or retaliation. "
    "Without the network, firms keep their imported inputs and buy no domestic ones."
)


def import_exhibits(economy: str, results: Mapping[tuple[str, str], xr.Dataset]) -> Exhibits:
    """For each counterfactual and shock: a finding, a figure, and tables by case and by sector."""
    exhibits = Exhibits("import_shocks", economy)
    if shocks := [shock for counterfactual, shock in results if counterfactual == "baseline"]:
        _answer(exhibits, shocks[-1], results["baseline", shocks[-1]])  # the user's own come last
    for (counterfactual, shock), result in results.items():
        is_baseline = counterfactual == "baseline"
        shown = exhibits if is_baseline else exhibits.under(counterfactual)
        name, what = shock if is_baseline else f"{shock}_{counterfactual}", _described(result)
        if is_baseline and abs(result["import_price_level"]).max().round(9) < 1:
            shown.warning(f"{shock} moves no import price by 1%. For 25%, write `percent: 25`.")
        if is_baseline:
            shown.finding(_finding(economy, what, result), result)
        title = f"Consumer prices after {what}" + f", under {counterfactual}" * (not is_baseline)
        shown.figure(name, import_prices(result, title), _LIMITS, result)
        caption = "In percent above trend. The direct part is what households themselves import."
        shown.table(f"{name}_summary", _summary(result), title, caption, result)
        caption = "With the network. The parts are percentage points of the consumer price level."
        title = f"Prices by sector, a year after {what}"
        shown.table(f"{name}_sectors", _sectors(result), title, caption, result)
    return exhibits


def _answer(exhibits: Exhibits, shock: str, result: xr.Dataset) -> None:
    level = after_a_year(result)["price_level"].sel(network="with")
    text = (
        f"After {_described(result)}, prices move {level.sel(pricing='menu_cost'):+.1f}% in a year."
    )
    exhibits.answer("imports", at_a_glance(result), text, result)
    text = f"Calibrated only; {level.sel(pricing='calvo'):+.1f}% with Calvo pricing"
    exhibits.trust("imports", text, f"{shock}_summary")


def _described(result: xr.Dataset) -> str:
    prices = result["import_price_level"].values
    largest = prices.flat[np.abs(prices).argmax()]
    hit = prices.any(axis=1)
    size = f"{'rise' if largest > 0 else 'fall'} of "
    size += "up to " * (not np.allclose(prices[hit], prices[hit][0])) + f"{abs(largest):.3g}%"
    lasting = "temporary " * bool(np.abs(prices[:, -1]).max() < 0.5 * abs(largest))
    names = result["sector_name"].values[hit]
    if hit.all() or set(result["sector"].values[~hit]) == {result.attrs.get("labour_union")}:
        return f"a {lasting}{size} in import prices"
    products = "imported " + " and ".join(x if x.isupper() else x.lower() for x in names)
    if len(names) > 1 and len(products) > _LONGEST_LIST:
        products = f"{len(names)} imported products"
    return f"a {lasting}{size} in the prices of {products}"


def _finding(economy: str, what: str, result: xr.Dataset) -> str:
    year = after_a_year(result)
    level, menu = year["price_level"], {"pricing": "menu_cost", "network": "with"}
    last = result["price_level"].isel(month=-1).sel(pricing="menu_cost").values
    text = (
        f"In {economy}, {what} moves consumer prices by {level.sel(menu):+.2f}% in a year with "
        f"menu costs, and by {level.sel(pricing='calvo', network='with'):+.2f}% with Calvo "
        f"pricing. Households' own imports account for {year['direct'].sel(menu):+.2f} points."
    )
    if abs(last[0]) >= 0.005:
        text += f" In the end it is {last[0]:+.2f}%, or {last[1]:+.2f}% without the network."
    return text


def _summary(result: xr.Dataset) -> pd.DataFrame:
    year, inflation = after_a_year(result), result["annual_inflation"]
    columns = {
        "First month": result["price_level"].isel(month=0),
        "After a year": year["price_level"],
        "Of which direct": year["direct"],
        "Of which indirect": year["indirect"],
        "In the end": result["price_level"].isel(month=-1),
        "Peak 12-month inflation": inflation.isel(month=abs(inflation).argmax("month")),
    }
    table = pd.DataFrame({name: values.to_series() for name, values in columns.items()})
    return table.round(3).rename(index=PRICING_NAMES).rename_axis(["Pricing", "Network"])


def _sectors(result: xr.Dataset) -> pd.DataFrame:
    year = after_a_year(result).sel(network="with")
    menu, calvo = year.sel(pricing="menu_cost"), year.sel(pricing="calvo")
    columns = {
        "Direct part": menu["sector_direct"],
        "Indirect part, menu costs": menu["sector_indirect"],
        "Indirect part, Calvo": calvo["sector_indirect"],
        "Domestic price, menu costs (%)": menu["sector_price_level"],
        "Domestic price, Calvo (%)": calvo["sector_price_level"],
    }
    names = pd.Index(result["sector_name"].values, name="Sector")
    table = pd.DataFrame({name: values.values for name, values in columns.items()}, index=names)
    return table.iloc[np.argsort(-table.iloc[:, :2].sum(axis=1).abs().to_numpy())].round(4)

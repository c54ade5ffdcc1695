"""What the report shows of an estimation itself: its posterior, modes and diagnostics."""

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.data.tables import read_table
from pricenet.estimation.problem import Problem, drawn_vectors, parameter_vectors
from pricenet.exhibits import Exhibits
from pricenet.labels import marks_of
from pricenet.plots import chains
from pricenet.plots.posterior import prior_and_posterior

_COLUMNS = {
    "mean": "Mean",
    "sd": "SD",
    "q05": "5%",
    "median": "Median",
    "q95": "95%",
    "r_hat": "R-hat",
    "ess_bulk": "Bulk ESS",
    "ess_tail": "Tail ESS",
}
_PAPER = ("us15", "1983-01", "2008-12")
_DIFFERENCES_SHOWN = 3


def describe(name: str, posterior: xr.DataTree, modes: xr.Dataset, published: str) -> Exhibits:
    """`published` is the file of Carvalho and Lee's mode, against which `us15` is scored."""
    exhibits, table = Exhibits("estimation", name), _summary(posterior, modes)
    if warning := posterior.attrs["warning"]:
        exhibits.warning(f"{name}: {warning}")
    for doubt in Problem.behind(posterior).doubts():
        exhibits.warning(f"{name}: {doubt}")
    sizes, verdict = (
        posterior["posterior"].sizes,
        "met" if posterior.attrs["converged"] else "MISSED",
    )
    bulk, tail = table[["Bulk ESS", "Tail ESS"]].min(skipna=False)
    exhibits.finding(
        f"{name} {verdict} its convergence goals: over {len(table)} parameters and "
        f"{sizes['chain']} runs of {sizes['draw']:,} draws, the largest R-hat is "
        f"{table['R-hat'].max(skipna=False):.3f}, and the smallest bulk and tail ESS are "
        f"{bulk:,.0f} and {tail:,.0f}.",
        posterior,
    )
    if "Truth" in table:
        covered = table["Covered"].eq("yes")
        exhibits.finding(
            f"In {name}, the 90% intervals cover {covered.sum()} of the {len(table)} true "
            f"parameters ({covered.mean():.0%}).",
            posterior,
        )
    labels = dict(zip(table.index, chains.parameter_labels(posterior), strict=True))
    caption = "Parameters are monthly. The mode is the heaviest. Prior means are from draws."
    exhibits.table("summary", table, "The posterior", caption, posterior, labels=labels)
    caption = (
        "The log posterior is in natural parameters. Shares of the mass are by Laplace's "
        "approximation. The last column has the parameters furthest from the first mode's, in its "
        "standard deviations."
    )
    exhibits.table("modes", _modes(modes, list(labels.values())), "The modes found", caption, modes)
    _figures(exhibits, posterior, len(table))
    dates = posterior["observed_data"].to_dataset()["month"].values
    months = np.datetime_as_string(dates[[0, -1]], "M")
    if (name, *months) == _PAPER and not marks_of(posterior).simulated:
        _score(exhibits, modes, published, table["SD"].to_numpy())
    return exhibits


def _summary(posterior: xr.DataTree, modes: xr.Dataset) -> pd.DataFrame:
    stored = posterior["summary"].to_dataset().to_dataframe()
    table = stored[list(_COLUMNS)].rename(columns=_COLUMNS).rename_axis("Parameter")
    table = table.round({"Bulk ESS": 0, "Tail ESS": 0})
    table.insert(0, "Mode", parameter_vectors(modes)[0].round(7))
    table.insert(0, "Prior mean", drawn_vectors(posterior, "prior").mean((0, 1)))
    if "truth" in posterior["observed_data"]:
        table["Truth"] = posterior["observed_data"]["truth"].to_series()
        table["Covered"] = np.where(table["Truth"].between(table["5%"], table["95%"]), "yes", "no")
    meanings = {name: x.attrs["long_name"] for name, x in posterior["posterior"].data_vars.items()}
    labels = (label.partition(", ") for label in chains.parameter_labels(posterior))
    table["Meaning"] = [meanings[name] + comma + sector for name, comma, sector in labels]
    return table


def _modes(modes: xr.Dataset, names: list[str]) -> pd.DataFrame:
    peaks = parameter_vectors(modes)
    centres, first_sd = modes["centre"].values, np.linalg.norm(modes["root"].values[0], axis=1)
    distances = np.abs(centres - centres[0]) / first_sd
    differences = [
        "; ".join(
            f"{names[k]}: {peak[k]:.3g} against {peaks[0, k]:.3g}"
            for k in np.argsort(-distance)[:_DIFFERENCES_SHOWN]
            if distance[k] > 0
        )
        for peak, distance in zip(peaks, distances, strict=True)
    ]
    columns = {
        "Log posterior": modes["mode_log_posterior"].values,
        "Share of the mass": modes["mass_share"].values,
        "Differs most in": differences,
    }
    return pd.DataFrame(columns, pd.RangeIndex(1, len(peaks) + 1, name="Mode"))


def _figures(exhibits: Exhibits, posterior: xr.DataTree, count: int) -> None:
    cut = f" Only the {chains.MOST_PARAMETERS} parameters with the largest R-hat are shown."
    cut *= count > chains.MOST_PARAMETERS
    caption = "Each row has its own scale, which is in logs for a standard deviation."
    exhibits.figure("prior_posterior", prior_and_posterior(posterior), caption + cut, posterior)
    caption = "Thinned draws after warm-up, each row on its own scale. Runs that agree overlap."
    exhibits.figure("trace", chains.traces(posterior), caption + cut, posterior)
    caption = "If the runs sample one distribution, every histogram is level with its black line."
    exhibits.figure("rank", chains.ranks(posterior), caption + cut, posterior)


def _score(exhibits: Exhibits, modes: xr.Dataset, published: str, sd: np.ndarray) -> None:
    """Score the mode nearest to the published one, in posterior standard deviations."""
    table, names = read_table(published, required=["parameter", "value"]), modes["parameter"].values
    if table.keys("parameter") != list(names):
        return
    peaks = parameter_vectors(modes)
    nearest = np.linalg.norm((peaks - table.numbers("value")) / sd, axis=1).argmin()
    for name, value in zip(names, peaks[nearest], strict=True):
        exhibits.score(f"cl_mode_{name}", value)

"""Section 5's set of projections: how a measure of the network responds to each shock."""

import warnings

import pandas as pd
import xarray as xr

from pricenet.errors import InputError, ResultWarning
from pricenet.evidence.projections import FORMS, TERMS, local_projections

PAPER_CONTROLS = {"productivity": ["gdp", "tfp"], "money": ["gdp", "interest_rate"]}
PAPER_LAGS = {"input intensity": 1, "suppliers": 4}


def network_cyclicality(
    outcome: pd.DataFrame,
    shocks: pd.DataFrame,
    measure: str,
    *,
    horizon: int = 5,
    outcome_lags: int | None = None,
    bandwidth: int = 0,
) -> xr.Dataset:
    """`local_projections` by `shock`, `controls` and `form`. `measure` is a key of PAPER_LAGS.

    The `full` controls are the paper's, as far as `shocks` has their columns. The `short` ones
    leave out the shock's lead and the aggregate series, for samples of few years.
    """

    def estimate(shock: str, full: bool, form: str) -> xr.Dataset:
        options = horizon, outcome_lags, bandwidth
        return project(outcome, shocks, shock, full, form, measure, *options)

    names = [name for name in PAPER_CONTROLS if name in shocks]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The .* projection is NaN", ResultWarning)
        nested = [[[estimate(s, c, form) for form in FORMS] for c in (True, False)] for s in names]
    result = xr.combine_nested(
        nested,  # type: ignore[arg-type]
        ["shock", "controls", "form"],
        data_vars="all",
        combine_attrs="override",
    ).assign_coords(shock=names, controls=["full", "short"], form=list(FORMS))
    result = result.transpose("shock", "controls", "form", ...)

    failed = result["response"].isnull().any("size")
    if failed.all():
        raise InputError(
            f"No projection can be estimated. The panel covers {outcome.index.min()} to "
            f"{outcome.index.max()}, and the shocks {shocks.index.min()} to {shocks.index.max()}, "
            f"which leaves {result['years'].max().item()} years after lags. It takes at least "
            "five, in which both the shock and the outcome vary."
        )
    cases = failed.any("horizon").to_series()
    omitted = "; ".join(f"{s}, {form} form, {c} controls" for s, c, form in cases.index[cases])
    warning = (
        omitted
        and f"Too few years, or too little variation, to estimate at every horizon: {omitted}."
    )
    if warning:
        warnings.warn(warning, ResultWarning, stacklevel=2)
    used = [name for name in shocks if any(name in PAPER_CONTROLS[shock] for shock in names)]
    return result.assign_attrs(
        measure=measure, panel_units=outcome.shape[1], aggregates=", ".join(used), warning=warning
    )


def project(
    outcome: pd.DataFrame,
    shocks: pd.DataFrame,
    shock: str,
    full: bool,
    form: str,
    measure: str,
    horizon: int = 5,
    outcome_lags: int | None = None,
    bandwidth: int = 0,
) -> xr.Dataset:
    """One of those projections, with the `full` controls or the short ones."""
    aggregates = [name for name in PAPER_CONTROLS[shock] if full and name in shocks]
    result = local_projections(
        outcome,
        shocks[shock],
        shocks[aggregates] if aggregates else None,
        form=form,
        horizon=horizon,
        outcome_lags=PAPER_LAGS[measure] if outcome_lags is None else outcome_lags,
        leads=int(full),
        bandwidth=bandwidth,
    )
    return result.reindex(term=list(TERMS))


def since(panel: pd.DataFrame, start: int | None) -> pd.DataFrame:
    """The panel from the year `start`, or all of it."""
    if start is not None and start > panel.index.max():
        raise InputError(f"`start` is {start}, but the panel ends in {panel.index.max()}.")
    return panel.sort_index().loc[start:]

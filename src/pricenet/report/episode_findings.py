"""What an episode shows, and how far to trust it, in sentences computed from its result."""

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.cascades.episode_fit import episode_errors, episode_summary, windows_of

_RIVALS = {
    "flexible": "with flexible prices",
    "calvo": "with Calvo pricing",
    "first_buyers": "if commodities reach only their first buyers",
    "no_network": "with no network",
}


def _at_peak(result: xr.Dataset) -> tuple[float, str, pd.Series]:
    """The model's highest inflation, its month, and each driver's points in it."""
    height, month = episode_summary(result).loc["baseline", ["peak", "peak_month"]]
    return height, month, 100 * result["contribution"].sel(month=pd.Timestamp(month)).to_pandas()


def answer(result: xr.Dataset) -> str:
    """The model's peak, and its largest parts."""
    height, month, parts = _at_peak(result)
    largest = parts.sort_values(key=abs, ascending=False)[:3]
    listed = ", ".join(f"{shock.replace('_', ' ')} {part:+.1f}" for shock, part in largest.items())
    when = f"{pd.Timestamp(month):%B %Y}"
    return f"The model peaks at {height:.1%} in {when}. Points above trend: {listed}."


def trust(result: xr.Dataset) -> tuple[str, str]:
    """The error in the first window beside a constant's, and the exhibit with the details."""
    model, constant = 100 * episode_errors(result).iloc[:, 0][["baseline", "no_shock"]]
    if np.isnan(model) or "observed" not in episode_summary(result).index:
        return "Not compared with data", "variants"
    years = "-".join(month[:4] for month in next(iter(windows_of(result).values())))
    return f"Errs by {model:.1f} points in {years}; a constant by {constant:.1f}", "errors"


def peak(name: str, result: xr.Dataset) -> str:
    """The model's peak, and its parts."""
    summary, moments = episode_summary(result), episode_summary(result, "moments")
    height, month, parts = _at_peak(result)
    listed = ", ".join(f"{shock} {part:+.1f}" for shock, part in parts.items())
    text = (
        f"In {name}, the model's annual inflation peaks at {height:.1%} in {month}, and at "
        f"{summary.loc['no_network', 'peak']:.1%} without the network"
    )
    if "first_buyers" in summary.index:
        text += f", or {summary.loc['first_buyers', 'peak']:.1%} if commodities reach only their"
        text += " first buyers"
    text += f". Above trend, the drivers add {listed} points."
    if len(moments) > 1:
        low, high = moments["peak"].min(), moments["peak"].max()
        text += f" On other pricing moments the peak is {low:.1%} to {high:.1%}."
    return text


def fit(name: str, result: xr.Dataset) -> str:
    """The peak and the errors against the data, and what qualifies them."""
    summary, errors = episode_summary(result), 100 * episode_errors(result)
    data = summary.loc["observed"]
    gap = 100 * (summary.loc["baseline", "peak"] - data["peak"])
    compared = [
        f" From {start} to {end}"
        + " (the training months)" * (window == "training")
        + f", the model errs by {model:.2f} points and constant inflation by {constant:.2f}"
        + (", so the constant does better." if constant < model else ".")
        for window, (start, end) in windows_of(result).items()
        for model, constant in [errors.loc[["baseline", "no_shock"], window]]
        if not np.isnan(model)
    ]
    text = (
        f"In {name}, observed inflation peaks at {data['peak']:.1%} in {data['peak_month']}, so "
        f"the model's peak is {abs(gap):.1f} points {'short' if gap < 0 else 'too high'}."
    )
    return f"{text}{''.join(compared)} {caveats(result)}".strip()


def rivals(name: str, result: xr.Dataset) -> str:
    """Whether the network and menu costs help the fit, in the first window."""
    window, (start, end) = next(iter(windows_of(result).items()))
    errors = 100 * episode_errors(result)[window]
    listed = ", ".join(f"{errors[key]:.2f} {how}" for key, how in _RIVALS.items() if key in errors)
    return (
        f"In {name}, from {start} to {end}, the error is {errors['baseline']:.2f} points with menu "
        f"costs and the whole network, against {listed}."
    ) + " These keep the baseline's estimates." * ("estimate" in result)


def caveats(result: xr.Dataset) -> str:
    """What was fitted, and what was taken as given."""
    sentences = [result.attrs.get("note", "")]
    if "wages" in result["shock"]:
        sentences.append("Wages respond to prices, so the fit is conditional on observed wages.")
    if "estimate" in result:
        start, end = windows_of(result)["training"]
        free = [s for s in result["scalar"].values.tolist() if not s.startswith("error_")]
        listed = ", ".join(free).replace("_", " ")
        sentences.append(f"Fitted to {start} to {end} alone: {listed}.")
    return " ".join(filter(None, sentences))


def repricing(name: str, result: xr.Dataset) -> str:
    """How much of the rise in repricing in micro data the model leaves unexplained."""
    rise = 100 * episode_summary(result).loc["baseline", "repricing_rise"]
    observed = 100 * result.attrs["observed_repricing_rise"]
    return (
        f"In {name}, the share of prices changed each month rises by {rise:.1f} points in "
        f"{result.attrs['repricing_year']}, against {observed:.1f} in micro data and none at "
        f"constant inflation. That leaves {abs(observed - rise):.1f} points unexplained."
    )


def checks(name: str, result: xr.Dataset) -> str:
    """Which of the indexes that nothing was fitted to the model tracks, in the first window."""
    window, (start, end) = next(iter(windows_of(result).items()))
    errors = episode_errors(result, "check")[window].unstack().dropna()
    lost = errors.index[errors["model"] >= errors["constant"]]
    text = (
        f"In {name}, from {start} to {end}, the model beats constant inflation on "
        f"{len(errors) - len(lost)} of {len(errors)} price indexes that it was not fitted to."
    )
    return text + f" It loses on {', '.join(lost).replace('_', ' ')}." * bool(len(lost))

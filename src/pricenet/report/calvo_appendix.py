"""The figures of Afrouzi and Bhattarai's Appendix F."""

import pandas as pd
import xarray as xr

from pricenet.exhibits import Exhibits
from pricenet.plots import calvo_appendix as plots
from pricenet.plots.calvo import label, policies


def appendix_exhibits(
    economy: str, counterfactual: str, appendix: xr.Dataset, main: xr.Dataset
) -> Exhibits:
    """`appendix` and `main` are the two results of one economy."""
    exhibits = Exhibits("calvo", economy, counterfactual)
    for line in appendix.attrs["unsolved"].splitlines():
        exhibits.warning(f"In {economy}, {counterfactual}: {line}")
    caption = "Each dot is a sector, paired with an eigenvalue by rank. The paper's Figure F.1."
    exhibits.figure("eigenvalues", plots.eigenvalues(main), caption, main)
    first, last = (label(main, code) for code in appendix["shocked"].values[[0, -1]])
    for frequencies, title, caption in (
        ("same", "with one frequency", "All sectors have the mean frequency (Figure F.4)."),
        ("swapped", "with a swapped frequency", f"{first} has that of {last} (Figure F.5)."),
    ):
        figure = policies(appendix.sel(frequencies=frequencies), f"The policies, {title}")
        exhibits.figure(f"policies_{frequencies}", figure, caption, appendix)
    scaling = (
        "Each shock to money gives 1% inflation on impact. Under the Taylor rule all four "
        "economies get one rate cut, which gives the baseline the same impact and half-life of "
        f"inflation as money does: it lasts {float(appendix['taylor_duration']):.1f} months on "
        "average."
    )
    caption = f"{scaling} The paper's Figures F.6 to F.15."
    exhibits.figure("regimes", plots.regimes(appendix), caption, appendix)
    cir = pd.DataFrame(appendix["cir"].transpose("ablation", "regime").to_pandas())
    table = cir.rename(index=plots.ABLATIONS, columns=plots.REGIMES).rename_axis("Economy")
    exhibits.table("regimes", table, "Cumulative GDP response, by regime", scaling, appendix)
    return exhibits

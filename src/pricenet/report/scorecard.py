"""The papers' published numbers beside ours, each with a verdict."""

import math
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from pricenet.data.tables import read_table
from pricenet.errors import InputError
from pricenet.exhibits import Exhibits
from pricenet.plots.scorecard import plot_headlines
from pricenet.report import verdicts
from pricenet.report.verdicts import Score

PAPERS = {
    "carvalho_lee": "Carvalho and Lee (2011)",
    "afrouzi_bhattarai": "Afrouzi and Bhattarai (2024)",
    "afrouzi_bhattarai_wu": "Afrouzi, Bhattarai and Wu (2026)",
    "ghassibe_nakov": "Ghassibe and Nakov (2025)",
    "ghassibe": "Ghassibe (2024)",
}

_COLUMNS = ["id", "where", "quantity", "published", "kind", "role", "headline", "needs", "note"]
_UNCOUNTED_ROLES = {
    "input": "An input or a target of the calibration.",
    "derived": "It follows from other rows.",
    "duplicate": "Another row has the same result.",
}
_CLAUSES = {
    verdicts.FITTED_AGREES: "agree on an input fitted to the same paper",
    verdicts.FITTED_DIFFERS: "differ on an input fitted to the same paper",
    verdicts.EXPLAINED: "differ for an established cause",
    verdicts.UNEXPLAINED: "differ for no established cause",
    verdicts.NEEDS_DATA: "need data that we lack",
    verdicts.NOT_BUILT: "are not built by this config",
}


def compare(published: str | Path, ours: Mapping[str, Score]) -> pd.DataFrame:
    """One paper's table in `resources/published`, with our values and verdicts, by `id`."""
    table, rows = read_table(published, _COLUMNS), []
    table.numbers("published")
    for row, cells in enumerate(zip(*map(table.text, _COLUMNS), strict=True)):
        key, where, quantity, printed, kind, role, headline, needs, note = cells
        for column, cell, known in (
            ("kind", kind, [*verdicts.TOLERANCES]),
            ("role", role, ["result", *_UNCOUNTED_ROLES]),
        ):
            if cell not in known:
                raise InputError(f"{table.where(row, column)}: write one of {', '.join(known)}.")
        if key in ours:
            value, (verdict, why) = ours[key].value, verdicts.judge(kind, printed, ours[key])
        else:
            value, why = math.nan, needs and f"{needs}."
            verdict = verdicts.NEEDS_DATA if needs else verdicts.NOT_BUILT
        why = f"{why} {note}".strip()
        rows.append((where, quantity, float(printed), value, verdict, why, role, headline))
    columns = ["where", "quantity", "published", "ours", "verdict", "why", "role", "headline"]
    return pd.DataFrame(rows, table.keys("id"), columns)


def counts(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Each paper's number of results under each verdict, from the tables of `compare`."""
    by_paper = {
        PAPERS[paper]: table.loc[table["role"] == "result", "verdict"].value_counts()
        for paper, table in tables.items()
    }
    found = pd.DataFrame(by_paper).reindex(verdicts.COUNTED).fillna(0).astype(int).T
    found.loc["All"] = found.sum()
    return found.assign(results=found.sum(axis=1)).rename_axis(index="paper", columns=None)


def scorecard(published: Mapping[str, str | Path], ours: Mapping[str, Score]) -> Exhibits:
    """Headline claims, the count, and a table a paper. `published` has each of `PAPERS`."""
    tables = {paper: compare(published[paper], ours) for paper in PAPERS}
    exhibits, totals = Exhibits("scorecard"), counts(tables)
    claims = pd.concat({PAPERS[paper]: table for paper, table in tables.items()}, names=["paper"])
    claims = claims[claims["headline"] != ""].droplevel(1)
    _findings(exhibits, totals.loc["All"], claims)
    if len(built := claims.dropna(subset="ours")):
        caption = (
            "The headline claims that this config builds. The shaded band is 5% either way. Many "
            "of our values rest on the stand-ins that each model's section names."
        )
        exhibits.figure("headlines", plot_headlines(built), caption)
    exhibits.table(
        "headlines",
        claims[["headline", "published", "ours", "verdict", "why"]],
        "The papers' headline claims",
        "`make replicate` builds those that the offline study does not.",
    )
    exhibits.table("verdicts", totals, "Verdicts by paper", verdicts.RULE)
    for paper, table in tables.items():
        caption = (
            "The difference is ours less the paper's. Each model's section names its stand-ins."
        )
        exhibits.table(paper, _in_full(table), PAPERS[paper], caption)
    return exhibits


def _findings(exhibits: Exhibits, total: pd.Series, claims: pd.DataFrame) -> None:
    built = claims.dropna(subset="ours")
    if len(built):
        exhibits.finding(
            f"This study builds {len(built)} of the papers' {len(claims)} headline claims, and "
            f"reproduces {(built['verdict'] == verdicts.REPRODUCED).sum()} of them."
        )
    rest = [f"{total[verdict]} {text}" for verdict, text in _CLAUSES.items() if total[verdict]]
    exhibits.finding(
        f"Of {total['results']} published results, it reproduces {total[verdicts.REPRODUCED]}."
        + f" Of the rest, {'; '.join(rest)}." * bool(rest)
    )


def _in_full(table: pd.DataFrame) -> pd.DataFrame:
    """Every row, with the headline claims first. One that does not count has no verdict."""
    counted = table["role"] == "result"
    shown = table.assign(
        difference=(table["ours"] - table["published"]).round(12),
        verdict=table["verdict"].where(counted, verdicts.NOT_COUNTED),
        why=table["why"].where(counted, table["role"].map(_UNCOUNTED_ROLES)),
    ).sort_values("headline", key=lambda headline: headline == "", kind="stable")
    return shown[["where", "quantity", "published", "ours", "difference", "verdict", "why"]]

"""A folder of figures, tables and findings, from which the report is assembled."""

import copy
import json
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from pricenet.atomic import write_atomically
from pricenet.labels import marks_of
from pricenet.plots.rendering import Drawing, render

INDEX = "index.json"

_DPI, _SMALL_DPI = 110, 170
_LATEX = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
}


@dataclass
class Exhibits:
    """What one job has to show.

    `section` is the model's part of the report: a key of `report.sections.SECTIONS`, or else its
    title. `subject` (an economy, estimation or episode) and `counterfactual` say under which of
    the reader's choices it appears; None means all.
    The `sources` of each item are the results behind it, whose marks it inherits.
    """

    section: str
    subject: str | None = None
    counterfactual: str | None = None
    _items: list[dict[str, Any]] = field(default_factory=list, init=False)
    _scores: dict[str, float] = field(default_factory=dict, init=False)
    _score_notes: dict[str, dict[str, Any]] = field(default_factory=dict, init=False)
    _variants: dict[str, dict[str, float]] = field(default_factory=dict, init=False)
    _files: dict[str, str] = field(default_factory=dict, init=False)
    _drawings: list[Drawing] = field(default_factory=list, init=False)

    def under(self, counterfactual: str) -> "Exhibits":
        """A way to add items to this folder that appear under one counterfactual only."""
        view = copy.copy(self)
        view.counterfactual = counterfactual
        return view

    def figure(self, name: str, figure: Figure, caption: str, *sources: Any) -> None:
        """Add a figure that `style.finish` has titled; it is kept as PNG and PDF."""
        self._drawings.append(Drawing(name, figure, _DPI, ("png", "pdf")))
        self._add("figure", sources, name=name, title=figure.get_label(), caption=caption)

    def answer(self, question: str, figure: Figure, text: str, *sources: Any) -> None:
        """Offer a `style.glance` figure and one short sentence for the report's first screen.

        `question` is a key of `report.sections.QUESTIONS`. An answer needs a `trust` too.
        """
        name = f"answer_{question}"
        self._drawings.append(Drawing(name, figure, _SMALL_DPI, ("png",)))
        self._add("answer", sources, name=name, question=question, text=text)

    def trust(self, question: str, text: str, checks: str) -> None:
        """Say in a few words how far to trust an answer, with the item here that `checks` it.

        One from another folder of the same subject, such as a track record's, takes precedence.
        """
        self._add("trust", (), question=question, text=text, checks=checks)

    def table(
        self,
        name: str,
        table: pd.DataFrame,
        title: str,
        caption: str,
        *sources: Any,
        labels: Mapping[str, str] | None = None,
    ) -> None:
        """Add a table, kept as CSV and LaTeX. A named index becomes its first columns.

        Readers see `labels` in place of those keys, which the CSV keeps for programs.
        """
        table = table.reset_index(drop=not any(table.index.names))
        columns = [str(column) for column in table.columns]
        rows = [[display(cell) for cell in row] for row in table.itertuples(index=False)]
        rows = [[(labels or {}).get(cell, cell) for cell in row] for row in rows]
        inert = table.map(_inert).set_axis([_inert(column) for column in columns], axis=1)
        self._files[f"{name}.csv"] = inert.to_csv(index=False, float_format="%.10g")
        self._files[f"{name}.tex"] = _latex(columns, rows, str(marks_of(*sources)))
        self._add(
            "table", sources, name=name, title=title, caption=caption, columns=columns, rows=rows
        )

    def finding(self, text: str, *sources: Any) -> None:
        """Add a sentence for the top of the section. Compute its numbers and comparisons."""
        self._add("finding", sources, text=text)

    def warning(self, text: str) -> None:
        """Add a reason to distrust these results, which the report shows prominently."""
        self._add("warning", (), text=text)

    def score(self, key: str, value: Any, *, error: Any = 0.0, fitted: str = "") -> None:
        """Give our value for the row `key` of a table in `resources/published`.

        `error` is its jackknife standard error. `fitted` names any input behind it that was
        fitted to the same paper's results, as in "the margins, to Figure 6b".
        """
        self._scores[key] = float(value)
        if error or fitted:
            self._score_notes[key] = {"error": float(error), "fitted": fitted}

    def variant(self, change: str, values: Mapping[str, Any]) -> None:
        """Give our values, by row, after a change that may explain their gaps to a paper.

        `change` completes the sentence "With ..., ours is". It must say so if it was fitted.
        """
        for key, value in values.items():
            self._variants.setdefault(key, {})[change] = float(value)

    def write(self, folder: str | Path, processes: int = 1) -> None:
        """Draw the figures in that many `processes`, and write all files.

        The index comes last, so that it never lists a missing file.
        """
        index = {
            "section": self.section,
            "subject": self.subject,
            "items": self._items,
            "scores": self._scores,
            "score_notes": self._score_notes,
            "variants": self._variants,
        }
        files: dict[str, bytes | str] = {**render(self._drawings, processes), **self._files}
        for name, content in {**files, INDEX: json.dumps(index, indent=1)}.items():
            write_atomically(Path(folder) / name, content)

    def _add(self, kind: str, sources: tuple[Any, ...], **fields: Any) -> None:
        marks = marks_of(*sources)
        shared = {"kind": kind, "counterfactual": self.counterfactual, "marks": str(marks)}
        self._items.append(shared | vars(marks) | fields)


def display(cell: Any) -> str:
    """A cell for reading: four significant digits, or one decimal from 1,000 on."""
    if cell is None or cell is pd.NA or (isinstance(cell, float) and math.isnan(cell)):
        return ""
    if isinstance(cell, float):
        return f"{cell:.1f}".removesuffix(".0") if 1000 <= abs(cell) < 1e9 else f"{cell:.4g}"
    return str(cell)


def _inert(cell: Any) -> Any:
    """Keep a spreadsheet from running text as a formula."""
    if isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell):
        return "'" + cell
    return cell


def _latex(columns: list[str], rows: list[list[str]], note: str) -> str:
    def line(cells: list[str]) -> str:
        return " & ".join(cell.translate(str.maketrans(_LATEX)) for cell in cells) + r" \\"

    lines = [
        rf"\begin{{tabular}}{{l{'r' * (len(columns) - 1)}}}",
        r"\hline",
        line(columns),
        r"\hline",
        *map(line, rows),
        r"\hline",
    ]
    if note:
        text = note.translate(str.maketrans(_LATEX))
        lines.append(rf"\multicolumn{{{len(columns)}}}{{p{{\linewidth}}}}{{\footnotesize {text}}}")
    return "\n".join([*lines, r"\end{tabular}", ""])

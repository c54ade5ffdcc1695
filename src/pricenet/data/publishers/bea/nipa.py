"""BEA's tables of the national accounts: one line a series, and periods across."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from pricenet.data.formats import dates, grids
from pricenet.data.formats.cells import HEADER_DEPTH, Cells
from pricenet.data.formats.cubes import TIME, Cube
from pricenet.errors import InputError

# Footnote marks, and references to the lines of BEA's table by function.
ANNOTATION = re.compile(
    r"\\[\d,]+\\|(?<=[a-z]{3})\d$|\s*\((?:PCE|(?:parts? of |and |[\d, ]|-|through )+)\)"
)
_CODE = re.compile(r"D[A-Z0-9]{3}R[A-Z]|[A-Z]{2}\d{6}|[A-Z](?=.{0,2}\d)[A-Z0-9]{5,6}", re.I)
_QUARTERS = {"I": "Q1", "II": "Q2", "III": "Q3", "IV": "Q4"} | {f"Q{q}": f"Q{q}" for q in "1234"}


def accounts_table(cells: Cells) -> Cube | None:
    """A monthly, quarterly or annual table, whose series go by their codes or labels."""
    heading = grids.find_row(cells, "Line")
    if heading is not None and not any(map(_is_period, cells.text[heading])):
        return None
    if heading is None and not any(map(_has_codes, cells.text[:HEADER_DEPTH, :3].T)):
        return None
    found = find_periods(cells)
    # The codes of a long table also stand in a column, but no row of periods precedes them.
    if found is None or any(map(_CODE.fullmatch, cells.text[found[0]])):
        return None
    header, columns, periods = found
    if heading is not None and not 0 <= header - heading <= 1:
        return None
    rows = value_rows(cells, header, columns)
    if not len(rows):
        return None
    indented, codes, lines = describe_lines(cells, rows, columns)
    labels = [ANNOTATION.sub("", label).strip() for label in indented]
    series = [code or label for code, label in zip(codes, labels, strict=True)]
    # BEA repeats a line among the addenda. A label may also recur with other values.
    repeated = pd.DataFrame(cells.text[np.ix_(rows, columns)]).assign(series=series).duplicated()
    keep = ~repeated.to_numpy()
    named = {"series": series, "line": list(map(str, lines)), "heading": indented}
    row_codes = {name: np.array(texts, dtype=object)[keep] for name, texts in named.items()}
    cube = grids.grid_cube(cells, rows[keep], row_codes, columns, {TIME: periods}, decimal=".")
    distinct = len(set(row_codes["series"])) == keep.sum()
    return replace(
        cube,
        labels={"series": dict(zip(series[::-1], labels[::-1], strict=True))},
        attributes=frozenset({"heading", "line"} if distinct else {"heading"}),
    )


def find_periods(cells: Cells) -> tuple[int, np.ndarray, list[str]] | None:
    """The last header row, the columns of values, and their dates as text."""
    for row, indented in enumerate(cells.text[:HEADER_DEPTH]):
        texts = [text.strip() for text in indented]
        dated = [i for i, text in enumerate(texts) if text and dates.looks_like_date(text)]
        if not dated:
            continue
        beneath = (
            [text.strip() for text in cells.text[row + 1]] if row + 1 < len(cells.text) else []
        )
        named = [i for i, text in enumerate(beneath) if _is_part(text) and i >= dated[0]]
        if named and texts[dated[0]].isdigit() and beneath[named[-1]][0].isalpha():
            # The viewer writes a year once, in a cell merged over its months or quarters.
            years = pd.Series(texts).replace("", None).ffill()
            parts = [_QUARTERS.get(beneath[i].upper(), beneath[i]) for i in named]
            spelt = [f"{years[i]} {part}" for i, part in zip(named, parts, strict=True)]
            return row + 1, np.array(named), spelt
        if len(dated) > 1:
            # A mistyped month among the others is to be refused, not skipped.
            columns = [i for i in range(dated[0], dated[-1] + 1) if texts[i]]
            return row, np.array(columns), [texts[i] for i in columns]
    return None


def value_rows(cells: Cells, header: int, columns: np.ndarray) -> np.ndarray:
    """The rows below the header, without subheadings and footnotes."""
    below = np.arange(header + 1, len(cells.text))
    rows = below[(cells.text[np.ix_(below, columns)] != "").any(axis=1)]
    cells.check_widths(header, rows, ragged=True)
    return rows


def describe_lines(
    cells: Cells, rows: np.ndarray, value_columns: np.ndarray
) -> tuple[list[str], list[str], list[int]]:
    """Indented labels, codes and line numbers, told apart by content: BEA leaves them unnamed."""
    labels: list[str] = []
    codes, lines = [""] * len(rows), list(range(1, len(rows) + 1))
    for column in np.setdiff1d(np.arange(cells.text.shape[1]), value_columns):
        texts = [text.strip() for text in cells.text[rows, column]]
        if all(re.fullmatch(r"\d{1,9}(\.0)?", text) for text in texts):
            lines = [int(float(text)) for text in texts]
        elif _has_codes(texts):
            codes = [text.upper() for text in texts]
        elif len(set(texts)) > len(set(labels)) and any(texts):
            labels = list(cells.text[rows, column])
    if not labels and not any(codes):
        raise InputError(f"{cells.source}: no column holds the lines' labels or codes.")
    return labels or codes, codes, lines


def _has_codes(texts: list[str] | np.ndarray) -> bool:
    return sum(bool(_CODE.fullmatch(text)) for text in texts) > len(texts) / 2


def _is_period(text: str) -> bool:
    return dates.looks_like_date(text) or _is_part(text)


def _is_part(text: str) -> bool:
    return bool(dates.month_number(text)) or text.upper() in _QUARTERS

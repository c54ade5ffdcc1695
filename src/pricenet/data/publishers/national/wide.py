"""A flow table laid out as a matrix, with codes or names down its side and across its top."""

import math
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from pricenet import limits
from pricenet.data.formats.cells import HEADER_DEPTH, Cells, NoTableError, listing
from pricenet.data.formats.numerals import is_unknown, parse_number
from pricenet.data.publishers import nace
from pricenet.data.publishers.national.grid import Grid, Origin, key, split_label
from pricenet.errors import InputError

Label = tuple[Origin, str, str]
"""The origin, code and name of a row or column."""

_LABEL_COLUMNS = 4
_WITHHELD = re.compile(r"[:.]* ?\(?(c|x|confidential)\)?", re.IGNORECASE)


def read_wide(cells: Cells) -> dict[Origin, Grid]:
    """The table, or its domestic and imported rows apart if their codes say which are which."""
    top, side = _find_labels(cells)
    text = cells.text
    first = side + 1
    while first < text.shape[1] - 1 and _is_words(text[top + 1 :, first]):
        first += 1
    beside = [row for row in (top - 1, top + 1) if _is_heading(text, row, top, first)]
    start = max([top, *beside]) + 1
    columns = [i for i in range(first, text.shape[1]) if any(text[[top, *beside], i])]
    limits.check_sectors(len(columns), cells.source)
    down = set(map(_key, text[start:, side]))
    columns = [i for i in columns if _key(text[top, i]) in down or not _is_words(text[start:, i])]
    across = [_label(text[top, i], text[beside, i]) for i in columns]
    known = {key(code) for _, code, _ in across}
    labels = {row: _label(text[row, side], text[row, :first]) for row in range(start, len(text))}
    rows = [
        row
        for row, (_, code, _) in labels.items()
        if code and (key(code) in known or any(map(_is_value, text[row, columns])))
    ]
    limits.check_sectors(len(rows) // 2, cells.source)
    if not rows:
        raise NoTableError(f"{cells.source}: there are no rows below the header.")
    cells.check_widths(top, np.array(rows), ragged=True)
    values, withheld = _numbers(cells, rows, columns, top)

    origins = _origins([labels[row] for row in rows], known)
    grids: dict[Origin, Grid] = {}
    for origin in dict.fromkeys(origins.tolist()):
        own = np.flatnonzero(origins == origin)
        own_labels = [labels[rows[i]] for i in own]
        grids[origin] = _grid(cells.source, values[own], withheld[own], own_labels, across)
    return grids


def _origins(labels: list[Label], columns: set[str]) -> np.ndarray:
    """Each row's. Accounts have no prefix, and belong with the flows that are not imports."""
    given = [origin for origin, _, _ in labels]
    main = next((origin for origin in ("total", "domestic") if origin in given), "unknown")
    if main == "unknown" and "imports" in given:
        bare = columns.intersection(key(code) for origin, code, _ in labels if origin == "unknown")
        main = "domestic" if len(bare) > 1 else "imports"
    return np.array([main if origin == "unknown" else origin for origin in given])


def _find_labels(cells: Cells) -> tuple[int, int]:
    """The row and the column that share most labels. Codes beat names."""
    text = cells.text
    down = [
        {_key(label): row for row, label in enumerate(text[:, side]) if label}
        for side in range(min(_LABEL_COLUMNS, text.shape[1]))
    ]
    best, most = None, 0.0
    for top, row in enumerate(text[:HEADER_DEPTH]):
        keys = [label and _key(label) for label in row]
        numbers = sum(map(_is_value, row))
        for side, last_row in enumerate(down):
            pairs = zip(keys[side + 1 :], row[side + 1 :], strict=True)
            shared = {k: label for k, label in pairs if last_row.get(k, -1) > top}
            score = sum(map(_weight, shared.values()))
            # Codes may be numbers, but a row of flows matches the side only here and there.
            if len(shared) > max(1, numbers * 2 // 3) and score > most:
                best, most = (top, side), score
        if best and top > best[0] + 1:
            break  # further down, numbers would match by chance
    if best is None:
        raise NoTableError(
            f"{cells.source}: this is no flow table, which has the same sectors down its side and "
            f"across its top. Its first row has {listing(filter(None, text[0]), 6)}."
        )
    return best


def _key(label: str) -> str:
    return key(split_label(label)[1])


def _weight(label: str) -> float:
    """Most for a code, and least for a number, as rows and columns are often numbered too."""
    if label.isdecimal():
        return 0.5
    is_code = nace.divisions(split_label(label.upper())[1]) or re.fullmatch(r"\S*\d\S*", label)
    return 1.5 if is_code else 1


def _is_value(text: str) -> bool:
    return not math.isnan(parse_number(text, ".")) or not math.isnan(parse_number(text, ","))


def _is_words(cells: np.ndarray) -> bool:
    """Whether a row or column holds names or remarks, and no flows."""
    words = [cell for cell in cells if re.search(r"[^\W\d]{2}", cell) and not _is_withheld(cell)]
    return 2 * len(words) > int(np.count_nonzero(cells))


def _is_withheld(text: str) -> bool:
    return is_unknown(text) or _WITHHELD.fullmatch(text) is not None


def _is_heading(text: np.ndarray, row: int, top: int, first: int) -> bool:
    """Whether a row next to the header is a second one, of names or of the columns' numbers."""
    if row < 0 or row == len(text):
        return False
    cells = [cell for cell in text[row, first:] if cell]
    if 2 * len(cells) < np.count_nonzero(text[top, first:]):
        return False
    counts = cells == [str(i + 1) for i in range(len(cells))] and not any(text[row, :first])
    return counts or _is_words(text[row, first:])


def _label(main: str, others: Sequence[str] | np.ndarray) -> Label:
    """From the cell that holds its code, and those beside it. Totals often have only a name."""
    names = [other for other in others if other and other != main and not _is_value(other)]
    name = max(names, key=len, default="")
    origin, code, joined = split_label(main or name)
    return origin, code, joined or name


def _numbers(
    cells: Cells, rows: list[int], columns: list[int], top: int
) -> tuple[np.ndarray, np.ndarray]:
    """The values, and where they are withheld."""
    down, across = np.broadcast_arrays(np.array(rows)[:, None], np.array(columns))
    texts = cells.text[down, across]
    marks = set(filter(_is_withheld, set(texts.flat)))
    withheld = np.frompyfunc(marks.__contains__, 1, 1)(texts).astype(bool)
    texts[withheld] = ""
    values = cells.numbers_at(down, across, texts, empty=np.nan, header=top, decimal=".")
    return values, withheld


def _grid(
    source: str,
    values: np.ndarray,
    withheld: np.ndarray,
    down: list[Label],
    across: list[Label],
) -> Grid:
    rows, columns = (pd.Index([code for _, code, _ in labels]) for labels in (down, across))
    once = np.ix_(~rows.duplicated(), ~columns.duplicated())
    grid = Grid(
        source,
        pd.DataFrame(values[once], rows.unique(), columns.unique()),
        pd.DataFrame(withheld[once], rows.unique(), columns.unique()),
        *({code: name for _, code, name in labels} for labels in (down, across)),  # type: ignore[arg-type]
    ).spelt_as(rows)
    for kind, codes in (("row", rows), ("column", columns)):
        counts = Counter(map(key, codes))
        needed = grid.sectors if grid.values.columns.is_unique else list(codes)
        if twice := [code for code in needed if counts[key(code)] > 1]:
            raise InputError(
                f"{source}: the {kind} {listing(dict.fromkeys(twice))} is there twice. Keep one "
                "table in a file, and start the codes of imported rows with IMP_."
            )
    return grid

"""Cubes from JSON-stat, versions 1 and 2."""

import json
import math
import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pricenet import limits
from pricenet.data.formats import numerals
from pricenet.data.formats.cubes import TIME, Cube, Observed, categories, dimension_name
from pricenet.data.formats.delimited import read_text
from pricenet.errors import InputError

_FIX = "Download it again, as JSON-stat or SDMX-CSV."
_START = re.compile(rb'\s*(\{\s*["}]|\[\s*[\[{])')


def is_json(start: bytes) -> bool:
    """Judge by the first bytes, in any Unicode encoding."""
    return _START.match(start.translate(None, b"\0\xef\xbb\xbf\xfe\xff")) is not None


def read_jsonstat(path: Path) -> Cube:
    """The file's one dataset. Cells with neither a value nor a flag are left out."""
    text = read_text(path)
    limits.check_values(sum(map(text.count, ",[{")), path)
    try:
        document = json.loads(text)
    except RecursionError:
        raise InputError(f"{path}: the JSON is nested too deeply to be a table. {_FIX}") from None
    except ValueError as error:
        raise InputError(f"{path}: the JSON is damaged or cut short ({error}). {_FIX}") from None
    try:
        return _cube(_dataset(document, path), str(path))
    except InputError:
        raise
    except (AttributeError, LookupError, OverflowError, TypeError, ValueError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error)
        raise InputError(f"{path}: this is not valid JSON-stat ({cause[:200]}). {_FIX}") from None


def _dataset(document: Any, path: Path) -> dict[str, Any]:
    """The document itself, or in version 1 its one member."""
    members = list(document.values()) if isinstance(document, dict) else document
    found = [m for m in [document, *members] if isinstance(m, dict) and "dimension" in m]
    if len(found) > 1:
        raise InputError(f"{path}: it holds {len(found)} datasets. Keep one in a file.")
    if found:
        return found[0]
    if isinstance(document, dict) and (error := document.get("error") or document.get("warning")):
        raise InputError(f"{path}: this is a server's message, {json.dumps(error)[:200]}. {_FIX}")
    raise InputError(f"{path}: this is JSON, but not JSON-stat: it has no 'dimension'. {_FIX}")


def _cube(dataset: dict[str, Any], source: str) -> Cube:
    dimensions = dataset["dimension"]
    layout = dataset if "size" in dataset else dimensions
    ids, sizes = layout["id"], list(map(int, layout["size"]))
    limits.check_dimensions(len(ids), source)
    listed = [_codes(dimensions[name]["category"]) for name in ids]
    if list(map(len, listed)) != sizes:
        raise ValueError(f"'size' is {sizes}, but the dimensions have {list(map(len, listed))}")
    total = math.prod(sizes)
    values = _by_position(dataset["value"], total, source)
    status = dataset.get("status") or {}
    # A single status holds for every observation.
    common = status[0] if isinstance(status, list) and len(status) == 1 else status
    flags = {} if isinstance(common, str) else _by_position(status, total, source)
    positions = np.array(sorted(values.keys() | flags.keys()), dtype=np.int64)
    if not len(positions):
        raise InputError(f"{source}: the dataset has no values. Check what was asked for.")
    times = (layout.get("role") or {}).get("time") or []
    names = [TIME if [name] == times else dimension_name(name) for name in ids]
    if len(set(names)) < len(names):
        raise ValueError("two dimensions have one name")
    indices = np.unravel_index(positions, sizes)
    codes = pd.DataFrame(
        {name: categories(c)[i] for name, c, i in zip(names, listed, indices, strict=True)}
    )
    labels = {
        name: {code: str(label) for code, label in (given["category"].get("label") or {}).items()}
        for name, given in zip(names, map(dimensions.get, ids), strict=True)
    }

    def locate(index: int) -> str:
        return f"{source}, at {', '.join(codes.iloc[index])}"

    def observe(rows: np.ndarray) -> Observed:
        written = [values.get(position) for position in positions[rows].tolist()]
        numbers = np.array([_number(value) for value in written], dtype=float)
        for row in np.flatnonzero(np.isinf(numbers))[:1]:
            raise InputError(f"{locate(rows[row])}: the value is not a finite number. {_FIX}")
        usual = common if isinstance(common, str) else ""
        letters = [flags.get(position, usual) for position in positions[rows].tolist()]
        return numbers, np.array([x if isinstance(x, str) else "" for x in letters], dtype=object)

    return Cube(source, codes, observe, locate, labels)


def _codes(category: dict[str, Any]) -> list[str]:
    """A dimension's codes in order. One that has a single code may give only its label."""
    index = category.get("index")
    if index is None:
        index = list(category["label"])
        if len(index) > 1:
            raise KeyError("index")
    if isinstance(index, dict):
        if sorted(map(float, index.values())) != list(range(len(index))):
            raise ValueError("a dimension's positions do not run from 0 without gaps")
        index = sorted(index, key=lambda code: float(category["index"][code]))
    if not all(isinstance(code, str | int) for code in index) or len(set(index)) < len(index):
        raise ValueError("a dimension's codes are not distinct texts")
    return [str(code).encode().decode() for code in index]  # fails on half a character


def _by_position(entries: Any, total: int, source: str) -> dict[int, Any]:
    """An array of all cells, or an object of some, without the nulls."""
    if isinstance(entries, list):
        if len(entries) != total:
            raise ValueError(f"it has {len(entries)} entries for {total} cells")
        limits.check_grid(total - entries.count(None), 1, source)
        return {position: entry for position, entry in enumerate(entries) if entry is not None}
    limits.check_grid(len(entries), 1, source)
    found = {int(position): entry for position, entry in entries.items() if entry is not None}
    if found and not 0 <= min(found) <= max(found) < total:
        raise ValueError(f"an entry lies outside the {total} cells")
    return found


def _number(value: object) -> float:
    """NaN if missing, and infinite if it is no number."""
    if isinstance(value, str) and not (numerals.is_blank(value) or numerals.is_unknown(value)):
        number = numerals.parse_number(value, ".")
        return math.inf if math.isnan(number) or "," in value else number
    if value is None or isinstance(value, str):
        return math.nan
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return float(value) if is_number and not abs(value) > 1e308 else math.inf  # type: ignore[arg-type]

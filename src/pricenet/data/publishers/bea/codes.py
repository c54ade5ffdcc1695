"""BEA's industry codes: which are sectors, which are left out, and which contain which."""

import re
from dataclasses import dataclass
from functools import cache

from pricenet.data.tables import read_table
from pricenet.paths import RESOURCES

_SECTOR = re.compile(r"\d[0-9A-Z]{1,5}|HS|ORE|GF[A-Z]{1,2}|GSL[A-Z]{1,2}|S00\d{3}|Used|Other")
_LEFT_OUT = {
    "government": r"G.*|S00[12567]\d\d|491000",
    "scrap and used goods": r"Used|S004\d\d",
    "non-comparable imports and the rest-of-world adjustment": r"Other|S00[39]00",
    "customs duties": r"4200ID",
}


@dataclass(frozen=True)
class Industry:
    """A summary industry.

    `category` is the kind of consumer spending closest to its output, a model-labelled match.
    """

    name: str
    category: str
    detail_prefixes: tuple[str, ...]


@cache
def summary_industries() -> dict[str, Industry]:
    """The 71 industries and two special commodities of the summary tables, by code."""
    table = read_table(RESOURCES / "economies/bea_industries.csv", ["code", "name"])
    columns = map(table.text, ("code", "name", "category", "detail_prefixes"))
    return {
        code: Industry(name, category, tuple(prefixes.split()))
        for code, name, category, prefixes in zip(*columns, strict=True)
    }


def is_sector(label: str) -> bool:
    """Whether a label is the code of an industry or commodity."""
    return _SECTOR.fullmatch(label) is not None


def why_left_out(code: str) -> str | None:
    """The kind of non-market account that a code stands for, if it does."""
    return next((why for why, codes in _LEFT_OUT.items() if re.fullmatch(codes, code)), None)


def summary_parent(code: str) -> str | None:
    """The private summary industry that is, or contains, this one."""
    industries = summary_industries()
    if code in industries:
        return code
    matches = [
        (len(prefix), parent)
        for parent, industry in industries.items()
        for prefix in industry.detail_prefixes
        if code.startswith(prefix)
    ]
    return max(matches)[1] if matches else None


def default_name(code: str) -> str:
    """A name for a code that came without one."""
    parent = summary_parent(code)
    if parent is None:
        return code
    name = summary_industries()[parent].name
    return name if parent == code else f"{code}, in {name}"

"""One block of flows with its rows and columns labelled, whatever the file's layout."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from pricenet.data.formats.cells import fold, listing
from pricenet.data.publishers import nace
from pricenet.data.publishers.national.roles import COLUMNS, ROWS, role_of
from pricenet.errors import InputError

Origin = Literal["total", "domestic", "imports", "unknown"]

_PREFIX = re.compile(r"(TTL|DOM|IMP|CPA2_1|CPA)_(?!INT_FNL|OTHER)", re.IGNORECASE)
_ORIGINS: dict[str, Origin] = {"TTL": "total", "DOM": "domestic", "IMP": "imports"}


def split_label(label: str) -> tuple[Origin, str, str]:
    """The origin, code and name in a label such as `DOM_01T02: Agriculture`."""
    code, colon, name = label.partition(": ")
    if not colon or " " in code or not code.isupper():
        code, name = label, ""
    prefix = _PREFIX.match(code)
    origin = _ORIGINS.get(prefix[1].upper(), "unknown") if prefix else "unknown"
    return origin, code[prefix.end() :] if prefix else code, name


def key(code: str) -> str:
    """What a sector's row and column have in common. OECD once put a D before the columns'."""
    return re.sub(r"^d(?=\d\d)", "", fold(code))


@dataclass(frozen=True, eq=False)
class Grid:
    """Money by [supplier or account, buyer]. A sector has one spelling, as a row and a column.

    Attributes:
        values: NaN where the file has no number.
        withheld: where it says that the number is confidential or unknown.
        row_names, column_names: by code, where the file has both.
        nested: whether the publisher lists its standard sectors each before its finer parts.
        subject: the country, year and unit, where the file names them.
    """

    source: str
    values: pd.DataFrame
    withheld: pd.DataFrame
    row_names: dict[str, str]
    column_names: dict[str, str]
    nested: bool = False
    subject: str = ""

    def spelt_as(self, codes: pd.Index) -> "Grid":
        """With every label that matches one of `codes` spelt as that code is."""
        spelling, exact = {key(code): code for code in codes}, set(codes)

        def respelt(code: str) -> str:
            return code if code in exact else spelling.get(key(code), code)

        return replace(
            self,
            values=self.values.rename(index=respelt, columns=respelt),
            withheld=self.withheld.rename(index=respelt, columns=respelt),
            row_names={respelt(code): name for code, name in self.row_names.items()},
            column_names={respelt(code): name for code, name in self.column_names.items()},
        )

    def transposed(self) -> "Grid":
        names = {"row_names": self.column_names, "column_names": self.row_names}
        return replace(self, values=self.values.T, withheld=self.withheld.T, **names)  # type: ignore[arg-type]

    @cached_property
    def sectors(self) -> list[str]:
        """The labels that are both a row and a column but no account, and other NACE codes."""
        rows, columns = self.values.index, self.values.columns
        both = {c for c in rows.intersection(columns) if not (self._row(c) and self._column(c))}
        if 2 * sum(bool(nace.divisions(code)) for code in both) > len(both):
            # A product that is only imported may have no column.
            both |= {code for code in rows if nace.divisions(code) and not self._row(code)}
        return [code for code in rows if code in both]

    @cached_property
    def row_roles(self) -> dict[str, str | None]:
        """The account that each other row is, if a known one."""
        others = self.values.index.difference(self.sectors, sort=False)
        return {code: self._row(code) for code in others}

    @cached_property
    def column_roles(self) -> dict[str, str | None]:
        others = self.values.columns.difference(self.sectors, sort=False)
        return {code: self._column(code) for code in others}

    def rows(self, role: str) -> list[str]:
        """The rows of an account that are not empty."""
        found = [code for code, its in self.row_roles.items() if its == role]
        return [c for c in found if self.values.loc[c].notna().any() or self.withheld.loc[c].any()]

    def columns(self, role: str) -> list[str]:
        found = [code for code, its in self.column_roles.items() if its == role]
        return [c for c in found if self.values[c].notna().any() or self.withheld[c].any()]

    def row(self, role: str, buyers: list[str]) -> pd.Series | None:
        """An account's first row, with NaN where it has no number."""
        rows = self.rows(role)
        return self.values.loc[rows[0]].reindex(buyers) if rows else None

    def block(self, rows: list[str], columns: list[str]) -> pd.DataFrame:
        """These cells, with zero for any that has no number."""
        return self.values.reindex(index=rows, columns=columns).fillna(0.0)

    @property
    def households(self) -> str:
        """The column of household consumption."""
        found = self.columns("households")
        if len(found) > 1:
            raise InputError(
                f"{self.source}: {listing(found)} could each be households. Rename one."
            )
        if not found:
            raise InputError(
                f"{self.source}: there is no column of household consumption. Call it "
                "`households`, `HFCE` or `P3_S14`. Beside the sectors, the columns are "
                f"{listing(self.column_roles) or 'none'}."
            )
        return found[0]

    def refuse_withheld(self, rows: list[str], columns: list[str]) -> None:
        """Stop if any of these cells is confidential."""
        secret = self.withheld.reindex(index=rows, columns=columns, fill_value=False)
        if cells := [f"{rows[i]} to {columns[j]}" for i, j in np.argwhere(secret.to_numpy())]:
            raise InputError(
                f"{self.source}: cells that are needed are confidential or unknown: "
                f"{listing(cells, 5)}. Put estimates in them, choose another year, or use OECD's "
                "table of this country, which has estimates."
            )

    @cached_property
    def unit(self) -> float:
        """The step to which the numbers are rounded."""
        numbers = np.nan_to_num(self.values.to_numpy())
        steps = (10.0**-digits for digits in range(4))
        return next((s for s in steps if np.allclose(np.round(numbers / s) * s, numbers, 1e-12)), 0)

    def _row(self, code: str) -> str | None:
        return role_of(ROWS, code, self.row_names.get(code, ""))

    def _column(self, code: str) -> str | None:
        return role_of(COLUMNS, code, self.column_names.get(code, ""))

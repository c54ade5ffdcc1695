"""How the models take an economy whose imports are known."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pricenet.economy.checks import MOMENTS
from pricenet.economy.economy import Economy
from pricenet.errors import InputError

IMPORTS = "imports"
"""The code of the sector that stands for imports."""


def priced_abroad(
    economy: Economy, apart: Mapping[str, str | Sequence[str]] | None = None
) -> Economy:
    """The economy with all its imports bought from one more sector, `imports`.

    That sector has a flexible price and buys no inputs. So its price follows money, as a foreign
    price does under a floating exchange rate, and no cost at home. It is not among the `producers`,
    and so escapes productivity shocks. An economy with no known imports is returned as it is.

    Args:
        economy: the one to start from, which is left as it is.
        apart: further sectors of imports by code, each with the products that it takes.
    """
    if economy.imports is None:
        return economy
    codes = [IMPORTS, *(apart or {})]
    if taken := set(codes).intersection(economy.sectors):
        raise InputError(f"The code {min(taken)!r} is needed for imports. Rename that sector.")
    n, more = len(economy), len(codes)
    seller = np.zeros(n, dtype=int)
    for i, products in enumerate((apart or {}).values(), start=1):
        seller[economy.positions(products)] = i
    imported = np.vstack(economy.imports)
    domestic = (np.vstack([economy.input_share, economy.consumption_share]) - imported).clip(0)
    shares = np.hstack([domestic, imported @ np.eye(more)[seller]])
    moments: dict[str, Any] = {
        name: np.append(getattr(economy, name), [np.nan] * more) for name in MOMENTS
    }
    return replace(
        economy,
        sectors=(*economy.sectors, *codes),
        names=(*economy.names, *(code.capitalize() for code in codes)),
        input_share=np.pad(shares[:-1], ((0, more), (0, 0))),
        consumption_share=shares[-1],
        frequency=np.append(economy.frequency, np.ones(more)),
        imports=None,
        foreign=tuple(codes),
        **moments,
    )


def refuse_imports(economy: Economy, model: str) -> None:
    """Stop a `model`, named as in "The formation model", that has no place for imports."""
    if economy.imports is not None or economy.foreign:
        raise InputError(
            f"{model} cannot price imports abroad. Give it an economy without the key `imports`, "
            "in which they count as domestic inputs."
        )

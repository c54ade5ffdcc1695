"""Stand-in frequencies for any country, by kind of product."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from pricenet.data.publishers.nace import divisions
from pricenet.economy.checks import MOMENTS

STAND_IN = "euro-area frequencies of five kinds of product, model-labelled to sectors"

FREQUENCY = {
    "energy": 0.78,
    "unprocessed food": 0.283,
    "processed food": 0.137,
    "other goods": 0.092,
    "services": 0.056,
    "all items": 0.151,
}
"""The share of euro-area consumer prices that change in a month, in Dhyne and others (2006)."""

# Their energy is oil products, so electricity and gas get the mean. Shops change goods' prices.
_DIVISIONS = {
    "energy": (5, 6, 19),
    "unprocessed food": (1, 2, 3),
    "processed food": (10, 11, 12),
    "all items": (35,),
    "other goods": (*range(7, 33), 45, 46, 47),
    "services": range(100),
}
# For sectors with no such code. The first match holds.
_WORDS = {
    "energy": r"petrol|crude|\bfuel|\boil\b|\bcoal|^mining and|^mining$|^energy",
    "unprocessed food": r"agricult|\bfarm|\bcrop|forestry|\bfish",
    "processed food": r"^(manufacture of )?(food|beverage|tobacco)(?!.*servi)",
    "all items": r"electricity|utilit",
    "services": r"^(?!.*(trade|retail|wholesale)).*(servi|construct|rents|educat|health|financ)",
    "other goods": r"goods|manufact|product|equipment|machine|metal|chemic|vehicle|textil|trade"
    r"|retail|wholesale",
}


def kind_of(code: str, name: str) -> str:
    """By the first division of a NACE or ISIC code, or else by the words in the name."""
    if span := divisions(code):
        return next(kind for kind, members in _DIVISIONS.items() if span[0] in members)
    matches = (kind for kind, words in _WORDS.items() if re.search(words, name.lower()))
    return next(matches, "all items")


def stand_in_moments(codes: Sequence[str], names: Sequence[str], notes: list[str]) -> pd.DataFrame:
    """A frequency for each sector, with a note on each kind. Other moments stay unknown."""
    kinds = pd.Series(list(map(kind_of, codes, names)), index=list(codes))
    notes += [
        f"Stand-in frequency of {FREQUENCY[str(kind)]:g} a month, as for {kind}: "
        f"{', '.join(members.index)}."
        for kind, members in kinds.groupby(kinds, sort=False)
    ]
    return pd.DataFrame(
        {"frequency": kinds.map(FREQUENCY), "name": ""} | dict.fromkeys(MOMENTS, np.nan)
    )

"""How an economy displays, at the prompt and in a notebook."""

from __future__ import annotations

import textwrap
from html import escape
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    from pricenet.economy.economy import Economy

_SHOWN = 8


def as_text(economy: Economy) -> str:
    title, facts, table = _parts(economy)
    lines = [textwrap.fill(fact, 96, initial_indent="  ", subsequent_indent="  ") for fact in facts]
    return "\n".join([title, *lines, table.to_string()])


def as_html(economy: Economy) -> str:
    title, facts, table = _parts(economy)
    items = "".join(f"<li>{escape(fact)}</li>" for fact in facts)
    return f"<div><strong>{escape(title)}</strong><ul>{items}</ul>{table.to_html()}</div>"


def _parts(economy: Economy) -> tuple[str, list[str], pd.DataFrame]:
    """A title, a few sentences, and the sectors that households spend most on."""
    count, spending = int(economy.producers.sum()), economy.consumption_share
    title = f"Economy of {count} sector{'s' * (count != 1)}"
    if economy.labour_union is not None:
        title += f" and the labour union {economy.labour_union}"
    is_input = np.array([code != economy.labour_union for code in economy.sectors])
    inputs, sales = economy.input_share @ is_input, economy.domar_weight * economy.producers
    facts = [
        f"Inputs are {sales @ inputs / (sales.sum() or 1):.0%} of costs, and "
        f"{spending @ economy.frequency:.0%} of consumer prices change each month."
    ]
    if economy.imports is not None:
        facts.append(
            f"Imports are {economy.import_content:.0%} of household spending: "
            f"{economy.imports.consumption_share.sum():.0%} directly, and the rest through inputs."
        )
    if economy.marks:
        facts.append(str(economy.marks))
    if len(economy) > _SHOWN:
        facts.append(f"The {_SHOWN} largest in household spending:")
    largest = np.argsort(-spending, kind="stable")[:_SHOWN]
    table = pd.DataFrame(
        {
            "name": [name if len(name) <= 40 else name[:37] + "..." for name in economy.names],
            "consumption": spending.round(3),
            "inputs": inputs.round(3),
            "frequency": economy.frequency.round(3),
            "Domar weight": economy.domar_weight.round(3),
        },
        index=list(economy.sectors),
    ).iloc[largest]
    return title, facts, table.drop(columns="name") if economy.names == economy.sectors else table

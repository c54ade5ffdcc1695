"""Economies, their network measures, and counterfactual changes to them."""

from pricenet.economy.counterfactual import apply_steps
from pricenet.economy.economy import Economy
from pricenet.economy.imports import priced_abroad
from pricenet.economy.regrouping import Part, merge_sectors, split_sectors
from pricenet.economy.steps import (
    cut_links,
    drop_sectors,
    drop_stickiest,
    equalise_frequencies,
    remove_network,
    scale_frequencies,
    scale_network,
    set_consumption_shares,
    set_frequencies,
)

__all__ = [
    "Economy",
    "Part",
    "apply_steps",
    "cut_links",
    "drop_sectors",
    "drop_stickiest",
    "equalise_frequencies",
    "merge_sectors",
    "priced_abroad",
    "remove_network",
    "scale_frequencies",
    "scale_network",
    "set_consumption_shares",
    "set_frequencies",
    "split_sectors",
]

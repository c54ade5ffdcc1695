"""An `Economy` from its entry in the config."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pricenet.economy.counterfactual import apply_steps
from pricenet.economy.economy import Economy
from pricenet.economy.files.bea import bea_economy
from pricenet.economy.files.own import read_economy
from pricenet.economy.files.table import table_economy
from pricenet.economy.files.wiod import wiod_economy
from pricenet.labels import Marks


def build_economy(source: Mapping[str, Any]) -> Economy:
    """Build from a valid entry of the config's `economies`, whose files are given as paths."""
    given = dict(source)
    steps, simulated = given.pop("steps", ()), given.pop("simulated", False)
    if "wiod" in given:
        economy = wiod_economy(given.pop("wiod"), **given)
    elif "table" in given:
        economy = table_economy(**given)
    else:
        economy = read_economy(**given) if "sectors" in given else bea_economy(**given)
    if simulated:
        economy = replace(economy, marks=economy.marks | Marks(("a made-up economy",)))
    return apply_steps(economy, steps)

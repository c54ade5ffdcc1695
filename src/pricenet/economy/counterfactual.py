"""A counterfactual as the config writes it: a list of steps, applied in order."""

from collections.abc import Iterable, Mapping
from typing import Any

from pricenet.economy import regrouping
from pricenet.economy import steps as library
from pricenet.economy.economy import Economy
from pricenet.errors import InputError
from pricenet.step_syntax import parse_step


def apply_steps(economy: Economy, steps: Iterable[str | Mapping[str, Any]]) -> Economy:
    """Apply a counterfactual's steps in order.

    Args:
        economy: the one to start from, which is left as it is.
        steps: such as `["remove_network", {"drop_sectors": ["211"]}]`. Each is written as in the
            config, and named after its function in `pricenet.economy`.

    Returns:
        The changed economy. Its `notes` say what each step did.
    """
    for number, written in enumerate(steps, start=1):
        name, argument = parse_step(written)
        try:
            economy = _apply(economy, name, argument)
        except InputError as error:
            raise InputError(f"Step {number} ({name}): {error}") from None
    return economy


def _apply(economy: Economy, name: str, argument: Any) -> Economy:
    step = getattr(library, name, None) or getattr(regrouping, name)
    if argument is True:
        return step(economy)
    if name == "cut_links":
        return step(economy, [(link.buyer, link.supplier) for link in argument])
    if name == "scale_frequencies":
        return step(economy, argument.factor, argument.sectors)
    if name == "set_consumption_shares":
        return step(economy, [(group.sectors, group.share) for group in argument])
    if name == "split_sectors":
        for sector, parts in argument.items():
            argument[sector] = {code: regrouping.Part(**dict(part)) for code, part in parts.items()}
    return step(economy, argument)

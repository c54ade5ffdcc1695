"""Counterfactual steps, each from an `Economy` to a new one.

Cost that a step takes from inputs goes to labour. Where there is a labour union, it keeps its
role: that labour is bought from it, and steps that cover every sector leave it alone. Steps that
change the network change the links at home, and leave imported inputs as they are.
"""

import dataclasses
import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pricenet.economy.checks import ROUNDING, Array, listing, refuse
from pricenet.economy.economy import MOMENTS, Economy
from pricenet.errors import InputError

Codes = str | Iterable[str]


def drop_sectors(economy: Economy, sectors: Codes) -> Economy:
    """A new economy without some sectors, or imports of their products.

    Their cost shares go to labour, and consumption shares are rescaled.

    Args:
        economy: the one to start from, which is left as it is.
        sectors: a code, or several.
    """
    dropped = _chosen(economy, sectors)
    kept = np.flatnonzero(~dropped)
    labels = ", ".join(economy.labels[i] for i in np.flatnonzero(dropped))
    consumption = economy.consumption_share[kept]
    if not consumption.sum() > 0:
        raise InputError(f"Dropping {labels} leaves nothing that households buy.")
    union = economy.labour_union
    if union is not None and dropped[economy.positions(union)].any():
        union, share = None, economy.input_share
    else:
        share = _with_labour(economy, economy.input_share * ~dropped)
    inputs, bought = economy.imported
    return changed(
        economy,
        f"Dropped {labels or 'no sector'}: {1 - consumption.sum():.2%} of consumption.",
        sectors=[economy.sectors[i] for i in kept],
        names=[economy.names[i] for i in kept],
        input_share=share[np.ix_(kept, kept)],
        consumption_share=consumption / consumption.sum(),
        labour_union=union,
        imports=economy.imports and (inputs[np.ix_(kept, kept)], bought[kept] / consumption.sum()),
        foreign=[code for code in economy.foreign if not dropped[economy.positions(code)]],
        **{name: getattr(economy, name)[kept] for name in ("frequency", *MOMENTS)},
    )


def drop_stickiest(economy: Economy, count: int) -> Economy:
    """A new economy without the producers that have the lowest adjusted frequency.

    Args:
        economy: the one to start from, which is left as it is.
        count: how many to drop. A tie goes to the first.
    """
    producers = np.flatnonzero(economy.producers)
    if not 0 <= count < len(producers):
        raise InputError(f"Cannot drop the {count} stickiest of {len(producers)} sectors.")
    order = np.argsort(economy.adjusted_frequency()[producers], kind="stable")
    return drop_sectors(economy, [economy.sectors[i] for i in producers[order[:count]]])


def scale_network(economy: Economy, factor: float) -> Economy:
    """A copy of `economy` with domestic input shares times `factor`. Labour makes up the rest."""
    if not 0 <= factor < math.inf:
        raise InputError(f"The network's scale must be zero or more, not {factor}.")
    share = _relinked(economy, factor)
    return changed(economy, f"Multiplied input shares by {factor:g}.", input_share=share)


def remove_network(economy: Economy) -> Economy:
    """A copy of `economy` in which labour is the only input, apart from any imports."""
    return scale_network(economy, 0)


def cut_links(economy: Economy, links: Iterable[tuple[str | None, str | None]]) -> Economy:
    """A new economy in which labour replaces the inputs of some links.

    Args:
        economy: the one to start from, which is left as it is.
        links: pairs of codes, (buyer, supplier). None means every producer.
    """
    cut = np.zeros(economy.input_share.shape, dtype=bool)
    for buyer, supplier in links:
        if supplier is not None and supplier == economy.labour_union:
            raise InputError(
                f"{supplier!r} is the labour union, whose links cannot be cut. "
                "For flexible wages, drop it or set its frequency to 1."
            )
        cut[np.ix_(_chosen(economy, buyer), _chosen(economy, supplier))] = True
    return changed(
        economy,
        f"Cut {np.count_nonzero(economy.input_share[cut])} links.",
        input_share=_relinked(economy, ~cut),
    )


def equalise_frequencies(economy: Economy) -> Economy:
    """A copy of `economy` in which every producer has the same frequency of price changes.

    It comes from the consumption-weighted mean of the rate -log(1 - f). A flexible price would make
    that mean infinite; the mean probability is then used.
    """
    at_home = economy.consumption_share - economy.imported.consumption_share
    at_home[economy.positions(economy.foreign)] = 0
    common, kind = mean_frequency(economy.frequency, at_home)
    return changed(
        economy,
        f"Set every frequency to {common:.4g}, from the consumption-weighted mean {kind}.",
        frequency=np.where(economy.producers, common, economy.frequency),
    )


def set_frequencies(economy: Economy, frequencies: float | Mapping[str, float]) -> Economy:
    """A new economy with other frequencies of price changes.

    Args:
        economy: the one to start from, which is left as it is.
        frequencies: monthly probabilities by sector code, or one for every producer. 1 is a
            flexible price.
    """
    frequency = economy.frequency.copy()
    if isinstance(frequencies, Mapping):
        frequency[economy.positions(frequencies)] = list(frequencies.values())
        what = listing(f"{code} to {value:g}" for code, value in frequencies.items())
    else:
        frequency[economy.producers] = frequencies
        what = f"every sector to {frequencies:g}"
    return changed(economy, f"Set the frequency of {what}.", frequency=frequency)


def scale_frequencies(economy: Economy, factor: float, sectors: Codes | None = None) -> Economy:
    """A new economy whose prices change more often, or less.

    Args:
        economy: the one to start from, which is left as it is.
        factor: multiplies the rate -log(1 - f), so 2 halves the length of a price spell.
        sectors: a code, or several; by default every producer.
    """
    if not 0 < factor < math.inf:
        raise InputError(f"The scale of frequencies must be above zero, not {factor}.")
    chosen = _chosen(economy, sectors)
    return changed(
        economy,
        f"Multiplied the rate of price changes by {factor:g} in {chosen.sum()} sectors.",
        frequency=np.where(chosen, -np.expm1(-factor * economy.repricing_rate), economy.frequency),
    )


def set_consumption_shares(economy: Economy, groups: Iterable[tuple[Codes, float]]) -> Economy:
    """A new economy in which groups of sectors have given weights, as in a price index.

    Proportions are kept within each group, and among all the other sectors.

    Args:
        economy: the one to start from, which is left as it is.
        groups: pairs of sectors' codes and their joint share of household spending, from 0 to 1.
    """
    old, factor = economy.consumption_share, np.full(len(economy), np.nan)
    said = []
    for sectors, share in groups:
        chosen = _chosen(economy, sectors)
        codes = listing(np.array(economy.sectors)[chosen].tolist())
        if not np.isnan(factor[chosen]).all():
            raise InputError(f"The group {codes} has a sector of an earlier group.")
        if share > 0 and not old[chosen].sum() > 0:
            raise InputError(f"Households buy nothing from {codes}, so it cannot be rescaled.")
        factor[chosen] = share and share / old[chosen].sum()
        said.append(f"{codes} to {share:g}")
    others = np.isnan(factor)
    left = 1 - old[~others] @ factor[~others]
    if left < -ROUNDING or (left > ROUNDING and not old[others].any()):
        raise InputError(f"Consumption shares would sum to {1 - left:.6g}, and not to one.")
    factor[others] = max(left, 0) / (old[others].sum() or 1)
    inputs, bought = economy.imported
    return changed(
        economy,
        f"Set the share of household spending of {'; of '.join(said)}.",
        consumption_share=old * factor,
        imports=economy.imports and (inputs, bought * factor),
    )


def mean_frequency(frequency: Array, weight: Array) -> tuple[float, str]:
    """A weighted mean frequency, and whether rates or probabilities were averaged."""
    frequency, weight = frequency[weight > 0], weight[weight > 0]
    if (frequency == 1).any():
        return float(np.average(frequency, weights=weight)), "probability"
    return float(-np.expm1(np.average(np.log1p(-frequency), weights=weight))), "rate"


def _chosen(economy: Economy, sectors: Codes | None) -> NDArray[np.bool_]:
    if sectors is None:
        return economy.producers
    return np.isin(np.arange(len(economy)), economy.positions(sectors))


def _relinked(economy: Economy, factor: float | NDArray[np.bool_]) -> Array:
    """Input shares, with the links between producers at home multiplied by `factor`."""
    imported = economy.imported.input_share
    scaled = imported + (economy.input_share - imported).clip(0) * factor
    return _with_labour(economy, np.where(economy.producers, scaled, economy.input_share))


def _with_labour(economy: Economy, share: Array) -> Array:
    """New input shares, with the union's column reset to cover its part of labour."""
    union = _is_union(economy)
    inputs = share[:, ~union].sum(axis=1)
    refuse(economy.sectors, inputs > 1 + ROUNDING, inputs, "Input shares would sum above one")
    return np.where(union, (union_part(economy) * (1 - inputs).clip(0))[:, None], share)


def _is_union(economy: Economy) -> NDArray[np.bool_]:
    return np.array([code == economy.labour_union for code in economy.sectors])


def union_part(economy: Economy) -> Array:
    """(n,) the part of each sector's labour that comes from the union; all, if it has none yet."""
    from_union = economy.input_share[:, _is_union(economy)].sum(axis=1)
    labour = from_union + economy.labour_share
    return np.divide(from_union, labour, out=np.ones_like(labour), where=labour > ROUNDING)


def changed(economy: Economy, note: str, **fields: Any) -> Economy:
    return dataclasses.replace(economy, notes=(*economy.notes, note), **fields)

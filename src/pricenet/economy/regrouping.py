"""Steps that merge sectors or split them, and keep all flows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pricenet.economy.checks import MOMENTS, ROUNDING, Array
from pricenet.economy.economy import Economy
from pricenet.economy.steps import Codes, changed, mean_frequency
from pricenet.errors import InputError, listing

HOUSEHOLDS = "households"


def merge_sectors(economy: Economy, groups: Mapping[str, Codes]) -> Economy:
    """A new economy in which each group of sectors is one sector.

    Members are weighted by their sales, so that all flows and Domar weights add up. Frequencies are
    averaged as in `equalise_frequencies`, and the other moments are pooled over price changes.

    Args:
        economy: the one to start from, which is left as it is.
        groups: each new code with its members' codes.
    """
    target = _merged_codes(economy, groups)
    codes = list(dict.fromkeys(target))
    member = np.array(codes)[:, None] == np.array(target)
    weight = member * economy.domestic_sales.clip(0)
    weight = np.where(weight.any(axis=1, keepdims=True), weight, member)
    weight /= weight.sum(axis=1, keepdims=True)

    changes = weight * economy.frequency
    changes /= changes.sum(axis=1, keepdims=True)

    def pooled(moment: Array) -> Array:
        return np.where(member, changes * moment, 0).sum(axis=1)

    variance = pooled(economy.sd**2)
    names = dict(zip(economy.sectors, economy.names, strict=True))
    inputs, bought = economy.imported
    return changed(
        economy,
        f"Merged {len(economy)} sectors into {len(codes)}, forming {listing(groups)}.",
        sectors=codes,
        names=[code if code in groups else names[code] for code in codes],
        input_share=weight @ economy.input_share @ member.T,
        consumption_share=member @ economy.consumption_share,
        imports=economy.imports and (weight @ inputs @ member.T, member @ bought),
        frequency=[mean_frequency(economy.frequency, row)[0] for row in weight],
        sd=np.sqrt(variance),
        kurtosis=np.maximum(pooled(economy.kurtosis * economy.sd**4) / variance**2, 1),
        share_positive=np.minimum(pooled(economy.share_positive), 1),
    )


def _merged_codes(economy: Economy, groups: Mapping[str, Codes]) -> list[str]:
    """The code under which each sector goes on."""
    merged: dict[str, str] = {}
    for new, members in groups.items():
        codes = [economy.sectors[i] for i in economy.positions(members)]
        if not codes:
            raise InputError(f"The merged sector {new!r} has no members.")
        for code in codes:
            _check_producer(economy, code, "merged")
            if merged.setdefault(code, new) != new:
                raise InputError(f"Sector {code!r} is in both {merged[code]!r} and {new!r}.")
    if taken := [repr(new) for new in groups if new in economy.sectors and new not in merged]:
        raise InputError(f"The code {listing(taken)} belongs to a sector that is not merged.")
    return [merged.get(code, code) for code in economy.sectors]


@dataclass(frozen=True)
class Part:
    """One part of a split sector. The part with neither `buyers` nor `share` takes the rest.

    Attributes:
        buyers: the sectors' codes, and "households", whose purchases all go to this part.
        share: its share of what all other buyers purchase.
        name: for people to read. By default the code, or the old name for the old code.
    """

    buyers: Sequence[str] = ()
    share: float | None = None
    name: str | None = None


def split_sectors(economy: Economy, splits: Mapping[str, Mapping[str, Part]]) -> Economy:
    """A new economy in which sectors are replaced by parts, which divide their sales.

    Each part inherits the sector's inputs and pricing moments. So nothing changes in the aggregate,
    until a shock or a later step treats the parts differently.

    Args:
        economy: the one to start from, which is left as it is.
        splits: for each sector's code, its parts by their codes.
    """
    for sector, parts in splits.items():
        economy = _split(economy, sector, parts)
    return economy


def _split(economy: Economy, sector: str, parts: Mapping[str, Part]) -> Economy:
    (at,) = economy.positions(sector)
    _check_producer(economy, sector, "split")
    if taken := [repr(code) for code in parts if code in economy.sectors and code != sector]:
        raise InputError(f"The code {listing(taken)} belongs to another sector.")
    n, here = len(economy), slice(at, at + len(parts))
    parent = np.r_[:at, [at] * len(parts), at + 1 : n].astype(int)
    allotted = _allotment(economy, sector, parts)[np.r_[parent, n]]

    def divided(inputs: Array, consumption: Array) -> tuple[Array, Array]:
        shares = np.vstack([inputs[parent], consumption])[:, parent]
        shares[:, here] *= allotted
        return shares[:-1], shares[-1]

    codes, names = [economy.sectors[i] for i in parent], [economy.names[i] for i in parent]
    codes[here] = parts
    names[here] = [
        part.name or (economy.names[at] if code == sector else code) for code, part in parts.items()
    ]
    input_share, consumption_share = divided(economy.input_share, economy.consumption_share)
    return changed(
        economy,
        f"Split {economy.labels[at]} into {listing(parts)}, which have the same inputs.",
        sectors=codes,
        names=names,
        input_share=input_share,
        consumption_share=consumption_share,
        imports=economy.imports and divided(*economy.imports),
        **{name: getattr(economy, name)[parent] for name in ("frequency", *MOMENTS)},
    )


def _allotment(economy: Economy, sector: str, parts: Mapping[str, Part]) -> Array:
    """(n + 1, parts) how each buyer's purchases divide, with households as the last buyer."""
    shares = np.array([part.share or 0.0 for part in parts.values()])
    rest = [i for i, part in enumerate(parts.values()) if not part.buyers and part.share is None]
    left = 1 - shares.sum()
    if len(rest) > 1 or left < -ROUNDING or (shares < 0).any():
        raise InputError(
            f"The parts of {sector!r} need shares that sum to one at most, and only one of them "
            "may have neither `buyers` nor `share`."
        )
    shares[rest] = max(left, 0)
    allotted = np.tile(shares, (len(economy) + 1, 1))
    claimed: dict[str, str] = {}
    for i, (code, part) in enumerate(parts.items()):
        for buyer in [part.buyers] if isinstance(part.buyers, str) else part.buyers:
            if claimed.setdefault(buyer, code) != code:
                raise InputError(f"{buyer!r} buys from both {claimed[buyer]!r} and {code!r}.")
            is_households = buyer == HOUSEHOLDS and buyer not in economy.sectors
            allotted[-1 if is_households else economy.positions(buyer)] = np.eye(len(parts))[i]
    bought = np.vstack([economy.input_share, economy.consumption_share])
    buys = bought[:, economy.positions(sector)[0]] > 0
    if (lost := buys & (allotted.sum(axis=1) < 1 - ROUNDING)).any():
        buyers = np.array([*economy.sectors, HOUSEHOLDS])[lost].tolist()
        raise InputError(
            f"No part of {sector!r} takes all that {listing(buyers)} buys. Add a part with "
            "neither `buyers` nor `share`, to take the rest."
        )
    return allotted


def _check_producer(economy: Economy, code: str, verb: str) -> None:
    if code == economy.labour_union:
        raise InputError(f"{code!r} is the labour union, which cannot be {verb}.")
    if code in economy.foreign:
        raise InputError(f"{code!r} stands for imports, which cannot be {verb}.")

"""Config of priors: what differs from those that a specification declares."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from pricenet.config.base import Section
from pricenet.errors import InputError, listing
from pricenet.inference.priors import Prior, prior

if TYPE_CHECKING:
    from pricenet.dsge.declaration import Declaration
    from pricenet.dsge.declared import Parameter


class PriorChange(Section):
    """What differs from the specification's prior. Naming another family starts afresh."""

    model_config = ConfigDict(ser_json_inf_nan="constants")

    family: str | None = None
    """`normal`, `beta`, `gamma`, `uniform`, `inverse_gamma` (on the parameter) or `inverse_gamma_1`
    (on its square)."""
    mean: float | None = None
    """The mean, in the parameter's units, before any cut."""
    sd: float | None = Field(default=None, ge=0, allow_inf_nan=True)
    """The standard deviation. It may be `inf` for an inverse gamma, and 0 fixes the mean."""
    lower: float | None = None
    """A bound below which the prior is cut."""
    upper: float | None = None
    """A bound above which the prior is cut."""
    fixed: float | None = None
    """A value at which the parameter is held. It goes with no other key."""

    @model_validator(mode="after")
    def _fixed_alone(self) -> Self:
        if self.fixed is not None and len(self.model_dump(exclude_none=True)) > 1:
            raise ValueError("give `fixed` alone, or a prior without it")
        if self.sd == 0 and self.mean is None:
            raise ValueError("`sd: 0` fixes a parameter, so give its value as `fixed`")
        return self

    @property
    def held_at(self) -> float | None:
        return self.mean if self.sd == 0 else self.fixed


def held_values(changes: Mapping[str, PriorChange]) -> dict[str, float | None]:
    """The value of each parameter that the changes fix, and None for each that they free."""
    return {key: change.held_at for key, change in changes.items()}


def priors_of(
    parameters: Mapping[str, "Parameter"], changes: Mapping[str, PriorChange]
) -> dict[str, Prior]:
    """Each estimated entry's prior: the declared one, changed for its parameter and for itself."""
    for key, change in changes.items():
        parameter = parameters.get(key.partition("[")[0])
        if parameter is None or not (key == parameter.name or parameter.by_sector):
            raise InputError(
                f"`{key}` is no parameter. They are {', '.join(parameters)}, and for those that "
                "differ by sector, a sector's own, such as sigma_supply[MOT]"
            )
        if key not in (parameter.name, *parameter.entries):
            sectors = listing((x.partition("[")[2][:-1] for x in parameter.entries), 60)
            raise InputError(f"priors.{key}: the sectors are {sectors}.")
        least, most = parameter.within
        if change.held_at is not None and not least <= change.held_at <= most:
            raise InputError(f"`{key}` cannot be fixed outside {least:g} to {most:g}")
    return {
        entry: _prior_of(parameter, entry, changes)
        for parameter in parameters.values()
        for entry in parameter.estimated
    }


def _prior_of(parameter: "Parameter", entry: str, changes: Mapping[str, PriorChange]) -> Prior:
    stated: dict[str, Any] = dict(parameter.prior)
    keys = [k for k in {parameter.name: 0, entry: 0} if k in changes and changes[k].held_at is None]
    for key in keys:
        change = changes[key].model_dump(exclude_none=True)
        same_family = change.get("family", stated.get("family")) == stated.get("family")
        stated = stated | change if same_family else change
    try:
        if "family" not in stated:
            raise InputError("it is calibrated, so to estimate it give a `family`, `mean` and `sd`")
        result = prior(**stated).within(*parameter.within)
        if keys:
            result.draw(np.random.default_rng(0), 1)
    except (InputError, TypeError) as error:
        raise InputError(f"`{(keys or [parameter.name])[-1]}`: {error}") from None
    return result


def check_changes(specification: str, changes: Mapping[str, PriorChange]) -> None:
    """Check changes to a built-in specification, as far as that needs no sectors."""
    priors_of(trial_declaration(specification, changes).parameters, changes)


def trial_declaration(specification: str, changes: Mapping[str, PriorChange]) -> "Declaration":
    """A built-in specification on made-up sectors, to check a config before any file is read."""
    # Imported here because it takes a second, which only a config that needs it pays.
    from pricenet.dsge import Model, single_share_economy

    sectors = sorted({key.partition("[")[2][:-1] for key in changes} - {""}) or ["all"]
    economy = single_share_economy(sectors, [1] * len(sectors), [0.5] * len(sectors))
    return Model(economy, specification=specification).declared(held_values(changes))

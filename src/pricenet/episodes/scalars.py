"""The scalars of an episode that can be estimated: their names, priors and effect."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from pricenet.cascades.driven import Driven
from pricenet.cascades.drivers import Episode
from pricenet.episodes import residuals
from pricenet.errors import InputError
from pricenet.inference.priors import Prior, prior

CONTRACT = "_contract_months"
ELASTICITIES = ("input_elasticity", "consumption_elasticity")

# By kind: the usual prior, and the widest bounds.
_KINDS: dict[str, tuple[dict[str, Any], tuple[float, float]]] = {
    CONTRACT: ({"family": "gamma", "mean": 12, "sd": 6, "upper": 48}, (1, 120)),
    "input_elasticity": ({"family": "uniform", "lower": 0, "upper": 1}, (0, 5)),
    "consumption_elasticity": ({"family": "uniform", "lower": 0, "upper": 1}, (0, 5)),
    "error_sd": ({"family": "gamma", "mean": 0.003, "sd": 0.003}, (0, 1)),
    "error_persistence": ({"family": "uniform", "lower": 0, "upper": 0.999}, (-1, 1)),
    "error_overlap": ({"family": "uniform", "lower": 0, "upper": 1}, (-1, 1)),
}


def priors_of(
    episode: Episode, free: Sequence[str], changes: Mapping[str, Mapping[str, Any]]
) -> dict[str, Prior]:
    """By its name in the posterior, the prior of each free scalar and then of the errors'."""
    if not free:
        raise InputError("estimate.free: name at least one driver or elasticity.")
    if unknown := set(free) - {*episode.names, *ELASTICITIES}:
        known = ", ".join([*episode.names, *ELASTICITIES])
        raise InputError(f"estimate.free: {min(unknown)!r} cannot be estimated, only {known}.")
    keys = [*free, *residuals.SCALARS]
    if unknown := set(changes) - set(keys):
        raise InputError(f"estimate.priors: {min(unknown)!r} is not among {', '.join(keys)}.")
    priors = {}
    for key in keys:
        usual, bounds = _KINDS.get(key, _KINDS[CONTRACT])
        change = dict(changes.get(key, {}))
        same_family = change.get("family", usual["family"]) == usual["family"]
        try:
            chosen = prior(**(usual | change if same_family else change)).within(*bounds)
        except InputError as error:
            raise InputError(f"estimate.priors.{key}: {error}.") from error
        priors[key if key in _KINDS else key + CONTRACT] = chosen
    return priors


def with_scalars(driven: Driven, values: Mapping[str, float]) -> Driven:
    """The episode and its model at these values, by their names in the posterior."""
    episode = driven.episode
    drivers = episode.drivers
    for name, value in values.items():
        if name not in ELASTICITIES:
            if (driver := name.removesuffix(CONTRACT)) not in drivers:
                raise InputError(f"The posterior has {name}, but there is no driver {driver!r}.")
            drivers[driver] = replace(drivers[driver], contract_months=value)
    changed: dict[str, Any] = {name: drivers[name] for name in episode.anchor}
    changed["prices"] = {name: drivers[name] for name in episode.prices}
    changed["tfp"] = {name: drivers[name] for name in episode.tfp}
    elasticities: dict[str, Any] = {name: values[name] for name in ELASTICITIES if name in values}
    return driven.but(episode=replace(episode, **changed), **elasticities)

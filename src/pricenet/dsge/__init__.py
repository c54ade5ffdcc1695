"""A multi-sector DSGE with Calvo pricing and input linkages, after Carvalho and Lee (2011)."""

from pricenet.dsge.dynamics import impulse_responses, simulate
from pricenet.dsge.likelihood import log_likelihood
from pricenet.dsge.model import Model, single_share_economy
from pricenet.dsge.parameters import Parameters

__all__ = [
    "Model",
    "Parameters",
    "impulse_responses",
    "log_likelihood",
    "simulate",
    "single_share_economy",
]

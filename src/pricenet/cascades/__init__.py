"""Menu costs in a production network, solved non-linearly (Ghassibe and Nakov, 2025)."""

from pricenet.cascades.cross_section import sweep_sectors
from pricenet.cascades.drivers import Check, Driver, Episode
from pricenet.cascades.episode import decompose_episode
from pricenet.cascades.episode_fit import episode_errors, episode_summary
from pricenet.cascades.examples import example_cascades
from pricenet.cascades.parameters import Numerics, Parameters, TaylorRule
from pricenet.cascades.results import calibrate, transition
from pricenet.cascades.scenario import Scenario, Shock
from pricenet.cascades.sweeps import sweep_extensions, sweep_sizes

__all__ = [
    "Check",
    "Driver",
    "Episode",
    "Numerics",
    "Parameters",
    "Scenario",
    "Shock",
    "TaylorRule",
    "calibrate",
    "decompose_episode",
    "episode_errors",
    "episode_summary",
    "example_cascades",
    "sweep_extensions",
    "sweep_sectors",
    "sweep_sizes",
    "transition",
]

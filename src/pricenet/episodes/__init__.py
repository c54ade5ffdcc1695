"""Where the cascades model meets inference: an episode's scalars, and bands that follow."""

from pricenet.episodes.bands import decompose_with_bands
from pricenet.episodes.estimate import estimate_episode

__all__ = ["decompose_with_bands", "estimate_episode"]

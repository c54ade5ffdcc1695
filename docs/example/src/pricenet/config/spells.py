"""Config of price spells."""

from pydantic import Field

from pricenet.config.base import Section


class Spells(Section):
    """The model's settings."""

    longest: float = Field(default=60, gt=0)
    """The longest spell, in months."""


class SpellSections(Section):
    """The top-level key of this stage. `Study` inherits it."""

    spells: Spells = Spells()
    """How long prices last."""

"""Tariffs and exchange rates: how a change in import prices reaches consumer prices."""

from pricenet.import_shocks.response import import_response
from pricenet.import_shocks.shock import ImportShock

__all__ = ["ImportShock", "import_response"]

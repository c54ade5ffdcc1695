"""BEA's monthly tables of personal consumption expenditures (PCE)."""

from pricenet.data.publishers.bea.pce import CATEGORIES, PceTable, read_pce

__all__ = ["CATEGORIES", "PceTable", "read_pce"]

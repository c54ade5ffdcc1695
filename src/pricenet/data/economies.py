"""Every way to get an `Economy` from files."""

from pricenet.economy.files.bea import bea_economy, us2021
from pricenet.economy.files.own import read_economy
from pricenet.economy.files.table import table_economy
from pricenet.economy.files.wiod import wiod_economy

__all__ = ["bea_economy", "read_economy", "table_economy", "us2021", "wiod_economy"]

"""Moments of price changes for groups of sectors, such as deciles of frequency."""

from pricenet.welfare.files import read_deciles

__all__ = ["read_deciles"]

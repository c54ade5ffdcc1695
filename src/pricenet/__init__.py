"""Sticky prices, supply chains and inflation.

Each model is a subpackage, imported on its own so that a job loads only what it uses.
"""

__version__ = "1.1.0"

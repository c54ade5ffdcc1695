"""Firms that choose their suppliers under sticky prices (Ghassibe, 2024)."""

from pricenet.formation.dynamics import transition
from pricenet.formation.examples import two_sector_examples, two_sector_model
from pricenet.formation.experiments import experiments
from pricenet.formation.fit import fit_margins
from pricenet.formation.model import FormationModel, calibrate
from pricenet.formation.static import StaticModel, solve_static

__all__ = [
    "FormationModel",
    "StaticModel",
    "calibrate",
    "experiments",
    "fit_margins",
    "solve_static",
    "transition",
    "two_sector_examples",
    "two_sector_model",
]

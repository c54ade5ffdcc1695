"""The entries of the config that are set beside the papers. Rules import this module."""

CALVO_ECONOMY = "us2012_redefined"
WELFARE_ECONOMY = "us2012"
FORMATION_ECONOMY = "us2007_detail"
PROJECTIONS_PANEL = "us_sectors"
INGREDIENTS_ESTIMATION = "us50"
CALIBRATED_SIMULATION = "calibrated50"

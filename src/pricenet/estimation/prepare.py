"""An estimation's model and observables, from its config and files."""

from collections.abc import Mapping

import xarray as xr

from pricenet.config.base import Sample
from pricenet.config.estimation import Calibration
from pricenet.config.observables import Data
from pricenet.dsge.model import Model
from pricenet.errors import InputError
from pricenet.estimation.calibration import build_model, simulated
from pricenet.estimation.calibration import read_parameters as read_parameters
from pricenet.observables.build import from_simulation, read_observables, span_of
from pricenet.observables.sectors import read_sectors
from pricenet.observables.sources import spending_shares

# The likelihood's matrices grow with the square of this, and its cost with the cube.
MAX_DSGE_SECTORS = 500


def prepare(
    sample: Sample, data: Data, calibration: Calibration, files: Mapping[str, str]
) -> tuple[Model, xr.Dataset]:
    """The model and its observables. `files` has a path for each file that the config names."""
    span, sectors = span_of(sample, data), read_sectors(files["sectors"], data.categories)
    if len(sectors) > MAX_DSGE_SECTORS:
        raise InputError(
            f"{files['sectors']}: has {len(sectors)} sectors, and the limit for an estimation is "
            f"{MAX_DSGE_SECTORS}."
        )
    if data.simulate:
        model = build_model(sectors, calibration, files)
        return model, from_simulation(simulated(model, data.simulate, files, span.months), span)
    observables = read_observables(data, files, sectors, span)
    if data.weights == "sample":
        sectors["weight"] = spending_shares(data, files, sectors, span)
    return build_model(sectors, calibration, files), observables

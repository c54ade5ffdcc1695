"""An estimation's model and observables, from its config and files."""

from collections.abc import Mapping

import pandas as pd
import xarray as xr

from pricenet.config.base import Sample
from pricenet.config.estimation import Calibration
from pricenet.config.observables import Data
from pricenet.dsge.model import Model
from pricenet.dsge.observables import observables
from pricenet.errors import InputError
from pricenet.estimation import categories
from pricenet.estimation.calibration import build_model, simulated
from pricenet.estimation.calibration import read_parameters as read_parameters
from pricenet.estimation.observables import left_out, published_series, read_observables
from pricenet.limits import check_months

# The likelihood's matrices grow with the square of this, and its cost with the cube.
MAX_DSGE_SECTORS = 500


def prepare(
    sample: Sample, data: Data, calibration: Calibration, files: Mapping[str, str]
) -> tuple[Model, xr.Dataset]:
    """The model and its observables. `files` has a path for each file that the config names."""
    months = pd.period_range(sample.start, sample.end, freq="M")
    check_months(len(months), "sample")
    sectors = categories.read_sectors(files["sectors"], data.categories)
    codes = list(sectors.index)
    if len(codes) > MAX_DSGE_SECTORS:
        raise InputError(
            f"{files['sectors']}: has {len(codes)} sectors, and the limit for an estimation is "
            f"{MAX_DSGE_SECTORS}."
        )
    if data.simulate:
        model = build_model(sectors, calibration, files)
        drawn = simulated(model, data.simulate, files, months)
        kept = xr.DataArray(~left_out(months, data), dims="month")
        return model, drawn.map(
            lambda s: s.where(kept) if "month" in s.dims else s, keep_attrs=True
        )
    if data.observables:
        series = read_observables(files["observables"], data, codes, months)
    else:
        series, shares = published_series(data, files, sectors, months)
        if data.weights == "sample":
            sectors["weight"] = shares
    return build_model(sectors, calibration, files), observables(series, months, codes)

"""The margins of present and of absent links, fitted to responses of input intensity."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import least_squares

from pricenet.economy.checks import Array
from pricenet.errors import ConvergenceError, InputError
from pricenet.formation.dynamics import Solver
from pricenet.formation.model import FormationModel, Margins, with_margins
from pricenet.labels import Marks
from pricenet.progress import Progress

FIGURE_6B = {0.01: 0.04, 0.03: 0.06, -0.01: -0.002, -0.03: -0.01}
"""The paper's peak changes in mean input intensity, by the shock to productivity."""

# The unknowns are the logs of the shape, and of the hazard accumulated up to a margin of 2%.
# That is about the share of links which these shocks change, whatever the shape.
_REFERENCE = 0.02
_START = np.log([1.0, 0.05])
_BOUNDS = np.log([0.1, 1e-5]), np.log([5.0, 5.0])
_STEP = 0.1  # links are discrete, so a derivative must span many of them
_WORST_MISS = math.log(1.25)


def fit_margins(
    model: FormationModel, intensity: Mapping[float, float] | None = None
) -> FormationModel:
    """`model` with the margins that give these responses, and marked as fitted.

    Rises in productivity form links, so they fit the mean and shape of absent links' margins; falls
    fit present links'. Each fit is by least squares in logs, and needs two shocks. A response that
    is still missed by over 25% is an error.

    Args:
        model: from `calibrate`.
        intensity: for each shock to productivity, in logs, the peak change in the mean sector's
            share of inputs in cost. The default is the paper's Figure 6b.
    """
    targets = FIGURE_6B if intensity is None else intensity
    rises, falls = ({s: y for s, y in targets.items() if sign * s > 0} for sign in (1, -1))
    if min(len(rises), len(falls)) < 2 or not all(s * y > 0 for s, y in targets.items()):
        raise InputError(
            "`intensity` needs two rises and two falls in productivity, each with a response of "
            f"its own sign. It is {dict(targets)}."
        )
    fitted = with_margins(model, _fit(model, rises, "absent"), _fit(model, falls, "present"))
    what = "the paper's Figure 6b" if intensity is None else "given responses of input intensity"
    mark = Marks(stand_ins=(f"the links' margins, fitted to {what}",))
    return replace(fitted, fitted_to=what, marks=model.marks | mark)


def _fit(model: FormationModel, targets: Mapping[float, float], links: str) -> Margins:
    progress = Progress(f"trials of the {links} links' margins")

    @cache
    def misses(*unknowns: float) -> Array:
        progress(misses.cache_info().currsize)
        solver = Solver(with_margins(model, _margins(*unknowns), _margins(*unknowns)))
        paths = [solver.path(productivity=shock).rewiring.intensity for shock in targets]
        peaks = [np.abs(path[model.economy.producers].mean(axis=0)).max() for path in paths]
        return np.log(np.maximum(peaks, 1e-12) / np.abs([*targets.values()]))

    def slopes(at: Array) -> Array:
        return np.column_stack([misses(*at + s) - misses(*at) for s in _STEP * np.eye(2)]) / _STEP

    found = least_squares(lambda at: misses(*at), _START, slopes, _BOUNDS, xtol=2e-3, max_nfev=20)
    if np.abs(found.fun).max() > _WORST_MISS:
        raise ConvergenceError(
            f"No margins for the {links} links give the responses of input intensity "
            f"{dict(targets)}: the best are {np.exp(found.fun).round(2).tolist()} times them. "
            f"The economy may have too few {links} links."
        )
    return _margins(*found.x)


def _margins(log_shape: float, log_hazard: float) -> Margins:
    shape = math.exp(log_shape)
    return Margins(_REFERENCE * math.exp(-log_hazard / shape) * math.gamma(1 + 1 / shape), shape)

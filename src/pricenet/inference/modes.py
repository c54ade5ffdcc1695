"""The search for a posterior's modes."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from pricenet.errors import ConvergenceError
from pricenet.inference.priors import Array
from pricenet.inference.target import Target

logger = logging.getLogger(__name__)

# A parameter with two bounds is pushed to these logits, 0.27 and 0.998 of its range.
_FAR_ENDS = (-1.0, 6.2)
_LEAST_CURVATURE = 0.02
_PASSES = 25


@dataclass(frozen=True)
class Mode:
    """A local maximum of the density of u, with the normal approximation N(centre, root root')."""

    centre: Array
    log_density: float
    root: Array

    @property
    def log_mass(self) -> float:
        """Laplace's approximation to the integral of the density around this mode."""
        log_volume = np.linalg.slogdet(self.root)[1] + len(self.root) * np.log(2 * np.pi) / 2
        return float(self.log_density + log_volume)

    def translated(self, old: Target, new: Target) -> "Mode":
        """The same approximation in the coordinates of `new`, to first order."""
        centre = new.unbounded(old.natural(self.centre))
        stretch = old.slopes(self.centre) / new.slopes(centre)
        return Mode(centre, self.log_density - np.log(stretch).sum(), stretch[:, None] * self.root)


def find_modes(target: Target, starts: int, seed: int) -> list[Mode]:
    """All modes that a `Search` finds, the one with the most mass first."""
    search = Search(target, starts, seed)
    for _ in search.steps():
        pass
    return search.modes


def peak(target: Target, mode: Mode) -> Array:
    """The x near `mode` that maximises the posterior density of x itself, with no Jacobian."""
    # It may lie on a bound, which u only approaches, so the search ends when it stops gaining.
    u, value = mode.centre, -np.inf
    for _ in range(_PASSES):
        previous, (u, value) = value, _ascend(target, u, mode.root, 1e-4, jacobian=False)
        if value - previous < 1e-4:
            break
    return target.natural(u)


class Search:
    """Climbs from `starts` prior draws, and then pushes the best mode about.

    Restarts alone miss modes in the prior's tail, so each bounded parameter of the best mode is
    pushed to either end of its range for another climb, round and round until no push finds a
    better mode. `modes` and `counts` are all that a search needs in order to resume.
    """

    def __init__(self, target: Target, starts: int, seed: int) -> None:
        self.target, self.starts, self.seed = target, starts, seed
        self.modes: list[Mode] = []
        self.counts = {"drawn": 0, "climbed": 0, "pushed": 0, "fruitless": 0}
        self._whiteners: list[tuple[Array, Array]] = []

    def steps(self) -> Iterator[str]:
        """Go on to the end, saying how far it has come after each climb."""
        target, counts = self.target, self.counts
        draws = target.draw_prior(np.random.default_rng(self.seed), 100 * self.starts)
        for start in target.unbounded(draws)[counts["drawn"] :]:
            counts["drawn"] += 1
            if counts["climbed"] < self.starts and np.isfinite(target(start)):
                self.climb(start, np.eye(len(start)))
                counts["climbed"] += 1
                yield f"start {counts['climbed']} of {self.starts}"
        if not self.modes:
            raise ConvergenceError(
                f"No mode was found: {counts['climbed']} of {len(draws)} prior draws had a "
                "positive density, and no climb converged. Check the priors and the units of the "
                "data."
            )
        bounded = np.flatnonzero(np.isfinite(target.lower) & np.isfinite(target.upper)).tolist()
        pushes = [(parameter, end) for end in _FAR_ENDS[::-1] for parameter in bounded]
        while self.starts and counts["fruitless"] < len(pushes):
            best = self.modes[0]
            self.push(best, *pushes[counts["pushed"] % len(pushes)])
            counts["pushed"] += 1
            counts["fruitless"] = counts["fruitless"] + 1 if self.modes[0] is best else 0
            yield f"{counts['fruitless']} of {len(pushes)} pushes tried on the best mode"

    def push(self, mode: Mode, parameter: int, end: float) -> None:
        """Climb from `mode` with one parameter moved, after letting the others adjust to it."""
        if abs(end - mode.centre[parameter]) < 2 * np.linalg.norm(mode.root[parameter]):
            return
        start = mode.centre.copy()
        start[parameter] = end
        direction = mode.root[parameter] / np.linalg.norm(mode.root[parameter])
        others = mode.root - np.outer(mode.root @ direction, direction)
        start, value = _ascend(self.target, start, others, 0.5, iterations=15)
        if np.isfinite(value):
            self.climb(start, mode.root)

    def climb(self, u: Array, root: Array | None = None) -> None:
        """Go uphill, rescaling by the local curvature now and then, and record a new mode."""
        root = _curvature_root(self.target, u)[0] if root is None else root
        for _ in range(_PASSES):
            u, value = _ascend(self.target, u, root, 1e-3, known=self._whiteners)
            if _is_known(u, self._whiteners):
                return
            root, gradient, concave = _curvature_root(self.target, u)
            if np.linalg.norm(root.T @ gradient) < 0.02:
                if concave:
                    self.record(mode := Mode(u, value, root))
                    logger.info("mode with log mass %.2f", mode.log_mass)
                return

    def record(self, mode: Mode) -> None:
        self.modes = sorted([*self.modes, mode], key=lambda found: -found.log_mass)
        self._whiteners.append((mode.centre, np.linalg.inv(mode.root).astype(float)))


def _is_known(u: Array, known: Sequence[tuple[Array, Array]]) -> bool:
    """Whether u is within half a standard deviation of a mode."""
    # The first test is cheap, and spares nearly all of the matrix products.
    return any(
        np.abs(u - centre).max() < 1 and np.linalg.norm(whitener @ (u - centre)) < 0.5
        for centre, whitener in known
    )


def _ascend(
    target: Target,
    start: Array,
    root: Array,
    tolerance: float,
    *,
    iterations: int = 200,
    jacobian: bool = True,
    known: Sequence[tuple[Array, Array]] = (),
) -> tuple[Array, float]:
    """L-BFGS over u = start + root v, stopping early near a `known` mode."""
    level, _ = at_start = target.with_gradient(start, jacobian)
    if not np.isfinite(level):
        return start, level

    def objective(v: Array) -> tuple[float, Array]:
        value, gradient = target.with_gradient(start + root @ v, jacobian) if v.any() else at_start
        # A line search cannot back away from an infinite value, but can from a bad one.
        return (level - value if np.isfinite(value) else 100.0), -gradient @ root

    def stop_if_known(v: Array) -> None:
        if _is_known(start + root @ v, known):
            raise StopIteration

    result = optimize.minimize(
        objective,
        np.zeros(len(start)),
        jac=True,
        method="L-BFGS-B",
        callback=stop_if_known,
        options={"maxiter": iterations, "gtol": tolerance, "ftol": 1e-14, "maxcor": 20},
    )
    return start + root @ result.x, level - result.fun


def _curvature_root(target: Target, u: Array) -> tuple[Array, Array, bool]:
    """A root of the Hessian's absolute inverse, the gradient, and whether u is on a hilltop."""
    step = 1e-5
    gradient = target.with_gradient(u)[1]
    hessian = np.array([target.with_gradient(v)[1] - gradient for v in u + step * np.eye(len(u))])
    curvature, axes = np.linalg.eigh(-(hessian + hessian.T) / (2 * step))
    scale = np.maximum(np.abs(curvature), _LEAST_CURVATURE) ** -0.5
    return (axes * scale) @ axes.T, gradient, bool(curvature.min() > 0)

"""Prior distributions, stated as economists state them: by mean and standard deviation."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pricenet.errors import InputError

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Prior:
    """One parameter's prior: a `family`, cut to (`lower`, `upper`) without renormalising.

    `terms` are the coefficients of the log density on 1, x, x^2, 1/x, 1/x^2, log x, log(1 - x),
    which is a form that all families share. `shape` is what the family's generator takes, and
    `mean` and `sd` are the moments before the cut.
    """

    family: str
    shape: tuple[float, ...]
    terms: tuple[float, ...]
    lower: float
    upper: float
    mean: float
    sd: float

    def within(self, lower: float, upper: float) -> "Prior":
        """This prior, cut to these bounds too."""
        lower, upper = max(lower, self.lower), min(upper, self.upper)
        if not lower < upper:
            raise InputError(f"no value lies above the bound {lower:g} and below {upper:g}")
        return replace(self, lower=lower, upper=upper)

    @property
    def doubt(self) -> str:
        """Why this is unlikely to be the prior that was meant, or nothing."""
        from scipy import special  # here, because checking a config imports this module

        if self.family == "beta" and self.shape[1] < 1 and self.upper == 1:
            where, mass = "above 0.99", special.betaincc(*self.shape, 0.99)
        elif self.family == "beta" and self.shape[0] < 1 and self.lower == 0:
            where, mass = "below 0.01", special.betainc(*self.shape, 0.01)
        elif self.family == "gamma" and self.shape[0] < 1 and self.lower == 0:
            where, mass = (
                "below a hundredth of its mean",
                special.gammainc(self.shape[0], self.shape[0] / 100),
            )
        else:
            return ""
        return (
            f"{self.family.capitalize()}({self.shape[0]:.4g}, {self.shape[1]:.4g}) has an infinite "
            f"density at its bound, and {mass:.0%} of its mass {where}. Give it a smaller `sd`."
        )

    def draw(self, random: np.random.Generator, size: int) -> Array:
        """Draws from the prior within its bounds."""
        kept = np.empty(0)
        for _ in range(1000):
            draws = self._draw_uncut(random, max(size, 100))
            kept = np.r_[kept, draws[(draws > self.lower) & (draws < self.upper)]]
            if len(kept) >= size:
                return kept[:size]
        raise InputError(f"the prior has almost no mass between {self.lower:g} and {self.upper:g}")

    def _draw_uncut(self, random: np.random.Generator, size: int) -> Array:
        if self.family.startswith("inverse_gamma"):
            draws = self.shape[1] / random.gamma(self.shape[0], size=size)
            return np.sqrt(draws) if self.family == "inverse_gamma_1" else draws
        return getattr(random, self.family)(*self.shape, size=size)


def prior(
    family: str,
    mean: float | None = None,
    sd: float | None = None,
    lower: float = -math.inf,
    upper: float = math.inf,
) -> Prior:
    """A `normal`, `beta`, `gamma`, `inverse_gamma`, `inverse_gamma_1` or `uniform` prior.

    `inverse_gamma` is Dynare's `inv_gamma2_pdf`, on the parameter itself. Under `inverse_gamma_1`,
    Dynare's `inv_gamma_pdf`, the parameter's square is inverse gamma. `mean` and `sd` are always
    the parameter's own, before cutting; `uniform` takes them or its bounds. The inverse gammas
    allow an infinite `sd`.
    """
    if family == "uniform":
        return _uniform(mean, sd, lower, upper)
    if family not in _FAMILIES:
        raise InputError(f"unknown family {family!r}: use {', '.join(_FAMILIES)} or uniform")
    build, least, most = _FAMILIES[family]
    if mean is None or sd is None or not sd > 0:
        raise InputError(f"a {family} prior needs a `mean` and a positive `sd`")
    if math.isinf(sd) and not family.startswith("inverse_gamma"):
        raise InputError(
            f"no {family} distribution has an infinite `sd`, which only the inverse gammas allow: "
            "give a large one, or a `uniform` prior"
        )
    if not least < mean < most:
        raise InputError(
            f"no {family} distribution has the mean {mean:g}, outside ({least}, {most})"
        )
    return Prior(family, *build(mean, sd), least, most, mean, sd).within(lower, upper)


def _uniform(mean: float | None, sd: float | None, lower: float, upper: float) -> Prior:
    if mean is not None and sd is not None and (lower, upper) == (-math.inf, math.inf):
        lower, upper = mean - math.sqrt(3) * sd, mean + math.sqrt(3) * sd
    if not -math.inf < lower < upper < math.inf:
        raise InputError(
            "a uniform prior needs a finite `lower` below a finite `upper`, or a `mean` and an `sd`"
        )
    implied = (lower + upper) / 2, (upper - lower) / math.sqrt(12)
    # Rounded moments, such as 0.29 for 0.2887, agree with their bounds.
    if any(
        x is not None and abs(x - y) > implied[1] / 50
        for x, y in zip((mean, sd), implied, strict=True)
    ):
        raise InputError(
            f"a uniform prior from {lower:g} to {upper:g} has the mean {implied[0]:g} and the sd "
            f"{implied[1]:.3g}, which contradicts those given: keep the bounds, or `mean` and `sd`"
        )
    terms = _terms(one=-math.log(upper - lower))
    return Prior("uniform", (lower, upper), terms, lower, upper, *implied)


def _terms(**given: Any) -> tuple[float, ...]:
    order = ("one", "x", "square", "inverse", "inverse_square", "log", "log_complement")
    return tuple(float(given.get(name, 0)) for name in order)


_Form = tuple[tuple[float, ...], tuple[float, ...]]


def _normal(mean: float, sd: float) -> _Form:
    one = -0.5 * (mean / sd) ** 2 - math.log(sd * math.sqrt(2 * math.pi))
    return (mean, sd), _terms(one=one, x=mean / sd**2, square=-0.5 / sd**2)


def _beta(mean: float, sd: float) -> _Form:
    widest = math.sqrt(mean * (1 - mean))
    if sd >= widest:
        raise InputError(
            f"no beta distribution has the mean {mean:g} and the sd {sd:g}: "
            f"with that mean the sd must be below {widest:.4g}"
        )
    total = (widest / sd) ** 2 - 1
    a, b = mean * total, (1 - mean) * total
    one = math.lgamma(total) - math.lgamma(a) - math.lgamma(b)
    return (a, b), _terms(one=one, log=a - 1, log_complement=b - 1)


def _gamma(mean: float, sd: float) -> _Form:
    shape, scale = (mean / sd) ** 2, sd**2 / mean
    one = -math.lgamma(shape) - shape * math.log(scale)
    return (shape, scale), _terms(one=one, x=-1 / scale, log=shape - 1)


def _inverse_gamma(mean: float, sd: float) -> _Form:
    shape = 2 + (mean / sd) ** 2
    scale = mean * (shape - 1)
    one = shape * math.log(scale) - math.lgamma(shape)
    return (shape, scale), _terms(one=one, inverse=-scale, log=-shape - 1)


def _inverse_gamma_1(mean: float, sd: float) -> _Form:
    from scipy import optimize, special  # here, because checking a config imports this module

    if math.isinf(sd):
        scale = mean**2 / math.pi
        return (1, scale), _terms(one=math.log(2 * scale), inverse_square=-scale, log=-3)
    mean_square = mean**2 + sd**2

    def excess_mean(log_shape_above_one: float) -> float:
        above_one = math.exp(log_shape_above_one)
        return math.sqrt(mean_square * above_one) / special.poch(above_one + 0.5, 0.5) - mean

    shape = 1 + math.exp(optimize.brentq(excess_mean, -60, 30, xtol=1e-13))
    scale = mean_square * (shape - 1)
    one = math.log(2) + shape * math.log(scale) - math.lgamma(shape)
    return (shape, scale), _terms(one=one, inverse_square=-scale, log=-2 * shape - 1)


_FAMILIES = {
    "normal": (_normal, -math.inf, math.inf),
    "beta": (_beta, 0, 1),
    "gamma": (_gamma, 0, math.inf),
    "inverse_gamma": (_inverse_gamma, 0, math.inf),
    "inverse_gamma_1": (_inverse_gamma_1, 0, math.inf),
}

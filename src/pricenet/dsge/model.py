"""A multi-sector DSGE: its economy, its specification, and what is calibrated."""

import ast
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from pricenet.dsge.declaration import Declaration
from pricenet.dsge.matrix_kernels import Array as Array
from pricenet.dsge.parameters import Parameters as Parameters
from pricenet.dsge.specifications import BUILT_IN, declaring_function, faults_named, source_of
from pricenet.dsge.specifications.sectors import CALIBRATION
from pricenet.dsge.system import System
from pricenet.economy.economy import Economy
from pricenet.economy.imports import refuse_imports
from pricenet.errors import InputError
from pricenet.labels import Marks, mark, variable

_SWITCHES = {
    "segmented_labour": "1 if labour is sector-specific",
    "firm_specific_labour": "1 if labour is firm-specific",
}


@dataclass(frozen=True)
class Model:
    """An economy with Calvo pricing, and the parameters that are not estimated.

    Attributes:
        economy: its consumption shares are the weights n_k, one less its frequencies the stickiness
            alpha_k, and its input shares the network.
        discount: beta, the monthly discount factor.
        inverse_frisch: varphi, the inverse Frisch elasticity.
        variety_elasticity: theta, of substitution within a sector.
        sector_elasticity: eta, of substitution across sectors.
        segmented_labour: whether each sector has its own labour market and wage.
        policy: `taylor`, or `money`, under which `mu` is the growth of nominal consumption.
        specification: `paper`, `extended`, or the path of a Python file with a `declare(m)`.
        firm_specific_labour: whether each firm's wage rises with its own hours, which flattens the
            Phillips curves.
        source: the text of your own specification. It is read from the file, and is no argument.
    """

    economy: Economy
    discount: float = 0.9967
    inverse_frisch: float = 2.0
    variety_elasticity: float = 6.0
    sector_elasticity: float = 2.0
    segmented_labour: bool = True
    policy: Literal["taylor", "money"] = "taylor"
    specification: str = "paper"
    firm_specific_labour: bool = False
    source: str = field(init=False, repr=False)

    def __post_init__(self) -> None:
        requirements = {
            "discount": (0 < self.discount < 1, "between 0 and 1"),
            "inverse_frisch": (self.inverse_frisch >= 0, "at least 0"),
            "variety_elasticity": (self.variety_elasticity > 1, "above 1"),
            "sector_elasticity": (self.sector_elasticity >= 0, "at least 0"),
            "policy": (self.policy in ("taylor", "money"), "`taylor` or `money`"),
        }
        for name, (holds, requirement) in requirements.items():
            if not holds:
                raise InputError(f"{name} must be {requirement}, not {getattr(self, name)!r}.")
        refuse_imports(self.economy, "The DSGE")
        if (unsold := np.flatnonzero(self.economy.domar_weight <= 0)).size:
            raise InputError(f"Sector {self.sectors[unsold[0]]!r} sells nothing to anyone.")
        object.__setattr__(self, "specification", str(self.specification))
        object.__setattr__(self, "source", source_of(self.specification))

    @property
    def sectors(self) -> tuple[str, ...]:
        """The economy's codes, in the order of every array."""
        return self.economy.sectors

    @property
    def marks(self) -> Marks:
        """Which of the economy's inputs are simulated or stand-ins."""
        return self.economy.marks

    @property
    def shocks(self) -> tuple[str, ...]:
        """The shocks, in the order of every array."""
        return self.system.shock_names

    @property
    def parameter_names(self) -> tuple[str, ...]:
        """The parameters that the specification estimates, in the order of every vector."""
        return self.system.parameter_names

    @cached_property
    def system(self) -> System:
        """The specification's equations, prepared for the solver."""
        return self.system_with({})

    def system_with(self, fixed: Mapping[str, float | None], given: Iterable[str] = ()) -> System:
        """With parameters `fixed` at a value or freed by None, and for the `given` series."""
        declared = self.declared(fixed)
        with faults_named(self.specification):
            return System(declared, given)

    def declared(self, fixed: Mapping[str, float | None], substitute: bool = True) -> Declaration:
        """What the specification declares, with parameters `fixed` at a value or freed by None.

        Unless `substitute`, definitions stay variables, as in an exported model.
        """
        declaration = Declaration(self, fixed, substitute)
        with faults_named(self.specification):
            declaring_function(self.specification, self.source)(declaration)
        return declaration

    def to_dataset(self) -> xr.Dataset:
        """The economy, the calibration and the specification, labelled."""
        settings = {
            name: variable((), float(getattr(self, name)), "1", meaning)
            for name, (meaning, _) in CALIBRATION.items()
        }
        settings |= {k: variable((), int(getattr(self, k)), "1", x) for k, x in _SWITCHES.items()}
        dataset = self.economy.to_dataset().assign(settings)
        attrs = {"policy": self.policy, "specification": self.specification, "source": self.source}
        return mark(dataset.assign_attrs(attrs), self)

    @classmethod
    def from_dataset(cls, dataset: xr.Dataset) -> "Model":
        """The model in a `dataset` from `to_dataset`. Your own specification must be unchanged."""
        settings: dict[str, Any] = {name: float(dataset[name]) for name in CALIBRATION}
        settings |= {name: bool(dataset.get(name, False)) for name in _SWITCHES}
        name, stored = dataset.attrs.get("specification", "paper"), dataset.attrs.get("source", "")
        # Opening a result must not run code from it, so the stored text is only compared.
        if stored and not (Path(name).is_file() and _same_code(stored, source_of(name))):
            raise InputError(
                f"{name}: is missing, or differs from the specification behind this result. To "
                "restore it, read and save the text in the stored model's attribute `source`."
            )
        if not stored and name not in BUILT_IN:
            raise InputError(f"The stored model has the unknown specification {name!r}.")
        economy = Economy.from_dataset(dataset)
        return cls(economy, policy=dataset.attrs["policy"], specification=name, **settings)


def _same_code(one: str, other: str) -> bool:
    try:
        return ast.dump(ast.parse(one)) == ast.dump(ast.parse(other))
    except SyntaxError:
        return False


def single_share_economy(
    sectors: Sequence[str],
    weight: ArrayLike,
    stickiness: ArrayLike,
    intermediate_share: float = 0.7,
    names: Sequence[str] | None = None,
) -> Economy:
    """An economy with the paper's network, in which every firm buys the consumer's basket.

    Args:
        sectors: n codes.
        weight: (n,) consumption weights, which are rescaled to sum to one.
        stickiness: (n,) the monthly probability of no price change.
        intermediate_share: delta, the share of inputs in every sector's cost.
        names: n names for people to read; by default the codes.
    """
    share = np.asarray(weight, dtype=float) / np.sum(weight)
    input_share = np.tile(intermediate_share * share, (len(share), 1))
    return Economy(sectors, input_share, share, 1 - np.asarray(stickiness, dtype=float), names)

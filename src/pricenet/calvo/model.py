"""An economy under a monetary policy."""

import math
from dataclasses import KW_ONLY, dataclass, field

from pricenet.calvo.dynamics import Dynamics
from pricenet.calvo.policies import Policy
from pricenet.economy.economy import DISCOUNT_RATE, Economy
from pricenet.economy.imports import priced_abroad
from pricenet.errors import InputError


@dataclass(frozen=True, eq=False)
class Model:
    """Calvo pricing in a production network. Time is continuous, in months.

    A model factors its matrix once, on first use, so keep it for several shocks.

    Args:
        economy: if its imports are known, they become one more sector, with a flexible price.
        policy: "money" (nominal GDP is exogenous), "gdp_gap" or "cpi" (held at zero), a
            `PriceIndex` or a `TaylorRule`.
        discount_rate: rho, per month.
        frisch_elasticity: of labour supply, 1 / psi.
    """

    economy: Economy
    policy: Policy = "money"
    _: KW_ONLY
    discount_rate: float = DISCOUNT_RATE
    frisch_elasticity: float = math.inf
    _dynamics: Dynamics = field(init=False, repr=False)

    def __post_init__(self) -> None:
        if not 0 < self.discount_rate < math.inf:
            raise InputError(
                f"The discount rate must be above zero, not {self.discount_rate}. "
                "For the limit of no discounting, use 1e-9."
            )
        if not self.frisch_elasticity > 0:
            raise InputError(
                f"The Frisch elasticity must be above 0, not {self.frisch_elasticity}."
            )
        object.__setattr__(self, "economy", priced_abroad(self.economy))
        kappa = 1 / (1 + self.frisch_elasticity)
        dynamics = Dynamics(self.economy, self.policy, self.discount_rate, kappa)
        object.__setattr__(self, "_dynamics", dynamics)


def dynamics_of(model: Model, needs_fixed_money: str = "") -> Dynamics:
    """The model's equations. `needs_fixed_money` names a function that takes no other policy."""
    if not isinstance(model, Model):
        raise InputError(f"Pass a Model, such as Model(economy), and not {model!r}.")
    if needs_fixed_money and model.policy != "money":
        raise InputError(f"{needs_fixed_money} needs the policy 'money', not {model.policy!r}.")
    return model._dynamics

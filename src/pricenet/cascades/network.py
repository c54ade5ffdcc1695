"""What ties the sectors together: costs, sales, the consumer price index and the policy rule.

Prices are logs relative to money, which is also nominal GDP and the households' wage. They are
zero in the steady state. Arrays are (sector, month).
"""

import numpy as np

from pricenet.cascades.kernels import Array
from pricenet.cascades.parameters import Parameters, TaylorRule
from pricenet.economy.economy import Economy
from pricenet.errors import InputError


class Network:
    """An economy's CES cost functions and market clearing, equations (10), (13) and (D.14-17).

    `cost_ratio` is a sector's cost over its sales: price dispersion over the markup.
    """

    def __init__(self, economy: Economy, parameters: Parameters, cost_ratio: Array) -> None:
        self._inputs, self._consumption = economy.input_share, economy.consumption_share
        self._input_power = 1 - parameters.input_elasticity
        self._consumption_power = 1 - parameters.consumption_elasticity
        self._multiplier = np.linalg.inv(np.eye(len(economy)) - self._inputs.T * cost_ratio)
        self.steady_sales = self._multiplier @ self._consumption
        if self.steady_sales.min() < -1e-9:
            raise InputError(
                "The economy has no steady state: with its price dispersion, production uses more "
                "inputs than it makes."
            )

    def input_cost(self, price: Array) -> Array:
        """Marginal cost before productivity."""
        return ces_index(self._inputs, price, self._input_power)

    def consumer_price(self, price: Array) -> Array:
        """(month,) the consumer price index, and so minus log GDP."""
        return ces_index(self._consumption, price, self._consumption_power)

    def improve_sales(self, sales: Array, price: Array, cost_ratio: Array) -> Array:
        """A Newton step on lambda = omega_C + Omega' (cost_ratio lambda), at the steady Jacobian.

        Solving it outright would cost a factorisation for each month in each iteration.
        """
        final = self._consumption[:, None]
        if power := self._consumption_power:
            final = final * np.exp(power * (price - self.consumer_price(price)))
        if power := self._input_power:
            spending = cost_ratio * sales * np.exp(-power * self.input_cost(price))
            intermediate = (self._inputs.T @ spending) * np.exp(power * price)
        else:
            intermediate = self._inputs.T @ (cost_ratio * sales)
        return sales + self._multiplier @ (final + intermediate - sales)


def ces_index(shares: Array, price: Array, power: float) -> Array:
    """The log price of a bundle; what `shares` leave of one is labour, whose price is zero."""
    if not power:
        return shares @ price
    return np.log1p(shares @ np.expm1(power * price)) / power


def money_under_rule(rule: TaylorRule, consumer_price: Array, shock: Array) -> Array:
    """Log nominal GDP above trend when a Taylor rule (D.3) sets the interest rate.

    With log utility, the Euler equation makes the rate i_t next month's growth of nominal GDP,
    so inflation is i_{t-1} plus the change in the real price p_t, and GDP is -p_t. The rule is
    then an explosive difference equation in i, whose bounded solution also fixes month 0.
    """
    weight = 1 - rule.smoothing
    change = np.diff(consumer_price, prepend=0)
    push = weight * (rule.inflation * change - rule.gdp * consumer_price) + shock
    root = rule.smoothing + weight * rule.inflation
    growth = np.zeros(len(push) + 1)
    for t in range(len(push) - 1, 0, -1):
        growth[t] = (growth[t + 1] - push[t]) / root
    growth[0] = (growth[1] - push[0]) / (weight * rule.inflation)
    return np.cumsum(growth[:-1])

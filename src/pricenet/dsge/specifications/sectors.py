"""What both built-in specifications share: calibration, relative prices and production."""

import math
from collections.abc import Callable

import numpy as np

from pricenet.dsge.declaration import Declaration, Value
from pricenet.dsge.expressions import Expression
from pricenet.dsge.matrix_kernels import Array

UNIT, POSITIVE = (0, 1), (0, math.inf)
CALIBRATION = {
    "discount": ("monthly discount factor, beta", UNIT),
    "inverse_frisch": ("inverse Frisch elasticity, varphi", POSITIVE),
    "variety_elasticity": ("elasticity of substitution within a sector, theta", (1, math.inf)),
    "sector_elasticity": ("elasticity of substitution across sectors, eta", POSITIVE),
}


def calibrated(m: Declaration, name: str) -> Value:
    """A parameter that is fixed at the `Model`'s value, unless the config gives it a prior."""
    meaning, within = CALIBRATION[name]
    return m.parameter(name, None, meaning, value=getattr(m.model, name), within=within)


class Sectors:
    """Relative `price`s q, which sum to zero with the consumer's weights, and the network."""

    def __init__(self, m: Declaration) -> None:
        self._m, economy = m, m.model.economy
        self.weight = economy.consumption_share
        self.beta, self.varphi = calibrated(m, "discount"), calibrated(m, "inverse_frisch")
        self.theta = calibrated(m, "variety_elasticity")
        self.alpha = m.parameter(
            "stickiness",
            meaning="monthly probability of no change in price, alpha",
            value=1 - economy.frequency,
            by_sector=True,
            within=UNIT,
        )
        shares = economy.input_share.sum(axis=1)
        mean_share = self.weight @ shares
        level = m.parameter(
            "intermediate_share",
            None,
            "mean share of inputs in cost",
            value=mean_share,
            within=UNIT,
        )
        self.delta = level * (shares / mean_share) if mean_share else shares
        self.mix = economy.input_share / np.where(shares > 0, shares, 1)[:, None]

        # In the steady state, inputs take this share of revenue, and sales are over consumption.
        self._spending = self.delta * (1 - 1 / self.theta)
        self._sales = _sales(self.mix.T, self._spending, self.weight)
        wage_bill = self._sales * (1 - self.delta)
        self.hours_weight = wage_bill / (np.ones(len(economy)) @ wage_bill)

        # K prices would add a unit root, so the variables are those relative to the last sector's.
        free = m.variable("price_over_last", size=len(economy) - 1)
        self.price = m.define("price", (np.eye(len(economy)) - self.weight)[:, :-1] @ free)

    def produce(
        self, consumption: Value, appeal: Value, productivity: Value, wage: Callable[[Value], Value]
    ) -> tuple[Expression, Expression]:
        """Total hours, and each sector's real price of its bundle of labour and inputs.

        `consumption` and `productivity` are by sector. `appeal`, v, draws buyers to a sector, and
        `wage` gives sectors' real wages from their hours.
        """
        m, mix, delta = self._m, self.mix, self.delta
        input_price, purchases = mix @ self.price, self._sales * self._spending

        def excess_supply(hours: Expression) -> Expression:
            inputs = hours + wage(hours) - input_price
            output = productivity + (1 - delta) * hours + delta * inputs
            orders = mix.T @ (purchases * (inputs - mix @ appeal)) + (mix.T @ purchases) * appeal
            return output - (self.weight * consumption + orders) / self._sales

        hours = m.solve("sector_hours", excess_supply)
        cost = (1 - delta) * wage(hours) + delta * input_price
        return m.define("hours", self.hours_weight @ hours), cost

    def calvo_slope(self) -> Value:
        """The Phillips curves' slopes times alpha, so that a flexible price has a finite one."""
        slope = (1 - self.alpha) * (1 - self.alpha * self.beta)
        if self._m.model.firm_specific_labour:
            # A firm's own cost rises with its output at this elasticity.
            own_cost = (1 - self.delta) * self.varphi / (1 + self.delta * self.varphi)
            return slope / (1 + self.theta * own_cost)
        return slope

    def observe(self, rate: Value, hours: Value, inflation: Value, consumption: Value) -> None:
        m = self._m
        m.observe("rate", rate, "nominal interest rate", units="per month")
        m.observe("hours", hours, "hours worked")
        m.observe(
            "inflation", inflation, "sectoral inflation", units="logs per month", by_sector=True
        )
        m.observe("consumption", consumption, "sectoral consumption", by_sector=True)
        total = self.weight @ consumption
        m.observe("total_consumption", total, "total consumption", instead_of="consumption")


def _sales(bought_from: Array, spending: Value, weight: Array) -> Value:
    """Solve sales = weight + `bought_from` (spending sales)."""
    identity = np.eye(len(weight))
    if not isinstance(spending, Expression):
        return np.linalg.solve(identity - bought_from * spending, weight)
    # Gauss and Jordan's elimination, column by column. The diagonal dominates, so no pivots.
    columns = [identity[k] - bought_from[:, k] * spending[k] for k in range(len(weight))]
    columns.append(weight)
    for k in range(len(weight)):
        multiplier = (columns[k] - identity[k]) / columns[k][k]
        columns[k + 1 :] = [column - multiplier * column[k] for column in columns[k + 1 :]]
    return columns[-1]

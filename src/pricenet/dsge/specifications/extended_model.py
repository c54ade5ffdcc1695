"""The paper's model, extended until it fits US data. See docs/models/dsge.md.

Its equations, and its prior for the slopes, were chosen with those data in view.
"""

from functools import partial

from pricenet.dsge.declaration import MEASUREMENT_ERROR, Declaration, Value
from pricenet.dsge.specifications.sectors import POSITIVE, UNIT, Sectors
from pricenet.errors import InputError

# The rule's average of inflation has the mean lag of a 12-month average.
_MEMORY = 11 / 13


def extended(m: Declaration) -> None:
    """Declare the extended model on `m`: 4K + 5 shocks, and 7K + 17 estimated parameters."""
    if m.model.policy != "taylor":
        raise InputError("it has a rule for the interest rate, so use policy='taylor'")
    above_one = {"family": "normal", "mean": 1.5, "sd": 0.25, "lower": 1}
    phi_pi = m.parameter("phi_pi", above_one, "Taylor rule: response to inflation")
    phi_c = m.parameter("phi_c", ("gamma", 0.5 / 12, 0.025), "Taylor rule: response to consumption")
    phi_growth = m.parameter("phi_growth", ("normal", 0.5, 0.5), "Taylor rule: response to growth")
    rho_rate = m.parameter("rho_rate", ("beta", 0.8, 0.1), "Taylor rule: smoothing", within=UNIT)
    habit = m.parameter("habit", ("beta", 0.7, 0.1), "habit in consumption", within=UNIT)
    rho_hours = m.parameter("rho_hours", ("beta", 0.7, 0.15), "inertia of paid hours", within=UNIT)
    loading = m.parameter("hours_loading", ("gamma", 1.5, 0.5), "response of paid hours to work")
    yearly = m.parameter(
        "wage_stickiness", None, "chance of no new wage", value=11 / 12, within=UNIT
    )
    for_each = partial(m.parameter, by_sector=True, within=POSITIVE)
    eta = for_each("eta", ("gamma", 1, 0.5), "elasticity of demand")
    cyclicality = for_each("cyclicality", ("gamma", 1, 0.6), "response to total consumption")
    slope = for_each("slope", ("gamma", 0.5, 0.25), "slope of the Phillips curve, over Calvo's")

    def shock(name: str, meaning: str, size: float, group: str, **process: Value) -> Value:
        return m.shock(name, meaning, sigma=("inverse_gamma", size, size), group=group, **process)

    lasting = ("beta", 0.8, 0.12)
    mu = shock("mu", "monetary policy", 0.0002, "monetary policy", rho=("beta", 0.5, 0.2))
    gamma = shock("gamma", "aggregate demand", 0.01, "aggregate demand", rho=lasting)
    a = shock("a", "productivity", 0.005, "productivity", rho=lasting)
    sectoral = partial(shock, by_sector=True)
    supply = sectoral(
        "supply", "supply", 0.02, "sectoral supply", rho=m.persistence("supply", lasting)
    )
    demand = sectoral(
        "demand", "demand", 0.01, "sectoral demand", rho=m.persistence("demand", lasting)
    )
    markup = sectoral("markup", "markup", 0.003, "markups")
    e_k = sectoral("consumption_error", "error in consumption", 0.005, MEASUREMENT_ERROR)
    e_common = shock("common_error", "error in all consumption", 0.002, MEASUREMENT_ERROR)
    e_h = shock("hours_error", "error in hours", 0.002, MEASUREMENT_ERROR)

    sectors = Sectors(m)
    q, alpha, beta, varphi = sectors.price, sectors.alpha, sectors.beta, sectors.varphi
    c, pi, i, w = map(m.variable, ("consumption", "inflation", "rate", "wage"))
    pi_mean, h_paid = m.variable("mean_inflation"), m.variable("paid_hours")
    pi_k = m.define("sector_inflation", pi + q - q(-1))
    pi_w = m.define("wage_inflation", pi + w - w(-1))
    utility = m.define("marginal_utility", -(c - habit * c(-1)) / (1 - habit))
    appeal = m.define("appeal", demand - eta * q)
    taste = appeal + cyclicality * c
    c_k = m.define("sector_consumption", c + taste - sectors.weight @ taste)

    def wage(h_k: Value) -> Value:
        return w + m.model.segmented_labour * varphi * (h_k - sectors.hours_weight @ h_k)

    # A sector's supply shock moves its cost, and not its output.
    h, cost = sectors.produce(c_k, appeal, a, wage)
    mc_k = m.define("marginal_cost", cost - a - supply)
    kappa = slope * sectors.calvo_slope()
    m.equation("prices", alpha * (pi_k - beta * pi_k(+1) - markup), kappa * (mc_k - q))
    kappa_w = (1 - yearly) * (1 - beta * yearly) / (1 + sectors.theta * varphi)
    m.equation("wages", yearly * (pi_w - beta * pi_w(+1)), kappa_w * (varphi * h - utility - w))
    m.equation("euler", utility + gamma, utility(+1) + gamma(+1) + i - pi(+1))
    wanted = phi_pi * pi_mean + phi_c * c + phi_growth * (c - c(-1))
    m.equation("policy", i, rho_rate * i(-1) + (1 - rho_rate) * wanted + mu)
    m.equation("mean_inflation", pi_mean, _MEMORY * pi_mean(-1) + (1 - _MEMORY) * pi)
    m.equation("paid_hours", h_paid, rho_hours * h_paid(-1) + (1 - rho_hours) * loading * h)
    sectors.observe(i, h_paid + e_h, pi_k, c_k + e_k + cyclicality * e_common)

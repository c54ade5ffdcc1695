"""The model of Carvalho and Lee (2011), with their priors. See docs/models/dsge.md."""

from pricenet.dsge.declaration import Declaration, Value
from pricenet.dsge.specifications.sectors import Sectors, calibrated


def paper(m: Declaration) -> None:
    """Declare the paper's model on `m`: 2K + 3 shocks, and 4K + 8 estimated parameters."""
    phi_pi = m.parameter("phi_pi", ("normal", 1.5, 0.25), "Taylor rule: response to inflation")
    at_least_zero = {"family": "normal", "mean": 0.5 / 12, "sd": 0.05, "lower": 0}
    phi_c = m.parameter("phi_c", at_least_zero, "Taylor rule: response to consumption")
    m.wall = ("phi_pi", "phi_c")
    eta = calibrated(m, "sector_elasticity")

    rho, small, large = (
        ("beta", 0.7, 0.1),
        ("inverse_gamma", 0.005, 0.005),
        ("inverse_gamma", 0.05, 0.02),
    )
    mu = m.shock("mu", "monetary policy", rho=rho, sigma=("inverse_gamma", 0.00125, 0.00125))
    gamma = m.shock("gamma", "aggregate demand", rho=rho, sigma=small)
    a = m.shock("a", "productivity", rho=rho, sigma=small)
    supply = m.shock("supply", rho=rho, sigma=large, by_sector=True, group="sectoral supply")
    demand = m.shock("demand", rho=rho, sigma=large, by_sector=True, group="sectoral demand")

    sectors = Sectors(m)
    q, alpha = sectors.price, sectors.alpha
    c, pi, i = m.variable("consumption"), m.variable("inflation"), m.variable("rate")
    pi_k = m.define("sector_inflation", pi + q - q(-1))
    appeal = m.define("appeal", demand - eta * q)
    c_k = m.define("sector_consumption", c + appeal - sectors.weight @ appeal)

    def wage(h_k: Value) -> Value:
        return c + sectors.varphi * (
            h_k if m.model.segmented_labour else sectors.hours_weight @ h_k
        )

    h, cost = sectors.produce(c_k, appeal, a + supply, wage)
    mc_k = m.define("marginal_cost", cost - a - supply)
    m.equation(
        "prices", alpha * (pi_k - sectors.beta * pi_k(+1)), sectors.calvo_slope() * (mc_k - q)
    )
    m.equation("euler", c - gamma, c(+1) - gamma(+1) - (i - pi(+1)))
    if m.model.policy == "taylor":
        m.equation("policy", i, phi_pi * pi + phi_c * c + mu)
    else:
        m.equation("policy", c - c(-1) + pi, mu)
    sectors.observe(i, h, pi_k, c_k)

"""The two-sector setting of section 3, and its Examples 1 to 6 (Figures 2 to 4)."""

import numpy as np
import xarray as xr

from pricenet.formation.static import StaticModel, solve_static
from pricenet.labels import variable

# Each is (log productivity with a supplier, log money).
BASELINES = {
    "productivity": ((0.0, 0.0), (0.65, 0.0), (0.8, 0.0)),
    "money": ((0.0, 0.0), (0.0, 4.0), (0.0, 8.0)),
}
SMALL_SHOCK = 0.01
LOOSE_MONEY = 8.0


def two_sector_model(linked_productivity: float = 0.0) -> StaticModel:
    """Sector 1 has flexible prices, and half of sector 2's are stuck at 1.

    Each may spend half its cost on the other's good. Log productivity is then
    `linked_productivity` (the paper's a-bar), and otherwise 1.
    """
    return StaticModel(
        potential_share=[[0.0, 0.5], [0.5, 0.0]],
        link_productivity=linked_productivity - 1,
        stickiness=[0.0, 0.5],
        consumption_share=[0.5, 0.5],
        productivity=1.0,
        elasticity=1.0,
    )


def two_sector_examples() -> xr.Dataset:
    """Networks and small-shock responses in six baselines, and the response to large shocks.

    Returns:
        By what is `varied` and its `level`, each `link`, and the responses of `consumption` and
        `gdp` per unit of money. By `direction` and `shock`, in logs, `large_shock_gdp` with
        suppliers chosen and `large_shock_gdp_fixed` on the old network.
    """
    return xr.merge([_baselines(), _large_shocks()])


def _baselines() -> xr.Dataset:
    settings = np.array(list(BASELINES.values()))
    links, response = np.empty((2, 3, 2, 2), dtype=bool), np.empty((2, 3, 2))
    for at in np.ndindex(2, 3):
        productivity, money = settings[at]
        model = two_sector_model(productivity)
        before, after = solve_static(model, money), solve_static(model, money + SMALL_SHOCK)
        links[at] = before["link"].values
        response[at] = (after["consumption"] - before["consumption"]).values / SMALL_SHOCK
    case = ("varied", "level")
    return xr.Dataset(
        {
            "linked_productivity": variable(
                case, settings[..., 0], "logs", "productivity with a supplier"
            ),
            "initial_money": variable(case, settings[..., 1], "logs", "baseline money"),
            "link": variable((*case, "buyer", "supplier"), links, "1", "whether it is formed"),
            "consumption": variable(
                (*case, "sector"), response, "per unit of money", "response to a small shock"
            ),
            "gdp": variable(
                case, response.mean(axis=-1), "per unit of money", "response to a small shock"
            ),
        },
        coords={
            "varied": list(BASELINES),
            "level": ["low", "middle", "high"],
            **{name: [1, 2] for name in ("sector", "buyer", "supplier")},
        },
    )


def _large_shocks() -> xr.Dataset:
    model, sizes = two_sector_model(), np.linspace(0, LOOSE_MONEY, 33)
    chosen: list[list[float]] = []
    fixed: list[list[float]] = []
    for start, sign in ((0.0, 1), (LOOSE_MONEY, -1)):
        before = solve_static(model, start)
        for gdp, network in ((chosen, None), (fixed, before["link"].values)):
            after = (solve_static(model, start + sign * size, network=network) for size in sizes)
            gdp.append([result["gdp"].item() - before["gdp"].item() for result in after])
    dims = ("direction", "shock")
    return xr.Dataset(
        {
            "large_shock_gdp": variable(dims, chosen, "logs", "response with suppliers chosen"),
            "large_shock_gdp_fixed": variable(dims, fixed, "logs", "response, network fixed"),
        },
        coords={"direction": ["expansion", "contraction"], "shock": sizes},
    )

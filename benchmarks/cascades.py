"""Menu-cost transitions, beside the paper's algorithm in plain NumPy."""

import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtr

from benchmarks.harness import Row, peak_gigabytes, seconds
from pricenet.cascades import (
    Driver,
    Episode,
    Numerics,
    Parameters,
    Scenario,
    decompose_episode,
    transition,
)
from pricenet.cascades.driven import Driven
from pricenet.cascades.kernels import INDEX
from pricenet.cascades.solver import Model
from pricenet.data.economies import wiod_economy
from pricenet.economy import Economy

MONEY, MONTHS = 0.1, 400
TWO_THREADS = Numerics(horizon=MONTHS, threads=2)


def synthetic(n: int) -> Economy:
    """Producers with the euro area's stand-in moments, and a labour union."""
    rng = np.random.default_rng(0)
    inputs, labour = np.zeros((n, n)), rng.uniform(0.2, 0.6, n - 1)
    inputs[:-1, :-1] = rng.dirichlet(np.full(n - 1, 0.3), n - 1) * (1 - labour[:, None])
    inputs[:-1, -1] = labour
    frequency = np.where(np.arange(n) < 0.55 * n, 0.12, 0.06)
    frequency[[0, 1, -1]] = 1, 1, 1 / 12
    consumption = np.append(rng.dirichlet(np.ones(n - 1)), 0)
    codes = [f"s{i}" for i in range(n)]
    return Economy(codes, inputs, consumption, frequency, sd=0.1, labour_union=codes[-1])


def dense_impact_inflation(economy: Economy, tolerance: float = 1e-8) -> float:
    """Appendix C: a fixed grid of real prices, dense transition matrices and damped iteration.

    It takes our calibration, and interpolates the band's edges and the reset price, without which
    it would not converge. Its tolerance is ours, and a step of sigma / 5 gives it our accuracy.
    """
    model, beta, eps = Model(economy), Parameters().discount, Parameters().elasticity
    sticky = np.flatnonzero(model.sticky)
    sigma, kappa = np.array([model.sectors[i].rules[:2] for i in sticky]).T[:, :, None]
    revenue = eps / (eps - 1) * model.steady[sticky][:, [INDEX]] ** (1 / (1 - eps))
    kappa = kappa * (revenue * (eps - 1) / eps) ** eps
    step, each = sigma / 5, np.arange(len(sticky))
    grid = step * np.arange(-60, 51)

    def matrix(drift: float) -> np.ndarray:
        z = (grid[:, None, :] - grid[:, :, None] + drift) / sigma[:, :, None]
        return ndtr(z + 0.1) - ndtr(z - 0.1)

    trend = Parameters().trend_inflation
    usual, shocked = matrix(trend), matrix(trend + MONEY)
    sold, used = np.exp((1 - eps) * grid), np.exp(-eps * grid)

    def choose(future: np.ndarray, size: np.ndarray, cost: np.ndarray) -> tuple:
        value = size * (revenue * sold - cost * used) + beta * (usual @ future[..., None])[..., 0]
        best = value.argmax(axis=1)
        left, middle, right = (value[each, best + k] for k in (-1, 0, 1))
        offset = (left - right) / (2 * (left - 2 * middle + right))
        excess = value - (middle - (left - right) * offset / 4)[:, None] + kappa
        stay = np.clip(0.5 + excess / (np.abs(np.gradient(excess, axis=1)) + 1e-12), 0, 1)
        reset = np.maximum(1 - np.abs(np.arange(grid.shape[1]) - (best + offset)[:, None]), 0)
        return np.maximum(excess, 0), stay, reset

    def move(firms: np.ndarray, moves: np.ndarray, stay: np.ndarray, reset: np.ndarray) -> tuple:
        firms = (firms[:, None, :] @ moves)[:, 0] * stay
        firms += (1 - firms.sum(axis=1, keepdims=True)) * reset
        index = (firms * sold).sum(axis=1) ** (1 / (1 - eps))
        return firms, np.log(index), index**eps * (firms * used).sum(axis=1)

    def sales(ratio: np.ndarray) -> np.ndarray:
        system = np.eye(len(economy)) - economy.input_share.T * ratio[..., None, :]
        return np.linalg.solve(system, economy.consumption_share)

    rest, settled = np.zeros(grid.shape), (grid == 0) * 1.0
    for _ in range(MONTHS):
        rest, *policy = choose(rest, np.ones(1), np.ones(1))
        settled, steady_price, steady_dispersion = move(settled, usual, *policy)
    price, dispersion = np.zeros((MONTHS, len(economy))), np.ones((MONTHS, len(economy)))
    dispersion[:, sticky] = steady_dispersion
    steady_sales = sales(dispersion[0])
    for _ in range(500):
        cost = price @ economy.input_share.T
        size = sales(dispersion * np.exp(cost - price)) / steady_sales * np.exp((eps - 1) * price)
        future, policies = rest, []
        for t in reversed(range(MONTHS)):
            future, *policy = choose(future, size[t, sticky, None], np.exp(cost[t, sticky, None]))
            policies.append(policy)
        firms, implied = settled, cost
        for t, policy in enumerate(reversed(policies)):
            firms, index, dispersion[t, sticky] = move(firms, usual if t else shocked, *policy)
            implied[t, sticky] = index - steady_price
        if np.abs(implied - price).max() < tolerance:
            return MONEY + implied[0] @ economy.consumption_share
        price += 0.8 * (implied - price)
    raise RuntimeError("The dense solver did not converge.")


def made_up_episode(economy: Economy, length: int = 66) -> Episode:
    """Four random drivers, as volatile as the euro area's."""
    rng, months = np.random.default_rng(1), pd.period_range("2018-12", periods=length + 1, freq="M")

    def walk(sd: float) -> pd.Series:
        return pd.Series(np.exp(rng.normal(0.002, sd, len(months)).cumsum()), months)

    hit = {"wages": (0.01, -1), "energy": (0.1, 2), "food": (0.04, 0)}
    prices = {name: Driver(walk(sd), [economy.sectors[i]]) for name, (sd, i) in hit.items()}
    return Episode(start="2019-01", end=str(months[-1]), money=walk(0.015), prices=prices)


def surprises_by_length(economy: Economy, months: int = 120) -> Row:
    """The cost of twice the months under surprises, over that of the first half of them."""
    episode = replace(made_up_episode(economy, 2 * months), baseline="surprise")
    numerics = Numerics(lookahead=24, tolerance=5e-4, grid_width=3, threads=1)

    def cost(length: int) -> float:
        return seconds(lambda: Driven(economy, episode, None, numerics).outcomes(months=length), 3)

    what = f"Surprises, {2 * months} months against {months}"
    return Row(what, cost(2 * months) / cost(months), "times the time", goal="at most 2.5")


def solve_large() -> None:
    transition(synthetic(393), Scenario(tfp=-0.1), numerics=TWO_THREADS)


def run(data_dir: Path | None) -> Iterator[Row]:
    economy = synthetic(39)
    if data_dir:
        tables = sorted((data_dir / "euro/wiod").glob("*.csv"))
        economy = wiod_economy(tables, 2014, published_shares=True)

    def solve(numerics: Numerics = TWO_THREADS) -> float:
        return float(transition(economy, Scenario(money=MONEY), numerics=numerics)["inflation"][0])

    ours, start = seconds(solve), time.perf_counter()
    dense = dense_impact_inflation(economy)
    theirs = time.perf_counter() - start
    what = "Cascades, 39 sectors x 400 months"
    yield Row(f"{what}, two threads", ours, "s", "dense NumPy", theirs, "3 s, and 20 times faster")
    one = seconds(lambda: solve(Numerics(horizon=MONTHS, threads=1)))
    yield Row(f"{what}, one thread", one, "s", "dense NumPy", theirs)
    limit = solve(Numerics(horizon=MONTHS, grid_step=0.1))
    errors = [100 * abs(value / limit - 1) for value in (solve(), dense)]
    yield Row("Cascades, error in impact inflation", errors[0], "%", "dense NumPy", errors[1], "1%")
    yield Row("Cascades, 393 sectors", seconds(solve_large, 1, warm=False))
    yield Row("Cascades, 393 sectors, memory", peak_gigabytes(solve_large), "GB", goal="4 GB")
    episode = made_up_episode(economy)
    whole = seconds(lambda: decompose_episode(economy, episode, None, TWO_THREADS), 1, warm=False)
    yield Row("Episode of 66 months and four drivers, all variants", whole, goal="600 s")
    yield surprises_by_length(economy)

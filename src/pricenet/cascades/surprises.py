"""Months lived one at a time, when each month's shocks are news."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from pricenet.cascades.kernels import Array
from pricenet.cascades.scenario import Paths
from pricenet.cascades.solver import Equilibrium, Model, State

_MONTHS_REMEMBERED = 12


def live_through(
    model: Model, paths: Paths, persistence: float, state: State
) -> Iterator[Equilibrium]:
    """Each month's transition, of which only month 0 comes true. The cost is linear in months.

    Firms expect money to stay where it is, and productivity and imposed prices to decay at
    `persistence`. They start from where the last month left them.
    """
    ahead = model.numerics.lookahead * (4 if model.parameters.pricing == "calvo" else 1)
    decay = persistence ** np.arange(ahead)
    shocks = np.vstack([paths.money, paths.tfp, paths.price])
    expected = persistence * shocks
    expected[0] = shocks[0]
    news = shocks[:, 1:] - expected[:, :-1]
    plan, lessons = None, _Lessons()
    for t, money in enumerate(paths.money):
        tfp, price = (np.outer(path[:, t], decay) for path in (paths.tfp, paths.price))
        foreseen = Paths(np.full(ahead, money), np.zeros(ahead), tfp, price, paths.imposed)
        guess = None if plan is None else plan + lessons.revision(news[:, t - 1])
        solved = model.solve(foreseen, state, guess)
        yield solved
        found = np.array([solved.price, solved.sales])
        if plan is not None:
            lessons.add(news[:, t - 1], found - plan)
        state, plan = solved.after_impact, np.concatenate([found[..., 1:], found[..., -1:]], -1)


class _Lessons:
    """How recent news revised plans. A regression on it makes the solver's first guess good."""

    def __init__(self) -> None:
        self._news: deque[Array] = deque(maxlen=_MONTHS_REMEMBERED)
        self._revisions: deque[Array] = deque(maxlen=_MONTHS_REMEMBERED)

    def add(self, news: Array, revision: Array) -> None:
        self._news.append(news)
        self._revisions.append(revision)

    def revision(self, news: Array) -> Array | float:
        if not self._news:
            return 0.0
        past = np.array(self._news)
        # The ridge keeps news that is far larger than any before from being extrapolated.
        ridge = 1e-4 * (news @ news) + 1e-12
        weights = np.linalg.solve(past @ past.T + ridge * np.eye(len(past)), past @ news)
        return np.tensordot(weights, np.array(self._revisions), 1)

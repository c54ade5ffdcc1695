"""An industry network, restated as a network of consumption categories."""

import numpy as np

from pricenet.dsge.matrix_kernels import Array
from pricenet.economy.economy import Economy


def category_input_shares(
    industries: Economy, spending: Array, least_consumer_share: float
) -> tuple[Array, tuple[str, ...]]:
    """(K, K) cost shares by [buyer, supplier] category, and the industries substituted out.

    `spending[k, j]` is what households pay industry j when they buy category k. A category has
    the mean costs of its industries. An industry that sells at least `least_consumer_share` of
    its output to households sells inputs at the prices of its categories. Any other has no
    consumer price, so it passes on its costs at once: its buyers are treated as buying its
    inputs and hiring its labour.
    """
    shares, by_industry = industries.input_share, spending.sum(axis=0)
    consumed = industries.consumption_share >= least_consumer_share * industries.domar_weight
    priced = consumed & (by_industry > 0)
    upstream = ~priced
    embodied = np.linalg.solve(
        np.eye(upstream.sum()) - shares[np.ix_(upstream, upstream)],
        shares[np.ix_(upstream, priced)],
    )
    priced_inputs = shares[:, priced] + shares[:, upstream] @ embodied
    made_of = spending / spending.sum(axis=1, keepdims=True)
    sold_as = (spending[:, priced] / by_industry[priced]).T
    substituted = tuple(np.array(industries.sectors)[upstream].tolist())
    return made_of @ priced_inputs @ sold_as, substituted

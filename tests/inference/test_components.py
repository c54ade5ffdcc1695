import numpy as np
from scipy import stats

from pricenet.inference.components import Component

ROOT = np.array([[1.0, 0, 0], [0.3, 0.4, 0], [-1, 1, 2]])
SKEWED = Component(np.array([1.0, -2, 0]), ROOT, np.array([0.6, 0, -0.7]))


def test_the_slopes_of_a_bend_are_its_derivatives_and_it_can_be_undone():
    v, step = np.random.default_rng(0).normal(0, 5, (50, 3)), 1e-6
    u, slope, turn = SKEWED.bent(v)
    above, below = SKEWED.bent(v + step), SKEWED.bent(v - step)
    np.testing.assert_allclose(slope, (above[0] - below[0]) / (2 * step), atol=1e-7)
    np.testing.assert_allclose(turn, np.log(above[1] / below[1]) / (2 * step), atol=1e-7)
    np.testing.assert_allclose(SKEWED.straight(u), v, atol=1e-12)


def test_a_fit_takes_the_skew_out_of_logs_of_gamma_draws():
    shape, random = np.array([2.0, 4.0, 400.0]), np.random.default_rng(0)
    draws, fresh = (np.log(random.gamma(shape, size=(count, 3))) for count in (300, 50_000))
    laplace = Component(np.log(shape), np.diag(shape**-0.5), np.zeros(3))
    z, _ = laplace.refitted(draws, shape - np.exp(draws)).standardised(fresh)
    assert stats.skew(fresh)[0] < -0.7
    np.testing.assert_allclose(stats.skew(z), 0, atol=0.15)
    np.testing.assert_allclose(np.cov(z.T), np.eye(3), atol=0.15)

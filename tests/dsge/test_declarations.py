"""Users' own specifications: closed forms, a dense normal density, and finite differences."""

import textwrap
from dataclasses import replace

import numpy as np
import pytest
from scipy import linalg, stats

from pricenet.dsge import Model, impulse_responses, simulate, single_share_economy
from pricenet.dsge.dynamics import response_series
from pricenet.dsge.likelihood import Likelihood
from pricenet.dsge.parameters import as_vector
from pricenet.dsge.solution import stable_solution
from pricenet.dsge.stretches import Run
from pricenet.dsge.system import System
from pricenet.errors import InputError
from pricenet.estimation.problem import Problem

ECONOMY = single_share_economy(["goods", "services"], [1, 2], [0.6, 0.85])
COEFFICIENTS = ["{}", "{}*{}", "{}/(1 + {})", "np.exp(-{})", "np.log(1 + {})", "np.sqrt({})**{}"]


@pytest.fixture
def declared(tmp_path):
    def make(body):
        path = tmp_path / "mine.py"
        lines = textwrap.indent(textwrap.dedent(body).strip(), "    ")
        path.write_text(f"import numpy as np\ndef declare(m):\n{lines}\n")
        return Model(ECONOMY, specification=str(path))

    return make


def random_body(random):
    """Up to three variables, with leads and lags of up to three months, and a unique solution."""
    size = random.integers(1, 4)

    def term(kind, count, scale):
        coefficient = random.choice(COEFFICIENTS).format(
            *(f"p[{k}]" for k in random.integers(3, size=2))
        )
        return (
            f"{scale:.3f}*{coefficient}*{kind}[{random.integers(count)}]({random.integers(-3, 4)})"
        )

    lines = [
        "p = [m.parameter(f'p{k}', ('beta', 0.5, 0.1)) for k in range(3)]",
        f"x = m.variable('x', size={size})",
        "sigma, rho = ('gamma', 1, 0.2), [('beta', 0.6, 0.1), 0, p[0] * p[1]]",
        f"s = [m.shock(f's{{k}}', sigma=sigma, rho=rho[k % 3]) for k in range({size + 1})]",
    ]
    for k in range(size):
        others = [term("x", size, random.uniform(-0.3, 0.3)) for _ in range(3)]
        right = " + ".join([f"s[{k}]", term("s", size + 1, 0.3), *others])
        lines.append(f"m.equation('e{k}', x[{k}], {right})")
        lines.append(
            f"m.observe('y{k}', x[{k}] + {term('x', size, 0.3)} + {term('s', size + 1, 0.3)})"
        )
    return "\n".join(lines)


def dense_log_density(likelihood, solution):
    sample, transition, design = likelihood.sample, solution.transition, solution.design
    months, noise = len(sample.values) + 2, np.r_[np.zeros(len(solution.exposure)), solution.sigma]
    state = linalg.solve_discrete_lyapunov(transition, np.diag(noise**2))
    lags = [
        design @ np.linalg.matrix_power(transition, k) @ state @ design.T for k in range(months)
    ]
    joint = np.block(
        [[lags[t - s] if t >= s else lags[s - t].T for s in range(months)] for t in range(months)]
    )
    seen = np.argwhere(~np.isnan(sample.values))
    measure = np.zeros((len(seen), months, len(design)))
    for row, (month, series) in zip(measure, seen, strict=True):
        length = sample.average_of[series]
        row[month + 3 - length : month + 3, series] = 1 / length
    measure = measure.reshape(len(seen), -1)
    covariance = measure @ joint @ measure.T + np.diag(sample.error_sd[seen[:, 1]] ** 2)
    return stats.multivariate_normal(cov=covariance).logpdf(sample.values[tuple(seen.T)])


def assert_gradient(likelihood, vector):
    expected = [
        (likelihood(vector + h) - likelihood(vector - h)) / 2e-6 for h in np.diag(1e-6 * vector)
    ]
    elasticities = likelihood.with_gradient(vector)[1] * vector
    np.testing.assert_allclose(elasticities, expected, rtol=1e-5, atol=1e-4)


@pytest.mark.parametrize("seed", range(24))
def test_random_specifications_have_the_dense_density_and_exact_gradients(declared, seed):
    random = np.random.default_rng(seed)
    model = declared(random_body(random))
    data = simulate(model, {}, 100, seed=seed)
    if seed % 2:
        for series in data.data_vars.values():
            series.values[[*range(40, 46), random.integers(100)]] = np.nan
    if seed % 3 == 0:
        data["y0"] = data["y0"].rolling(month=3).mean().where(data["month.month"] % 3 == seed % 2)
        data["y0"].attrs["average_of"] = 3
    likelihood = Likelihood(model, data, {"y0": 0.3} if seed % 4 == 1 else None)
    vector = as_vector(model.system, {}) * random.uniform(0.8, 1.2, len(model.parameter_names))
    expected = dense_log_density(likelihood, likelihood.fit(vector).solution)
    assert likelihood(vector) == pytest.approx(expected, abs=1e-7)
    assert likelihood.by_month(vector).sum() == pytest.approx(expected, abs=1e-7)
    assert_gradient(likelihood, vector)


@pytest.mark.parametrize("specification", ["paper", "extended"])
def test_structural_parameters_can_be_estimated(random_case, specification):
    model = replace(random_case(3, seed=1)[0], specification=specification)
    freed = {"discount": 0.99, "inverse_frisch": 1.5, "variety_elasticity": 4}
    truth = {"rho_mu": 0.3, "rho_gamma": 0.9, "rho_supply": 0.95}
    data = simulate(model, truth, 40, seed=0)
    fixed = dict.fromkeys([*freed, "intermediate_share", "stickiness[s1]"]) | {"phi_pi": 1.5}
    likelihood = Likelihood(model, data, fixed=fixed)
    economy = replace(
        model.economy,
        input_share=0.9 * model.economy.input_share,
        frequency=np.where([0, 1, 0], 0.25, model.economy.frequency),
    )
    share = economy.consumption_share @ economy.input_share.sum(axis=1)
    values = truth | freed | {"intermediate_share": share, "stickiness[s1]": 0.75}
    vector = as_vector(likelihood.system, values)
    calibrated = Likelihood(replace(model, economy=economy, **freed), data)
    assert likelihood(vector) == pytest.approx(
        calibrated(as_vector(calibrated.system, truth)), abs=1e-7
    )
    assert_gradient(likelihood, vector)


def test_substituting_definitions_changes_no_response(random_case):
    model = replace(random_case(4, seed=3)[0], specification="extended")
    written_out = System(model.declared({}, substitute=False))
    assert len(written_out.states) > len(model.system.states)
    responses = [
        response_series(stable_solution(system, as_vector(system, {})), 24)
        for system in (model.system, written_out)
    ]
    np.testing.assert_allclose(*responses, atol=1e-12)


def test_long_leads_and_lags_have_their_closed_forms(declared):
    model = declared("""
        s = m.shock("s", sigma=2, rho=("beta", 0.5, 0.1))
        x, y = m.variable("x"), m.variable("y")
        m.equation("forward", x, 0.8 * x(+3) + s)
        m.equation("backward", y, 0.5 * y(-4) + s(-2))
        m.observe("x", x)
        m.observe("y", y)
        m.observe("surprise", x - m.define("expected", x(+1))(-1))
    """)
    response, s = impulse_responses(model, {}, 12).sel(shock="s"), 2 * 0.5 ** np.arange(12)
    np.testing.assert_allclose(response["x"], s / (1 - 0.8 * 0.5**3))
    expected = np.convolve(s, [0, 0, 1, 0, 0, 0, 0.5, 0, 0, 0, 0.25])[:12]
    np.testing.assert_allclose(response["y"], expected, atol=1e-14)
    np.testing.assert_allclose(response["surprise"][1:], 0, atol=1e-14)


def test_a_singular_current_matrix_is_solved_too(declared):
    # x(+1) is y, so the roots are 0.5 and 2, though y itself is in no equation.
    model = declared("""
        x, y, s = m.variable("x"), m.variable("y"), m.shock("s", sigma=1)
        m.equation("first", x, y(-1))
        m.equation("second", y(+1) + y(-1), 2.5 * x(+1) + s)
        m.observe("y", y)
    """)
    assert np.linalg.matrix_rank(model.system.at(np.empty(0))[0].current) == 1
    np.testing.assert_allclose(impulse_responses(model, {}, 4)["y"][0], -(0.5 ** np.arange(1, 5)))


def test_a_moving_average_that_cannot_be_inverted_keeps_its_accuracy(declared):
    model = declared("""
        x, s = m.variable("x"), m.shock("s", sigma=("gamma", 1, 0.1))
        m.equation("x", x, s + 2 * s(-1))
        m.observe("x", x)
    """)
    likelihood, vector = Likelihood(model, simulate(model, {}, 80, seed=0)), np.array([1.1])
    fit = likelihood.fit(vector)
    assert not any(isinstance(stretch, Run) for _, stretch, *_ in fit.stretches)
    assert fit.log_likelihood == pytest.approx(
        dense_log_density(likelihood, fit.solution), abs=1e-8
    )


START = "x, s = m.variable('x'), m.shock('s', sigma=('gamma', 1, 0.1)); m.observe('y', x)\n"


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("z = m.variable('z'); m.equation('x', x, s)", "too few equations, 1 for 2 .* holds z"),
        ("m.equation('x', x, s); m.equation('again', x, s)", "too many equations"),
        ("m.equation('x', x, wage + s)", "line 4: unknown name 'wage'"),
        ("m.equation('x', x, m['wage'] + s)", "line 4: unknown name 'wage': there are x"),
        ("m.equation('x', x, x * x + s)", "line 4: equations must be linear"),
        ("m.equation('x', x, 1 + s)", "constant term"),
        ("m.equation('x', x, s", "mine.py.*SyntaxError"),
        ("m.equation('x', x, 2 * x(+1) + s)", "no unique solution.*indeterminate"),
        ("m.equation('x', x, 2 * x(-1) + s)", "no unique solution.*explosive"),
        ("m.equation('x', x, x(-1) + s)", "no unique solution.*unit root"),
        ("m.equation('x', x, s); m.observe('z', x(-1))", "fewer shocks than observables, 1 for 2"),
        (
            "m.equation('x', x, s + m.shock('t', sigma=1)); m.observe('z', 2 * x)",
            "fewer independent shocks than observables",
        ),
    ],
)
def test_a_faulty_specification_is_refused_with_its_cause(declared, body, cause):
    data = simulate(declared(START + "m.equation('x', x, s)"), {}, 20, seed=0)
    if "'z', " in body:
        data["z"] = data["y"] ** 2
    with pytest.raises(InputError, match=cause):
        Problem(declared(START + body), data, {}, {}).check()


def test_a_stored_model_runs_only_the_users_own_unchanged_file(declared):
    model = declared(START + "m.equation('x', x, s)")
    stored = model.to_dataset()
    declared(START + "m.equation('x', x, s)  # a comment")
    assert Model.from_dataset(stored).shocks == ("s",)
    declared(START + "m.equation('x', x, 2 * s)")
    with pytest.raises(InputError, match="differs from the specification behind this result"):
        Model.from_dataset(stored)

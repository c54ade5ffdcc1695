"""The analyses on the extended model, and on a user's own with awkward data."""

import json
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr

from pricenet import analysis
from pricenet.analysis.information import expected_information
from pricenet.config.priors import PriorChange
from pricenet.dsge import simulate
from pricenet.dsge.parameters import as_vector
from pricenet.errors import InputError
from pricenet.estimation.problem import Problem
from pricenet.exhibits import Exhibits
from pricenet.report.analysis import describe

OWN = """
from pricenet.dsge.specifications import extended

def declare(m):
    extended(m)
    bonus = m.shock("bonus", "bonuses", sigma=("gamma", 0.002, 0.001), rho=0.5, group="pay")
    m.observe("wages", m["wage_inflation"](-2) + bonus, "wage growth", units="logs per month")
"""
SMALL = """
def declare(m):
    pi, u = m.variable("pi"), m.shock("push", sigma=("gamma", 0.002, 0.001), rho=0.5)
    m.equation("prices", pi, m.parameter("inertia", ("beta", 0.3, 0.1)) * pi(-1) + u)
    m.observe("inflation", pi)
"""


def with_priors(model, data, priors, errors=None, count=3):
    problem = Problem(model, data, {k: PriorChange(**x) for k, x in priors.items()}, errors or {})
    given = {k: x["mean"] for k, x in priors.items() if "mean" in x}
    return analysis.Draws(problem, np.tile(as_vector(problem.system, given), (count, 1)))


@pytest.fixture(scope="module")
def own(model, tmp_path_factory):
    """No hours, only quarterly total consumption with an error, and a fixed parameter."""
    file = tmp_path_factory.mktemp("own") / "own.py"
    file.write_text(OWN)
    model = replace(model, specification=file)
    data = simulate(model, {}, 60, seed=0)
    total = (data["consumption"] * model.economy.consumption_share).sum("sector")
    total = total.rolling(month=3).mean().where(data["month"].dt.month % 3 == 0)
    data["total_consumption"] = total.assign_attrs(average_of=3)
    data["consumption"][:] = data["hours"][:] = np.nan
    return with_priors(model, data, {"habit": {"fixed": 0.5}}, {"total_consumption": 0.002})


def test_markups_and_errors_have_their_own_parts(extended, statsmodels_smoother):
    result = analysis.historical_decomposition(extended).sel(statistic="mean")
    parts, data = result["contribution"], result["data"]
    np.testing.assert_allclose(parts.sum("part").where(data.notnull()), data, atol=1e-10)
    levels = statsmodels_smoother(extended).smoothed_state[-len(extended.shocks.names) :]
    errors = parts.sel(part="measurement error")
    hours_error = levels[extended.shocks.names.index("hours_error")]
    np.testing.assert_allclose(errors.sel(series="hours"), hours_error, atol=1e-9)
    np.testing.assert_allclose(errors.sel(series="inflation"), 0, atol=1e-14)
    markups = result["inflation_by_shock"].sel(shock=result["shock_group"] == "markups")
    np.testing.assert_allclose(
        parts.sel(part="markups", series="inflation"), markups.sum("shock"), atol=1e-12
    )
    smoothed = analysis.smoothed_shocks(extended)["smoothed"].sel(statistic="mean")
    np.testing.assert_allclose(smoothed, parts.sum("part") - errors, atol=1e-12)


def test_parts_average_to_quarterly_data(own):
    result = analysis.historical_decomposition(own).sel(statistic="mean")
    assert list(result["series"].values[:5]) == ["inflation", "gdp", "rate", "hours", "wages"]
    assert list(result["part"].values[-3:]) == ["pay", "initial conditions", "measurement error"]
    total, data = result["contribution"].sum("part"), result["data"]
    np.testing.assert_allclose(total.sel(series="wages"), data.sel(series="wages"), atol=1e-10)
    quarters = total.sel(series="gdp").values.reshape(-1, 3).mean(axis=1)
    np.testing.assert_allclose(quarters, own.problem.observables["total_consumption"][2::3], 1e-7)
    np.testing.assert_allclose(quarters, data.sel(series="gdp")[2::3], 1e-7)


def test_volatility_ratios_take_quantities_in_growth_rates(own):
    data = own.problem.observables
    drifting = data["total_consumption"] + 0.01 * np.arange(60)
    shifted = data.assign(total_consumption=(2 * drifting).assign_attrs(average_of=3))
    ratios = [
        analysis.predictive_checks(replace(own, problem=replace(own.problem, observables=x)))
        for x in (data, shifted)
    ]
    before, after = (x["volatility_ratio"].sel(statistic="mean") for x in ratios)
    assert before.sel(series="gdp") == pytest.approx(2 * after.sel(series="gdp").item())
    assert before.sel(series="hours").isnull()


def test_information_is_whittles_by_brute_force(extended):
    likelihood, vector, months = extended.problem.likelihood, extended.vectors[0], 60
    lags = np.exp(-2j * np.pi * np.arange(1, 30) / months)[:, None, None]

    def spectrum(x):
        s = next(replace(extended, vectors=x[None]).solutions())
        states = np.linalg.inv(np.eye(len(s.transition)) - lags * s.transition)
        transfer = s.design @ states[..., -len(s.sigma) :] * s.sigma
        return transfer @ transfer.conj().mT

    steps = 1e-5 * np.diag(vector)
    slopes = [(spectrum(vector + h) - spectrum(vector - h)) / (2 * h.sum()) for h in steps]
    relative = np.linalg.solve(spectrum(vector), np.array(slopes))
    expected = np.einsum("pfij,qfji->pq", relative, relative, optimize=True).real
    scale = np.sqrt(np.outer(expected.diagonal(), expected.diagonal()))
    ours = expected_information(likelihood, vector)
    np.testing.assert_allclose(ours / scale, expected / scale, atol=1e-4)


def test_a_replay_keeps_a_users_series_and_says_that_slopes_are_fixed(own):
    same = analysis.counterfactual(own, [])
    np.testing.assert_allclose(same["aggregates"].sel(variant="difference"), 0, atol=1e-12)
    fewer = analysis.counterfactual(own, [{"drop_sectors": ["=1+1"]}])
    assert not fewer.attrs["caveat"]
    assert "inflation[=1+1]" not in fewer["series"]
    faster = analysis.counterfactual(own, [{"scale_frequencies": 1.5}])
    assert "held fixed" in faster.attrs["notes"]
    assert faster["volatility_ratio"].sel(statistic="mean", aggregate="inflation") > 1


def test_a_step_that_the_priors_undo_is_refused(extended):
    model, data = extended.model, extended.problem.observables
    beta = {"family": "beta", "mean": 0.6, "sd": 0.1}
    draws = with_priors(model, data, {"stickiness[<b>]": beta, "intermediate_share": beta})
    with pytest.raises(InputError, match=r"`equalise_frequencies` would be void.*stickiness\[<b>"):
        analysis.counterfactual(draws, ["equalise_frequencies"])
    with pytest.raises(InputError, match=r"`scale_network` would be void.*intermediate_share"):
        analysis.counterfactual(draws, [{"scale_network": 0.5}])
    for step in ("remove_network", {"set_frequencies": {"$x$": 0.9}}):
        assert abs(analysis.counterfactual(draws, [step])["volatility_ratio"][0, 0] - 1) > 1e-3


@pytest.mark.parametrize("kind", ["own", "small"])
def test_the_report_takes_any_specification(own, model, kind, tmp_path, monkeypatch):
    draws = own
    if kind == "small":
        (tmp_path / "small.py").write_text(SMALL)
        model = replace(model, specification=tmp_path / "small.py")
        draws = analysis.Draws.at(model, {}, simulate(model, {}, 40, seed=0), 3)
    functions = {
        "responses": analysis.impulse_responses,
        "shocks": analysis.smoothed_shocks,
        "history": analysis.historical_decomposition,
        "variance": analysis.variance_decomposition,
        "forecast": analysis.forecast,
        "checks": analysis.predictive_checks,
        "identification": analysis.identification,
    }
    results = {name: function(draws) for name, function in functions.items()}
    evidence = {"log_marginal_likelihood": 0.0, "standard_error": 0.0, "laplace": 0.0}
    results["marginal_likelihood"] = xr.Dataset(evidence)
    monkeypatch.setattr(Exhibits, "figure", lambda *_: None)
    replayed = {"same": analysis.counterfactual(draws, ["equalise_frequencies"])}
    describe("x", results, replayed).write(tmp_path)
    text = json.dumps(json.loads((tmp_path / "index.json").read_text())["items"])
    assert "expects inflation" in text
    assert ("held fixed" in text) == ("Wage growth" in text) == (kind == "own")
    assert "supply[" not in text

"""Estimating under any specification: priors, reference values, ArviZ and Dynare."""

import re
import shutil
import subprocess
from pathlib import Path

import arviz
import numpy as np
import pandas as pd
import pytest
import yaml
from matplotlib import pyplot

from pricenet import store
from pricenet.config.estimation import Estimation
from pricenet.config.study import validate
from pricenet.dsge.parameters import as_vector
from pricenet.errors import InputError, ResultWarning
from pricenet.estimation import estimate
from pricenet.estimation.dynare import export
from pricenet.estimation.problem import Problem, drawn_vectors, parameter_vectors
from pricenet.inference.priors import prior
from pricenet.paths import HOME
from pricenet.report.estimation import describe

REFERENCE = pd.read_csv(HOME / "tests/dsge/reference/extended_mode.csv", index_col="parameter")
DYNARE = Path("/usr/lib/dynare/matlab")
ROUGH = {"runs": 2, "warmup": 30, "draws": 20, "ess": 0, "r_hat": 9}


def built_in(config, name):
    return yaml.safe_load((HOME / "config" / config).read_text())["estimations"][name]


def reference_mode(problem, column):
    return REFERENCE.loc[list(problem.target.names), column].to_numpy()


@pytest.mark.parametrize(
    ("name", "column", "log_likelihood"),
    [("us15_extended", "value", 38531.918577), ("us15_extended_2025", "value_2025", 61922.574644)],
)
def test_the_reference_modes_have_their_likelihoods(
    problem_from, data_dir, name, column, log_likelihood
):
    problem = problem_from(built_in("replication.yaml", name), data_dir)
    assert problem.likelihood(reference_mode(problem, column)) == pytest.approx(
        log_likelihood, abs=1e-4
    )


def test_the_extended_priors_are_the_references(problem_from):
    problem = problem_from({"model": {"specification": "extended"}, "data": {"simulate": {}}})
    assert len(problem.target.names) == 122
    assert problem.target.log_prior(reference_mode(problem, "value")) == pytest.approx(
        229.755848, abs=1e-5
    )


@pytest.mark.parametrize("change", [{"fixed": 1.5}, {"mean": 1.5, "sd": 0}])
def test_a_fixed_parameter_is_held_and_the_others_estimated(problem_from, small_entry, change):
    free, held = (problem_from(small_entry | {"priors": x}) for x in ({}, {"phi_pi": change}))
    assert held.target.names == free.target.names[1:]
    vector = np.r_[1.5, free.observables["truth"].values[1:]]
    assert held.likelihood(vector[1:]) == pytest.approx(free.likelihood(vector), abs=1e-8)


def test_one_sectors_parameter_can_be_fixed_or_freed(problem_from, small_entry):
    freed = {"family": "beta", "mean": 0.9, "sd": 0.03}
    priors = {"rho_supply[MOT]": {"fixed": 0.3}, "stickiness[HLC]": freed}
    problem = problem_from(small_entry | {"priors": priors})
    vectors = problem.target.draw_prior(np.random.default_rng(0), 3)
    labelled = problem.label(vectors, ("draw",))
    assert (labelled["rho_supply"].sel(sector="MOT") == 0.3).all()
    np.testing.assert_allclose(labelled["stickiness"].sel(sector="MOT"), 0.596)
    np.testing.assert_array_equal(parameter_vectors(labelled, problem.target.names), vectors)


@pytest.mark.parametrize(
    ("priors", "cause"),
    [
        (
            {"rho_mu": {"family": "uniform", "mean": 0.8, "sd": 0.05, "lower": 0, "upper": 1}},
            "contradicts",
        ),
        ({"rho_mu": {"fixed": 0.5, "sd": 0.1}}, "`fixed` alone"),
        ({"rho_mu": {"fixed": 1.5}}, "cannot be fixed outside -1 to 1"),
        ({"phi_pi": {"sd": "inf"}}, "only the inverse gammas"),
        ({"discount": {"mean": 0.99}}, "it is calibrated"),
        ({"habit": {"mean": 0.5}}, "`habit` is no parameter"),
    ],
)
def test_contradictory_priors_are_refused(priors, cause):
    with pytest.raises(InputError, match=cause):
        validate({"estimations": {"mine": {"priors": priors}}})


def test_a_uniform_prior_can_be_given_by_its_moments():
    uniform = prior("uniform", mean=0.8, sd=0.05)
    assert (uniform.lower, uniform.upper) == pytest.approx((0.713397, 0.886603), abs=1e-6)


@pytest.mark.parametrize("family", ["inverse_gamma", "inverse_gamma_1"])
def test_an_infinite_sd_is_the_limit_of_large_ones(problem_from, small_entry, family):
    np.testing.assert_allclose(
        prior(family, 0.1, np.inf).terms, prior(family, 0.1, 1e3).terms, atol=1e-6
    )
    change = {"sigma_a": {"family": family, "mean": 0.1, "sd": float("inf")}}
    settings = Estimation(priors=change).model_dump_json()
    assert Estimation.model_validate_json(settings).priors["sigma_a"].sd == np.inf


def test_a_prior_with_an_infinite_density_gets_a_warning(problem_from, small_entry):
    problem = problem_from(small_entry | {"priors": {"rho_mu": {"mean": 0.9, "sd": 0.2}}})
    with pytest.warns(
        ResultWarning, match=r"rho_mu: Beta\(1.125, 0.125\).* 57% of its mass above 0.99"
    ):
        problem.check()


@pytest.fixture(scope="module")
def wages(problem_from, tmp_path_factory):
    """The manual's own specification and config, on the bundled data."""
    page = (HOME / "docs/specifications.md").read_text(encoding="utf-8")
    code, config = (
        re.findall(rf"```{kind}\n(.*?)```", page, re.S)[0] for kind in ("python", "yaml")
    )
    assert len(code.splitlines()) <= 40
    path = tmp_path_factory.mktemp("wages") / "wages.py"
    path.write_text(code)
    (entry,) = yaml.safe_load(config)["estimations"].values()
    return problem_from(entry, specification=str(path))


@pytest.fixture(scope="module")
def wage_estimate(wages):
    short = wages.observables.isel(month=slice(-48, None))
    return estimate(wages.model, short, search={"starts": 1}, sampler=ROUGH)


@pytest.mark.xdist_group("wages")
def test_the_manuals_wage_specification_is_estimated_and_shown(wages, wage_estimate):
    modes, posterior = wage_estimate
    assert "wage_inflation" in posterior["posterior_predictive"]
    drawn, assumed = (posterior[group]["sigma_wage_error"] for group in ("posterior", "prior"))
    assert drawn.std() < assumed.std() / 2
    assert np.isfinite(Problem.behind(posterior).likelihood(drawn_vectors(posterior)[0, 0]))
    describe("wages", posterior, modes, "")


@pytest.mark.xdist_group("wages")
@pytest.mark.filterwarnings("ignore:Estimated shape parameter")
def test_arviz_finds_what_it_needs(wage_estimate, tmp_path):
    store.save(wage_estimate[1], tmp_path / "posterior.nc")
    opened = arviz.from_netcdf(tmp_path / "posterior.nc")
    by_month = opened["log_likelihood"]["observables"]
    assert by_month.shape == (2, 20, 48)
    problem, vector = Problem.behind(wage_estimate[1]), drawn_vectors(wage_estimate[1])[1, 7]
    assert float(by_month[1, 7].sum()) == pytest.approx(problem.likelihood(vector), abs=1e-6)
    loo = arviz.loo(opened)
    assert getattr(loo, "elpd", None) or loo.elpd_loo < by_month.sum("month").max()
    arviz.plot_energy(opened)
    (getattr(arviz, "plot_ppc", None) or arviz.plot_ppc_dist)(opened)
    pyplot.close("all")


@pytest.mark.skipif(not (shutil.which("octave") and DYNARE.is_dir()), reason="needs Dynare")
def test_dynare_agrees_on_the_exported_model(wages, tmp_path):
    data = wages.observables.isel(month=slice(60)).copy(deep=True)
    data["hours"] = data["hours"].where(data["month.month"] % 3 == 0).assign_attrs(average_of=3)
    data["inflation"].values[10:13] = np.nan
    priors = {
        "variety_elasticity": {"family": "uniform", "lower": 3, "upper": 9},
        "sigma_a": {"family": "inverse_gamma_1", "mean": 0.005, "sd": "inf"},
        "habit": {"fixed": 0.6},
    }
    asked = Estimation(model={"specification": "extended"}, priors=priors)
    problem = Problem(wages.model, data, asked.priors, {"rate": 1e-4})
    vector = as_vector(problem.system, {"variety_elasticity": 5})
    export(problem, vector, tmp_path)
    command = ["octave", "--no-gui", "--eval", f"pkg load io; addpath {DYNARE}; dynare estimation"]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    (theirs,) = re.findall(r"Initial value of the log posterior .*: (\S+)", printed)
    assert float(theirs) == pytest.approx(problem.target.log_posterior(vector), abs=1e-3)

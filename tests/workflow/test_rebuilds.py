"""Which jobs a change reruns. The study is only marked as built, and each change is a dry run."""

import os
import re
import shutil
from pathlib import Path

import pytest

from pricenet.cli import init
from pricenet.paths import HOME

pytestmark = pytest.mark.xdist_group("rebuilds")

MODULE = """
from pricenet.paths import HOME

module pricenet:
    snakefile: str(HOME / "Snakefile")
    config: {}

use rule * from pricenet as pricenet_*
"""

SAMPLING = {"sample_run", "pool_runs", "analyse_posterior", "replay_history"}
SAMPLING |= {"show_estimation", "show_analysis"}
ESTIMATING = SAMPLING | {"search_modes"}
# Only us3_extended has these: the first follow its posterior, and the second its data.
FORECASTS = {"forecast_conditionally", "show_conditional_forecasts", "show_split"}
ANALYSES = {"analyse_posterior", "show_analysis"} | FORECASTS
REFITS = {"refit_and_forecast", "evaluate_forecasts", "show_evaluation"}
REFITS |= {"refit_under_priors", "show_alternative_priors"}
PREPARING = {"prepare_estimation", "show_observables"}
EVIDENCE = {"fit_favar", "show_favar", "vary_ingredients", "show_ingredients"}
CALVO = {"solve_calvo", "compare_calvo", "show_calvo"}
WELFARE = {"measure_welfare", "compare_welfare_variants", "show_welfare"}
EPISODES = {"estimate_episode", "decompose_episode", "show_episode"}
CASCADES = {"solve_scenario", "sweep_cascades", "show_cascades"} | EPISODES
EXAMPLES = {"solve_cascade_examples", "show_cascade_examples"}
FORMATION = {"form_networks", "show_formation"}
ECONOMIES = {"build_economy", "apply_counterfactual", "show_economy"}
ECONOMIES |= CALVO | WELFARE | CASCADES | FORMATION

CONFIG_CHANGES = {
    "nothing": ({}, set()),
    "economies": ({"economies": {"us2021": {"frequencies": "frequencies.csv"}}}, ECONOMIES),
    "counterfactuals": (
        {"counterfactuals": {"same_frequency": [{"scale_frequencies": 2}]}},
        {"apply_counterfactual", "solve_calvo", "compare_calvo", "measure_welfare", "show_welfare"}
        | {"solve_scenario", "show_cascades", "replay_history", "show_analysis"},
    ),
    "calvo": ({"calvo": {"experiments": {"us2021": {"sectors": ["22"]}}}}, CALVO),
    "welfare": ({"welfare": {"inflation": [1, 3]}}, WELFARE),
    "scenarios": (
        {"scenarios": {"money_up_10": {"money": 0.11}}},
        {"solve_scenario", "show_cascades"},
    ),
    "episodes": ({"episodes": {"us_surge": {"warm_up": 24}}}, EPISODES),
    "cascades": ({"cascades": {"sizes": [0.1]}}, {"sweep_cascades", "show_cascades"}),
    "formation": ({"formation": {"margin": 0.3}}, FORMATION),
    "projections": (
        {"projections": {"simulated_firms": {"horizon": 2}}},
        {"project_networks", "show_projections"},
    ),
    "sample": (
        {"estimations": {"us3": {"sample": {"end": "2007-12"}}}},
        ESTIMATING | PREPARING,
    ),
    "priors": ({"estimations": {"us3": {"priors": {"phi_pi": {"sd": 0.3}}}}}, ESTIMATING),
    "sampler": ({"estimations": {"us3": {"sampler": {"draws": 2000}}}}, SAMPLING),
    "analysis": ({"analysis": {"forecast_months": 12}}, ANALYSES),
    "evidence": ({"evidence": {"favar": {"lags": 12}}}, {"fit_favar", "show_favar"}),
    "report": ({"report": {"first": ["simulated15"]}}, {"write_report"}),
}  # fmt: skip

# An economy's own entry can have steps, and most models use some for their variants.
STEP_USERS = {"replay_history", "show_analysis"} | ECONOMIES | EXAMPLES | EVIDENCE
EVERY_ESTIMATION = PREPARING | ESTIMATING | FORECASTS | REFITS

FILE_CHANGES = {
    "resources/bundle/us_monthly.csv": EVERY_ESTIMATION | {"split_inflation"},
    "src/pricenet/economy/steps.py": STEP_USERS,
    "src/pricenet/calvo/model.py": CALVO,
    "src/pricenet/welfare/firm.py": WELFARE,
    "src/pricenet/cascades/solver.py": CASCADES | EXAMPLES,
    "src/pricenet/formation/dynamics.py": FORMATION,
    "src/pricenet/dsge/solution.py": EVERY_ESTIMATION | EVIDENCE,
    "src/pricenet/inference/moves.py": SAMPLING | FORECASTS,
    "src/pricenet/analysis/forecasts.py": ANALYSES,
    "src/pricenet/evidence/favar.py": EVIDENCE,
    "src/pricenet/plots/welfare.py": {"show_welfare"},
}


@pytest.fixture(scope="module")
def study(tmp_path_factory, snakemake):
    """A copy of the project whose study counts as built, and a function to list its reruns."""
    home = tmp_path_factory.mktemp("home")
    for folder in ("src", "config", "workflow", "profiles", "resources"):
        shutil.copytree(
            HOME / folder, home / folder, ignore=shutil.ignore_patterns("downloads", "*.nb?")
        )
    shutil.copy(HOME / "Snakefile", home)
    (home / "frequencies.csv").touch()

    return home, mark_as_built(home, home, snakemake)


def mark_as_built(folder, home, snakemake, *targets):
    def run(*arguments, config=None):
        env = {"PYTHONPATH": str(home / "src")}
        return snakemake(folder, *targets, *arguments, config=config, home=folder, env=env).stdout

    for line in re.findall(r"^ +output: (.*)", run("--dry-run"), re.MULTILINE):
        for output in (folder / name for name in line.split(", ")):
            output.parent.mkdir(parents=True, exist_ok=True)
            output.touch() if output.suffix else output.mkdir(exist_ok=True)
    run("--touch", "--forceall")

    def reruns(config=None):
        plan = run("--dry-run", config=config)
        return set(re.findall(r"^(?:local)?rule (\w+):", plan, re.MULTILINE)) - {"all"}

    return reruns


@pytest.mark.parametrize("section", CONFIG_CHANGES)
def test_a_config_change_reruns_what_it_affects(study, section):
    config, expected = CONFIG_CHANGES[section]
    assert study[1](config or None) == (expected and expected | {"write_report"})


@pytest.mark.parametrize("file", [*FILE_CHANGES, "src/pricenet/plots/style.py"])
def test_a_file_change_reruns_what_it_affects(study, file):
    home, reruns = study
    content, before = (home / file).read_bytes(), (home / file).stat()
    (home / file).write_bytes(content + (b"\nEDITED = 1\n" if file.endswith(".py") else b"\n"))
    try:
        rerun = reruns() - {"write_report"}
    finally:
        (home / file).write_bytes(content)
        os.utime(home / file, ns=(before.st_atime_ns, before.st_mtime_ns))
    if file in FILE_CHANGES:
        assert rerun == FILE_CHANGES[file]
    else:
        assert {rule for rule in rerun if not rule.startswith("show_")} == {"compare_calvo"}


def test_dates_comments_and_wording_rerun_nothing_wherever_the_workflow_is_used(
    study, tmp_path, snakemake
):
    home, in_checkout = study
    init(tmp_path / "study")
    (tmp_path / "module").mkdir()
    (tmp_path / "module/Snakefile").write_text(MODULE)
    in_study = mark_as_built(tmp_path / "study", home, snakemake)
    in_module = mark_as_built(tmp_path / "module", home, snakemake, "pricenet_all")
    reworded = 0
    for folder in ("src", "workflow", "resources", "config"):
        for file in filter(Path.is_file, (home / folder).rglob("*")):
            if file.suffix in (".py", ".smk"):
                text = re.sub(r'\A"""', '"""Reworded. ', file.read_text())
                text, count = re.subn(r'(raise \w+Error\(\s*f?")', r"\1Sorry. ", text)
                file.write_text(f"# A comment.\n{text}")
                reworded += count
            file.touch()
    assert reworded > 100
    assert (in_checkout(), in_study(), in_module()) == (set(), set(), set())

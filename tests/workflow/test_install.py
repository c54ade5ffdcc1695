"""Using the workflow elsewhere. The scripts in `tests/system` do so from a wheel and on Slurm."""

import re
import runpy
import tomllib

import pandas as pd
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from pricenet import store
from pricenet.cli import main
from pricenet.paths import HOME, RESOURCES

SECTORS = "sector,consumption_share,frequency\na,0.5,0.1\nb,0.5,0.2\n"
INPUTS = "sector,a,b\na,0,0.5\nb,0,0\n"
PARENT = """
from pricenet.paths import HOME

module pricenet:
    snakefile: str(HOME / "Snakefile")
    config: config["pricenet"]

use rule * from pricenet as pricenet_*

rule all:
    default_target: True
    input: "shared/economies/mine/baseline.nc"
    output: "copy.nc"
    shell: "cp {input} {output}"
"""


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "my study"
    folder.mkdir()
    (folder / "sectors.csv").write_text(SECTORS)
    (folder / "inputs.csv").write_text(INPUTS)
    return folder


def test_a_new_study_builds_the_examples_in_its_config(folder, snakemake):
    assert main(["init", str(folder)]) == 0
    config = folder / "config/config.yaml"
    config.write_text(re.sub(r"^# (\w+:$|  )", r"\1", config.read_text(), flags=re.MULTILINE))
    snakemake(folder, "results/economies/mine/baseline.nc", home=folder)
    economy = store.load(folder / "results/economies/mine/baseline.nc")
    assert economy.domar_weight.values.tolist() == pytest.approx([0.5, 0.75])
    planned = snakemake(folder, "--dry-run", home=folder).stdout
    assert "results/economies/us2021/no_oil.nc" in planned


def test_init_replaces_nothing(tmp_path, capsys):
    (tmp_path / "Snakefile").write_text("mine")
    assert main(["init", str(tmp_path)]) == 1
    assert "already has Snakefile" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_another_workflow_imports_ours_as_a_module(folder, snakemake):
    (folder / "Snakefile").write_text(PARENT)
    economies = {"mine": {"sectors": "sectors.csv", "inputs": "inputs.csv"}}
    config = {"its_own_key": 1, "pricenet": {"results_dir": "shared", "economies": economies}}
    snakemake(folder, config=config, home=folder)
    assert store.load(folder / "copy.nc").sector.values.tolist() == ["a", "b"]
    planned = snakemake(folder, "pricenet_all", "--dry-run", config=config, home=folder).stdout
    assert "shared/economies/us2021/baseline.nc" in planned


@pytest.mark.parametrize("python", ["3.11", "3.12"])
def test_every_dependency_has_one_allowed_pin(python):
    project = tomllib.loads((HOME / "pyproject.toml").read_text())["project"]
    wanted = project["dependencies"] + [
        name for extra in project["optional-dependencies"].values() for name in extra
    ]
    lines = (HOME / "constraints.txt").read_text().splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    pins = [
        pin for pin in pins if not pin.marker or pin.marker.evaluate({"python_version": python})
    ]
    for needed in map(Requirement, wanted):
        if needed.name == project["name"]:
            continue  # one extra includes another
        (pin,) = [pin for pin in pins if pin.name == canonicalize_name(needed.name)]
        assert next(iter(pin.specifier)).version in needed.specifier


def test_every_rule_is_ready_for_a_cluster():
    rules = {
        name: body
        for file in (HOME / "workflow/rules").glob("*.smk")
        for name, body in re.findall(r"^rule (\w+):\n((?: .*\n)+)", file.read_text(), re.MULTILINE)
    }
    profile = yaml.safe_load((HOME / "workflow/profiles/slurm/config.yaml").read_text())
    assert set(profile["groups"]) <= set(rules) - {"sample_run"}
    for name, body in rules.items():
        assert all(key in body for key in ("log:", "benchmark:", "threads:", "**needs(")), name


def test_the_slurm_script_leaves_other_configurations_alone(tmp_path):
    claim = runpy.run_path(str(HOME / "tests/system/local_slurm.py"))["claim"]
    config = tmp_path / "slurm.conf"
    with claim(config, "first"):
        with pytest.raises(SystemExit, match="in use by another run"), claim(config, "second"):
            pass
        assert config.read_text().endswith("first")
    assert not config.exists()
    config.write_text("ClusterName=real")
    with pytest.raises(SystemExit, match="is not this script's"), claim(config, "third"):
        pass
    assert config.read_text() == "ClusterName=real"


def test_the_lint_asks_only_for_conda(tmp_path, snakemake):
    lints = re.findall(r"^ +\* (.*)", snakemake(tmp_path, "--lint", check=False).stdout, re.M)
    assert {lint[:27] for lint in lints} == {"Specify a conda environment"}


def test_resources_follow_the_problem_and_a_benchmark_is_recorded(folder, snakemake):
    config = {"economies": {"mine": {"sectors": "sectors.csv", "inputs": "inputs.csv"}}}
    target = "results/economies/mine/baseline.nc"

    def asked():
        plan = snakemake(folder, target, "--dry-run", "--forceall", config=config).stdout
        return [int(re.search(rf"{name}=(\d+)", plan)[1]) for name in ("mem_mb", "runtime")]

    snakemake(folder, target, config=config)
    measured = pd.read_table(folder / "results/benchmarks/economies/mine/baseline.tsv").iloc[0]
    small = asked()
    assert measured["cpu_time"] > 0 and 20 < measured["max_rss"] < small[0]
    (folder / "inputs.csv").write_text(" " * 3_000_000)
    assert asked() == pytest.approx([2 * small[0], 2 * small[1]], rel=0.01)


def test_bundled_files_are_small_enough_to_be_known_by_their_checksum():
    files = [file for file in RESOURCES.rglob("*") if "downloads" not in file.parts]
    assert max(file.stat().st_size for file in files) < 1_000_000

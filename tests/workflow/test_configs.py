"""Configs as people type them, studies of their own, and what a failure leaves on the screen."""

import re
import shutil
from pathlib import Path

import pytest
import yaml

from pricenet import store
from pricenet.cli import init
from pricenet.config.loading import load_study
from pricenet.config.reading import as_meant, read_config
from pricenet.data.series import read_series
from pricenet.errors import InputError
from pricenet.paths import HOME

MINE = "economies:\n  mine: {sectors: sectors.csv, inputs: inputs.csv}\n"


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(Path(__file__).parent / "cases", tmp_path, dirs_exist_ok=True)
    init(tmp_path)
    return tmp_path


@pytest.fixture
def run(folder, snakemake):
    def with_config(text, *arguments, check=True):
        (folder / "my.yaml").write_bytes(text if isinstance(text, bytes) else text.encode())
        arguments += ("--configfile", "my.yaml")
        return snakemake(folder, *arguments, home=folder, check=check).stdout

    return with_config


@pytest.fixture
def load(tmp_path):
    def from_text(text, encoding="utf-8"):
        (tmp_path / "my.yaml").write_text(text, encoding=encoding)
        places = {}
        return load_study(read_config(tmp_path / "my.yaml", places), places)

    return from_text


def outputs(plan):
    return ", ".join(re.findall(r"^ +output: (.*)", plan, re.MULTILINE))


def test_a_repeated_key_is_refused_with_both_lines(run):
    twice = "\ncounterfactuals:\n  a: [remove_network]\n\ncounterfactuals:\n  b: [remove_network]\n"
    last = run(MINE + twice, "--dry-run", check=False).splitlines()[-1]
    assert last.startswith("my.yaml, lines 4 and 7: `counterfactuals` is given twice")


def test_exponents_and_names_that_look_like_other_things_are_read_as_meant(run, folder):
    text = MINE.replace("mine", "2019_20") + "  NO: {sectors: sectors.csv, inputs: inputs.csv}\n"
    text += "counterfactuals:\n  rigid:\n    steps: [{set_frequencies: {services: 1e-2}}]\n"
    text += "    economies: [2019_20, NO]\n"
    run(text, "results/economies/2019_20/rigid.nc", "results/economies/NO/baseline.nc")
    rigid = store.load(folder / "results/economies/2019_20/rigid.nc")
    assert rigid.frequency.sel(sector="services") == 0.01
    domar = store.load(folder / "results/economies/NO/baseline.nc").domar_weight
    assert domar.values == pytest.approx([0.330049, 0.633826, 0.964696], abs=1e-6)


def test_norway_is_a_country(load, folder):
    driver = "{sectors: [fuel], file: fuel.csv, select: {geo: NO}}"
    text = "episodes:\n  surge:\n    economy: mine\n    sample: {start: 2021-01, end: 2021-12}\n"
    study = load(f"{MINE}{text}    prices: {{fuel: {driver}}}\n").study
    select = study.episodes["surge"].prices["fuel"].select
    series = read_series(folder / "fuel.csv", select=select)
    assert (series["2020-12"], series["2021-12"]) == (100, 130)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        *[("1e-3", 0.001), ("-2E2", -200.0), ("1.e3", 1000.0), (".5", 0.5), ("10_000", 10000)],
        *[("011", "011"), ("2019_20", "2019_20"), ("1:30", "1:30"), ("0x1F", "0x1F")],
        *[("NO", "NO"), ("ON", "ON"), ("no", False), ("yes", True), ("~", None), ("'1e3'", "1e3")],
    ],
)
def test_a_value_is_read_as_meant(tmp_path, written, meant):
    (tmp_path / "my.yaml").write_text(f"a: {written}")
    value = read_config(tmp_path / "my.yaml")["a"]
    assert (value, type(value)) == (meant, type(meant))


@pytest.mark.parametrize("name", ["config.yaml", "replication.yaml"])
def test_our_own_configs_mean_the_same_to_any_reader(name):
    file = HOME / "config" / name
    assert read_config(file) == yaml.safe_load(file.read_text())


def test_anchors_a_byte_order_mark_and_empty_headings_are_fine(load):
    text = "user:\r\n  files: &f {sectors: s.csv, inputs: i.csv}\r\nestimations:\r\n"
    text += "economies:\r\n  mine: {<<: *f, inputs: j.csv}\r\nscenarios: {tiny: {money: 1e-3}}\r\n"
    study = load(text, "utf-8-sig").study
    assert (study.economies["mine"].sectors, study.economies["mine"].inputs) == ("s.csv", "j.csv")
    assert "us3" in list(study.estimations)
    assert "0.001" in study.scenarios["tiny"].model_dump_json()


@pytest.mark.parametrize(
    ("text", "encoding", "message"),
    [
        ("a: 1\n# d\u2019euros\n", "cp1252", "line 2: .* Save the file as UTF-8"),
        ("a: 1\n", "utf-16", "line 1: .* Save it as UTF-8"),
        ("economies:\n\tmine: {}\n", "utf-8", "line 2: .* spaces, not tabs"),
        ('a: 1\ndata_dir: "C:\\data"\n', "utf-8", "line 2: .* Windows path"),
        ("# nothing yet\n", "utf-8", "line 1: .* at least one"),
        ("a: 1\nwelfare:\n  inflaton: [2]\n", "utf-8", r"`inflation`\? \[.*my.yaml, line 3\]"),
        ("my_setting: 1\n", "utf-8", r"go under `user` \[.*my.yaml, line 1\]"),
        ("scenarios:\n  a: {money: 1, economies: [2019]}", "utf-8", "in quotes.*line 2"),
    ],
)
def test_a_refusal_has_the_line_and_the_cure(load, text, encoding, message):
    with pytest.raises(InputError, match=message):
        load(text, encoding)


def test_a_windows_encoding_is_refused_before_snakemake_trips_on_it(run):
    screen = run(f"# Économie\n{MINE}".encode("cp1252"), "--dry-run", check=False)
    assert re.match("my.yaml, line 1: .* Save the file as UTF-8.$", screen.splitlines()[-1])
    assert "Traceback" not in screen


def test_what_a_snakefile_changed_is_kept():
    misread = {"a": {False: 1}, "b": "1e-2", "c": 1}
    meant = {"a": {"NO": 1}, "b": 0.01, "c": 1}
    assert as_meant(misread | {"c": 2, "d": 3}, misread, meant) == meant | {"c": 2, "d": 3}


def test_without_the_built_in_entries_only_mine_are_built(run):
    plan = run(MINE + "built_in: false\n", "--dry-run")
    others = set(outputs(plan).split(", ")) - {"results/report.html", "results/scorecard"}
    assert [path for path in others if "/mine" not in path] == []
    assert "results/calvo/mine/baseline.nc" in others
    assert "no_network" not in outputs(plan)
    targets = ["results/calvo/us2021/no_network.nc", "results/estimation/us3/mode.nc"]
    plan = run(MINE + "built_in: false\n", "--dry-run", *targets)
    assert all(target in outputs(plan) for target in targets)


def test_a_built_in_entry_that_i_list_or_change_is_mine(load):
    text = "built_in: false\nestimations: {us3: {sampler: {draws: 2000}}}\n"
    study = load(text + "analysis: {counterfactuals: [no_network]}\n").study
    assert (list(study.estimations), list(study.economies)) == (["us3"], [])
    assert study.counterfactuals_of("us2021") == ["baseline", "no_network"]
    assert study.calvo == load("built_in: true").study.calvo, "settings never depend on it"


def test_null_removes_an_entry_and_an_empty_section_leaves_out_all(run):
    built = outputs(run(MINE + "  us2021: null\nestimations: {}\n", "--dry-run"))
    assert set(re.findall(r"results/economies/(\w+)/", built)) == {"mine"}
    assert "results/estimation" not in built
    assert "results/calvo/mine/no_network.nc" in built


def test_any_entry_can_be_removed_from_either_study():
    replication = read_config(HOME / "config/replication.yaml")
    for section, entries in load_study(replication).study:
        for name in set(entries) - {"baseline"} if isinstance(entries, dict) else ():
            config = replication | {section: replication.get(section, {}) | {name: None}}
            assert name not in getattr(load_study(config).study, section).entries


def test_my_entry_that_rests_on_a_removed_one_goes_with_a_note(load):
    text = "economies: {us2021: null}\nestimations: {a: {model: {network: {economy: us2021}}}}"
    loaded = load(text)
    assert "a" not in loaded.study.estimations.entries
    assert loaded.notes == ["estimations.a is left out, as it needs an entry that is set to null."]


def test_null_removes_a_part_of_an_entry(load):
    study = load("episodes: {illustration: {without: {no_commodities: null}}}").study
    assert study.episodes["illustration"].without == {}


def test_the_cause_of_a_failure_comes_last_and_once(run, folder):
    (folder / "sectors.csv").write_text("sector,frequency\ngoods,0.1\n")
    targets = [f"results/economies/{name}/baseline.nc" for name in ("mine", "twin")]
    text = MINE + "  twin: {sectors: sectors.csv, inputs: inputs.csv}\n"
    screen = run(text, *targets, "--keep-going", check=False)
    cause = screen.splitlines()[-1]
    assert "sectors.csv" in cause and "consumption_share" in cause
    assert screen.count(cause) == 1
    assert "Traceback" not in screen and '  File "' not in screen
    assert cause in (folder / "results/logs/economies/twin/baseline.log").read_text()


def test_entries_of_one_name_in_two_sections_are_kept_apart(load):
    study = load("splits: {us3: null}\nevidence: {observed: [us3]}\n").study
    assert "us3" in study.estimations and study.evidence.observed == ["us3"]
    assert "us3" in load("splits: {}").study.estimations

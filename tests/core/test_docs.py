"""The manual's examples print what they show, its config samples are valid, and its links work.

The tutorials' blocks build on each other, so `test_tutorials.py` runs those.
"""

import re

import pytest
import yaml
from snakemake.utils import update_config

from pricenet.config.study import validate
from pricenet.paths import HOME

PAGES = [HOME / "README.md", HOME / "config/README.md", *sorted((HOME / "docs").rglob("*.md"))]
MOST_WORDS = 16_000


def blocks(language):
    return [
        pytest.param(block, id=f"{page.stem}-{number}")
        for page in PAGES
        if page.parent.name != "tutorials"
        for number, block in enumerate(
            re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
        )
    ]


@pytest.mark.parametrize("code", blocks("python"))
def test_an_example_prints_the_values_that_it_shows(code, run_example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_example(code)


@pytest.mark.parametrize(
    "code",
    [
        "print(1 + 1)  # 2",
        "print('a # b', 0.5)  # a # b 0.5",
        "print(\n    2,\n)  # 2",
        "print('a   1\\nb   2')\n# a  1\n# b  2\nx = 1  # no value",
    ],
)
def test_a_right_value_passes(code, run_example):
    run_example(code)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("print(1 + 1)  # 3", r"prints \['2'\], but shows \['3'\]"),
        ("print(0.125)  # 0.12", "but shows"),
        ("print(1)  # 2\nprint(2)  # 1", "but shows"),
        ("print('a\\nb')  # a", "but shows"),
        ("def never():\n    print(1)  # 1", "but shows"),
        ("print(2)\nx = 1  # 2", "shows no value"),
    ],
)
def test_a_wrong_or_missing_value_fails(code, cause, run_example):
    with pytest.raises(AssertionError, match=cause):
        run_example(code)


def test_the_manual_stays_short():
    words = {str(page.relative_to(HOME)): len(page.read_text().split()) for page in PAGES}
    assert sum(words.values()) <= MOST_WORDS, words


@pytest.mark.parametrize("sample", blocks("yaml"))
def test_a_config_sample_is_valid(sample):
    addition = yaml.safe_load(sample)
    if "default-resources" in addition:
        pytest.skip("a Snakemake profile, not a config")
    config = yaml.safe_load((HOME / "config/config.yaml").read_text())
    update_config(config, yaml.safe_load((HOME / "config/replication.yaml").read_text()))
    config["economies"]["mine"] = {"sectors": "sectors.csv", "inputs": "inputs.csv"}
    config["estimations"]["mine"] = {}
    update_config(config, addition)
    assert addition.keys() <= validate(config).model_fields_set


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_to_files_and_headings(page):
    for file, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]

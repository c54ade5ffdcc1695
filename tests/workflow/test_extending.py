"""The example model of docs/extending.md, added as that page says."""

import shutil

from pricenet.paths import HOME
from pricenet.report.page import read_indexes, render

EDITS = {
    "Snakefile": ("\n\n\nTARGETS[:]", '\ninclude: "workflow/rules/spells.smk"'),
    "src/pricenet/config/study.py": (
        "\n\nclass Report",
        "from pricenet.config.spells import SpellSections\n",
    ),
}


def test_a_new_model_reaches_the_report_after_edits_to_two_files(tmp_path, snakemake):
    for folder in ("src", "config", "workflow", "resources"):
        unwanted = shutil.ignore_patterns("downloads", "*.nb?")
        shutil.copytree(HOME / folder, tmp_path / folder, ignore=unwanted)
    shutil.copy(HOME / "Snakefile", tmp_path)
    shutil.copytree(HOME / "docs/example", tmp_path, dirs_exist_ok=True)
    for file, (before, line) in EDITS.items():
        text = (tmp_path / file).read_text().replace(before, line + before)
        (tmp_path / file).write_text(text.replace("class Study(", "class Study(SpellSections,"))

    def run(*arguments):
        options = {"home": tmp_path, "env": {"PYTHONPATH": str(tmp_path / "src")}}
        return snakemake(tmp_path, *arguments, config={"spells": {"longest": 7}}, **options).stdout

    assert "rule show_spells" in run("results/report.html", "--dry-run")
    run(target := "results/exhibits/spells/us2021")
    page = render(read_indexes([tmp_path / target]), tmp_path)
    assert "<h2>Price spells</h2>" in page
    assert "The longest spell is 7 months." in page

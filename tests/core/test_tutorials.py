"""Each tutorial is followed as printed, block by block, from an empty folder.

| Block | What is done with it |
|---|---|
| `sh` | Run. It must fail if it ends in `# stops`, and succeed otherwise |
| `text` | Found in the output of the `sh` block before it; `...` stands for anything |
| `python` | Run in one session, and held to the values that it shows |
| Any other | Saved, under the name that the paragraph before it gives in "as `name`" |

`make figures` sets PRICENET_REFRESH_FIGURES, which copies the figures drawn to their pages.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from pricenet.paths import HOME

TUTORIALS = sorted((HOME / "docs/tutorials").glob("*.md"))
BLOCK = re.compile(r"(.*?)^```(\w*)\n(.*?)^```\n", re.MULTILINE | re.DOTALL)


def run_shell(commands):
    """Run them with this interpreter's programs, and stay in the folder where they end."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["sh", "-e", "-c", f"{commands}pwd >&2"],
        env=os.environ | {"PATH": path},
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    assert bool(done.returncode) == commands.endswith("# stops\n"), done.stdout
    if not done.returncode:
        os.chdir(done.stdout.splitlines()[-1])
    return " ".join(done.stdout.split())


def follow(page, run_example):
    names, output = {}, ""
    for before, language, block in BLOCK.findall(page):
        if language == "sh":
            output = run_shell(block)
        elif language == "text":
            parts = [re.escape(" ".join(part.split())) for part in block.split("...")]
            assert re.search(".*".join(parts), output), f"the output lacks {block}: {output}"
        elif language == "python":
            run_example(block, names)
        else:
            files = re.findall(r"\bas\s`([^`]+)`", before.strip().split("\n\n")[-1])
            assert files, f"the page does not say where to save {block}"
            Path(files[-1]).write_text(block)


@pytest.mark.parametrize("page", TUTORIALS, ids=lambda page: page.stem)
def test_a_tutorial_works_as_printed(page, run_example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow(page.read_text(), run_example)
    (name,) = re.findall(r"!\[[^\]]+\]\((.*?)\)", page.read_text())
    with Image.open(name) as drawn:
        if os.environ.get("PRICENET_REFRESH_FIGURES"):
            small = drawn.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
            small.save(page.parent / name, optimize=True)
        with Image.open(page.parent / name) as shown:
            assert shown.size == drawn.size, "the page's figure is out of date: run `make figures`"


def test_blocks_share_their_folder_and_their_names(run_example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (
        "```sh\nmkdir study\ncd study\n```\nSave it as `a.csv`:\n\n```csv\none,two,three\n```\n"
        "```sh\ncat a.csv\nfalse  # stops\n```\n```text\none ... three\n```\n"
        "```python\nx = 1\n```\n```python\nprint(x)  # 1\n```\n"
    )
    follow(page, run_example)
    assert (tmp_path / "study/a.csv").read_text() == "one,two,three\n"


@pytest.mark.parametrize(
    "page",
    [
        "```sh\nfalse\ntrue\n```\n",
        "```sh\ntrue  # stops\n```\n",
        "```sh\necho one\n```\n```text\ntwo\n```\n",
        "```python\nprint(1)  # 2\n```\n",
        "Save this:\n\n```yaml\na: 1\n```\n",
    ],
)
def test_a_page_that_misleads_fails(page, run_example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(AssertionError):
        follow(page, run_example)

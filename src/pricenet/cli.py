"""The `pricenet` command, which makes a study folder. Snakemake does everything else."""

import argparse
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from pricenet import __version__
from pricenet.atomic import write_atomically
from pricenet.errors import InputError, PricenetError
from pricenet.paths import HOME

_SNAKEFILE = '''\
"""A pricenet study: `snakemake --cores N` builds it. Your own rules can follow below."""

from pricenet.paths import HOME


configfile: "config/config.yaml"


include: HOME / "Snakefile"


rule study:
    default_target: True
    localrule: True
    input:
        rules.all.input,
'''

_CONFIG = """\
# What you write here is added to pricenet's offline study. Paths start at the study's folder.
results_dir: results
data_dir: resources/downloads
built_in: true  # false builds only what you add below

# economies:
#   mine: {sectors: sectors.csv, inputs: inputs.csv}
# counterfactuals:
#   no_oil: {steps: [{drop_sectors: ["211"]}], economies: [us2021]}
# scenarios:
#   easing: {money: 0.10}
"""

_COPIED = ("config/replication.yaml", "workflow/profiles/slurm/config.yaml")
_DEFAULTS = "profiles/default/config.yaml"


def init(folder: str | Path) -> None:
    """Make `folder` a study that runs the installed workflow. No file is ever replaced."""
    files = {"Snakefile": _SNAKEFILE, "config/config.yaml": _CONFIG}
    files |= {name: (HOME / name).read_text(encoding="utf-8") for name in _COPIED}
    folder = Path(folder)
    if not (folder / _DEFAULTS).parent.exists():
        files[_DEFAULTS] = (HOME / _DEFAULTS).read_text(encoding="utf-8")
    if folder.is_file():
        raise InputError(f"{folder}: this is a file. Name a folder.")
    # Snakemake prefers a top-level Snakefile, so ours would hide one under workflow/.
    if taken := [name for name in (*files, "workflow/Snakefile") if (folder / name).exists()]:
        raise InputError(
            f"{folder}: already has {', '.join(taken)}, so nothing was written. "
            "Choose another folder."
        )
    for name, content in files.items():
        write_atomically(folder / name, content)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    parser = argparse.ArgumentParser(
        prog="pricenet", description="Sticky prices, supply chains and inflation."
    )
    parser.add_argument("--version", action="version", version=f"pricenet {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    command = commands.add_parser("init", help="make a folder in which Snakemake runs a study")
    command.add_argument("folder", metavar="DIR", type=Path)
    folder = parser.parse_args(arguments).folder
    try:
        init(folder)
    except PricenetError as error:
        print(error, file=sys.stderr)
        return 1
    print(
        f"Made a study. Add to it in {folder / 'config/config.yaml'}, and build it with\n\n"
        f"    cd {shlex.quote(str(folder))}\n    snakemake --cores all"
    )
    return 0

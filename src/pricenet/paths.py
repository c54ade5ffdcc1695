"""Where the workflow and its resources are, in a wheel and in a checkout."""

from pathlib import Path

__all__ = ["HOME"]

PACKAGE = Path(__file__).resolve().parent
HOME = PACKAGE / "_home" if (PACKAGE / "_home").is_dir() else PACKAGE.parents[1]
"""The folder with the `Snakefile`, `workflow`, `config` and `resources`, in any installation."""
RESOURCES = HOME / "resources"
SCRIPTS = HOME / "workflow/scripts"


def resolve(reference: str, data_dir: str | Path | None) -> str:
    """The path of a file named in the config.

    `data:us/x.csv` is a catalogued source, `bundled:x.csv` ships with pricenet,
    and anything else is the user's own path.
    """
    scheme, _, rest = reference.partition(":")
    folders = {"data": Path(data_dir or ""), "bundled": RESOURCES}
    return str(folders[scheme] / rest) if scheme in folders and rest else reference

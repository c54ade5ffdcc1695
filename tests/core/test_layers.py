"""The design's import rules, and the hash that rebuilds depend on."""

import ast
import subprocess
import sys

import pytest

from pricenet.codehash import imported_files
from pricenet.paths import HOME, PACKAGE

MODELS = {"dsge", "calvo", "welfare", "cascades", "formation", "evidence", "inference"}
OUTER = {"data", "plots", "report", "estimation", "analysis", "store", "jobs", "exhibits"}
OUTER |= {"observables", "engine", "import_shocks", "episodes"}


def imports_of(file):
    """Dotted names, found by Python's own parser."""
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{file}: the code hash does not follow relative imports"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("package", sorted(MODELS | {"economy"}))
def test_a_model_imports_no_other_and_nothing_that_touches_files(package):
    forbidden = (MODELS | OUTER | ({"economy"} if package == "inference" else set())) - {package}
    for file in (PACKAGE / package).rglob("*.py"):
        if "files" in file.relative_to(PACKAGE).with_suffix("").parts:
            continue  # a stage's readers, which stand outside its model
        for name in imports_of(file):
            top, *below = name.split(".")
            assert "files" not in below[:2], (file, name)
            assert top not in ("snakemake", "matplotlib"), (file, name)
            assert top != "pricenet" or below[0] not in forbidden, (file, name)


def test_the_code_hash_covers_every_module_that_is_imported():
    for file in [*PACKAGE.rglob("*.py"), *(HOME / "workflow/scripts").glob("*.py")]:
        covered = imported_files(file)
        for name in imports_of(file):
            top, *below = name.split(".")
            paths = [PACKAGE.joinpath(*below[:depth]) for depth in range(len(below), 0, -1)]
            options = [f for p in paths for f in (p / "__init__.py", p.with_suffix(".py"))]
            module = next(filter(lambda f: f.is_file(), options), None)
            assert top != "pricenet" or module is None or module in covered, (file, name)


def test_reading_the_config_loads_no_heavy_library():
    code = "import sys, pricenet.config.loading as c; c.load_study({}); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "pydantic" in loaded.split()
    assert not {"pandas", "scipy", "numba", "xarray", "matplotlib"} & set(loaded.split())

"""Everything public is documented, and the site that shows it builds with no warning."""

import dataclasses
import inspect
import re
import runpy
import subprocess
import sys
from functools import cached_property
from types import SimpleNamespace

import griffe
import pytest

from pricenet.config.study import Study
from pricenet.paths import HOME

api, config, equations = (
    SimpleNamespace(**runpy.run_path(str(HOME / f"docs/hooks/{name}.py")))
    for name in ("api_reference", "config_reference", "equations")
)
PUBLIC = {
    f"{module.__name__}.{name}": (module, name)
    for module in api.public_modules()
    for name in module.__all__
}


def faults(value, name):
    """What the docstrings of a function, or of a class and its members, leave out."""
    text, arguments = inspect.cleandoc(value.__doc__ or ""), []
    # A dataclass with no docstring is given its signature as one.
    if not text or text.startswith(f"{name.rpartition('.')[2]}("):
        yield f"{name} has no docstring"
    if inspect.isclass(value):
        for key, member in vars(value).items():
            if key.startswith("_"):
                continue
            if isinstance(member, property | cached_property):
                yield from [f"{name}.{key} has no docstring"] * (not member.__doc__)
            elif inspect.isroutine(member):
                yield from faults(getattr(value, key), f"{name}.{key}")
        if "__init__" in vars(value):
            arguments = list(inspect.signature(value).parameters)
            text += "\n" + (value.__init__.__doc__ or "")
        if dataclasses.is_dataclass(value):
            source = inspect.getsource(value)
            arguments = [x for x in arguments if not re.search(rf'\n +{x}: .*\n +"""', source)]
    else:
        arguments = [x for x in inspect.signature(value).parameters if x != "self"]
    for argument in arguments:
        if not re.search(rf"`{argument}[`(]|^ +\**{argument}: \S", text, re.MULTILINE):
            yield f"{name} does not mention `{argument}`"


@pytest.mark.parametrize("path", PUBLIC)
def test_a_public_name_documents_itself_and_its_arguments(path):
    module, name = PUBLIC[path]
    if callable(value := getattr(module, name)):
        assert not list(faults(value, path))
    else:
        package = griffe.load("pricenet", search_paths=[HOME / "src"])
        assert package[path.removeprefix("pricenet.")].docstring


def test_what_a_docstring_leaves_out_is_found():
    @dataclasses.dataclass
    class Bare:
        size: float

        def scaled(self, factor, by):
            """Times `factor`, sector by sector."""

    assert list(faults(Bare, "Bare")) == [
        "Bare has no docstring",
        "Bare.scaled does not mention `by`",
        "Bare does not mention `size`",
    ]


def test_every_config_key_has_a_description():
    keys = [(section, key) for section in config.places() for key in section.model_fields]
    assert not [f"{s.__name__}.{key}" for s, key in keys if not config.description(s, key)]


def test_the_config_reference_has_the_keys_that_pydantic_finds():
    schema = Study.model_json_schema()
    sections = [schema, *(x for x in schema["$defs"].values() if "properties" in x)]
    rows = re.findall(r"^\| `(\w+)` \|", config.reference(), re.MULTILINE)
    assert sorted(rows) == sorted(key for section in sections for key in section["properties"])


@pytest.mark.parametrize(
    "row",
    [
        "| `probability` | number, above 0, below 1 | `0.9` | The probability in each band",
        "| `start` | month | required |",
        "| `drop_sectors` | sector code, or a list of them | `null` |",
        "| `pricing` | `menu_cost` or `calvo` | `menu_cost` |",
        "| `sample` | [section](#",
        "| `{start: 1983-01, end: 2008-12}` |",
        "| `economies` | by name: [section](#economies) | `{}` |",
    ],
)
def test_the_config_reference_speaks_plainly(row):
    assert row in config.reference()


def test_an_unknown_command_in_an_equation_is_a_warning(caplog):
    page = SimpleNamespace(file=SimpleNamespace(src_uri="model.md"))
    written = r'<span class="arithmatex">\(\alhpa &lt; 1\)</span>'
    assert equations.on_page_content(written, page).startswith("<math")
    assert r"model.md: unknown command \alhpa" in caplog.text


def test_the_site_builds_with_no_warning_and_is_whole(tmp_path):
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", tmp_path]
    built = subprocess.run(command, cwd=HOME, capture_output=True, text=True)
    assert built.returncode == 0, built.stderr
    pages = {
        file.relative_to(tmp_path).with_suffix("").as_posix(): file.read_text(encoding="utf-8")
        for file in tmp_path.rglob("*.html")
    }
    assert {"index", "config"} <= pages.keys()
    assert "<math" in pages["models/dsge"]
    for module, name in PUBLIC.values():
        assert pages["reference/api"].count(f' id="{api.definition(module, name)}"') == 1, name
    for name, page in pages.items():
        assert "arithmatex" not in page, name
        assert not re.search(r'<(script|link|img)[^>]*(src|href)="(https?:)?//', page), name

"""Fill the API reference with every name in an `__all__` of the package."""

import inspect
import re
from importlib import import_module
from types import ModuleType

from mkdocs.structure.pages import Page

from pricenet.paths import PACKAGE


def public_modules() -> list[ModuleType]:
    """Those that have an `__all__`, by name."""
    names = [
        ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
        for file in PACKAGE.rglob("*.py")
        if re.search(r"^__all__\b", file.read_text(encoding="utf-8"), re.MULTILINE)
    ]
    return [import_module(name) for name in sorted(names)]


def definition(module: ModuleType, name: str) -> str:
    """Where a name is defined. Its public path will not do: a submodule may have that too."""
    value = getattr(module, name)
    return (
        f"{value.__module__}.{value.__name__}" if callable(value) else f"{module.__name__}.{name}"
    )


def reference() -> str:
    """A table of the modules, and then their names, for mkdocstrings to expand."""
    index, sections, shown = ["| Module | Holds |", "|---|---|"], [], {}
    for module in public_modules():
        title, text = f"`{module.__name__}`", inspect.getdoc(module) or ""
        summary = " ".join(text.partition("\n\n")[0].split())
        index.append(f"| [{title}](#{module.__name__.replace('.', '')}) | {summary} |")
        sections += [f"## {title}", text]
        for name in module.__all__:
            path, public = definition(module, name), f"{module.__name__}.{name}"
            if shown.setdefault(path, public) != public:
                sections.append(f"`{name}` is [`{shown[path]}`][{path}].")
            else:
                sections.append(f"::: {path}")
    return "\n\n".join(["\n".join(index), *sections])


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    return f"{markdown}\n\n{reference()}\n" if page.file.src_uri == "reference/api.md" else markdown

"""Fill the config reference with every key that can be reached from `Study`.

Each kind of section gets one table, under the shallowest key that holds it. Other keys link to it.
"""

import ast
import inspect
import re
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import yaml
from mkdocs.structure.pages import Page
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from pricenet.config.base import Month, Name, SectorCode
from pricenet.config.study import Study
from pricenet.step_syntax import Code, listed

Places = dict[type[BaseModel], list[str]]

_PLAIN = {bool: "true or false", int: "whole number", float: "number", str: "text", Any: "anything"}
_TEXTS = {"name": [Name], "month": [Month], "sector code": [SectorCode, Code]}
_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
_LONGEST_LIST = 8


def places() -> Places:
    """Each kind of section with the dotted keys that hold it, the shallowest first."""
    found: Places = {Study: [""]}
    waiting: list[type[BaseModel]] = [Study]
    while waiting:
        section = waiting.pop(0)
        for key, field in fields_of(section).items():
            for inner, suffix in _sections_in(field.annotation):
                if inner not in found:
                    waiting.append(inner)
                path = f"{found[section][0]}.{key}{suffix}".lstrip(".")
                found.setdefault(inner, []).append(path)
    return dict(sorted(found.items(), key=lambda item: item[1][0]))


def fields_of(section: type[BaseModel]) -> dict[str, FieldInfo]:
    """In the order of their declaration, but by name at the top, where that order is chance."""
    return dict(sorted(Study.model_fields.items())) if section is Study else section.model_fields


def description(section: type[BaseModel], key: str) -> str:
    """The docstring under a key, in the class that declares it. Empty if there is none."""
    owner = next(base for base in section.__mro__ if key in inspect.get_annotations(base))
    return _attribute_docstrings(owner.__module__).get((owner.__name__, key), "")


def in_words(kind: Any, known: Places, rules: Sequence[Any] = ()) -> str:
    """A type as a writer of YAML would say it, with the bounds among its `rules`."""
    origin, parts = get_origin(kind), get_args(kind)
    rules = [x for rule in rules for x in (rule.metadata if type(rule) is FieldInfo else [rule])]
    if origin is Annotated:
        return in_words(parts[0], known, [*rules, *parts[1:]])
    if origin in (Union, UnionType):
        return "; or ".join(in_words(part, known, rules) for part in parts if part is not NoneType)
    if origin is Literal:
        return _one_of([f"`{_as_yaml(part)}`" for part in parts])
    if origin in (list, tuple):
        alone = any(getattr(rule, "func", None) is listed for rule in rules)
        most = "".join(f" up to {x.max_length}" for x in rules if hasattr(x, "max_length"))
        item = in_words(parts[0], known) + " or `null`" * (NoneType in get_args(parts[0]))
        return f"{item}, or a list of them" if alone else f"list{most and ' of' + most}: {item}"
    if origin is dict:
        key = in_words(parts[0], known)
        return f"by {'key' if key == 'text' else key}: {in_words(parts[1], known)}"
    if kind in known:
        return f"[section](#{_anchor(known[kind][0])})"
    for words, aliases in _TEXTS.items():
        if any(get_args(alias)[1] in rules for alias in aliases):
            return words
    bounds = [
        f"{words} {getattr(rule, bound):,.10g}"
        for bound, words in _BOUNDS.items()
        for rule in rules
        if hasattr(rule, bound)
    ]
    return ", ".join([_PLAIN[kind], *bounds])


def default_of(field: FieldInfo) -> str:
    """As YAML. A section whose keys all have their own defaults is `{}`."""
    if field.is_required():
        return "required"
    value = field.get_default(call_default_factory=True)
    if isinstance(value, BaseModel):
        value = value.model_dump(exclude_unset=True)
    if isinstance(value, list) and len(value) > _LONGEST_LIST:
        return f"`[{_as_yaml(value[0])}, {_as_yaml(value[1])}, ..., {_as_yaml(value[-1])}]`"
    return f"`{_as_yaml(value)}`"


def reference() -> str:
    """A heading and a table for each kind of section."""
    known = places()
    lines = ["In a heading, `*` stands for a name of your own, and `[]` for each item of a list."]
    for section, (first, *others) in known.items():
        nested = "." in first.removesuffix(".*")
        lines += ["", f"{'###' if nested else '##'} `{first}`" if first else "## Top level", ""]
        if others:
            lines += [f"The same keys go under {_one_of([f'`{x}`' for x in others], 'and')}.", ""]
        lines += ["| Key | Value | Default | Meaning |", "|---|---|---|---|"]
        for key, field in fields_of(section).items():
            value = in_words(field.annotation, known, field.metadata)
            lines.append(
                f"| `{key}` | {value} | {default_of(field)} | {description(section, key)} |"
            )
    return "\n".join(lines)


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    mine = page.file.src_uri == "reference/config.md"
    return f"{markdown}\n\n{reference()}\n" if mine else markdown


def _sections_in(kind: Any, suffix: str = "") -> Iterator[tuple[type[BaseModel], str]]:
    origin = get_origin(kind)
    if origin is None and isinstance(kind, type) and issubclass(kind, BaseModel):
        yield kind, suffix
    for part in get_args(kind):
        yield from _sections_in(part, suffix + {dict: ".*", list: "[]"}.get(origin, ""))


@cache
def _attribute_docstrings(module: str) -> dict[tuple[str, str], str]:
    found = {}
    for node in ast.parse(inspect.getsource(sys.modules[module])).body:
        for pair in pairwise(node.body if isinstance(node, ast.ClassDef) else ()):
            match pair:
                case ast.AnnAssign(target=ast.Name(id=key)), ast.Expr(ast.Constant(str(text))):
                    found[node.name, key] = " ".join(text.split())
    return found


def _as_yaml(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    # Inside a list, a lone value gets no mark of the document's end.
    text = yaml.safe_dump([value], default_flow_style=True, sort_keys=False, width=sys.maxsize)
    return text.strip()[1:-1]


def _one_of(words: list[str], last: str = "or") -> str:
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _anchor(path: str) -> str:
    return re.sub(r"\W", "", path)

"""Config files as people type them.

Snakemake follows YAML 1.1, to which `1e-2` is text, `NO` is false, `2019_20` and `011` are
numbers, and the second of two equal keys replaces the first. So its files are read again here.
"""

import codecs
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from pricenet.errors import InputError

_TAG = "tag:yaml.org,2002:"
_DIGITS = r"(?:0|[1-9]\d*|[1-9]\d{0,2}(?:_\d{3})+)"
_EXPONENT = r"(?:[eE][-+]?\d+)"
# NO and ON are left as text, for Norway and Ontario. A setting that is true or false takes them.
_SCALARS = {
    "bool": "true|True|TRUE|false|False|FALSE|yes|Yes|YES|no|No|on|On|off|Off|OFF",
    "int": rf"[-+]?{_DIGITS}",
    "float": rf"[-+]?(?:(?:{_DIGITS}\.\d*|\.\d+){_EXPONENT}?|\d+{_EXPONENT}|\.(?:inf|Inf|INF))",
    "null": "~|null|Null|NULL|",
    "merge": "<<",
}

Places = dict[tuple[str, ...], str]


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers: dict[Any, Any] = {  # noqa: RUF012
        first: [(tag, pattern) for tag, pattern in resolvers if tag == f"{_TAG}timestamp"]
        for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }


for _kind, _pattern in _SCALARS.items():
    _Loader.add_implicit_resolver(_TAG + _kind, re.compile(rf"(?:{_pattern})\Z"), None)


def read_config(path: str | Path, places: Places | None = None) -> dict[str, Any]:
    """A YAML or JSON config, whose keys are all text. Notes in `places` where each key stands."""
    try:
        loader = _Loader(_text(Path(path)))
        root = loader.get_single_node()
        if not isinstance(root, yaml.MappingNode):
            raise InputError(
                f"{path}, line 1: a config needs at least one `key: value` at its top level, "
                "such as `results_dir: results`."
            )
        _check_keys(root, (), path, {} if places is None else places, set())
        # A heading whose entries are all commented out changes nothing, unlike `null`.
        root.value = [(key, value) for key, value in root.value if not _is_blank(value)]
        return loader.construct_document(root)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(f"{path}, line {line}: {error.problem}. {_cure(error)}") from None
    except InputError:
        raise
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"{path}: is not valid YAML: {error}") from None


def _text(path: Path) -> str:
    try:
        content = path.read_bytes()
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            raise InputError(f"{path}, line 1: the file is in UTF-16. Save it as UTF-8.")
        return content.decode("utf-8-sig")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    except UnicodeDecodeError as error:
        # Snakemake must read the file too, on every node of a cluster, and reads only UTF-8.
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}, line {line}: this line is not UTF-8, as happens when Windows saves an "
            "accent or a curly quote. Save the file as UTF-8."
        ) from None


def _cure(error: yaml.MarkedYAMLError) -> str:
    if r"'\t'" in str(error.problem):
        return "Indent with spaces, not tabs."
    if "double-quoted" in str(error.context):
        return "Close the quotes, and write a Windows path with / or in single quotes."
    return "Check the indentation and brackets here and above, and quote text that holds `: `."


def _is_blank(node: yaml.Node) -> bool:
    return node.tag == f"{_TAG}null" and not node.value


def _check_keys(
    node: yaml.Node, keys: tuple[str, ...], path: str | Path, places: Places, seen: set[int]
) -> None:
    if id(node) in seen:  # an alias
        return
    seen.add(id(node))
    if isinstance(node, yaml.SequenceNode):
        for number, item in enumerate(node.value):
            places[(*keys, str(number))] = f"{path}, line {item.start_mark.line + 1}"
            _check_keys(item, (*keys, str(number)), path, places, seen)
    if not isinstance(node, yaml.MappingNode):
        return
    lines: dict[str, int] = {}
    for key, value in node.value:
        name, line = str(key.value), key.start_mark.line + 1
        if isinstance(key, yaml.ScalarNode) and key.tag != f"{_TAG}merge":
            key.tag = f"{_TAG}str"
            if name in lines:
                raise InputError(
                    f"{path}, lines {lines[name]} and {line}: `{'.'.join([*keys, name])}` is given "
                    "twice, so the first would be lost. Join the two, or rename one."
                )
        lines[name] = line
        places[(*keys, name)] = f"{path}, line {line}"
        _check_keys(value, (*keys, name), path, places, seen)


def merged(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Later mappings are merged into earlier ones, key by key. Other values replace theirs."""
    result: dict[str, Any] = {}
    for layer in layers:
        for key, value in layer.items():
            if isinstance(value, Mapping):
                below = result.get(key)
                value = merged(below if isinstance(below, Mapping) else {}, value)
            result[key] = value
    return result


def as_meant(config: Any, misread: Any, meant: Any) -> Any:
    """`config` with what it took from the files, which Snakemake `misread`, as they `meant` it.

    A Snakefile may have changed the config since, and its changes are kept.
    """
    if config == misread:
        return meant
    if not all(isinstance(part, Mapping) for part in (config, misread, meant)):
        return config
    result = {key: value for key, value in config.items() if key not in misread}
    for key in config.keys() & misread.keys() & meant.keys():
        result[key] = as_meant(config[key], misread[key], meant[key])
    return {key: value for key, value in meant.items() if key not in misread} | {
        key: result[key] for key in config if key in result
    }

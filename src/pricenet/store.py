"""Results on disk: netCDF with units, a format version and provenance."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import xarray as xr

from pricenet import __version__
from pricenet.atomic import write_atomically
from pricenet.errors import DamagedFileError, InputError
from pricenet.labels import mark

__all__ = ["load", "load_tree", "save"]

FORMAT_VERSION = 1


def save(
    result: xr.Dataset | xr.DataTree,
    path: str | Path,
    *,
    config: Mapping[str, Any] | None = None,
    inputs: Iterable[str | Path] = (),
) -> None:
    """Write a result atomically, as netCDF with its provenance.

    Args:
        result: every one of its variables needs the attribute `units`.
        path: the file to write.
        config: the settings behind it, which are stored as JSON.
        inputs: the files behind it, whose SHA-256 hashes are stored.
    """
    groups = result.subtree if isinstance(result, xr.DataTree) else [result]
    for group in groups:
        if bare := [name for name, data in group.data_vars.items() if "units" not in data.attrs]:
            raise InputError(f"{path}: the variables {bare} have no `units` attribute.")
    stamped = mark(result)  # type: ignore[type-var]
    stamped.attrs.update(
        format_version=FORMAT_VERSION,
        pricenet_version=__version__,
        config=json.dumps(config or {}, sort_keys=True, default=str),
        input_hashes=json.dumps({str(file): _sha256(file) for file in inputs}),
    )
    # HDF5 can crash the process when the disk fills, so it only ever writes to memory.
    write_atomically(path, stamped.to_netcdf(engine="h5netcdf"))


def load(path: str | Path) -> xr.Dataset:
    """Read the result at `path` whole, refusing one from a later format.

    Of a posterior this gives the draws, by chain and draw. `load_tree` gives all its groups.
    """
    tree = load_tree(path)
    if "posterior" in tree.children and not tree.data_vars:
        return tree["posterior"].to_dataset().assign_attrs(tree.attrs)
    if tree.children and not tree.data_vars:
        raise InputError(f"{path}: has the groups {', '.join(tree.children)}. Use `load_tree`.")
    return tree.to_dataset()


def load_tree(path: str | Path) -> xr.DataTree:
    """Read the result at `path` with all its groups, as a posterior has."""
    if not Path(path).is_file():
        raise InputError(f"{path}: no such file.")
    try:
        # netCDF4 reads five times as fast. Writing to memory, it would lose the variables' order.
        # It gets the bytes, since it cannot open every path.
        content = Path(path).read_bytes()
        with xr.open_datatree(content, engine="netcdf4", decode_timedelta=False) as tree:
            _check_version(path, tree.attrs.get("format_version"))
            return tree.load()
    except InputError:
        raise
    except (OSError, ValueError, KeyError, RuntimeError) as error:
        raise DamagedFileError(
            f"{path}: is truncated, or is not a netCDF file ({error})."
        ) from error


def _check_version(path: str | Path, version: int | None) -> None:
    if version is None:
        raise InputError(f"{path}: has no format version, so pricenet did not write it.")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path}: is in format version {version}, and pricenet {__version__} reads up to "
            f"version {FORMAT_VERSION}. Upgrade pricenet to open it."
        )


def _sha256(path: str | Path) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()

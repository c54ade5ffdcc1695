import hashlib
import json
import sys
from pathlib import Path

import pytest
import xarray as xr

from pricenet import __version__, store
from pricenet.errors import DamagedFileError, InputError
from pricenet.labels import Marks, mark, marks_of, variable


@pytest.fixture
def result():
    dataset = xr.Dataset(
        {"cir": variable("sector", [1.0, 2], "months", "x")}, {"sector": ["011", "a"]}
    )
    return mark(dataset, Marks(simulated=("drivers",)), stand_ins=["frequencies"])


def test_a_result_keeps_its_values_marks_and_provenance(result, tmp_path):
    (tmp_path / "input.csv").write_bytes(b"abc")
    store.save(result, tmp_path / "r.nc", config={"a": 1}, inputs=[tmp_path / "input.csv"])
    loaded = store.load(tmp_path / "r.nc")
    xr.testing.assert_equal(loaded, result)
    assert marks_of(loaded) == Marks(("drivers",), ("frequencies",))
    assert (loaded.attrs["format_version"], loaded.attrs["pricenet_version"]) == (1, __version__)
    assert json.loads(loaded.attrs["config"]) == {"a": 1}
    hashes = json.loads(loaded.attrs["input_hashes"])
    assert list(hashes.values()) == [hashlib.sha256(b"abc").hexdigest()]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems forbid such names")
@pytest.mark.parametrize("folder", ["back\\slash", "caf\udce9", "a#mode=zarr"])
def test_a_result_opens_in_any_folder(result, tmp_path, folder):
    store.save(result, tmp_path / folder / "r.nc")
    xr.testing.assert_equal(store.load(tmp_path / folder / "r.nc"), result)


@pytest.mark.parametrize("share", [0, 0.001, 0.5, 0.999])
def test_a_truncated_result_is_called_damaged(result, tmp_path, share):
    store.save(result, file := tmp_path / "r.nc")
    file.write_bytes(file.read_bytes()[: int(share * file.stat().st_size)])
    with pytest.raises(DamagedFileError, match=r"r\.nc: is truncated"):
        store.load(file)


def test_a_variable_without_units_is_refused(result, tmp_path):
    with pytest.raises(InputError, match=r"bare.*units"):
        store.save(result.assign(bare=1), tmp_path / "r.nc")


@pytest.mark.parametrize(
    ("attrs", "message"), [({"format_version": 2}, "version 2.*Upgrade"), ({}, "no format version")]
)
def test_later_and_foreign_files_are_refused(result, tmp_path, attrs, message):
    result.assign_attrs(attrs).to_netcdf(tmp_path / "r.nc", engine="h5netcdf")
    with pytest.raises(InputError, match=message):
        store.load(tmp_path / "r.nc")


def test_a_posterior_loads_as_its_draws():
    draws = store.load(Path(__file__).parent / "format_1/posterior.nc")
    assert dict(draws["phi_pi"].sizes) == {"chain": 2, "draw": 20}
    assert draws.attrs["format_version"] == 1

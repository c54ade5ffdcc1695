import gzip
import json
import zipfile

import numpy as np
import openpyxl
import pandas as pd

from pricenet import limits
from pricenet.data.series import read_frame, read_series
from pricenet.data.tables import read_cells, read_table


def test_two_thousand_sectors_fit(write):
    assert limits.MAX_SECTORS >= 2000
    limits.check_grid(limits.MAX_SECTORS + 100, limits.MAX_SECTORS + 100, "inputs.csv")
    codes = [f"{code:04}" for code in range(2000)]
    rows = [[code, *[1 / 3000] * 2000] for code in codes[:20]]
    table = read_table(write([["sector", *codes], *rows]), ["sector"])
    np.testing.assert_array_equal(table.numbers(codes), np.full((20, 2000), 1 / 3000))


def test_ten_thousand_months_fit(write):
    months = pd.period_range("2000-01", periods=10_000, freq="M")
    series = read_series(write([["month", "x"], *([month, 1] for month in months.astype(str))]))
    assert series.index.equals(months)


def test_too_many_sectors_or_months_are_refused(refusal):
    limits.check_sectors(limits.MAX_SECTORS, "a.csv")
    limits.check_months(limits.MAX_MONTHS, "horizon")
    assert "a.csv: 5,001 sectors" in refusal(limits.check_sectors, 5001, "a.csv")
    assert "horizon: 60,001 months" in refusal(limits.check_months, 60_001, "horizon")


def test_a_huge_file_is_refused_unread(tmp_path, refusal):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(2 * limits.MAX_FILE_BYTES)  # sparse, so it takes no space
    assert "1,000 MB is more than the limit" in refusal(read_cells, tmp_path / "huge.csv")


def test_a_workbook_counts_at_its_unpacked_size(write, refusal, monkeypatch):
    path = write({"Data": [["a"]]})
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2_000_000))
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1_000_000)
    assert "unpacked: 2 MB is more than" in refusal(read_cells, path)


def test_a_small_file_cannot_ask_for_a_huge_grid(write, refusal):
    path = write("a," * 100_000 + "a\n" + "1,2\n" * 400)
    assert "300 rows of 100,001 columns are more than" in refusal(read_cells, path)


def test_a_stray_cell_far_down_a_sheet_takes_one_row(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD100000"] = "a", "stray"
    book.save(tmp_path / "stray.xlsx")
    assert read_cells(tmp_path / "stray.xlsx").text.shape == (2, 16_384)


def test_a_compressed_file_counts_at_its_unpacked_size(write, refusal, monkeypatch):
    path = write(gzip.compress(b"1,2\n" * 3_000_000))
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1_000_000)
    assert "unpacked so far: 4 MB is more than" in refusal(read_cells, path)


def test_json_is_limited_in_depth_and_in_values(write, refusal, monkeypatch):
    assert "nested too deeply" in refusal(read_series, write('{"a":' * 200_000))
    monkeypatch.setattr(limits, "MAX_CELLS", 1000)
    path = write(json.dumps({"extension": [[[]] * 30] * 30}))
    assert "values are more than the limit of 1,000" in refusal(read_series, path)


def sparse_dataset(dimensions, size):
    codes = {f"d{i}": list(map(str, range(size))) for i in range(dimensions)}
    codes["time"] = ["2020-01", "2020-02"]
    dataset = {"id": list(codes), "size": list(map(len, codes.values())), "value": {"1": 1.5}}
    return json.dumps(
        dataset | {"dimension": {d: {"category": {"index": c}} for d, c in codes.items()}}
    )


def test_a_sparse_dataset_costs_only_its_values(write, refusal):
    assert read_series(write(sparse_dataset(5, 1000))).tolist() == [1.5]
    assert "61 dimensions are more than" in refusal(read_series, write(sparse_dataset(60, 1)))


def test_a_long_table_cannot_ask_for_a_huge_frame(write, refusal):
    rows = [[code, f"{1000 + 4 * code}-01", 1] for code in range(1000)]
    path = write([["geo", "TIME_PERIOD", "OBS_VALUE"], *rows])
    assert "of 1,000 columns are more than the limit" in refusal(read_frame, path)

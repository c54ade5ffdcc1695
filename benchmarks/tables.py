"""The table reader beside pandas, and how its cost grows with ten times the cells."""

import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import downloads
from benchmarks.harness import Row, peak_gigabytes, seconds
from pricenet.data.formats import rfiles
from pricenet.data.pce import read_pce
from pricenet.data.series import read_frame
from pricenet.data.tables import read_table

# The usual sizes: BEA's detailed industries, and 32 observables since 1959.
SECTORS, MONTHS, SERIES = 405, 800, 32


def run(data_dir: Path | None) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        inputs = [_write_inputs(folder, round(SECTORS * scale**0.5)) for scale in (1, 10)]
        yield from _growth("input table, CSV", _read_inputs, *inputs)
        for suffix in (".csv", ".xlsx"):
            series = [_write_series(folder, MONTHS * scale, suffix) for scale in (1, 10)]
            yield from _growth(f"observables, {suffix[1:].upper()}", read_frame, *series)
        for layout, write in downloads.WRITERS.items():
            paths = [folder / f"{layout} {scale}" for scale in (1, 10)]
            for path, scale in zip(paths, (1, 10), strict=True):
                write(downloads.panel(SERIES * scale), path)
            yield from _growth(layout, _read_download, *paths)
        yield Row(
            f"read {SECTORS} sectors' inputs",
            seconds(partial(_read_inputs, inputs[0])),
            peer="pandas.read_csv, told the format",
            theirs=seconds(partial(pd.read_csv, inputs[0], float_precision="round_trip")),
        )
        largest = _write_inputs(folder, 2000)
        yield Row("read 2,000 sectors' inputs", seconds(partial(_read_inputs, largest), 1, False))
        yield Row("read 2,000 sectors' inputs", peak_gigabytes(_read_inputs, largest), "GB")
    if data_dir is not None:
        path = data_dir / "us/itable_2.4.4U_price_monthly.xlsx"
        yield Row(
            "read BEA's detailed monthly prices",
            seconds(partial(read_pce, path), 1, False),
            peer="pandas.read_excel",
            theirs=seconds(partial(pd.read_excel, path), 1, False),
        )


def _growth(what: str, read: Callable[[Path], object], usual: Path, large: Path) -> Iterator[Row]:
    for unit, cost in (("s", lambda call: seconds(call, 3)), ("MB", _allocated_megabytes)):
        small, big = (cost(partial(read, path)) for path in (usual, large))
        yield Row(f"{what}, usual size", small, unit, "ten times the cells", big, "about 10")


def _allocated_megabytes(call: Callable[[], object]) -> float:
    """The peak of what the call allocates, which leaves out the interpreter and its imports."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def _read_download(path: Path) -> pd.DataFrame:
    rfiles._load.cache_clear()
    return read_frame(path)


def _read_inputs(path: Path) -> np.ndarray:
    table = read_table(path, ["sector"])
    return table.numbers(table.keys("sector"))


def _write_inputs(folder: Path, sectors: int) -> Path:
    shares = np.random.default_rng(0).random((sectors, sectors)) / sectors
    path = folder / f"inputs{sectors}.csv"
    header = ",".join(["sector", *map(str, range(sectors))])
    table = np.column_stack([np.arange(sectors), shares])
    np.savetxt(path, table, "%.10g", ",", header=header, comments="")
    return path


def _write_series(folder: Path, months: int, suffix: str) -> Path:
    index = pd.period_range("1959-01", periods=months, freq="M", name="month").astype(str)
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(months, SERIES)), index)
    path = folder / f"series{months}{suffix}"
    frame = frame.add_prefix("series_")
    (frame.to_csv if suffix == ".csv" else frame.to_excel)(path)
    return path

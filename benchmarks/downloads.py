"""Files in the layouts that publishers serve, of a given size, for the readers' benchmark."""

import json
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import rdata

MONTHS = 300


def panel(series: int) -> pd.DataFrame:
    """(month, geo) made-up indexes."""
    months = pd.period_range("2000-01", periods=MONTHS, freq="M", name="time").astype(str)
    values = np.random.default_rng(0).uniform(90, 130, (MONTHS, series)).round(2)
    return pd.DataFrame(values, months).add_prefix("G").rename_axis(columns="geo")


def _long(frame: pd.DataFrame) -> pd.DataFrame:
    long = frame.unstack().reset_index().set_axis(["geo", "TIME_PERIOD", "OBS_VALUE"], axis=1)
    return long.astype({"geo": "string", "TIME_PERIOD": "string"})


def _tsv(frame: pd.DataFrame, path: Path) -> None:
    flagged = frame.add_prefix("M,").T.astype(str) + " p"
    flagged.to_csv(path, sep="\t", index_label="freq,geo\\TIME_PERIOD")


def _json_stat(frame: pd.DataFrame, path: Path) -> None:
    codes = {"time": list(frame.index), "geo": list(frame.columns)}
    dataset = {
        "id": list(codes),
        "size": frame.shape,
        "dimension": {name: {"category": {"index": index}} for name, index in codes.items()},
        "value": dict(enumerate(frame.to_numpy().ravel().tolist())),
    }
    path.write_text(json.dumps(dataset))


def _ons(frame: pd.DataFrame, path: Path) -> None:
    frame.to_csv(path, index_label="CDID")


WRITERS: dict[str, Callable[[pd.DataFrame, Path], object]] = {
    "SDMX-CSV": lambda frame, path: _long(frame).to_csv(path, index=False),
    "Eurostat TSV": _tsv,
    "JSON-stat": _json_stat,
    "ONS dataset": _ons,
    "R data": lambda frame, path: rdata.write_rda(path, {"prices": _long(frame)}),
}

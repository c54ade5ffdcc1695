from pathlib import Path

import pytest
import yaml

from pricenet.config.base import Sample
from pricenet.config.observables import Data
from pricenet.observables.build import read_observables, span_of
from pricenet.observables.sectors import read_sectors
from pricenet.paths import resolve

CASES = Path(__file__).parent / "cases"


@pytest.fixture
def prepared():
    """The observables of an estimation's entry, whose config has passed through a job's JSON."""

    def make(entry, data_dir=None, **changes):
        data = Data(**Data(**entry.get("data", {}) | changes).model_dump(mode="json"))
        files = {key: resolve(file, data_dir) for key, file in data.files().items()}
        span = span_of(Sample(**entry.get("sample", {"start": "1983-01", "end": "2008-12"})), data)
        return read_observables(data, files, read_sectors(files["sectors"], data.categories), span)

    return make


@pytest.fixture
def case(prepared, monkeypatch):
    """The observables of a folder of made-up data under `cases`."""

    def make(folder, name="mine", config="config.yaml", **changes):
        monkeypatch.chdir(CASES / folder)
        return prepared(yaml.safe_load(Path(config).read_text())["estimations"][name], **changes)

    return make

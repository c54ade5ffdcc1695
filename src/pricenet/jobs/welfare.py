"""What the welfare jobs share: their arguments, and calibrations kept from run to run."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from pricenet import store
from pricenet.atomic import write_atomically
from pricenet.codehash import code_hash
from pricenet.economy.economy import Economy
from pricenet.jobs import Job, logger
from pricenet.paths import PACKAGE
from pricenet.welfare.cache import CalibrationCache, dump, restore
from pricenet.welfare.files import read_deciles
from pricenet.welfare.model import MenuCostModel

_MOST_KEPT = 50_000  # eight for each sector of the largest economy, and some to spare


def welfare_inputs(run: Job) -> dict[str, Any]:
    """The keyword arguments of a job whose inputs are an economy and, perhaps, deciles."""
    economy, *deciles = run.inputs
    return {
        "economy": Economy.from_dataset(store.load(economy)),
        "inflation": run.settings["inflation"],
        "model": MenuCostModel(**run.settings["model"]),
        "deciles": read_deciles(deciles[0]) if deciles else None,
    }


@contextmanager
def welfare_arguments(run: Job, results: Path) -> Iterator[dict[str, Any]]:
    """The `welfare_inputs`, with a cache of calibrations.

    Snakemake deletes a job's outputs before it reruns, so calibrations are kept in undeclared
    files among the economy's `results`. A job reads all of them, and writes only its own.
    """
    folder = results / ".calibrations"
    code, cache = code_hash(PACKAGE / "welfare/cache.py"), CalibrationCache()
    for file in sorted(folder.glob("*.json")):
        with suppress(OSError):
            restore(cache, file.read_bytes(), code)
    try:
        yield welfare_inputs(run) | {"cache": cache}
    finally:
        logger.info("%d new calibrations, %d kept", cache.solved, len(cache) - cache.solved)
        if cache.solved:
            own = ".".join(Path(run.outputs[0]).relative_to(results).with_suffix("").parts)
            write_atomically(folder / f"{own}.json", dump(cache, code, _MOST_KEPT))

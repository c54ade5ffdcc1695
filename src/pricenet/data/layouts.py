"""The layouts in which publishers serve data. To add one, write a function and list it here."""

from collections.abc import Callable, Sequence
from pathlib import Path

from pricenet.data.formats import jsonstat, packing, sdmx
from pricenet.data.formats.cells import Cells, NoTableError, read_cells, sheet_names
from pricenet.data.formats.cubes import Cube, join_sheets
from pricenet.data.publishers import ecb, eurostat_downloads, fred, ons, world_bank
from pricenet.data.publishers.bea import nipa

Layout = Callable[[Cells], Cube | None]
"""Gives the cells as a cube, or None if they are laid out otherwise."""

DATASETS: tuple[Layout, ...] = (
    sdmx.sdmx_table,
    eurostat_downloads.bulk_table,
    eurostat_downloads.browser_sheet,
)
"""Layouts that hold any dataset, a flow table as well as series."""

SERIES: tuple[Layout, ...] = (
    *DATASETS,
    fred.database,
    ons.time_series,
    ecb.portal,
    ecb.warehouse,
    world_bank.pink_sheet,
    nipa.accounts_table,
)


def recognise(cells: Cells, layouts: Sequence[Layout]) -> Cube | None:
    """The cells in the first of the layouts that fits."""
    return next((cube for layout in layouts if (cube := layout(cells)) is not None), None)


def read_cube(path: str | Path, sheet: str | None = None) -> Cube | None:
    """A dataset in JSON-stat, SDMX-CSV, or Eurostat's TSV or workbook; None for any other file.

    Without `sheet`, a workbook's sheets are joined.
    """
    if jsonstat.is_json(packing.read_start(Path(path))):
        return jsonstat.read_jsonstat(Path(path))
    cubes = {}
    for name in [sheet] if sheet else sheet_names(path) or [""]:
        try:
            cube = recognise(read_cells(path, name or None), DATASETS)
        except NoTableError:
            continue
        if cube is not None:
            cubes[name] = cube
    return join_sheets(str(path), cubes) if cubes else None

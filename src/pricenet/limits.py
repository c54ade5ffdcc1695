"""Sizes beyond which an input is refused at once, before it can exhaust a machine.

Each is well above real use. This module imports nothing heavy, so config models can use it.
"""

from pricenet.errors import InputError

MAX_FILE_BYTES = 500_000_000
"""Any file, once unpacked. A dense table of 2,000 sectors takes 90 MB."""

MAX_CELLS = 30_000_000
"""Rows times columns of one table, or the values in a JSON or R file."""

MAX_ROWS = 2_000_000
"""Lines of one table, empty ones included."""

MAX_DIMENSIONS = 50
"""Of a dataset. The ECB's largest have about 20."""

MAX_SECTORS = 5_000
"""BEA's most detailed tables have 405 sectors, and WIOD's world table 2,464."""

MAX_MONTHS = 60_000
"""The span of a series, a horizon or a simulated sample."""


def check_sectors(count: int, where: object) -> None:
    """Refuse more than `MAX_SECTORS`. `where` is the file or config key to blame."""
    if count > MAX_SECTORS:
        raise InputError(
            f"{where}: {count:,} sectors are more than the limit of {MAX_SECTORS:,}. "
            "Merge some of them."
        )


def check_months(count: int, where: object) -> None:
    """Refuse more than `MAX_MONTHS`. `where` is the file or config key to blame."""
    if count > MAX_MONTHS:
        raise InputError(
            f"{where}: {count:,} months are more than the limit of {MAX_MONTHS:,}. "
            "Use a shorter span."
        )


def check_bytes(size: int, where: object) -> None:
    """Refuse more than `MAX_FILE_BYTES`."""
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{where}: {size / 1e6:,.0f} MB is more than the limit of "
            f"{MAX_FILE_BYTES / 1e6:,.0f} MB. Keep only the rows and columns that you need."
        )


def check_values(count: int, where: object) -> None:
    """Refuse more than `MAX_CELLS` values, however they are nested."""
    if count > MAX_CELLS:
        raise InputError(
            f"{where}: {count:,} values are more than the limit of {MAX_CELLS:,}. "
            "Keep only the part that you need."
        )


def check_dimensions(count: int, where: object) -> None:
    """Refuse more than `MAX_DIMENSIONS`."""
    if count > MAX_DIMENSIONS:
        raise InputError(
            f"{where}: {count:,} dimensions are more than the limit of {MAX_DIMENSIONS}. "
            "Keep only those that tell the observations apart."
        )


def check_grid(rows: int, columns: int, where: object) -> None:
    """Refuse more than `MAX_ROWS` or `MAX_CELLS`."""
    if rows > MAX_ROWS or rows * columns > MAX_CELLS:
        raise InputError(
            f"{where}: {rows:,} rows of {columns:,} columns are more than the limit of "
            f"{MAX_ROWS:,} rows or {MAX_CELLS:,} cells. "
            "Keep only the rows and columns that you need."
        )

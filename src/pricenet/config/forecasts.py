"""Config of conditional forecasts, track records and updates."""

from pydantic import Field

from pricenet.config.base import Month, Sample, Section
from pricenet.config.estimation import Estimation
from pricenet.config.observables import Column

_LEAST_MONTHS = 60


class Conditions(Section):
    """The paths that some series must follow, and the shocks that make them."""

    paths: dict[str, list[float | None]] = Field(min_length=1)
    """Values by series, one a month from the sample's end, with null for a free month. `rate`,
    `inflation[GOE]` and the like are in percent a year, and `price[GOE]` in percent above the
    sample's last month."""
    shocks: list[str] | None = Field(default=None, min_length=1)
    """Shocks such as `mu` or `supply[GOE]`, or their groups; by default all."""


class Survey(Section):
    """The Survey of Professional Forecasters."""

    file: str
    """The Philadelphia Fed's file of medians for one measure of inflation."""
    prices: Column | None = None
    """The monthly price index that it forecasts; by default it is scored on the model's."""


class Evaluation(Section):
    """Forecasts from every month's origin, with the model refitted once a year."""

    start: Month | None = None
    """The first origin and refit; by default the first December after 60% of the sample."""
    end: Month | None = None
    """The last origin; by default a year before the sample ends."""
    surge: Sample | None = Sample(start="2021-01", end="2023-12")
    """Months whose forecasts are also scored apart."""
    constant: float = 2.0
    """The constant forecast to compare with, in percent a year."""
    survey: Survey | None = None
    """Professional forecasts to compare with."""

    def origins(self, sample: Sample) -> list[str]:
        """Every origin, in order. Each twelfth is a refit."""
        begins, ends = _count(sample.start), _count(sample.end)
        usual = max(begins + _LEAST_MONTHS - 1, begins + (ends - begins) * 3 // 5) // 12 * 12 + 11
        first = _count(self.start) if self.start else usual
        last = _count(self.end) if self.end else ends - 12
        if not begins + _LEAST_MONTHS - 1 <= first <= min(last, ends - 12) or last >= ends:
            raise ValueError(
                f"evaluation: the origins {_month(first)} to {_month(last)} do not fit the sample, "
                f"{sample.start} to {sample.end}. The first needs {_LEAST_MONTHS} months up to it "
                "and 12 after it, and the last needs one after it"
            )
        return [_month(count) for count in range(first, last + 1)]


class Update(Section):
    """Newer data for a stored posterior."""

    end: Month | None = None
    """The last month to read; by default the last with any sector's price."""
    since: Month | None = None
    """Show the change since this month; by default, since the estimation's own data."""
    files: dict[str, str] = Field(default_factory=dict)
    """Newer copies of the estimation's files, by key, such as `prices` or `rate`."""

    def check(self, estimation: Estimation) -> None:
        known, last = estimation.data.files(), estimation.sample.end
        if unknown := [key for key in self.files if key not in known]:
            raise ValueError(f"update.files: {unknown[0]!r} is none of {', '.join(known)}")
        if not last <= (self.since or last) <= (self.end or self.since or last):
            raise ValueError(
                f"update: the sample's end, {last}, `since` and `end` must be in order"
            )


def _count(month: str) -> int:
    return 12 * int(month[:4]) + int(month[5:]) - 1


def _month(count: int) -> str:
    return f"{count // 12:04}-{count % 12 + 1:02}"

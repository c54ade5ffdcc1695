"""Units, and the marks that follow simulated data and stand-ins into every result."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import xarray as xr
from numpy.typing import ArrayLike

__all__ = ["Marks", "mark", "marks_of", "variable"]

Labelled = TypeVar("Labelled", xr.Dataset, xr.DataArray, xr.DataTree)


@dataclass(frozen=True)
class Marks:
    """Short phrases, each naming an input that was simulated or is a stand-in.

    Attributes:
        simulated: the inputs that were drawn from a model, or made up.
        stand_ins: the inputs that take the place of data that are not available.
    """

    simulated: tuple[str, ...] = ()
    stand_ins: tuple[str, ...] = ()

    def __or__(self, other: "Marks") -> "Marks":
        return Marks(
            tuple(dict.fromkeys((*self.simulated, *other.simulated))),
            tuple(dict.fromkeys((*self.stand_ins, *other.stand_ins))),
        )

    def __bool__(self) -> bool:
        return bool(self.simulated or self.stand_ins)

    def __str__(self) -> str:
        kinds = {"Simulated": self.simulated, "Stand-ins": self.stand_ins}
        return " ".join(f"{kind}: {'; '.join(what)}." for kind, what in kinds.items() if what)


def variable(
    dims: str | Sequence[str], values: ArrayLike, units: str, description: str
) -> xr.Variable:
    """An entry of a result, with the units that `pricenet.store.save` requires.

    Args:
        dims: its dimensions' names. `()` makes a scalar.
        values: an array with those dimensions.
        units: such as "logs per month".
        description: a few words, kept as the attribute `long_name`.
    """
    return xr.Variable(dims, values, {"units": units, "long_name": description})


def marks_of(*sources: Any) -> Marks:
    """The combined marks of `sources`: results, `Marks`, and objects with a `marks` attribute."""
    combined = Marks()
    for source in sources:
        if isinstance(source, xr.Dataset | xr.DataArray | xr.DataTree):
            combined |= Marks(
                tuple(source.attrs.get("simulated", "").splitlines()),
                tuple(source.attrs.get("stand_ins", "").splitlines()),
            )
        else:
            combined |= source if isinstance(source, Marks) else source.marks
    return combined


def mark(
    result: Labelled,
    *sources: Any,
    simulated: Iterable[str] = (),
    stand_ins: Iterable[str] = (),
) -> Labelled:
    """A shallow copy of `result` that also carries its sources' marks, and any new ones.

    Args:
        result: an xarray result.
        *sources: what it was made from, as for `marks_of`.
        simulated: a phrase for each further input that was simulated.
        stand_ins: a phrase for each further stand-in.
    """
    marks = marks_of(result, *sources, Marks(tuple(simulated), tuple(stand_ins)))
    marked = result.copy(deep=False)
    marked.attrs = {
        **result.attrs,
        "simulated": "\n".join(marks.simulated),
        "stand_ins": "\n".join(marks.stand_ins),
    }
    return marked

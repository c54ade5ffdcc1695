"""Figures as the bytes of their files."""

import io
import multiprocessing
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure


class Drawing(NamedTuple):
    name: str
    figure: Figure
    dpi: int
    kinds: tuple[str, ...]


# In a worker. Figures cannot always be pickled, so it inherits them.
_inherited: list[Drawing] = []


def render(drawings: Sequence[Drawing], processes: int = 1) -> dict[str, bytes]:
    """Each file's content by its name. Only on Linux are several `processes` used."""
    if min(processes, len(drawings)) > 1 and sys.platform == "linux":
        fork = multiprocessing.get_context("fork")
        busiest_first = sorted(drawings, key=lambda drawing: -len(drawing.figure.axes))
        with ProcessPoolExecutor(processes, fork, _inherited.extend, (busiest_first,)) as workers:
            rendered = list(workers.map(_render_inherited, range(len(drawings))))
    else:
        rendered = [_render(*drawing) for drawing in drawings]
    return {name: content for files in rendered for name, content in files.items()}


def _render_inherited(number: int) -> dict[str, bytes]:
    return _render(*_inherited[number])


def _render(name: str, figure: Figure, dpi: int, kinds: tuple[str, ...]) -> dict[str, bytes]:
    figure.set_dpi(dpi)
    FigureCanvasAgg(figure)  # so that the layout and the PNG measure each text once
    # While a figure has a layout engine, even an idle one, each save draws it twice.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine(None)
    files = {}
    for kind in kinds:
        buffer = io.BytesIO()
        undated = {"CreationDate": None} if kind == "pdf" else {}
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=undated)
        files[f"{name}.{kind}"] = buffer.getvalue()
    return files

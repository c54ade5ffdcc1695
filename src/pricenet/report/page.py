"""One self-contained HTML page, from folders of exhibits."""

import base64
import io
import json
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
from markupsafe import Markup, escape
from PIL import Image

from pricenet import __version__
from pricenet.atomic import write_atomically
from pricenet.exhibits import INDEX
from pricenet.report.scorecard import scorecard
from pricenet.report.verdicts import VERDICTS, gather


@dataclass(frozen=True)
class Section:
    """A part of the report. `subject` is what its reader chooses between."""

    title: str
    about: str
    subject: str = "economy"


SECTIONS = {
    "calvo": Section(
        "Inflation and GDP in a network",
        "How long a shock lasts when prices are sticky and firms buy from each other, after "
        "Afrouzi and Bhattarai (2024).",
    ),
    "welfare": Section(
        "The welfare cost of inflation",
        "Menu costs calibrated sector by sector, after Afrouzi, Bhattarai and Wu (2026).",
    ),
    "cascades": Section(
        "Pricing cascades",
        "Large shocks, when one firm's new price pushes its customers to reprice, after Ghassibe "
        "and Nakov (2025).",
    ),
    "episodes": Section(
        "Inflation episodes",
        "The cascades model driven by a period's series, and each driver's share of inflation.",
        "episode",
    ),
    "formation": Section(
        "Firms that choose their suppliers",
        "A network that thickens in booms and changes what money does, after Ghassibe (2024).",
    ),
    "projections": Section(
        "Evidence on networks",
        "Local projections of input use on productivity and monetary shocks.",
        "panel",
    ),
    "estimation": Section(
        "The estimated DSGE",
        "A multi-sector model estimated on sectoral prices and quantities, after Carvalho and Lee "
        "(2011): whether the sampler converged, and what the posterior says.",
        "estimation",
    ),
    "evidence": Section(
        "How fast sectoral prices respond",
        "A factor model on real and simulated data, and the ingredients behind its pattern.",
        "sample",
    ),
    "economies": Section("The economies", "Who buys from whom, and what the builders left out."),
    "scorecard": Section(
        "Replication scorecard",
        "The five papers' numbers beside ours, judged by one rule, headline claims first.",
    ),
}
_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?%?|[-+]?inf|")


def write_report(
    page: str | Path,
    scorecard_folder: str | Path,
    published: Iterable[str | Path],
    exhibits: Iterable[str | Path],
    also_built: Iterable[str | Path] = (),
    first: Sequence[str] = (),
) -> None:
    """Write the scorecard and the page.

    The folders in `also_built` are shown but never scored: an earlier config may have left them.
    """
    indexes = read_indexes(exhibits)
    tables = {Path(file).stem: file for file in published}
    scorecard(tables, gather(indexes)).write(scorecard_folder)
    indexes += read_indexes([*also_built, scorecard_folder])
    write_atomically(Path(page), render(indexes, Path(page).parent, first))


def read_indexes(folders: Iterable[str | Path]) -> list[dict[str, Any]]:
    """Each folder's index, with the folder under the key `folder`."""
    return [
        json.loads((Path(folder) / INDEX).read_text(encoding="utf-8")) | {"folder": Path(folder)}
        for folder in folders
    ]


def render(indexes: Sequence[dict[str, Any]], location: Path, first: Sequence[str] = ()) -> str:
    """The page, to be stored in the folder `location`. Subjects in `first` are offered first."""
    rank = {name: place for place, name in reversed(list(enumerate(first)))}
    items = [
        item | {"section": index["section"], "subject": index["subject"], "folder": index["folder"]}
        for index in indexes
        for item in index["items"]
    ]

    def choices(key: str, among: Iterable[dict[str, Any]]) -> list[str]:
        names = dict.fromkeys(item[key] for item in among if item[key])
        return sorted(names, key=lambda name: rank.get(name, len(rank)))

    unlisted = {key: Section(key, "") for key in choices("section", items) if key not in SECTIONS}
    sections = [
        {"key": key, **vars(section), "entries": entries, "subjects": choices("subject", entries)}
        for key, section in (SECTIONS | unlisted).items()
        if (entries := [item for item in items if item["section"] == key])
    ]
    by_economy = [e for s in sections if s["subject"] == "economy" for e in s["entries"]]
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("pricenet.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.tests["numeric"] = lambda cell: bool(_NUMBER.fullmatch(cell))
    environment.filters["code"] = _with_code
    return environment.get_template("page.html").render(
        version=__version__,
        sections=sections,
        economies=choices("subject", by_economy),
        counterfactuals=choices("counterfactual", by_economy),
        verdicts=VERDICTS,
        image=_image,
        link=lambda item, kind: quote(
            Path(os.path.relpath(item["folder"] / f"{item['name']}.{kind}", location)).as_posix()
        ),
    )


def _with_code(text: str) -> Markup:
    """Escaped text, with whatever stands between backticks set as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _image(item: dict[str, Any]) -> dict[str, Any]:
    """A figure's attributes. A palette makes it a third of the size, and charts lose nothing."""
    with Image.open(item["folder"] / f"{item['name']}.png") as image:
        buffer = io.BytesIO()
        image.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE).save(buffer, "png")
        source = "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()
        return {"src": source, "width": image.width, "height": image.height}

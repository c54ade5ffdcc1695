"""One self-contained HTML page, from folders of exhibits."""

import base64
import io
import itertools
import json
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
from markupsafe import Markup, escape
from PIL import Image

from pricenet import __version__
from pricenet.atomic import write_atomically
from pricenet.exhibits import INDEX
from pricenet.report.answers import Item, first_screen
from pricenet.report.scorecard import scorecard
from pricenet.report.sections import SECTIONS, Section
from pricenet.report.verdicts import VERDICTS, gather

_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?%?|[-+]?inf|")


def write_report(
    page: str | Path,
    scorecard_folder: str | Path,
    published: Iterable[str | Path],
    exhibits: Iterable[str | Path],
    also_built: Iterable[str | Path] = (),
    first: Sequence[str] = (),
    titles: Mapping[str, str] | None = None,
) -> None:
    """Write the scorecard and the page.

    The folders in `also_built` are shown but never scored: an earlier config may have left them.
    """
    indexes = read_indexes(exhibits)
    tables = {Path(file).stem: file for file in published}
    scorecard(tables, scores := gather(indexes)).write(scorecard_folder)
    indexes += read_indexes([*also_built, *[scorecard_folder] * bool(scores)])
    write_atomically(Path(page), render(indexes, Path(page).parent, first, titles))


def read_indexes(folders: Iterable[str | Path]) -> list[dict[str, Any]]:
    """Each folder's index, with the folder under the key `folder`."""
    return [
        json.loads((Path(folder) / INDEX).read_text(encoding="utf-8")) | {"folder": Path(folder)}
        for folder in folders
    ]


def render(
    indexes: Sequence[dict[str, Any]],
    location: Path,
    first: Sequence[str] = (),
    titles: Mapping[str, str] | None = None,
) -> str:
    """The page, to be stored in the folder `location`.

    Subjects in `first` are offered first, and those in `titles` are called by them.
    """
    rank = {name: place for place, name in reversed(list(enumerate(first)))}
    items = [
        item | {"section": index["section"], "subject": index["subject"], "folder": index["folder"]}
        for index in indexes
        for item in index["items"]
    ]
    for number, item in enumerate(items):
        item["id"] = f"item-{number}"
    answers = first_screen(items, rank)
    items = [item for item in items if item["kind"] not in ("answer", "trust")]
    warned = [item for item in items if item["kind"] == "warning"]

    def choices(key: str, among: Iterable[Item]) -> list[str]:
        names = dict.fromkeys(item[key] for item in among if item[key])
        return sorted(names, key=lambda name: rank.get(name, len(rank)))

    unlisted = {key: Section(key, "") for key in choices("section", items) if key not in SECTIONS}
    sections = [
        vars(section)
        | {
            "key": "-".join(key.split()),
            "entries": entries,
            "subjects": choices("subject", entries),
        }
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
        answers=answers,
        sections=sections,
        warned={item["subject"] or item["section"]: item for item in reversed(warned)},
        marks=_listed_marks(items),
        titles=titles or {},
        economies=choices("subject", by_economy),
        counterfactuals=choices("counterfactual", by_economy),
        verdicts=VERDICTS,
        image=_image,
        link=lambda item, kind: quote(
            Path(os.path.relpath(item["folder"] / f"{item['name']}.{kind}", location)).as_posix()
        ),
    )


def _listed_marks(items: Iterable[Item]) -> dict[str, dict[str, int]]:
    """Every stand-in and every simulated input once, numbered through."""
    listed: dict[str, dict[str, int]] = {"stand_ins": {}, "simulated": {}}
    numbers = itertools.count(1)
    for kind, known in listed.items():
        phrases = dict.fromkeys(phrase for item in items for phrase in item.get(kind, ()))
        known.update(zip(phrases, numbers, strict=False))
    return listed


def _with_code(text: str) -> Markup:
    """Escaped text, with whatever stands between backticks set as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _image(item: Item) -> dict[str, Any]:
    """A figure's attributes. A palette makes it a third of the size, and charts lose nothing."""
    with Image.open(item["folder"] / f"{item['name']}.png") as image:
        buffer = io.BytesIO()
        small = image.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
        # The background would otherwise be the mean of all that is nearly white.
        small.putpalette([255 if level > 251 else level for level in small.getpalette() or ()])
        small.save(buffer, "png")
        source = "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()
        return {"src": source, "width": image.width, "height": image.height}

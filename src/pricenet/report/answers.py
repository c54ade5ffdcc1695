"""Which results answer the questions on the report's first screen."""

from collections.abc import Mapping, Sequence
from typing import Any

from pricenet.report.sections import QUESTIONS

Item = dict[str, Any]

_MOST_ANSWERS = 4


def first_screen(items: Sequence[Item], rank: Mapping[str, int]) -> list[Item]:
    """One answer a question, with its `title`, its mark of `trust` and the item that `checks` it.

    Real data come before simulated, then subjects by their `rank`, then results with no warning.
    """
    answers = []
    for question, title in QUESTIONS.items():
        offered = [
            item | {"title": title} | _trust(item, items)
            for item in items
            if item["kind"] == "answer" and item["question"] == question
        ]
        offered.sort(
            key=lambda x: (bool(x["simulated"]), rank.get(x["subject"], len(rank)), x["warned"])
        )
        answers += offered[:1]
    # A scenario that the config asks for leads, unless the general questions fill the screen.
    return sorted(answers[:_MOST_ANSWERS], key=lambda answer: answer["question"] != "imports")


def _trust(answer: Item, items: Sequence[Item]) -> Item:
    """A warning about the same results takes the place of any other mark."""
    related = [x for x in items if all(x[key] == answer[key] for key in ("section", "subject"))]
    if warnings := [x for x in related if x["kind"] == "warning"]:
        return {"trust": "Read the warning first", "checks": warnings[0], "warned": True}
    marks = [x for x in related if x["kind"] == "trust" and x["question"] == answer["question"]]
    mark = min(marks, key=lambda x: x["folder"] == answer["folder"])
    named = [x for x in related if (x["folder"], x.get("name")) == (mark["folder"], mark["checks"])]
    return {"trust": mark["text"], "checks": named[-1], "warned": False}

"""The one rule by which our values are judged against published ones."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

REPRODUCED = "reproduced"
FITTED_AGREES = "agrees on a fitted input"
FITTED_DIFFERS = "differs on a fitted input"
EXPLAINED = "differs, cause established"
UNEXPLAINED = "differs, cause not established"
NEEDS_DATA = "needs data that we lack"
NOT_BUILT = "not built in this study"
NOT_COUNTED = "not counted"
COUNTED = (REPRODUCED, FITTED_AGREES, FITTED_DIFFERS, EXPLAINED, UNEXPLAINED, NEEDS_DATA, NOT_BUILT)
VERDICTS = (*COUNTED, NOT_COUNTED)

TOLERANCES = {"level": 0.05, "exact": 0.01, "persistence": 0.05, "correlation": 0.05}
"""By kind of quantity, in the units of `distance`."""

RULE = (
    "A value agrees if it is within 5% of the published one, or within 1% where the paper prints "
    "every input. A persistence must give a half-life within 5%, and a correlation must be within "
    "0.05. A value within the paper's rounding, or within one jackknife standard error, agrees "
    "too. A cause is established only if a computed variant closes at least half of the gap. "
    "Inputs, duplicates and numbers derived from other rows are not counted."
)

_ABSURD_FACTOR = 10
_NOT_ESTABLISHED = "The cause is not established."


@dataclass
class Score:
    """Our value for one published number, with what `Exhibits` was told about it."""

    value: float
    error: float = 0.0
    fitted: str = ""
    variants: dict[str, float] = field(default_factory=dict)


def gather(indexes: Iterable[Mapping[str, Any]]) -> dict[str, Score]:
    """The scores in these exhibits' indexes. A variant may come from another folder."""
    indexes = list(indexes)
    scores = {
        key: Score(value, **index.get("score_notes", {}).get(key, {}))
        for index in indexes
        for key, value in index["scores"].items()
    }
    for index in indexes:
        for key, variants in index.get("variants", {}).items():
            if key in scores:
                scores[key].variants |= variants
    return scores


def distance(kind: str, value: float, published: float) -> float:
    """How far a value is from the published one, on the scale that suits its kind."""
    if not math.isfinite(value):
        return math.inf
    if kind == "correlation":
        return abs(value - published)
    if kind == "persistence":
        if not 0 < value < 1:
            return math.inf
        return abs(math.log(published) / math.log(value) - 1)  # the ratio of half-lives
    return abs(value / published - 1) if published else math.inf


def judge(kind: str, printed: str, score: Score) -> tuple[str, str]:
    """The verdict and its reason. `printed` is the published value, with the paper's digits."""
    agreement = _agreement(kind, printed, score)
    if score.fitted:
        why = agreement or _cause(kind, float(printed), score) or _NOT_ESTABLISHED
        return FITTED_AGREES if agreement else FITTED_DIFFERS, f"{why} Fitted: {score.fitted}."
    if agreement:
        return REPRODUCED, agreement
    cause = _cause(kind, float(printed), score)
    return (EXPLAINED, cause) if cause else (UNEXPLAINED, _NOT_ESTABLISHED)


def _agreement(kind: str, printed: str, score: Score) -> str:
    """The ground on which the values agree, if there is one."""
    published, tolerance = float(printed), TOLERANCES[kind]
    gap = round(abs(score.value - published), 12)
    if round(distance(kind, score.value, published), 12) <= tolerance:
        if kind == "correlation":
            return f"Within {tolerance:g}."
        return (
            f"{'Its half-life is within' if kind == 'persistence' else 'Within'} {tolerance:.0%}."
        )
    if gap <= 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent):
        return "Within the paper's rounding."
    if gap <= score.error < math.inf:
        return f"Within one standard error, {score.error:.2g}."
    return ""


def _cause(kind: str, published: float, score: Score) -> str:
    """The variant that comes closest, if it closes at least half of the gap."""
    if not score.variants or _absurd(kind, score.value, published):
        return ""
    gaps = {text: distance(kind, value, published) for text, value in score.variants.items()}
    best = min(gaps, key=lambda text: gaps[text])
    closed = 1 - gaps[best] / distance(kind, score.value, published)
    if not closed >= 0.5:
        return ""
    return f"With {best}, ours is {score.variants[best]:.4g}, which closes {closed:.0%} of the gap."


def _absurd(kind: str, value: float, published: float) -> bool:
    """Any sane variant closes most of the gap from such a value, and so explains nothing."""
    if kind == "correlation":
        return not -1 <= value <= 1
    if kind == "persistence":
        return not 0 < value < 1
    return not (published and 1 / _ABSURD_FACTOR <= value / published <= _ABSURD_FACTOR)

import json
import math

import pandas as pd
import pytest

from pricenet.errors import InputError
from pricenet.exhibits import Exhibits
from pricenet.paths import RESOURCES
from pricenet.report import scorecard, verdicts
from pricenet.report.page import read_indexes, write_report
from pricenet.report.verdicts import Score, judge

PUBLISHED = {paper: RESOURCES / f"published/{paper}.csv" for paper in scorecard.PAPERS}
HEADER = "id,where,quantity,published,kind,role,headline,needs,note\n"


@pytest.mark.parametrize(
    ("kind", "printed", "ours", "agrees"),
    [
        ("level", "10.0", 10.5, True),
        ("level", "10.0", 10.6, False),
        ("level", "0.02", 0.024, True),  # its rounding
        ("level", "0.020", 0.024, False),
        ("level", "0", 0.0, True),
        ("level", "0", 1.0, False),
        ("level", "1", math.nan, False),
        ("exact", "10.00", 10.2, False),
        ("persistence", "0.997", 0.95, False),  # half-lives of 231 and 14 months
        ("persistence", "0.997", 0.9971, True),
        ("persistence", "0.997", 1.001, False),
        ("persistence", "0.500", 0.515, True),
        ("correlation", "0.010", -0.03, True),
        ("correlation", "0.900", 0.84, False),
    ],
)
def test_the_tolerance_follows_from_the_kind(kind, printed, ours, agrees):
    expected = verdicts.REPRODUCED if agrees else verdicts.UNEXPLAINED
    assert judge(kind, printed, Score(ours))[0] == expected


@pytest.mark.parametrize(("error", "agrees"), [(2.1, True), (1.9, False), (math.inf, False)])
def test_a_standard_error_widens_the_tolerance(error, agrees):
    assert (judge("level", "10.0", Score(12, error))[0] == verdicts.REPRODUCED) == agrees


def test_a_fitted_result_is_never_reproduced():
    verdict, why = judge("level", "10.0", Score(10, fitted="the rates, to Table 1"))
    assert verdict == verdicts.FITTED_AGREES and "the rates, to Table 1" in why
    assert judge("level", "10.0", Score(20, fitted="rates"))[0] == verdicts.FITTED_DIFFERS


@pytest.mark.parametrize(
    ("variant", "established"), [(15, True), (15.1, False), (4, False), (math.nan, False)]
)
def test_a_cause_must_close_half_of_the_gap(variant, established):
    verdict, why = judge("level", "10.0", Score(20, variants={"other data": variant, "x": 30}))
    assert verdict == (verdicts.EXPLAINED if established else verdicts.UNEXPLAINED)
    assert ("other data" in why) == established


@pytest.mark.parametrize("kind", verdicts.TOLERANCES)
@pytest.mark.parametrize("absurd", [-1e9, 1e9, math.inf, math.nan])
def test_an_absurd_value_gets_no_established_reason(kind, absurd):
    score = Score(absurd, variants={"the paper's own data": 0.5})
    assert judge(kind, "0.50", score) == (verdicts.UNEXPLAINED, "The cause is not established.")


def test_only_results_count_and_each_once(tmp_path):
    (tmp_path / "paper.csv").write_text(
        HEADER + "a,T,q,1.0,level,result,,,At a local mode.\nb,T,q,1.0,level,input,,,\n"
        "c,T,q,1.0,level,derived,,,\nd,T,q,1.0,level,duplicate,,,\n"
        "e,T,q,1.0,level,result,,A firm panel,\nf,T,q,1.0,level,result,,,\n"
    )
    table = scorecard.compare(tmp_path / "paper.csv", dict.fromkeys("abcd", Score(1)))
    total = scorecard.counts({"ghassibe": table}).loc["All"]
    expected = {verdicts.REPRODUCED: 1, verdicts.NEEDS_DATA: 1, verdicts.NOT_BUILT: 1, "results": 3}
    assert total[total > 0].to_dict() == expected
    assert table.at["a", "why"].endswith("At a local mode.")


def test_an_unknown_kind_is_refused(tmp_path):
    (tmp_path / "paper.csv").write_text(HEADER + "a,T,q,1.0,ratio,result,,,\n")
    with pytest.raises(InputError, match=r"line 2.*one of level"):
        scorecard.compare(tmp_path / "paper.csv", {})


def test_the_published_tables_are_well_formed():
    tables = [scorecard.compare(file, {}) for file in PUBLISHED.values()]
    rows = pd.concat(tables)
    assert rows.index.is_unique
    assert all(3 <= (table["headline"] != "").sum() <= 5 for table in tables)
    assert rows["why"].filter(like="cl_mode_").str.contains("local mode").all()
    assert (rows["role"].filter(like="_variation") == "derived").all()


def test_a_leftover_exhibit_changes_no_verdict_and_the_totals_agree(tmp_path):
    current, explained, leftover = (Exhibits("calvo") for _ in range(3))
    current.score("ab_cir", 60)
    current.score("ab_half_life", 6, fitted="a rate")
    current.score("ab_impact_gdp", 12, error=3)
    explained.variant("other rates", {"ab_cir": 120})
    leftover.score("ab_cir", 132)
    leftover.score("ab_drop_3", 16)
    leftover.finding("An old finding.")
    for name, exhibits in {"current": current, "why": explained, "leftover": leftover}.items():
        exhibits.write(tmp_path / name)
    folders, card = [tmp_path / "current", tmp_path / "why"], tmp_path / "scorecard"
    write_report(tmp_path / "page.html", card, PUBLISHED.values(), folders, [tmp_path / "leftover"])

    total = pd.read_csv(card / "verdicts.csv", index_col="paper").loc["All"]
    found = total.drop([verdicts.NOT_BUILT, verdicts.NEEDS_DATA, "results"])
    expected = (verdicts.REPRODUCED, verdicts.FITTED_AGREES, verdicts.EXPLAINED)
    assert found[found > 0].to_dict() == dict.fromkeys(expected, 1)
    rows = pd.concat(pd.read_csv(card / f"{paper}.csv") for paper in PUBLISHED)
    assert (rows["verdict"] != verdicts.NOT_COUNTED).sum() == total["results"]
    page = (tmp_path / "page.html").read_text()
    assert f"Of {total['results']} published results, it reproduces 1." in page
    assert "An old finding." in page


def test_an_index_of_the_first_release_is_still_read(tmp_path):
    index = {"section": "calvo", "subject": None, "items": [], "scores": {"ab_cir": 63.3}}
    (tmp_path / "index.json").write_text(json.dumps(index))
    assert verdicts.gather(read_indexes([tmp_path])) == {"ab_cir": Score(63.3)}

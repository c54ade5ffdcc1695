import re

import pandas as pd

from pricenet.exhibits import Exhibits
from pricenet.labels import Marks
from pricenet.paths import RESOURCES
from pricenet.plots.style import finish, glance, panels
from pricenet.report import scorecard
from pricenet.report.page import read_indexes, render, write_report

PUBLISHED = {paper: RESOURCES / f"published/{paper}.csv" for paper in scorecard.PAPERS}


def test_the_page_is_self_contained_marked_and_escaped(tmp_path):
    marks, exhibits = Marks(stand_ins=("<b>guessed</b>",)), Exhibits("calvo", "mine")
    exhibits.finding("<script>alert(1)</script> matters", marks)
    exhibits.warning("did not converge")
    exhibits.under("no_oil").figure("f", finish(panels()[0], '"quoted"'), "A caption.", marks)
    exhibits.table("t", pd.DataFrame({"sector": ["<script>"], "cir": [1.23456]}), "Sectors", "")
    exhibits.write(tmp_path / "calvo")
    scorecard.scorecard(PUBLISHED, {}).write(tmp_path / "scorecard")
    page = render(read_indexes([tmp_path / "calvo", tmp_path / "scorecard"]), tmp_path)

    assert page.count("<script>") == 1
    assert page.count("Stand-in: &lt;b&gt;guessed") == 1
    assert page.count(">Stand-ins [1]</a>") == 2
    assert page.index("did not converge") < page.index("<img") < page.index("1.235")
    assert ">no_oil</option>" in page
    assert all(source.startswith("data:") for source in re.findall(r'src="([^"]*)', page))
    links = [link for link in re.findall(r'href="([^"]*)', page) if link[0] not in "#d"]
    assert links
    assert all((tmp_path / link).is_file() for link in links)


def offer(folder, subject, marks=None, warning=""):
    exhibits = Exhibits("estimation", subject)
    exhibits.answer("outlook", glance()[0], f"{subject} answers.", marks or Marks())
    exhibits.trust("outlook", "No record", "checks")
    exhibits.table("checks", pd.DataFrame({"a": [1]}), f"Checks of {subject}", "")
    if warning:
        exhibits.warning(warning)
    exhibits.write(folder / subject)
    return folder / subject


def first_screen(folders, first=()):
    """The answer, its mark of trust, and the text that follows where the mark leads."""
    page = render(read_indexes(folders), folders[0].parent, first)
    ((text, target, mark),) = re.findall(r'<p>(.*)</p>\s*<a class="trust.*"#(.*)">(.*)</a>', page)
    return text, mark, page.partition(f'id="{target}"')[2][:200]


def test_the_first_screen_prefers_real_data_then_the_config_then_no_warning(tmp_path):
    made_up = offer(tmp_path, "made_up", Marks(simulated=("all",)))
    warned, sound = offer(tmp_path, "warned", warning="R-hat is 2"), offer(tmp_path, "sound")
    text, mark, checks = first_screen([made_up, warned, sound], ["made_up"])
    assert (text, mark) == ("sound answers.", "No record")
    assert "Checks of sound" in checks
    text, mark, checks = first_screen([made_up, warned, sound], ["warned"])
    assert (text, mark) == ("warned answers.", "Read the warning first")
    assert "R-hat is 2" in checks


def test_a_track_record_marks_its_own_forecast_alone(tmp_path):
    record = Exhibits("estimation", "mine")
    record.trust("outlook", "Errs by 1", "record")
    record.table("record", pd.DataFrame({"a": [1]}), "The record", "")
    record.write(tmp_path / "record")
    folders = [offer(tmp_path, "mine"), offer(tmp_path, "other"), tmp_path / "record"]
    _, mark, checks = first_screen(folders)
    assert mark == "Errs by 1"
    assert "The record" in checks
    assert first_screen(folders, ["other"])[1] == "No record"


def test_a_study_that_replicates_nothing_has_its_own_sections_alone(tmp_path):
    exhibits = Exhibits("Price spells", "mine")
    exhibits.finding("Prices last.")
    exhibits.write(tmp_path / "spells")
    page = tmp_path / "report.html"
    write_report(page, tmp_path / "scorecard", PUBLISHED.values(), [tmp_path / "spells"])
    assert re.findall(r"<h2>(.*)</h2>", page.read_text()) == ["Price spells"]


def test_an_exhibit_of_version_1_keeps_its_marks(tmp_path):
    item = {"kind": "finding", "counterfactual": None, "marks": "Stand-ins: old.", "text": "A."}
    index = {"section": "calvo", "subject": "mine", "folder": tmp_path, "items": [item]}
    assert "Stand-ins: old." in render([index], tmp_path)

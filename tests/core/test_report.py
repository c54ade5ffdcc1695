import re

import pandas as pd

from pricenet.exhibits import Exhibits
from pricenet.labels import Marks
from pricenet.paths import RESOURCES
from pricenet.plots.style import finish, panels
from pricenet.report import scorecard
from pricenet.report.page import read_indexes, render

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
    assert page.count("Stand-ins: &lt;b&gt;guessed") == 2
    assert page.index("did not converge") < page.index("<img") < page.index("1.235")
    assert "<option>no_oil</option>" in page
    assert all(source.startswith("data:") for source in re.findall(r'src="([^"]*)', page))
    links = [link for link in re.findall(r'href="([^"]*)', page) if link[0] not in "#d"]
    assert links
    assert all((tmp_path / link).is_file() for link in links)

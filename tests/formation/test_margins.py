"""Separate margins for present and absent links, and their fit."""

import json

import numpy as np
import pytest
from scipy import stats

from pricenet.economy import Economy
from pricenet.errors import ConvergenceError, InputError
from pricenet.formation import calibrate, experiments, fit_margins, transition
from pricenet.formation.model import Margins, with_margins
from pricenet.paths import RESOURCES
from pricenet.report.formation import formation_exhibits

PUBLISHED = RESOURCES / "published/ghassibe.csv"


def economy_of(density, n=60):
    random = np.random.default_rng(0)
    share = (random.random((n, n)) < density) * random.random((n, n))
    share *= 0.5 / share.sum(axis=1, keepdims=True)
    return Economy([f"s{i}" for i in range(n)], share, np.full(n, 1 / n), 0.1)


def peak(model, shock):
    path = transition(model, productivity=shock).extra_intensity.mean("sector").values
    return path[np.abs(path).argmax()]


def test_the_present_margin_moves_slumps_and_no_boom():
    alike, loyal = (calibrate(economy_of(0.4), years=10, present_margin=m) for m in (None, 2.0))
    assert loyal.link_margin[loyal.observed].mean() == pytest.approx(2, rel=0.02)
    assert peak(loyal, 0.02) == peak(alike, 0.02) > 0
    assert 5 < peak(alike, -0.02) / peak(loyal, -0.02) < 20


def test_reshaped_margins_are_weibull_and_keep_the_links():
    model = calibrate(economy_of(0.4))
    reshaped = with_margins(model, Margins(3.0, 0.5), Margins(0.4, 2.0))
    assert (reshaped.observed == model.observed).all()
    for links, mean, shape in ((~model.observed, 3.0, 0.5), (model.observed, 0.4, 2.0)):
        law = stats.weibull_min(shape, scale=mean / stats.weibull_min(shape).mean())
        assert stats.kstest(np.abs(reshaped.link_margin[links]), law.cdf).statistic < 0.01
    back = with_margins(reshaped, model.absent, model.present)
    np.testing.assert_allclose(back.link_margin, model.link_margin)


def test_known_margins_are_recovered_and_marked_as_fitted(tmp_path):
    model = calibrate(economy_of(0.4), years=8)
    true = with_margins(model, Margins(0.4, 0.6), Margins(0.3, 1.2))
    fitted = fit_margins(model, {shock: peak(true, shock) for shock in (0.01, 0.04, -0.01, -0.04)})
    assert fitted.absent == pytest.approx(true.absent, rel=0.15)
    assert fitted.present == pytest.approx(true.present, rel=0.15)

    result = experiments(fitted, margins=[])
    formation_exhibits(result, PUBLISHED, "us2007_detail", "baseline").write(tmp_path)
    index = json.loads((tmp_path / "index.json").read_text())
    assert all("fitted" in item["marks"] for item in index["items"])
    assert all(index["score_notes"][key]["fitted"] for key in index["scores"])
    assert any(item["kind"] == "finding" for item in index["items"])


def test_an_economy_with_nothing_to_form_is_not_fitted_and_has_no_finding(tmp_path):
    model = calibrate(economy_of(1.0, n=8), years=5)
    with pytest.raises(ConvergenceError, match="too few absent links"):
        fit_margins(model)
    with pytest.raises(InputError, match="two rises and two falls"):
        fit_margins(model, {0.01: 0.04, -0.01: -0.002})
    formation_exhibits(experiments(model, margins=[]), PUBLISHED, "x", "baseline").write(tmp_path)
    items = json.loads((tmp_path / "index.json").read_text())["items"]
    assert {item["kind"] for item in items} == {"figure", "table"}
    assert "64 of 64 possible links" in items[1]["caption"]


def test_imports_are_refused():
    economy = Economy(["a"], [[0.5]], [1], 0.1, imports=([[0.1]], [0.2]))
    with pytest.raises(InputError, match="formation model cannot price imports"):
        calibrate(economy)

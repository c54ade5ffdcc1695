"""Whatever a sector is called, its name comes through every output as plain text."""

import csv
import io
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text
from PIL import Image

from pricenet import analysis, cascades, formation, store, welfare
from pricenet.calvo.study import Experiment, Settings, solve
from pricenet.config.calvo import CalvoSettings
from pricenet.config.study import validate
from pricenet.data.economies import read_economy
from pricenet.dsge import Model, Parameters, simulate
from pricenet.errors import InputError, ResultWarning
from pricenet.estimation import estimate
from pricenet.paths import RESOURCES
from pricenet.report import calvo, calvo_sectors, economies, estimation, page
from pricenet.report.analysis import describe as describe_analysis
from pricenet.report.cascades import cascade_exhibits
from pricenet.report.episodes import episode_exhibits
from pricenet.report.formation import formation_exhibits
from pricenet.report.welfare import welfare_exhibits

NAMES = ["<script>", "=1+1", "$x$", "a b;c"]
IN_LATEX = [r"\textless{}script\textgreater{}", "=1+1", r"\$x\$", "a b;c"]
SECTORS = """\
sector,consumption_share,frequency
<script>,0.4,0.1
=1+1,0.3,0.15
$x$,0.2,0.2
a b;c,0.1,0.25
"""
INPUTS = """\
sector,<script>,=1+1,$x$,a b;c
<script>,0.1,0.2,0.1,0
=1+1,0,0.1,0.2,0.1
$x$,0.1,0,0.1,0.3
a b;c,0.2,0.1,0,0.1
"""


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("text")
    paths = {"sectors": folder / "a b;touch ran;.csv", "inputs": folder / "$(touch ran).csv"}
    paths["sectors"].write_text(SECTORS)
    paths["inputs"].write_text(INPUTS)
    return paths


def of_economy(economy, saved):
    return [economies.describe("mine", saved(economy.to_dataset()))]


def of_calvo(economy, saved):
    result = saved(
        solve(
            economy,
            Settings(**CalvoSettings(months=24).model_dump()),
            Experiment(sectors=NAMES[1:3]),
        )
    )
    return [
        calvo.compare("mine", {"baseline": result}),
        calvo_sectors.describe("mine", "baseline", result),
    ]


def of_welfare(economy, saved):
    options = {"inflation": [0, 2, 4, 6, 8], "cache": welfare.CalibrationCache()}
    result = saved(welfare.welfare_cost(economy, **options))
    variants = welfare.welfare_variants(economy, **options)
    return [welfare_exhibits("mine", {"baseline": result}, variants, NAMES)]


def of_cascades(economy, saved):
    studies = {"sectors": saved(cascades.sweep_sectors(economy, NAMES[1:3]))}
    scenario = cascades.Scenario(tfp=[cascades.Shock(-0.05, 0.9, NAMES)])
    scenarios = {("shock", "baseline"): saved(cascades.transition(economy, scenario))}
    return [cascade_exhibits("mine", economy.to_dataset(), studies, scenarios)]


def of_formation(economy, saved):
    result = saved(formation.experiments(formation.calibrate(economy), margins=[]))
    return [formation_exhibits(result, RESOURCES / "published/ghassibe.csv", "mine", "baseline")]


def of_episode(economy, saved):
    months = pd.period_range("2019-12", "2020-12", freq="M")
    driver = cascades.Driver(pd.Series(np.geomspace(50, 60, len(months)), months), ["$x$"])
    episode = cascades.Episode(start="2020-01", end="2020-12", prices={"oil": driver})
    return [episode_exhibits("mine", cascades.decompose_episode(economy, episode))]


def of_estimation(economy, saved):
    model = Model(economy)
    data = saved(simulate(model, Parameters(rho_mu=0.4, rho_supply=0.6), 48, seed=0))
    short = {"runs": 2, "warmup": 20, "draws": 20, "max_draws": 20}
    with pytest.warns(ResultWarning, match="NOT CONVERGED"):
        modes, posterior = estimate(model, data, search={"starts": 1}, sampler=short)
        draws = analysis.Draws.from_posterior(posterior, count=4)
    results = {
        "history": analysis.historical_decomposition(draws),
        "shocks": analysis.smoothed_shocks(draws),
        "responses": analysis.impulse_responses(draws),
        "variance": analysis.variance_decomposition(draws),
        "forecast": analysis.forecast(draws),
        "checks": analysis.predictive_checks(draws),
        "identification": analysis.identification(draws),
    }
    with warnings.catch_warnings(action="ignore", category=ResultWarning):  # too few draws
        results["marginal_likelihood"] = analysis.marginal_likelihood(posterior, modes)
    published = RESOURCES / "dsge/carvalho_lee_mode.csv"
    return [
        estimation.describe("mine", posterior, modes, published),
        describe_analysis("mine", results, {}),
    ]


@pytest.fixture
def labels(monkeypatch):
    """The text of every figure, gathered in place of the slow drawing."""
    texts = []

    def gather(name, figure, *_):
        for axes in figure.axes:
            texts.extend(axes.get_xticklabels() + axes.get_yticklabels())
        texts.extend(figure.findobj(Text))
        return {f"{name}.png": blank.getvalue()}

    Image.new("RGB", (1, 1)).save(blank := io.BytesIO(), "png")
    monkeypatch.setattr("pricenet.plots.rendering._render", gather)
    return texts


@pytest.mark.parametrize(
    "stage",
    [of_economy, of_calvo, of_welfare, of_cascades, of_episode, of_formation, of_estimation],
)
def test_names_stay_text_in_results_figures_tables_and_html(files, labels, tmp_path, stage):
    def saved(result):
        store.save(result, tmp_path / "result.nc")
        result = store.load(tmp_path / "result.nc")
        assert result.sector.values.tolist() == NAMES
        return result

    for number, exhibits in enumerate(stage(read_economy(**files), saved)):
        exhibits.write(tmp_path / str(number))

    def contents(pattern):
        return "\n".join(path.read_text() for path in tmp_path.rglob(pattern))

    named = [label for label in labels if re.search(r"\$x\\?\$", label.get_text())]
    for label in named:
        assert "$x$" not in label.get_text() or not label.get_parse_math(), label
    cells = [cell for row in csv.reader(io.StringIO(contents("*.csv"))) for cell in row]
    assert not [cell for cell in cells if cell.lstrip().startswith("=")]
    latex = contents("*.tex")
    for name, escaped in zip(NAMES, IN_LATEX, strict=True):
        assert latex.count(escaped) == sum(cell.count(name) for cell in cells)
    html = page.render(
        page.read_indexes(path for path in tmp_path.iterdir() if path.is_dir()), tmp_path
    )
    assert html.count("<script") == 1, "only the page's own script"
    assert html.count("&lt;script&gt;") >= latex.count(IN_LATEX[0])
    if stage not in (of_formation, of_episode):  # which show aggregates only
        assert named or "'=1+1" in cells, "this stage showed no name, so nothing was checked"
    assert all(re.fullmatch(r"[\w.-]+", path.name) for path in tmp_path.rglob("*"))


def test_names_and_paths_pass_through_the_workflow(files, snakemake, tmp_path):
    folder = tmp_path / "a b;c"
    folder.mkdir()
    config = {
        "economies": {"mine": {key: str(path) for key, path in files.items()}},
        "counterfactuals": {"fewer": [{"drop_sectors": ["=1+1"]}]},
    }
    snakemake(folder, "results/economies/mine/fewer.nc", config=config)
    result = store.load(folder / "results/economies/mine/fewer.nc")
    assert result.sector.values.tolist() == ["<script>", "$x$", "a b;c"]
    assert not list(tmp_path.rglob("ran"))


@pytest.mark.parametrize("name", ["../x", "/x", "a b;c", "$x", "{x}", "-x", "x.nc", "x\n", ""])
@pytest.mark.parametrize(
    "section",
    ["economies", "counterfactuals", "scenarios", "episodes", "estimations", "projections"],
)
def test_a_config_name_that_is_no_plain_word_is_refused(section, name):
    with pytest.raises(InputError, match=re.escape(f"{name!r} cannot name a result")):
        validate({section: {name: {}}})

"""Economies that know their imports, steps that regroup sectors, and how an economy displays."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from pricenet import store
from pricenet.data.economies import us2021
from pricenet.economy import Economy, apply_steps, priced_abroad
from pricenet.economy.imports import refuse_imports
from pricenet.errors import InputError
from pricenet.step_syntax import Step

SPLIT = {"11": {"a": {"buyers": ["011", "households"]}, "b": {"share": 0.25}, "11": {}}}
STEPS = {
    "drop_sectors": ["11"],
    "drop_stickiest": 1,
    "remove_network": True,
    "scale_network": 0.5,
    "cut_links": [{"supplier": "011"}],
    "equalise_frequencies": True,
    "set_frequencies": 0.3,
    "scale_frequencies": 2,
    "set_consumption_shares": {"sectors": ["011"], "share": 0.5},
    "merge_sectors": {"ends": ["011", "x"]},
    "split_sectors": SPLIT,
}


@pytest.fixture
def open_economy(economy):
    imported = np.array([0.5, 0.2, 0.1])
    return replace(economy, imports=(economy.input_share * imported, [0.1, 0.05, 0]))


def flexible_price_level(economy):
    """After a unit rise in import prices, by passing costs on until nothing changes."""
    (inputs, consumption), price = economy.imports, np.zeros(len(economy))
    for _ in range(500):
        price = (economy.input_share - inputs) @ price + inputs.sum(axis=1)
    return (economy.consumption_share - consumption) @ price + consumption.sum()


def test_import_content_is_the_domar_weight_of_the_foreign_sector(open_economy):
    assert open_economy.import_content == pytest.approx(flexible_price_level(open_economy))
    closed = priced_abroad(open_economy)
    assert closed.domar_weight[-1] == pytest.approx(open_economy.import_content)
    assert_allclose(closed.labour_share[:-1], open_economy.labour_share)
    assert closed.producers.tolist() == [True, True, True, False]
    assert priced_abroad(closed) is closed


def test_imports_are_stored(open_economy, economy, tmp_path):
    for original in (priced_abroad(open_economy), open_economy):
        store.save(original.to_dataset(), tmp_path / "economy.nc")
        stored = store.load(tmp_path / "economy.nc")
        assert Economy.from_dataset(stored).to_dataset().identical(original.to_dataset())
    assert stored["import_content"] == pytest.approx(open_economy.import_content)
    assert "import_content" not in economy.to_dataset()


@pytest.mark.parametrize("name", Step.model_fields)
def test_every_step_keeps_imports(open_economy, name):
    after = apply_steps(open_economy, [{name: STEPS[name]}])
    assert after.import_content == pytest.approx(flexible_price_level(after))
    if name.endswith(("frequencies", "merge_sectors", "split_sectors")):
        assert after.import_content == pytest.approx(open_economy.import_content)
    if name.endswith(("frequencies", "network", "links")):
        # The same whether imports are priced abroad before the step or after it.
        one, other = (
            priced_abroad(after),
            apply_steps(priced_abroad(open_economy), [{name: STEPS[name]}]),
        )
        assert_allclose(one.input_share, other.input_share, atol=1e-15)
        assert_allclose(one.frequency, other.frequency)


def test_imports_are_a_part_of_each_share(economy, open_economy):
    with pytest.raises(InputError, match=r"households imports 0\.4 of 0\.3 in '11'"):
        replace(economy, imports=(np.zeros((3, 3)), [0, 0.4, 0]))
    with pytest.raises(InputError, match="My model cannot price imports abroad"):
        refuse_imports(open_economy, "My model")


def test_a_split_divides_sales_and_a_merger_undoes_it(economy):
    split = apply_steps(economy, [{"split_sectors": SPLIT}])
    assert split.sectors == ("011", "a", "b", "11", "x")
    assert_allclose(split.consumption_share, [0.2, 0.3, 0, 0, 0.5])
    assert_allclose(split.input_share[[0, 4]], [[0.1, 0.2, 0, 0, 0], [0, 0, 0.125, 0.375, 0.2]])
    merged = apply_steps(split, [{"merge_sectors": {"11": ["a", "b", "11"]}}])
    assert_allclose(merged.input_share, economy.input_share)
    assert_allclose(merged.domar_weight, economy.domar_weight)


def test_a_groups_share_is_set_and_proportions_are_kept(economy):
    after = apply_steps(
        economy, [{"set_consumption_shares": {"sectors": ["011", "11"], "share": 0.1}}]
    )
    assert_allclose(after.consumption_share, [0.04, 0.06, 0.9])


@pytest.mark.parametrize(
    "step, message",
    [
        ({"split_sectors": {"11": {"a": {"buyers": "011"}}}}, "takes all that x, households buys"),
        ({"split_sectors": {"11": {"a": {}, "b": {}}}}, "only one of them"),
        ({"split_sectors": {"11": {"x": {}}}}, "'x' belongs to another sector"),
        ({"split_sectors": {"11": {"a": {"buyers": "x"}, "b": {"buyers": "x"}}}}, "from both"),
        ({"set_consumption_shares": [{"sectors": c, "share": 0.6} for c in ("x", "11")]}, "to 1.2"),
    ],
)
def test_a_bad_regrouping_is_explained(economy, step, message):
    with pytest.raises(InputError, match=message):
        apply_steps(economy, [step])


def test_an_economy_displays_as_a_summary(open_economy):
    named = replace(open_economy, names=["Oil", "<b>Tools</b>", "Care"])
    title, _, imports, _, largest, *_ = repr(named).splitlines()
    assert title == "Economy of 3 sectors"
    assert f"Imports are {named.import_content:.0%}" in imports
    assert largest.split()[:3] == ["x", "Care", "0.5"]
    assert "&lt;b&gt;Tools" in named._repr_html_()


def test_a_large_economy_displays_its_stand_ins_and_largest_sectors():
    economy = us2021()
    largest = economy.sectors[economy.consumption_share.argmax()]
    lines, html = repr(economy).splitlines(), economy._repr_html_()
    assert len(lines) < 20 and max(map(len, lines)) <= 100
    assert lines[-8].split()[0] == largest
    assert html.count("<tr>") == 8
    for shown in (" ".join(repr(economy).split()), html):
        assert "Economy of 66 sectors" in shown
        assert "Stand-ins: " in shown
